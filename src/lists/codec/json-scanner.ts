// Walks JSON (RFC 8259) in its UTF-8 bytes, and checks it without building anything. So a body is measured before
// JSON.parse sees it, and the items of a long list need never become strings.
import { holdsAt, viewOf } from "../../bytes/arrays.ts";
import { hexDigit } from "../../bytes/hex.ts";
import { decodeUtf8 } from "../../bytes/text.ts";
import { ZaplistError } from "../../errors.ts";
import { checkLimit, LIMITS } from "../../limits.ts";
import { changesAsDouble, MIN_LONG_NUMBER_BYTES } from "./long-numbers.ts";
import { COMMA, endOfPlainText, isWhiteSpace, QUOTE, skipPlainStrings } from "./plain-strings.ts";
import { emptySpans, type Spans } from "./spans.ts";

export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
export const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const BACKSLASH = 0x5c;
const COLON = 0x3a;
const MINUS = 0x2d;
const LF = 0x0a;
/** DOS and some file transfers end a file with it. */
const END_OF_FILE = 0x1a;

/** A longer array or object is parsed part by part, since JSON.parse would need several copies of its whole text. */
const MAX_TEXT_BYTES = 1024 * 1024;

const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);
const LITERALS = ["true", "false", "null"].map(bytesOf);
const SHORT_ESCAPES = bytesOf('"\\/bfnrt');

