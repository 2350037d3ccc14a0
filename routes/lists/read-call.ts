// Reads a method call, and the list that it brings, from a request's query and body.
import { decodeText } from "../../src/bytes/text.ts";
import { attempt, quote, ZaplistError } from "../../src/errors.ts";
import { LIMITS } from "../../src/limits.ts";
import type { JsonObject } from "../../src/lists/codec/json-object.ts";
import type { MethodCall } from "../../src/operations/call.ts";
import { parameterIndex, takesTheRest } from "../../src/runtime/invoke.ts";
import type { Method, Parameter } from "../../src/runtime/operation.ts";
import { readBody } from "../http/body.ts";
import { type ContentType, contentType, parseContentType } from "../http/json.ts";
import { type Part, readParts } from "../http/multipart.ts";
import { validate, validateKnown } from "../http/router.ts";
import { type Expected, interpretBody, type Received, replyForm } from "./choose-form.ts";
import {
  CSV_TYPE,
  isJsonType,
  isNdjsonType,
  JSON_TYPE,
  LINES_TYPE,
  MULTIPART_TYPE,
  NDJSON_TYPE,
  RECORDS_TYPE,
} from "./media-types.ts";
import { CALL_FIELDS, FormFields } from "./schemas.ts";

type ListRequest = Omit<MethodCall, "method" | "args"> & { readonly args: Record<string, unknown> };
type TextFields = Record<string, string | string[]>;

const LIST_FIELDS = ["list", "codepage", "image", "blankNumbers"];
const METHOD_FIELDS = [...LIST_FIELDS, "view", "record"];

const TYPES_OF_SEVERAL = ["list", "items", "values"];

const TYPES_BY_EXTENSION = new Map([
  ["json", JSON_TYPE],
  ["ndjson", NDJSON_TYPE],
  ["jsonl", NDJSON_TYPE],
  ["csv", CSV_TYPE],
]);

/** What a request with a list in any form says. Fields beyond the common ones, the route's own, are in `args`. */
export async function readListRequest(request: Request, ownFields: readonly string[] = []): Promise<ListRequest> {
  const isField = (name: string): boolean => isAmong(name, [...LIST_FIELDS, ...ownFields]);
  const sentAs = contentType(request);
  return interpret(request, sentAs, await receive(request, sentAs), { isField, isList: (name) => name === "list" });
}

/** A call of a method. On a `stored` list, a list in the body is not the method's object but the items that it takes. */
export async function readCall(request: Request, method: Method, { stored = false } = {}): Promise<MethodCall> {
  const sentAs = contentType(request);
  const call = interpret(request, sentAs, await receive(request, sentAs), expectedBy(method, stored), stored);
  // A query has no arrays: it repeats the name, or gives a list of one item as a plain string.
  for (const name in call.args) {
    const value = call.args[name];
    const takesSeveral = typeof value === "string" && TYPES_OF_SEVERAL.includes(parameterOf(method, name)?.type ?? "");
    if (takesSeveral) call.args[name] = [value];
  }
  return Object.assign(call, { method: method.name });
}

function expectedBy(method: Method, stored: boolean): Expected {
  const takesLines = !stored || method.parameters.some(takesTheRest);
  return {
    isField: (name) => !takesLines || isAmong(name, METHOD_FIELDS) || parameterOf(method, name) !== undefined,
    isList: (name) => name === "list" || ["list", "listId", "items"].includes(parameterOf(method, name)?.type ?? ""),
  };
}

function parameterOf({ parameters }: Method, name: string): Parameter | undefined {
  return parameters[parameterIndex(parameters, name)];
}

function isAmong(name: string, names: readonly string[]): boolean {
  return names.some((each) => each.toLowerCase() === name.toLowerCase());
}

function receive(request: Request, { type }: ContentType): Promise<Part[] | Uint8Array> {
  return type === MULTIPART_TYPE ? readParts(request, LIMITS.bodyBytes.allowed, "bodyBytes") : readBody(request);
}

