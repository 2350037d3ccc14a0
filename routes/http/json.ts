// Reads and writes JSON bodies, within bounds on memory.
import { free, WORTH_FREEING_BYTES } from "../../src/bytes/arrays.ts";
import { toUtf8 } from "../../src/bytes/text.ts";
import { ZaplistError } from "../../src/errors.ts";
import { isObject } from "../../src/lists/codec/items.ts";
import { isJsonItems } from "../../src/lists/codec/json-items.ts";
import { type IsList, type JsonObject, parseJsonObject } from "../../src/lists/codec/json-object.ts";
import { hasListOutput, heldBytes, jsonPieces } from "../../src/lists/codec/output.ts";
import { adviceFor, archiveKind } from "../../src/lists/codec/recognize.ts";
import { readBody } from "./body.ts";
import { bodyOf, streamOf } from "./stream.ts";

export interface ContentType {
  readonly type: string;
  readonly charset: string | undefined;
}

export function contentType(request: Request): ContentType {
  return parseContentType(request.headers.get("Content-Type") ?? "");
}

export function parseContentType(header: string): ContentType {
  return {
    type: header.split(";", 1)[0].trim().toLowerCase(),
    charset: /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(header)?.[1],
  };
}

/**
 * The body as a JSON object, whatever type it claims. An empty body is an empty object. A long array that `isList`
 * names is left as JsonItems.
 */
export async function readJson(request: Request, isList?: IsList): Promise<JsonObject> {
  const bytes = await readBody(request);
  if (archiveKind(bytes) === "gzip") throw new ZaplistError("invalid-request", adviceFor("gzip"));
  return jsonObjectOf(toUtf8(bytes, contentType(request).charset), isList);
}

/** Frees `utf8`, unless a list in the result still lies in it. */
export function jsonObjectOf(utf8: Uint8Array, isList?: IsList): JsonObject {
  const object = parseJsonObject(utf8, isList);
  if (utf8.length >= WORTH_FREEING_BYTES && !hasJsonItems(object)) free(utf8);
  return object;
}

function hasJsonItems(value: unknown): boolean {
  return isJsonItems(value) || (isObject(value) && Object.values(value).some(hasJsonItems));
}

/** A long list in the reply, as a ListOutput, is written only as the client reads it. */
export function jsonResponse(reply: object): Response {
  const body = hasListOutput(reply) ? streamOf(jsonPieces(reply), heldBytes(reply)) : bodyOf(JSON.stringify(reply));
  const response = new Response(body);
  // workerd takes longer to read a Response's options than to set a header.
  response.headers.set("Content-Type", "application/json");
  return response;
}
