// The inner loops of reading JSON. Nearly every item is a plain string: ASCII without escapes, which stands for itself.
// These loops take a whole run of such elements, eight bytes a step, and leave anything else to the scanner.
import { type Translation, translateWord } from "../../bytes/translate.ts";
import { bytesBeforeFlag } from "../../bytes/word-search.ts";
import { BLOCK_BYTES, type Block, OFFSET_BYTES } from "../store/block.ts";
import { addSpan, addSpans, type Spans } from "./spans.ts";

export const QUOTE = 0x22;
export const COMMA = 0x2c;

/** A run of plain strings in an array. `end` is just after the last one's closing quote. */
interface Run {
  readonly block: Block;
  readonly count: number;
  readonly end: number;
}

/** Where a run is translated, before its size is known. */
const scratch: Block = {
  bytes: new Uint8Array(BLOCK_BYTES + 8),
  offsets: new Uint32Array(BLOCK_BYTES / OFFSET_BYTES + 1),
};
const scratchView = new DataView(scratch.bytes.buffer);

/**
 * Finds plain strings that follow an element's end at `at` in a row, counting from `origin`. It may stop at any of them.
 * The result is valid only until the next call.
 */
export type BulkScan = (json: Uint8Array, at: number, origin: number) => Spans;

let bulkScan: BulkScan | undefined;
/** A bulk scan costs as much as several strings do, so it is spent only on a run that has proved to be long. */
const MIN_BULK_RUN = 8;

/** For a host that has a faster way to scan than these loops. The results are the same. */
export function useBulkScan(scan: BulkScan | undefined): void {
  bulkScan = scan;
}

export function isWhiteSpace(byte: number): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

/** The offset of the first byte from `at` that does not stand for itself in a string. */
export function endOfPlainText(json: DataView, at: number): number {
  const length = json.byteLength;
  for (; at + 8 <= length; at += 8) {
    const low = flagSpecial(json.getInt32(at, true));
    const high = flagSpecial(json.getInt32(at + 4, true));
    if ((low | high) !== 0) return at + bytesBeforeFlag(low, high);
  }
  while (at < length && (flagSpecial(json.getUint8(at)) & 0x80) === 0) at++;
  return at;
}

/** The end of the run at `start`, a quote. Adds its strings to `spans`, counting from `origin`. */
export function skipPlainStrings(
  bytes: Uint8Array,
  json: DataView,
  start: number,
  spans: Spans,
  origin: number,
): number {
  const { length } = bytes;
  let end = start;
  for (let quote = start, taken = 1; quote >= 0; quote = nextString(json, end, length), taken++) {
    const at = endOfPlainText(json, quote + 1);
    if (at === length || json.getUint8(at) !== QUOTE) break;
    addSpan(spans, quote + 1 - origin, at - origin);
    if (bulkScan && taken >= MIN_BULK_RUN) addSpans(spans, bulkScan(bytes, at + 1, origin));
    end = origin + spans.ends[spans.count - 1] + 1;
  }
  return end;
}

/** Translates as much of the run at `start` as fills a block. The block is valid only until the next call. */
export function translatePlainStrings(json: DataView, start: number, pairs: Translation): Run {
  const length = json.byteLength;
  const { offsets } = scratch;
  const target = scratchView;
  let count = 0;
  let end = start;
  strings: for (let at = start, to = 0; at >= 0; at = nextString(json, end, length)) {
    const room = BLOCK_BYTES - OFFSET_BYTES * (count + 1);
    for (at++; ; at += 8, to += 8) {
      if (at + 8 > length || to > room) break strings;
      const low = json.getInt32(at, true);
      const high = json.getInt32(at + 4, true);
      target.setInt32(to, translateWord(low, pairs), true);
      target.setInt32(to + 4, translateWord(high, pairs), true);
      if ((flagSpecial(low) | flagSpecial(high)) === 0) continue;
      const plain = bytesBeforeFlag(flagSpecial(low), flagSpecial(high));
      at += plain;
      to += plain;
      break;
    }
    if (json.getUint8(at) !== QUOTE || to > room) break;
    offsets[++count] = to;
    end = at + 1;
  }
  return { count, end, block: scratch };
}

/** The offset of the opening quote, if a comma and a string follow `at`. Otherwise -1. */
function nextString(json: DataView, at: number, length: number): number {
  if (at === length || json.getUint8(at) !== COMMA) return -1;
  for (at++; at < length; at++) {
    const byte = json.getUint8(at);
    if (byte === QUOTE) return at;
    if (!isWhiteSpace(byte)) break;
  }
  return -1;
}

/**
 * Flags a quote, a backslash, a control character or a byte that is not ASCII, as word-search.ts describes. The first
 * exclusive or makes the quote, X'22', the smallest byte above the control characters.
 */
function flagSpecial(word: number): number {
  // The mask is spelt out, since a bundler may turn a module's constant into a variable, which halves the speed.
  return (word | ((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & 0x80808080;
}
