import type { Budget } from "../../budget.ts";
import { viewOf } from "../../bytes/arrays.ts";
import type { CodePage } from "../../bytes/codepage.ts";
import { decodeUtf8 } from "../../bytes/text.ts";
import { NOT_ASCII, type Translation, translateWord } from "../../bytes/translate.ts";
import { bytesBeforeFlag, flagLowOrNotAscii, nextLowOrNotAscii } from "../../bytes/word-search.ts";
import { checkLimit } from "../../limits.ts";
import { BLOCK_BYTES, type Block, footprint, itemCount } from "../store/block.ts";
import { type Coding, encodeItems } from "./items.ts";
import { addSpan, emptySpans, type Spans } from "./spans.ts";

export const LF = 0x0a;
export const CR = 0x0d;
/** U+0085 in UTF-8. It is what iconv makes of the mainframe's line end, X'15'. */
const NEXT_LINE = [0xc2, 0x85];
/** DOS and some file transfers end a file with it. */
const END_OF_FILE = 0x1a;

// Where a block is built, before its size is known.
const lineBytes = new Uint8Array(BLOCK_BYTES);
const lineOffsets = new Uint32Array(BLOCK_BYTES + 1);

/** An item for each line of UTF-8. It is read a block at a time, so that a flood of empty lines is refused early. */
export function readLines(utf8: Uint8Array, coding: Coding, budget: Budget): Block[] {
  const text = withPlainLineEnds(utf8);
  const lineEnd = text.includes(LF) ? LF : CR;
  const blocks: Block[] = [];
  for (let start = 0, count = 0, held = 0; start < text.length; ) {
    const piece = wholeLines(text.subarray(start), lineEnd);
    const plain = piece.length <= BLOCK_BYTES ? asciiLines(piece, lineEnd, coding.codePage) : undefined;
    for (const block of plain ? [plain] : encodeItems(split(piece, lineEnd, count), coding, budget, count)) {
      count += itemCount(block);
      held += footprint(block);
      blocks.push(block);
    }
    checkLimit("listItems", count);
    budget.checkRoom(held);
    start += piece.length;
  }
  return blocks;
}

export function withoutEndOfFile(utf8: Uint8Array): Uint8Array {
  return utf8.at(-1) === END_OF_FILE ? utf8.subarray(0, -1) : utf8;
}

export function hasLineEnd(utf8: Uint8Array): boolean {
  return utf8.includes(LF) || utf8.includes(CR) || hasNextLine(utf8);
}

export function hasNextLine(utf8: Uint8Array): boolean {
  return utf8.some((byte, at) => byte === NEXT_LINE[1] && utf8[at - 1] === NEXT_LINE[0]);
}

/** The text without a final ^Z, and with line feeds in place of U+0085 if that is its only kind of line end. */
export function withPlainLineEnds(utf8: Uint8Array): Uint8Array {
  const text = withoutEndOfFile(utf8);
  if (text.includes(LF) || text.includes(CR) || !hasNextLine(text)) return text;
  const plain = new Uint8Array(text.length);
  let to = 0;
  for (let from = 0; from < text.length; from++) {
    const endsLine = text[from] === NEXT_LINE[0] && text[from + 1] === NEXT_LINE[1];
    plain[to++] = endsLine ? LF : text[from];
    if (endsLine) from++;
  }
  return plain.subarray(0, to);
}

/** Where the lines lie, if the text is all ASCII and its lines end in LF or CR LF. */
export function plainLines(utf8: Uint8Array): Spans | undefined {
  const source = viewOf(utf8);
  const { length } = withoutEndOfFile(utf8);
  const spans = emptySpans();
  let start = 0;
  for (let at = nextLowOrNotAscii(source, 0, length); at < length; at = nextLowOrNotAscii(source, at + 1, length)) {
    if (utf8[at] & NOT_ASCII) return undefined;
    if (utf8[at] !== LF) continue;
    addSpan(spans, start, at > start && utf8[at - 1] === CR ? at - 1 : at);
    start = at + 1;
  }
  if (start === 0) return undefined;
  if (start < length) addSpan(spans, start, length);
  return spans;
}

/** The first lines, as many as fill a block, and at least one. */
function wholeLines(text: Uint8Array, lineEnd: number): Uint8Array {
  if (text.length <= BLOCK_BYTES) return text;
  const end = text.lastIndexOf(lineEnd, BLOCK_BYTES - 1) + 1 || text.indexOf(lineEnd) + 1;
  return end > 0 ? text.subarray(0, end) : text;
}

function split(piece: Uint8Array, lineEnd: number, linesBefore: number): string[] {
  const lines = decodeUtf8(piece, linesBefore).split(lineEnd === LF ? /\r?\n/ : "\r");
  if (piece.at(-1) === lineEnd) lines.pop();
  return lines;
}

/** The usual case. Undefined if the piece is not all ASCII. */
function asciiLines(piece: Uint8Array, lineEnd: number, codePage: CodePage): Block | undefined {
  const count = translateLines(piece, lineEnd, codePage.fromAscii);
  if (count < 0) return undefined;
  return { bytes: lineBytes.slice(0, lineOffsets[count]), offsets: lineOffsets.slice(0, count + 1) };
}

/** Splits and translates in one pass, eight bytes a step. Returns the number of lines, or -1. */
function translateLines(piece: Uint8Array, lineEnd: number, pairs: Translation): number {
  const source = viewOf(piece);
  const target = viewOf(lineBytes);
  const { length } = piece;
  let count = 0;
  for (let from = 0, to = 0; from < length; ) {
    for (; from + 8 < length; from += 8, to += 8) {
      const low = source.getInt32(from, true);
      const high = source.getInt32(from + 4, true);
      target.setInt32(to, translateWord(low, pairs), true);
      target.setInt32(to + 4, translateWord(high, pairs), true);
      if ((flagLowOrNotAscii(low) | flagLowOrNotAscii(high)) === 0) continue;
      const plain = bytesBeforeFlag(flagLowOrNotAscii(low), flagLowOrNotAscii(high));
      from += plain;
      to += plain;
      break;
    }
    const byte = piece[from++];
    if (byte & NOT_ASCII) return -1;
    if (byte !== lineEnd && !(byte === CR && from < length && piece[from] === LF)) lineBytes[to++] = pairs[byte];
    if (byte === lineEnd || from === length) lineOffsets[++count] = to;
  }
  return count;
}
