// A deck's cards as bytes, so that a long deck can be read without making a string of each card.
import { viewOf } from "../../bytes/arrays.ts";
import { readCardFile } from "../../bytes/card-file.ts";
import type { CodePage } from "../../bytes/codepage.ts";
import { nextLowOrNotAscii } from "../../bytes/word-search.ts";
import { checkLimit, LIMITS } from "../../limits.ts";

/** A card has its statement in columns 1 to 72, and may have a sequence number in 73 to 80. */
export const STATEMENT_COLUMNS = 72;
export const LOWER_CASE_BIT = 0x20;

const [LINE_FEED, CARRIAGE_RETURN, END_OF_FILE_MARK, BLANK, NOT_ASCII] = [0x0a, 0x0d, 0x1a, 0x20, 0xff];
const SHOWN_COLUMNS = 100;
const ASCII = new TextDecoder();

export interface Card {
  /** Counted from 1 in the file as it was sent. */
  readonly line: number;
  readonly text: string;
}

export class Cards {
  readonly length: number;
  /** One ASCII code for each column. Other characters are a blank if they are white space, and else X'FF'. */
  readonly codes: Uint8Array;
  /** Card `n` has the codes from `starts[n]` up to `starts[n + 1]`, its line end among them. */
  readonly starts: Uint32Array;
  /** Undefined where `codes` is the file itself. */
  readonly #cards: readonly Card[] | undefined;

  private constructor(codes: Uint8Array, starts: Uint32Array, cards?: readonly Card[]) {
    this.length = starts.length - 1;
    this.codes = codes;
    this.starts = starts;
    this.#cards = cards;
  }

  static ofFile(file: Uint8Array | string, codePage: CodePage): Cards {
    checkLimit("deckBytes", file.length);
    const bytes = typeof file === "string" ? new TextEncoder().encode(file) : file;
    const starts = asciiLineStarts(bytes);
    if (starts) return new Cards(bytes, starts);
    const texts = readCardFile(file, codePage, LIMITS.deckCards.allowed + 1);
    checkLimit("deckCards", texts.length);
    return Cards.of(texts.map((text, at) => ({ line: at + 1, text })));
  }

  static of(cards: readonly Card[]): Cards {
    const starts = new Uint32Array(cards.length + 1);
    // One column more than a statement has, to show whether it runs over.
    for (const [n, { text }] of cards.entries())
      starts[n + 1] = starts[n] + Math.min(text.length, STATEMENT_COLUMNS + 1);
    const codes = new Uint8Array(starts[cards.length]);
    for (const [n, { text }] of cards.entries()) {
      for (let at = starts[n], column = 0; at < starts[n + 1]; at++, column++) {
        const code = text.charCodeAt(column);
        if (code < 0x80) codes[at] = code;
        else codes[at] = /\s/.test(text[column]) ? BLANK : NOT_ASCII;
      }
    }
    return new Cards(codes, starts, cards);
  }

  lineOf(n: number): number {
    return this.#cards ? this.#cards[n].line : n + 1;
  }

  /** The code of the first character of card `n` that is not blank, or a blank. */
  firstCode(n: number): number {
    for (let at = this.starts[n]; at < this.starts[n + 1]; at++) if (!isBlank(this.codes[at])) return this.codes[at];
    return BLANK;
  }

  at(n: number): Card {
    if (this.#cards) return this.#cards[n];
    return { line: n + 1, text: withoutLineEnd(ASCII.decode(this.codes.subarray(this.starts[n], this.starts[n + 1]))) };
  }

  /** The text of card `n` between two indexes of `codes`. */
  slice(n: number, from: number, to: number): string {
    if (this.#cards) return this.#cards[n].text.slice(from - this.starts[n], to - this.starts[n]);
    let text = "";
    for (let at = from; at < to; at++) text += String.fromCharCode(this.codes[at]);
    return text;
  }

  all(): readonly Card[] {
    if (this.#cards) return this.#cards;
    const lines = ASCII.decode(this.codes.subarray(0, this.starts[this.length])).split("\n");
    return lines.map((text, at) => ({ line: at + 1, text: withoutLineEnd(text) }));
  }
}

export function isBlank(code: number): boolean {
  return code === 0x20 || (code >= 0x09 && code <= 0x0d);
}

/** A card as a line of a message. */
export function shown({ text }: Card): string {
  return `card     ${text.slice(0, SHOWN_COLUMNS).trim()}`;
}

function withoutLineEnd(text: string): string {
  return text.replace(/\r?\n?$/, "");
}

/** Where each line starts, and the last one ends, if the file is plain ASCII with LF or CRLF line ends. */
function asciiLineStarts(bytes: Uint8Array): Uint32Array | undefined {
  let end = bytes.length;
  while (end > 0 && [LINE_FEED, CARRIAGE_RETURN, END_OF_FILE_MARK].includes(bytes[end - 1])) end--;
  const starts = [0];
  const view = viewOf(bytes);
  for (let at = nextLowOrNotAscii(view, 0, end); at < end; at = nextLowOrNotAscii(view, at + 1, end)) {
    const code = bytes[at];
    if (code === 0 || code >= 0x80 || (code === CARRIAGE_RETURN && bytes[at + 1] !== LINE_FEED)) return undefined;
    if (code === LINE_FEED) checkLimit("deckCards", starts.push(at + 1));
  }
  // One long line may be fixed records.
  return starts.push(end) > 2 ? new Uint32Array(starts) : undefined;
}
