// A list of plain ASCII that stays where it lies in the body. A sort only reorders items, so it can copy each straight
// from the request into the reply, and need not translate them to EBCDIC and back.
import { viewOf } from "../../bytes/arrays.ts";
import { attempt, ZaplistError } from "../../errors.ts";
import type { OutputForm } from "./block-writer.ts";
import type { ListBody, TextBody } from "./body-forms.ts";
import { hasJsonBrackets } from "./json-object.ts";
import { CLOSE_ARRAY, JsonScanner, OPEN_ARRAY } from "./json-scanner.ts";
import { LF, plainLines } from "./line-reader.ts";
import { COMMA, QUOTE } from "./plain-strings.ts";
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
  // In JSON, the bracket and a quote stand before the first item, and two quotes and a comma between any two.
  const places = isJson ? placesOf(spans, order, '["'.length, '","'.length) : placesOf(spans, order, 0, 1);
  const output = new Uint8Array(places[spans.count] - (isJson ? 1 : 0));
  copyItems(viewOf(text), spans, places, isJson, viewOf(output));
  if (isJson) [output[0], output[output.length - 1]] = [OPEN_ARRAY, CLOSE_ARRAY];
  return output;
}

/** Where each item goes, and last where one more would. */
function placesOf({ starts, ends, count }: Spans, order: Uint32Array, first: number, gap: number): Uint32Array {
  const places = new Uint32Array(count + 1);
  let to = first;
  for (let rank = 0; rank < count; rank++) {
    const item = order[rank];
    places[item] = to;
    to += ends[item] - starts[item] + gap;
  }
  places[count] = to;
  return places;
}

/** Doubles are the widest unit that V8 moves without allocating. Eight ASCII bytes are never a NaN, which might change. */
function copyItems(
  source: DataView,
  { starts, ends, count }: Spans,
  places: Uint32Array,
  isJson: boolean,
  target: DataView,
): void {
  for (let item = 0; item < count; item++) {
    const end = ends[item];
    let from = starts[item];
    let to = places[item];
    const after = to + end - from;
    if (isJson) target.setUint8(to - 1, QUOTE);
    if (end - from < 16) {
      while (from < end) target.setUint8(to++, source.getUint8(from++));
    } else {
      for (; from + 16 < end; from += 16, to += 16) {
        target.setFloat64(to, source.getFloat64(from, true), true);
        target.setFloat64(to + 8, source.getFloat64(from + 8, true), true);
      }
      // The last step overlaps the one before, so as not to run over into another item.
      target.setFloat64(after - 16, source.getFloat64(end - 16, true), true);
      target.setFloat64(after - 8, source.getFloat64(end - 8, true), true);
    }
    if (isJson) target.setUint16(after, (QUOTE << 8) | COMMA);
    else target.setUint8(after, LF);
  }
}