export class JsonScanner {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The offset of the next byte. */
  at = 0;
  /** What has been parsed so far, which the limits bound. */
  #values = 0;
  #objects = 0;
  /** While a value is being parsed, the start and end of each number in it that must keep its digits. */
  #longNumbers: number[] | undefined;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  /** Passes over white space, and returns the byte after it, or -1 at the end. */
  peek(): number {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (!isWhiteSpace(byte)) return byte === END_OF_FILE && this.at === bytes.length - 1 ? -1 : byte;
    }
    return -1;
  }

  expectEnd(): void {
    if (this.peek() >= 0) throw this.expected("the end of the body");
  }

  /** Calls `read` at the elements of the array that is next. Each call must pass over one element or more. */
  eachElement(read: () => void): void {
    this.at++;
    if (this.#take(CLOSE_ARRAY)) return;
    do read();
    while (this.#take(COMMA));
    if (!this.#take(CLOSE_ARRAY)) throw this.expected("a comma or ]");
  }

  /** Calls `read` at the value of each member of the object that is next, with what `readName` made of its name. */
  eachMember<Name>(readName: () => Name, read: (name: Name) => void): void {
    this.at++;
    if (this.#take(CLOSE_OBJECT)) return;
    let count = 0;
    do {
      checkLimit("jsonMembers", ++count);
      if (this.peek() !== QUOTE) throw this.expected("a name in double quotes");
      const name = readName();
      if (!this.#take(COLON)) throw this.expected("a colon");
      read(name);
    } while (this.#take(COMMA));
    if (!this.#take(CLOSE_OBJECT)) throw this.expected("a comma or }");
  }

  /** The next value. A number that a double would change is given as a string of its digits. */
  parse(): unknown {
    const first = this.peek();
    let from = this.at;
    const [values, objects] = [this.#values, this.#objects];
    const longNumbers: number[] = [];
    this.#longNumbers = longNumbers;
    this.skip();
    this.#longNumbers = undefined;
    if (this.at - from > MAX_TEXT_BYTES && (first === OPEN_ARRAY || first === OPEN_OBJECT)) {
      [this.at, this.#values, this.#objects] = [from, values + 1, objects + 1];
      longNumbers.length = 0;
      return this.#parseInParts(first);
    }
    let text = "";
    for (const edge of longNumbers) {
      text += `${this.#text(from, edge)}"`;
      from = edge;
    }
    return JSON.parse(text + this.#text(from, this.at));
  }

  /** Takes what was parsed so far off the limits, for a caller that has let go of it. */
  forgetParsed(): void {
    this.#values = 0;
    this.#objects = 0;
  }

  /** Passes over the next value. */
  skip(depth = 0): void {
    const byte = this.peek();
    if (this.#longNumbers) checkLimit("jsonValues", ++this.#values);
    if (byte === QUOTE) this.#skipString();
    else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) this.#skipNested(byte, depth + 1);
    else if (byte === MINUS || isDigit(byte)) this.#skipNumber();
    else {
      const literal = LITERALS.find((each) => holdsAt(this.bytes, this.at, each));
      if (!literal) throw this.expected("a value");
      this.at += literal.length;
    }
  }

  /**
   * Passes over the array that is next, and counts its elements as the items of a list. If all are plain strings, it
   * returns where they lie, counting from `origin`.
   */
  skipList(origin: number): Spans | undefined {
    const spans = emptySpans();
    let others = 0;
    this.eachElement(() => {
      const start = this.peek() === QUOTE ? this.at : -1;
      if (start >= 0) this.at = skipPlainStrings(this.bytes, this.view, start, spans, origin);
      if (start >= 0 && this.at > start) return;
      others++;
      this.skip(1);
    });
    checkLimit("listItems", spans.count + others);
    return others === 0 ? spans : undefined;
  }

  expected(what: string): ZaplistError {
    const { bytes, at } = this;
    let line = 1;
    let column = 1;
    for (let before = 0; before < at; before++) {
      if (bytes[before] === LF) [line, column] = [line + 1, 1];
      else if ((bytes[before] & 0xc0) !== 0x80) column++;
    }
    const place = at < bytes.length ? `at line ${line}, column ${column}` : `on line ${line}, where it ends`;
    return new ZaplistError("invalid-request", `The body is not JSON: expected ${what} ${place}.`, { line, column });
  }

  #parseInParts(opening: number): unknown {
    const parse = (): unknown => this.parse();
    if (opening === OPEN_ARRAY) {
      const elements: unknown[] = [];
      this.eachElement(() => elements.push(parse()));
      return elements;
    }
    const members: [name: string, value: unknown][] = [];
    this.eachMember(parse, (name) => members.push([String(name), parse()]));
    return Object.fromEntries(members);
  }

  #take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  #text(start: number, end: number): string {
    const { bytes } = this;
    try {
      return decodeUtf8(start === 0 && end === bytes.length ? bytes : bytes.subarray(start, end));
    } catch {
      // This fails too, but knows the line.
      return decodeUtf8(bytes.subarray(0, end));
    }
  }

  #skipNested(opening: number, depth: number): void {
    const { allowed } = LIMITS.jsonDepth;
    if (depth > allowed) throw new ZaplistError("invalid-request", `The body is nested more than ${allowed} deep.`);
    if (this.#longNumbers) checkLimit("jsonObjects", ++this.#objects);
    const skip = (): void => this.skip(depth);
    if (opening === OPEN_ARRAY) this.eachElement(skip);
    else this.eachMember(skip, skip);
  }

  #skipString(): void {
    const { bytes } = this;
    for (this.at++; ; ) {
      this.at = endOfPlainText(this.view, this.at);
      const byte = bytes[this.at];
      if (byte === QUOTE) break;
      if (byte === BACKSLASH) this.#skipEscape();
      else if (byte >= 0x80) this.at++;
      else throw this.expected(this.at < bytes.length ? "a closing quote, or an escape such as \\n," : "a quote");
    }
    this.at++;
  }

  #skipEscape(): void {
    const { bytes, at } = this;
    const isUnit = bytes[at + 1] === 0x75 && [2, 3, 4, 5].every((digit) => hexDigit(bytes[at + digit]) >= 0);
    if (!isUnit && !SHORT_ESCAPES.includes(bytes[at + 1])) throw this.expected("an escape such as \\\\ or \\u00E9");
    this.at += isUnit ? 6 : 2;
  }

  #skipNumber(): void {
    const { bytes, at: start } = this;
    const takeIf = (byte: number): boolean => bytes[this.at] === byte && ++this.at > 0;
    takeIf(MINUS);
    if (!takeIf(0x30)) this.#skipDigits();
    if (takeIf(0x2e)) this.#skipDigits();
    if (takeIf(0x65) || takeIf(0x45)) {
      if (!takeIf(0x2b)) takeIf(MINUS);
      this.#skipDigits();
    }
    if (this.#longNumbers && this.at - start >= MIN_LONG_NUMBER_BYTES && changesAsDouble(this.#text(start, this.at))) {
      this.#longNumbers.push(start, this.at);
    }
  }

  #skipDigits(): void {
    if (!isDigit(this.bytes[this.at])) throw this.expected("a digit");
    while (isDigit(this.bytes[this.at])) this.at++;
  }
}

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}
