import { checkLimit, LIMITS } from "../../limits.ts";

/** Where the items of a body lie in it: item `i` is the bytes from `starts[i]` up to `ends[i]`. */
export interface Spans {
  starts: Uint32Array;
  ends: Uint32Array;
  count: number;
}

export function emptySpans(): Spans {
  return { starts: new Uint32Array(8), ends: new Uint32Array(8), count: 0 };
}

export function addSpan(spans: Spans, start: number, end: number): void {
  if (spans.count === spans.starts.length) grow(spans, spans.count + 1);
  spans.starts[spans.count] = start;
  spans.ends[spans.count++] = end;
}

export function addSpans(spans: Spans, { starts, ends, count }: Spans): void {
  if (spans.count + count > spans.starts.length) grow(spans, spans.count + count);
  spans.starts.set(starts.subarray(0, count), spans.count);
  spans.ends.set(ends.subarray(0, count), spans.count);
  spans.count += count;
}

export function longestSpan({ starts, ends, count }: Spans): number {
  let longest = 0;
  for (let index = 0; index < count; index++) longest = Math.max(longest, ends[index] - starts[index]);
  return longest;
}

function grow(spans: Spans, count: number): void {
  checkLimit("listItems", count);
  const size = Math.min(Math.max(count, 4 * spans.starts.length), LIMITS.listItems.allowed);
  for (const table of ["starts", "ends"] as const) {
    const larger = new Uint32Array(size);
    larger.set(spans[table]);
    spans[table] = larger;
  }
}
