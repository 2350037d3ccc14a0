// Decides which form a body is in, from its type, the query and its bytes, and which form a list goes back in.
import { free } from "../../src/bytes/arrays.ts";
import { toUtf8 } from "../../src/bytes/text.ts";
import { attempt, quote, ZaplistError } from "../../src/errors.ts";
import type { ListBody, ListForm } from "../../src/lists/codec/body-forms.ts";
import { firstJsonByte, isJson, isJsonObjectWith, type JsonObject } from "../../src/lists/codec/json-object.ts";
import { OPEN_ARRAY, OPEN_OBJECT } from "../../src/lists/codec/json-scanner.ts";
import { LF } from "../../src/lists/codec/line-reader.ts";
import { archiveKind, withAdvice } from "../../src/lists/codec/recognize.ts";
import { variableFormatOf } from "../../src/lists/codec/records.ts";
import { isTextRecords } from "../../src/lists/codec/text-records.ts";
import { type ContentType, jsonObjectOf } from "../http/json.ts";
import { CSV_TYPE, CURL_TYPE, isJsonType, isNdjsonType, JSON_TYPE, LINES_TYPE, RECORDS_TYPE } from "./media-types.ts";
import type { FormFields } from "./schemas.ts";

/** What a route takes. */
export interface Expected {
  /** Whether a JSON object with a member of this name is meant as a call, and not as a line of text. */
  isField(name: string): boolean;
  /** Whether the field of this name holds the items of a list. */
  isList(name: string): boolean;
}

/** What a body holds: the fields of a call, or a list, or in a multipart form both. */
export interface Received {
  readonly fields?: JsonObject;
  readonly list?: ListBody;
  /** The form in which a list goes back unless Accept says otherwise. Without one it is JSON. */
  readonly form?: ListForm;
}

export function interpretBody(bytes: Uint8Array, sentAs: ContentType, query: FormFields, expected: Expected): Received {
  const { type, charset } = sentAs;
  return withAdvice(bytes, isJsonType(type) ? "json" : type.startsWith("text/") ? "lines" : undefined, () => {
    if (query.form === "lines") return { list: { utf8: textOf(bytes, charset), layout: "lines" }, form: "lines" };
    if (type === RECORDS_TYPE || isUnlabelledRecords(bytes, sentAs, query)) {
      const form = recordsForm(query);
      return { list: form.recfm ? { recfm: form.recfm, bytes } : { lrecl: form.lrecl, bytes }, form };
    }
    if (isJsonType(type) || type === "" || type === CURL_TYPE) return interpretJson(toUtf8(bytes, charset), expected);
    if (isNdjsonType(type)) return { list: { utf8: toUtf8(bytes, charset), layout: "ndjson" } };
    if (type.startsWith("text/")) return interpretText(bytes, sentAs, query, expected);
    const detail = `The body is ${quote(type)}. Send ${JSON_TYPE}, ${LINES_TYPE} or ${RECORDS_TYPE}.`;
    throw new ZaplistError("unsupported-media-type", detail);
  });
}

/** The form of a list in the reply: the one that Accept names first, or else the one that was sent. */
export function replyForm(accept: string | null, sent: ListForm | undefined, fields: FormFields): ListForm | undefined {
  const type = accept?.split(";", 1)[0].trim().toLowerCase() ?? "";
  if (type === JSON_TYPE) return undefined;
  if (type === RECORDS_TYPE) return recordsForm(fields);
  if (type === LINES_TYPE) return sent === "csv-as-text" ? sent : "lines";
  if (type === CSV_TYPE) return "csv";
  return isNdjsonType(type) ? "ndjson" : sent;
}

function recordsForm({ lrecl, recfm }: FormFields): ListForm & object {
  if (recfm === "V" || recfm === "VB") return { recfm, lrecl };
  if (lrecl !== undefined) return { lrecl };
  const detail = `Records in ${RECORDS_TYPE} need their format: ?lrecl= and their length, or ?recfm=V or VB.`;
  throw new ZaplistError("invalid-request", detail);
}

/** Records that the query describes, sent with a type that their sender never chose. */
function isUnlabelledRecords(bytes: Uint8Array, { type, charset }: ContentType, { lrecl, recfm }: FormFields): boolean {
  if (lrecl === undefined && recfm === undefined) return false;
  // No text has the two zero bytes that end a descriptor word.
  if (type === LINES_TYPE) return (recfm === "V" || recfm === "VB") && bytes[2] === 0 && bytes[3] === 0;
  if (type !== CURL_TYPE && (type !== "" || bytes.length === 0)) return false;
  const utf8 = attempt(() => toUtf8(bytes, charset));
  // What starts as a JSON object is one with a mistake, and must not be cut into records.
  return utf8 instanceof ZaplistError || !(isJson(utf8) || (utf8[0] === OPEN_OBJECT && utf8[1] === 0x22));
}

function interpretJson(utf8: Uint8Array, { isList }: Expected): Received {
  if (firstJsonByte(utf8) === OPEN_ARRAY) return { list: { json: utf8 } };
  return { fields: jsonObjectOf(utf8, (path) => path.length === 1 && isList(path[0])) };
}

function interpretText(
  bytes: Uint8Array,
  { type, charset }: ContentType,
  { lrecl }: FormFields,
  expected: Expected,
): Received {
  if (archiveKind(bytes) ?? variableFormatOf(bytes)) throw new ZaplistError("invalid-request", "The body is not text.");
  const utf8 = textOf(bytes, charset);
  if (type === CSV_TYPE) return { list: { utf8, layout: "csv" }, form: "csv-as-text" };
  // fetch labels any string as text/plain.
  if (type === LINES_TYPE && (isJsonObjectWith(utf8, expected.isField) || isJsonArray(utf8))) {
    return interpretJson(utf8, expected);
  }
  if (lrecl !== undefined && isTextRecords(utf8, lrecl)) {
    return { list: { utf8, layout: lrecl }, form: { lrecl, text: true } };
  }
  return { list: { utf8, lrecl }, form: "lines" };
}

/** One line with its line end is a line of text, whatever it holds. JSON.stringify ends with none. */
function isJsonArray(utf8: Uint8Array): boolean {
  return firstJsonByte(utf8) === OPEN_ARRAY && utf8.indexOf(LF) !== utf8.length - 1 && isJson(utf8);
}

function textOf(bytes: Uint8Array, charset: string | undefined): Uint8Array {
  const utf8 = toUtf8(bytes, charset);
  if (utf8.buffer !== bytes.buffer) free(bytes);
  return utf8;
}
