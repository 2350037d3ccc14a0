// A list of plain ASCII that stays where it lies in the body. A sort only reorders items, so it can copy each straight
// from the request into the reply, and need not translate them to EBCDIC and back.
import { viewOf } from "../../bytes/arrays.ts";
import { attempt, ZaplistError } from "../../errors.ts";
import type { OutputForm } from "./block-writer.ts";
import type { ListBody, TextBody } from "./body-forms.ts";
import { hasJsonBrackets } from "./json-object.ts";
import { CLOSE_ARRAY, JsonScanner, OPEN_ARRAY } from "./json-scanner.ts";
import { LF, plainLines } from "./line-reader.ts";
import { COMMA } from "./plain-strings.ts";
import type { Spans } from "./spans.ts";

/** Items that can be written in `form` as they are. */
export interface PlainText {
  readonly text: Uint8Array;
  readonly spans: Spans;
  readonly form: "text" | "lines";
}

/** The items of a body, if it has some and all of them can go into a reply in `form` unchanged. */
export function plainTextOf(body: ListBody, form: OutputForm): PlainText | undefined {
  if (form !== "text" && form !== "lines") return undefined;
  const text = "json" in body ? body.json : "utf8" in body && isLines(body) && form === "lines" ? body.utf8 : undefined;
  const spans = text && attempt(() => ("json" in body ? (body.spans ?? plainElements(text)) : plainLines(text)));
  return text && spans && !(spans instanceof ZaplistError) && spans.count > 1 ? { text, spans, form } : undefined;
}

/** Text that starts as JSON does may need a warning, which only `decodeList` gives. */
function isLines({ utf8, layout }: TextBody): boolean {
  return layout === "lines" || (layout === undefined && !hasJsonBrackets(utf8));
}

function plainElements(json: Uint8Array): Spans | undefined {
  const scanner = new JsonScanner(json);
  const spans = scanner.peek() === OPEN_ARRAY ? scanner.skipList(0) : undefined;
  scanner.expectEnd();
  return spans;
}

/**
 * The items in `order`, as a JSON array or as lines. Each is read where it lies, one after another, and written to its
 * place: a processor goes on past a write that misses its cache, but it waits for a read.
 */
export function writeInOrder({ text, spans, form }: PlainText, order: Uint32Array): Uint8Array {
  const isJson = form === "text";
  // An item of JSON is copied with its quotes.
  const margin = isJson ? 1 : 0;
  const places = placesOf(spans, order, margin, 2 * margin + 1);
  const output = new Uint8Array(places[spans.count]);
  copyItems(viewOf(text), spans, margin, viewOf(output), places, isJson ? COMMA : LF);
  // The closing bracket takes the place of the last comma.
  if (isJson) [output[0], output[output.length - 1]] = [OPEN_ARRAY, CLOSE_ARRAY];
  return output;
}

/** Where each item goes, and last where they all end. Each takes `extra` bytes beyond its span. */
function placesOf({ starts, ends, count }: Spans, order: Uint32Array, first: number, extra: number): Uint32Array {
  const places = new Uint32Array(count + 1);
  let to = first;
  for (let rank = 0; rank < count; rank++) {
    const item = order[rank];
    places[item] = to;
    to += ends[item] - starts[item] + extra;
  }
  places[count] = to;
  return places;
}

function copyItems(
  source: DataView,
  spans: Spans,
  margin: number,
  target: DataView,
  places: Uint32Array,
  separator: number,
): void {
  const { starts, ends, count } = spans;
  for (let item = 0; item < count; item++) {
    const from = starts[item] - margin;
    const length = ends[item] + margin - from;
    const to = places[item];
    copyAscii(source, from, length, target, to);
    target.setUint8(to + length, separator);
  }
}

/**
 * Doubles are the widest unit that V8 moves without allocating, and eight ASCII bytes are never a NaN, which might change
 * on the way. The last step overlaps the one before, so as not to run over into another item.
 */
function copyAscii(source: DataView, from: number, length: number, target: DataView, to: number): void {
  if (length < 16) {
    for (let at = 0; at < length; at++) target.setUint8(to + at, source.getUint8(from + at));
    return;
  }
  for (let next = 0; next < length; next += 16) {
    const at = Math.min(next, length - 16);
    const low = source.getFloat64(from + at, true);
    const high = source.getFloat64(from + at + 8, true);
    target.setFloat64(to + at, low, true);
    target.setFloat64(to + at + 8, high, true);
  }
}
