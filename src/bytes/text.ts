// Decodes the text of a request body from the charset that it was sent in.
import { quote, ZaplistError } from "../errors.ts";
import { holdsAt } from "./arrays.ts";
import { codePageNamed, findCodePageName } from "./codepage.ts";

const UTF8_MARK = [0xef, 0xbb, 0xbf];
const BYTE_ORDER_MARKS = [
  ["utf-8", UTF8_MARK],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
] as const;

export const CHARSET_ADVICE = " Name its charset in Content-Type, as in text/plain; charset=windows-1252.";

const LF = 0x0a;
/** Enough of a body to tell its encoding by. */
export const SAMPLE_BYTES = 8192;
/** Text is converted in pieces of this size, since a string of it all could take twice its bytes. */
const PIECE_BYTES = 64 * 1024;

/** Node's types have TextDecoder only as a value. */
type Decoder = InstanceType<typeof TextDecoder>;

const UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const UTF16 = new TextDecoder("utf-16le");
const TO_UTF8 = new TextEncoder();

/** The text of a body: by its byte order mark, else by its stated charset, else as UTF-8. Nothing is substituted. */
export function decodeText(bytes: Uint8Array, charset?: string): string {
  const label = encodingOf(bytes, charset);
  return label === "utf-8" ? decodeUtf8(withoutMark(bytes)) : [...textPieces(bytes, label)].join("");
}

/** The same text as UTF-8. If it came as that, it is not copied, and `decodeUtf8` has yet to check it. */
export function toUtf8(bytes: Uint8Array, charset?: string): Uint8Array {
  const label = encodingOf(bytes, charset);
  if (label === "utf-8") return withoutMark(bytes);
  // The text is decoded twice, so that its UTF-8, which may be three times as long, is held only once.
  const scratch = new Uint8Array(4 * Math.min(bytes.length, PIECE_BYTES));
  let length = 0;
  for (const text of textPieces(bytes, label)) length += TO_UTF8.encodeInto(text, scratch).written;
  const utf8 = new Uint8Array(length);
  let at = 0;
  for (const text of textPieces(bytes, label)) at += TO_UTF8.encodeInto(text, utf8.subarray(at)).written;
  return utf8;
}

/** Part of a body, after `linesBefore` of its lines. */
export function decodeUtf8(bytes: Uint8Array, linesBefore = 0): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    throw invalidText(UTF8, bytes, linesBefore);
  }
}

/** Each byte as the character of that number. TextDecoder's "latin1" is Windows-1252, which moves X'85'. */
export function latin1(bytes: Uint8Array): string {
  return UTF16.decode(new Uint16Array(bytes));
}

function encodingOf(bytes: Uint8Array, charset: string | undefined): string {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => holdsAt(bytes, 0, mark));
  if (marked) return marked[0];
  const label = charset?.toLowerCase().replace(/^utf(?=\d)/, "utf-") ?? "utf-8";
  // Many clients say UTF-8 of any text, and the label UTF-16 leaves the byte order open.
  if (label !== "utf-8" && label !== "utf-16") return label;
  return unmarkedUtf32(bytes) ?? unmarkedUtf16(bytes) ?? label;
}

/** UTF-32 cannot be read, but must not pass for UTF-8 that is full of zeros. Two Latin characters are enough to tell. */
function unmarkedUtf32(bytes: Uint8Array): "utf-32" | undefined {
  if (bytes.length % 4 !== 0 || bytes[1] !== 0 || bytes[2] !== 0) return undefined;
  const zeros = Array.from(bytes.subarray(0, 8), (byte) => (byte === 0 ? "0" : "x")).join("");
  return zeros === "x000x000" || zeros === "000x000x" ? "utf-32" : undefined;
}

/**
 * Tells UTF-16 without a byte order mark by its zero bytes. In a Latin script they are half of nearly every character,
 * and in any script half of each line feed.
 */
function unmarkedUtf16(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const sample = bytes.length > SAMPLE_BYTES ? bytes.subarray(0, SAMPLE_BYTES) : bytes;
  if (bytes.length % 2 !== 0 || !sample.includes(0)) return undefined;
  const fits = (low: 0 | 1): boolean => {
    let [narrow, lineFeeds, strayLineFeeds] = [0, 0, 0];
    for (let at = 0; at < sample.length; at += 2) {
      const unit = sample[at + low] | (sample[at + 1 - low] << 8);
      if (unit === 0) return false;
      if (unit < 0x100) narrow++;
      if (unit === LF) lineFeeds++;
      else if (sample[at] === LF || sample[at + 1] === LF) strayLineFeeds++;
    }
    return narrow > sample.length / 3 || lineFeeds > strayLineFeeds;
  };
  return fits(0) ? "utf-16le" : fits(1) ? "utf-16be" : undefined;
}

function withoutMark(bytes: Uint8Array): Uint8Array {
  return holdsAt(bytes, 0, UTF8_MARK) ? bytes.subarray(UTF8_MARK.length) : bytes;
}

function* textPieces(bytes: Uint8Array, label: string): Generator<string> {
  const decode = pieceDecoder(bytes, label);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    yield decode(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES < bytes.length);
  }
}

function pieceDecoder(whole: Uint8Array, label: string): (piece: Uint8Array, moreFollows: boolean) => string {
  if (/^(iso[-_]?8859-1|latin-?1)$/.test(label)) return latin1;
  const ebcdic = findCodePageName(label);
  // The mainframe ends a line with X'15', which is U+0085.
  if (ebcdic && ebcdic !== "utf-8") return (piece) => codePageNamed(ebcdic).decode(piece).replaceAll("\x85", "\n");
  const decoder = decoderFor(label);
  return (piece, stream) => {
    try {
      return decoder.decode(piece, { stream });
    } catch {
      throw invalidText(decoder, whole);
    }
  };
}

function decoderFor(label: string): Decoder {
  try {
    return new TextDecoder(label, { fatal: true, ignoreBOM: false });
  } catch {
    throw new ZaplistError("unsupported-media-type", `Text in the charset ${quote(label)} cannot be read. Send UTF-8.`);
  }
}

function invalidText({ encoding }: Decoder, bytes: Uint8Array, linesBefore = 0): ZaplistError {
  const lenient = new TextDecoder(encoding).decode(bytes);
  let line = linesBefore + 1;
  for (let at = lenient.indexOf("\ufffd"); at > 0; at--) if (lenient[at - 1] === "\n") line++;
  const detail = `Line ${line} of the body is not valid ${encoding}.${CHARSET_ADVICE}`;
  return new ZaplistError("invalid-request", detail, { line });
}
