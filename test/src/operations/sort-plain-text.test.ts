import fc from "fast-check";
import { expect, test } from "vitest";
import { CODE_PAGE_NAMES } from "../../../src/bytes/codepage.ts";
import { jsonPieces, listPieces } from "../../../src/lists/codec/output.ts";
import { callMethod } from "../../../src/operations/call.ts";
import { refusal } from "./run.ts";

const utf8 = (text) => new TextEncoder().encode(text);
const piecesOf = ({ fields, body }) => (body ? listPieces(body) : jsonPieces(fields));
const textOf = (reply) => new Blob([...piecesOf(reply)]).text();
/** The method leaves a list of this length in its blocks. */
const tookShortcut = ({ fields, body }) => (body ?? fields.result ?? fields.list) instanceof Uint8Array;

/** Enough items for the shortcut. Many are equal in their keys, and some are short or empty. */
const lists = fc
  .array(fc.string({ unit: fc.constantFrom(..."aZ0 [~"), maxLength: 35, size: "max" }), { minLength: 2, maxLength: 30 })
  .map((stems) =>
    Array.from({ length: 4000 }, (_, n) => stems[n % stems.length] + (n % 5 ? `${n}`.padStart(90 + (n % 17)) : "")),
  );
const key = fc.tuple(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 120 }), fc.constantFrom("A", "D"));
const orders = fc.array(key, { minLength: 1, maxLength: 3 }).map((keys) => keys.join(" "));
const bodies = fc.constantFrom(
  (items) => ({ list: { json: utf8(JSON.stringify(items)) } }),
  (items) => ({ list: { json: utf8(JSON.stringify(items, null, 1)) }, form: "lines" }),
  (items) => ({ list: { utf8: utf8(`${items.join("\r\n")}\r\n\x1a`) }, form: "lines" }),
  (items) => ({ list: { utf8: utf8(items.join("\n")), layout: "lines" }, form: "lines" }),
);

test("the shortcut gives the reply that the method gives", async () => {
  const calls = [fc.constantFrom("Sort", "SortNew"), fc.constantFrom(...CODE_PAGE_NAMES), orders];
  const property = fc.asyncProperty(lists, bodies, ...calls, async (items, bodyOf, method, codepage, sortOrder) => {
    const call = { method, codepage, args: { sortOrder }, ...bodyOf(items) };
    const [fast, usual] = [callMethod(call), callMethod({ ...call, list: items })];
    expect([tookShortcut(fast), tookShortcut(usual)]).toEqual([true, false]);
    expect((await textOf(fast)) === (await textOf(usual))).toBe(true);
  });
  await fc.assert(property, { numRuns: 30 });
});

test("anything unusual is left to the method", () => {
  const json = (last, end = "") => ({ json: utf8(JSON.stringify([...Array(4000).fill("x".repeat(80)), last]) + end) });
  const sort = (list, sortOrder = "1,1,A") => callMethod({ method: "SortNew", list, args: { sortOrder } });
  expect([sort(json("é")), sort(json('"')), sort(json("x"), "1,1,FI,A")].map(tookShortcut)).toEqual([
    false,
    false,
    false,
  ]);
  expect(refusal(() => sort(json("x"), "1,A")).fault).toBe("bad-sort-order");
  expect(refusal(() => sort(json("x", "]"))).detail).toContain("not JSON");
  expect(refusal(() => sort(json("x".repeat(2 ** 20 + 1)))).limit).toBe("itemBytes");
});
