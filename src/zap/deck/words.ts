// Finds the words of one card after another, and reads hexadecimal operands from them, without making strings.
import { hexDigit } from "../../bytes/hex.ts";
import { type Cards, isBlank, LOWER_CASE_BIT, STATEMENT_COLUMNS } from "./cards.ts";

/** The verb, the four operands of a DUMP, and one word to show that there is a comment. */
const MAX_WORDS = 6;
const MAX_OFFSET_DIGITS = 8;
const VALUE_BYTES = Int32Array.BYTES_PER_ELEMENT;

/** For each code: its value if it is a hexadecimal digit, and otherwise one of these kinds. */
const [COMMA, OTHER, BLANK] = [16, 17, 18];
const KINDS = Uint8Array.from({ length: 256 }, (_, code) => {
  if (hexDigit(code) >= 0) return hexDigit(code);
  if (isBlank(code)) return BLANK;
  return code === ",".charCodeAt(0) ? COMMA : OTHER;
});

/** The columns of a word's row: where it lies, how many hexadecimal digits it has, and the value of the last eight. */
const [START, END, DIGITS, VALUE, ROW] = [0, 1, 2, 3, 4];

export class Words {
  /** The index of the card that was last scanned. */
  card = 0;
  count = 0;
  /** Whether its last word stands in both column 72 and column 73. */
  runsOver = false;
  readonly #cards: Cards;
  readonly #codes: Uint8Array;
  /** A row for each word. */
  readonly #table = new Int32Array(MAX_WORDS * ROW);

  constructor(cards: Cards) {
    this.#cards = cards;
    this.#codes = cards.codes;
  }

  /** It is one flat loop over local names, which V8 checks once and not for every character. */
  scan(card: number): void {
    const codes = this.#codes;
    const kinds = KINDS;
    const cardEnd = this.#cards.starts[card + 1];
    let start = this.#cards.starts[card];
    const end = Math.min(cardEnd, start + STATEMENT_COLUMNS);
    let digits = 0;
    let value = 0;
    this.count = 0;
    for (let at = start; at < end; at++) {
      const kind = kinds[codes[at]];
      if (kind < COMMA) {
        value = (value << 4) | kind;
        digits++;
      } else if (kind === OTHER) digits = -STATEMENT_COLUMNS;
      else if (kind === BLANK) {
        if (start < at && this.#addWord(start, at, digits, value) === MAX_WORDS) break;
        start = at + 1;
        digits = value = 0;
      }
    }
    if (start < end && this.count < MAX_WORDS) this.#addWord(start, end, digits, value);
    this.card = card;
    this.runsOver = end < cardEnd && !isBlank(codes[end - 1]) && !isBlank(codes[end]);
  }

  firstCode(): number {
    return this.#codes[this.#start(0)];
  }

  /** Whether the first or the second word has an ASCII character. */
  holds(character: string): boolean {
    const end = this.#end(Math.min(1, this.count - 1));
    for (let at = this.#start(0); at < end; at++) if (this.#codes[at] === character.charCodeAt(0)) return true;
    return false;
  }

  /** Whether the first word is `verb`, in any case. */
  startsWith(verb: string): boolean {
    const start = this.#start(0);
    if (this.#end(0) - start !== verb.length) return false;
    for (let at = 0; at < verb.length; at++) {
      if ((this.#codes[start + at] & ~LOWER_CASE_BIT) !== verb.charCodeAt(at)) return false;
    }
    return true;
  }

  text(n: number): string | undefined {
    return n < this.count ? this.#cards.slice(this.card, this.#start(n), this.#end(n)) : undefined;
  }

  /** Whether word `n` is just `text`, or is lacking as `text` is. */
  equals(n: number, text: string | undefined): boolean {
    if (n >= this.count || text === undefined) return n >= this.count && text === undefined;
    const start = this.#start(n);
    if (this.#end(n) - start !== text.length) return false;
    for (let at = 0; at < text.length; at++) if (this.#codes[start + at] !== text.charCodeAt(at)) return false;
    return true;
  }

  /** How many hexadecimal digits word `n` has. Commas do not count, and any other character makes it 0. */
  hexDigits(n: number): number {
    return n < this.count ? this.#table[ROW * n + DIGITS] : 0;
  }

  /** Word `n` as a number of 1 to 8 hexadecimal digits, or -1. */
  offset(n: number): number {
    const digits = this.hexDigits(n);
    return digits === 0 || digits > MAX_OFFSET_DIGITS ? -1 : this.#table[ROW * n + VALUE] >>> 0;
  }

  /** Writes the bytes of word `n`, which has an even number of hexadecimal digits. */
  copyBytes(n: number, target: Uint8Array, targetStart: number): void {
    const length = this.hexDigits(n) >> 1;
    if (length <= VALUE_BYTES) {
      let value = this.#table[ROW * n + VALUE];
      for (let at = length - 1; at >= 0; at--, value >>= 8) target[targetStart + at] = value;
      return;
    }
    const codes = this.#codes;
    const kinds = KINDS;
    const end = this.#end(n);
    for (let at = this.#start(n), digits = 0, value = 0; at < end; at++) {
      const kind = kinds[codes[at]];
      if (kind === COMMA) continue;
      value = (value << 4) | kind;
      target[targetStart + (digits++ >> 1)] = value;
    }
  }

  #start(n: number): number {
    return this.#table[ROW * n + START];
  }

  #end(n: number): number {
    return this.#table[ROW * n + END];
  }

  #addWord(start: number, end: number, digits: number, value: number): number {
    const table = this.#table;
    const row = ROW * this.count;
    table[row + START] = start;
    table[row + END] = end;
    table[row + DIGITS] = Math.max(0, digits);
    table[row + VALUE] = value;
    return ++this.count;
  }
}
