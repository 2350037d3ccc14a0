// Small helpers for byte arrays.
export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && holdsAt(a, 0, b);
}

/** Whether `bytes` has all of `wanted` at `offset`. */
export function holdsAt(bytes: Uint8Array, offset: number, wanted: ArrayLike<number>): boolean {
  for (let at = 0; at < wanted.length; at++) if (bytes[offset + at] !== wanted[at]) return false;
  return true;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export const WORTH_FREEING_BYTES = 1024 * 1024;

/** What `read` makes of bytes that nothing else needs. A large buffer is then freed at once, not at some collection. */
export function consume<T>(bytes: Uint8Array, read: (bytes: Uint8Array) => T): T {
  const result = read(bytes);
  free(bytes);
  return result;
}

/** Frees the whole buffer that `bytes` lie in, if they are many. Node 20 cannot, and leaves it to the collector. */
export function free(bytes: Uint8Array): void {
  if (bytes.length >= WORTH_FREEING_BYTES) (bytes.buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

/** The index of the last of the ascending `values` that is at most `wanted`, or -1. */
export function lastAtOrBefore(
  values: ArrayLike<number>,
  wanted: number,
  low = 0,
  high: number = values.length,
): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= wanted) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/**
 * As `lastAtOrBefore`, among the first `count` values. It gallops away from the index `near`, and so is faster when the
 * answer is close to that, and at worst half as fast.
 */
export function lastAtOrBeforeNear(values: ArrayLike<number>, count: number, wanted: number, near: number): number {
  let low = Math.min(near, count - 1);
  let high = low + 1;
  for (let step = 1; high < count && values[high] <= wanted; step *= 2) {
    low = high;
    high += step;
  }
  for (let step = 1; low >= 0 && values[low] > wanted; step *= 2) {
    high = low;
    low -= step;
  }
  return lastAtOrBefore(values, wanted, Math.max(0, low + 1), Math.min(count, high));
}

/** The same as `bytes.includes(byte)`, but a word at a time, which is several times as fast. */
export function includesByte(bytes: Uint8Array, byte: number): boolean {
  const view = viewOf(bytes);
  const pattern = byte * 0x01010101;
  const end = bytes.length & ~3;
  let borrows = 0;
  for (let at = 0; at < end; at += 4) {
    // Taking 1 from a byte sets a high bit that it did not have only if the byte is zero.
    const difference = view.getInt32(at, true) ^ pattern;
    borrows |= (difference - 0x01010101) & ~difference;
  }
  return (borrows & 0x80808080) !== 0 || bytes.includes(byte, end);
}
