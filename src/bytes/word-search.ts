// Finds bytes a word at a time. A test of a little-endian word sets the high bit of the first byte that it looks for.
// The bits of later bytes mean nothing, since a byte that is too small borrows from them in a subtraction.

const CARRIAGE_RETURN = 0x0d;

/** Flags a byte that is not ASCII, or is low enough to end a line. */
export function flagLowOrNotAscii(word: number): number {
  // The mask is spelt out, since a bundler may turn a module's constant into a variable, which halves the speed.
  return ((word - 0x0e0e0e0e) | word) & 0x80808080;
}

/** How many bytes lie before the first flagged one, given the flags of two words in a row. One of them has a flag. */
export function bytesBeforeFlag(first: number, second: number): number {
  const flags = first || second;
  return (first ? 0 : 4) + ((31 - Math.clz32(flags & -flags)) >> 3);
}

/** The offset of the first byte from `at` that is not ASCII, or is low enough to end a line, or else `end`. */
export function nextLowOrNotAscii(view: DataView, at: number, end: number): number {
  for (; at + 8 <= end; at += 8) {
    const first = flagLowOrNotAscii(view.getInt32(at, true));
    const second = flagLowOrNotAscii(view.getInt32(at + 4, true));
    if ((first | second) !== 0) return at + bytesBeforeFlag(first, second);
  }
  while (at < end && view.getInt8(at) > CARRIAGE_RETURN) at++;
  return at;
}
