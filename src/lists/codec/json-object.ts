// Reads the JSON object of a request, and leaves its long lists as bytes.
import { decodeUtf8 } from "../../bytes/text.ts";
import { attempt, ZaplistError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { isObject } from "./items.ts";
import type { JsonItems } from "./json-items.ts";
import { JsonScanner, OPEN_ARRAY, OPEN_OBJECT } from "./json-scanner.ts";
import { MIN_LONG_NUMBER_BYTES } from "./long-numbers.ts";
import { isWhiteSpace } from "./plain-strings.ts";

export type JsonObject = Readonly<Record<string, unknown>>;

/** Whether the array at a path of member names, such as `["vars", "names"]`, holds the items of a list. */
export type IsList = (path: readonly string[]) => boolean;

/** Up to this size, one call of JSON.parse is the fastest way, and what it builds is small. */
export const MAX_PARSED_LIST_BYTES: number = 32 * 1024;
/** Lists are looked for among the body's members, and among the members of those. */
const MAX_PATH_LENGTH = 2;
/**
 * A short text is within every other limit, so only a long number or deep nesting needs the scanner. This finds enough
 * digits in a row or enough opening brackets for either, wherever they stand, so it errs only towards scanning.
 */
const MAY_NEED_SCANNER = new RegExp(
  `[-.\\d]{${MIN_LONG_NUMBER_BYTES}}|^(?:[^[{]*[[{]){${LIMITS.jsonDepth.allowed + 1}}`,
);

/** The object that `utf8` holds. No bytes are an empty object. A long array that `isList` names becomes JsonItems. */
export function parseJsonObject(utf8: Uint8Array, isList?: IsList): JsonObject {
  return (utf8.length <= MAX_PARSED_LIST_BYTES && parseAtOnce(utf8)) || scanObject(utf8, isList);
}

/** Whatever is unusual or wrong is left to the scanner, which can say where the fault is. */
function parseAtOnce(utf8: Uint8Array): JsonObject | undefined {
  try {
    const text = decodeUtf8(utf8);
    const value: unknown = MAY_NEED_SCANNER.test(text) ? undefined : JSON.parse(text);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function scanObject(utf8: Uint8Array, isList: IsList | undefined): JsonObject {
  const scanner = new JsonScanner(utf8);
  const first = scanner.peek();
  if (first < 0) return {};
  if (first !== OPEN_OBJECT) {
    scanner.skip();
    scanner.expectEnd();
    throw new ZaplistError("invalid-request", "The body must be a JSON object.");
  }
  const value = isList && utf8.length > MAX_PARSED_LIST_BYTES ? readMembers(scanner, [], isList) : scanner.parse();
  scanner.expectEnd();
  return value as JsonObject;
}

function readMembers(scanner: JsonScanner, outer: readonly string[], isList: IsList): JsonObject {
  const members: [name: string, value: unknown][] = [];
  scanner.eachMember(
    () => String(scanner.parse()),
    (name) => {
      const path = [...outer, name];
      const next = scanner.peek();
      if (next === OPEN_ARRAY && isList(path)) members.push([name, readList(scanner)]);
      else if (next === OPEN_OBJECT && path.length < MAX_PATH_LENGTH)
        members.push([name, readMembers(scanner, path, isList)]);
      else members.push([name, scanner.parse()]);
    },
  );
  return Object.fromEntries(members);
}

function readList(scanner: JsonScanner): JsonItems | unknown {
  const start = scanner.at;
  const spans = scanner.skipList(start);
  if (scanner.at - start > MAX_PARSED_LIST_BYTES) return { json: scanner.bytes.subarray(start, scanner.at), spans };
  scanner.at = start;
  return scanner.parse();
}

/** The first byte that is not white space. */
export function firstJsonByte(utf8: Uint8Array): number | undefined {
  return utf8.find((byte) => !isWhiteSpace(byte));
}

/** Whether the bytes start and end as a JSON object or array does. What lies between is not looked at. */
export function hasJsonBrackets(utf8: Uint8Array): boolean {
  const brackets = [firstJsonByte(utf8) ?? 0, utf8.findLast((byte) => byte > 0x20) ?? 0];
  return ["{}", "[]"].includes(String.fromCharCode(...brackets));
}

/** Whether the bytes are, whole, one JSON object or array. */
export function isJson(utf8: Uint8Array): boolean {
  return readsWhole(utf8, (scanner) => scanner.skip());
}

/** Whether the bytes are, whole, one JSON object with a member whose name passes the test. For `{}` that name is "". */
export function isJsonObjectWith(utf8: Uint8Array, test: (name: string) => boolean): boolean {
  let found: boolean | undefined;
  const isObject = readsWhole(utf8, (scanner) => {
    if (scanner.peek() !== OPEN_OBJECT) return;
    scanner.eachMember(
      () => String(scanner.parse()),
      (name) => {
        found ||= test(name);
        scanner.skip(1);
      },
    );
  });
  return isObject && (found ?? test(""));
}

function readsWhole(utf8: Uint8Array, read: (scanner: JsonScanner) => void): boolean {
  const scanner = new JsonScanner(utf8);
  const first = scanner.peek();
  return (first === OPEN_OBJECT || first === OPEN_ARRAY) && !attempt(() => read(scanner)) && scanner.peek() < 0;
}