function interpret(
  request: Request,
  sentAs: ContentType,
  sent: Part[] | Uint8Array,
  expected: Expected,
  refusesListField = false,
): ListRequest {
  const start = request.url.indexOf("?");
  const query = start < 0 ? undefined : textFields(new URLSearchParams(request.url.slice(start)));
  const body = Array.isArray(sent)
    ? interpretParts(sent, query ?? {}, expected)
    : interpretBody(sent, sentAs, query ? validate(FormFields, query) : {}, expected);

  const [fields, args] = validateKnown(CALL_FIELDS, query ? { ...query, ...body.fields } : (body.fields ?? {}));
  if (fields.list && refusesListField) {
    throw new ZaplistError("invalid-request", 'The method runs on the stored list, so the call takes no "list".');
  }
  const warnings = query && overruledFields(query, body.fields ?? {});
  // The order of these fields is part of the fingerprint that is stored with an idempotency key.
  return {
    codepage: fields.codepage,
    image: fields.image,
    view: fields.view,
    record: fields.record,
    blankNumbers: fields.blankNumbers,
    status: fields.status,
    list: body.list ?? fields.list,
    args,
    form: fields.view ? undefined : replyForm(request.headers.get("Accept"), body.form, fields),
    warnings: warnings?.length ? warnings : undefined,
  };
}

/** A warning for each field to which the query and the body give different values. */
function overruledFields(query: TextFields, fields: JsonObject): string[] {
  const differs = (name: string): boolean => typeof fields[name] === "object" || String(fields[name]) !== query[name];
  return Object.keys(query)
    .filter((name) => Object.hasOwn(fields, name) && differs(name))
    .map((name) => `The query and the body both give ${quote(name)}. The body's value was used.`);
}

/** The fields of a query or a form, where a name that is repeated makes an array. */
function textFields(pairs: Iterable<readonly [name: string, value: string]>): TextFields {
  const fields = new Map<string, string[]>();
  for (const [name, value] of pairs) fields.get(name)?.push(value) ?? fields.set(name, [value]);
  return Object.fromEntries([...fields].map(([name, values]) => [name, values.length === 1 ? values[0] : values]));
}

/** The part `list` is read as a whole body would be, and the other parts as a query. */
function interpretParts(parts: readonly Part[], query: TextFields, expected: Expected): Received {
  const [part, second] = parts.filter(({ field }) => field === "list");
  if (second) throw new ZaplistError("invalid-request", 'The form has two parts named "list". Send one.');
  const fields = textFields(
    parts.filter((each) => each !== part).map((each) => [each.field, partText(each, expected)]),
  );
  if (!part) return { fields };
  const described = validate(FormFields, { ...query, ...fields });
  const received = interpretBody(part.bytes, partType(part, described), described, expected);
  const isRecords = typeof received.form === "object" && "bytes" in (received.list ?? {});
  return {
    fields: { ...fields, ...received.fields },
    list: received.list,
    form: isRecords ? received.form : undefined,
  };
}

function partText({ field, fileName, bytes, contentType: header }: Part, { isList }: Expected): string {
  if (fileName !== undefined && isList(field)) {
    const detail = `The file in the part ${quote(field)} would be one item. Only the part "list" is read as a list.`;
    throw new ZaplistError("invalid-request", detail);
  }
  const text = attempt(() => decodeText(bytes, parseContentType(header ?? "").charset));
  if (text instanceof ZaplistError) throw text.within(`The part ${quote(field)}`);
  return text;
}

/** Browsers and curl label a file by its name, and call any file that they do not know application/octet-stream. */
function partType({ contentType: header, fileName = "" }: Part, { lrecl, recfm }: FormFields): ContentType {
  const { type, charset } = parseContentType(header ?? "");
  if (isJsonType(type) || isNdjsonType(type) || type === CSV_TYPE) return { type, charset };
  const byName = TYPES_BY_EXTENSION.get(fileName.toLowerCase().replace(/^.*\./s, ""));
  const isRecords = !type.startsWith("text/") && (lrecl ?? recfm) !== undefined;
  return { type: byName ?? (isRecords ? RECORDS_TYPE : LINES_TYPE), charset };
}
