import fc from "fast-check";
import { expect, test } from "vitest";
import { attempt, ZaplistError } from "../../../../src/errors.ts";
import { LIMITS } from "../../../../src/limits.ts";
import { isJson, MAX_PARSED_LIST_BYTES, parseJsonObject } from "../../../../src/lists/codec/json-object.ts";
import { refusal } from "../../operations/run.ts";

const utf8 = (text) => new TextEncoder().encode(text);
const parse = (text, isList) => parseJsonObject(utf8(text), isList);

test("the scanner accepts just what JSON.parse does", () => {
  const junk = fc.constantFrom("", "", ...'"\\,:[]{}0-.eu \n\té');
  const property = fc.property(
    fc.json({ maxDepth: 3, stringUnit: "grapheme" }),
    fc.nat(),
    fc.nat(1),
    junk,
    (json, place, removed, added) => {
      const at = place % json.length;
      const text = `[${json.slice(0, at)}${added}${json.slice(at + removed)}]`.toWellFormed();
      let isValid = true;
      try {
        JSON.parse(text);
      } catch {
        isValid = false;
      }
      expect(isJson(utf8(text))).toBe(isValid);
    },
  );
  fc.assert(property, { numRuns: 1000 });
});

test.each([
  ["9007199254740991", 9007199254740991],
  ["9007199254740993", "9007199254740993"],
  ["-9007199254740993", "-9007199254740993"],
  ["123456789012345678.25", "123456789012345678.25"],
  ["1234567890123456.7", "1234567890123456.7"],
  ["2.0999999999999996", 2.0999999999999996],
  ["0.69999999999999996", 0.7],
  ["1.5000000000000000000", 1.5],
  ["1.2345678901234567e+30", 1.2345678901234567e30],
  ['"12345678901234567890 é"', "12345678901234567890 é"],
])("%s is read as %j", (written, value) => {
  expect(parse(`{"é": [${written}, {"n": ${written}}]}`)).toEqual({ é: [value, { n: value }] });
});

test("a short object is read or refused just as a long one is", () => {
  const number = fc.stringMatching(/^-?[1-9]\d{6,17}(\.\d{1,9})?$/);
  const nested = fc.integer({ min: 29, max: 33 }).map((depth) => "[".repeat(depth) + "]".repeat(depth));
  const junk = fc.constantFrom("", "", ...'"\\,]}0 \n\x1a');
  const property = fc.property(fc.oneof(fc.json({ maxDepth: 3 }), number, nested), junk, (value, added) => {
    const outcome = (text) => {
      const result = attempt(() => parse(text));
      return result instanceof ZaplistError ? result.message.replace(/column \d+/, "") : result;
    };
    const text = `{"a": ${value}${added}}`;
    expect(outcome(text)).toEqual(outcome(" ".repeat(MAX_PARSED_LIST_BYTES) + text));
  });
  fc.assert(property, { numRuns: 500 });
});

test("a short object is too short to pass a limit on size", () => {
  const { jsonValues, jsonObjects, jsonMembers } = LIMITS;
  expect(MAX_PARSED_LIST_BYTES).toBeLessThan(Math.min(jsonValues.allowed, jsonObjects.allowed, jsonMembers.allowed));
});

test("a long value is parsed in parts, to the same result", () => {
  const steps = Array.from({ length: 9000 }, (_, n) => ({ n, args: ["€".repeat(50), null] }));
  const text = `{"__proto__": 1, "a": [{"steps": ${JSON.stringify(steps)}}], "n": 9007199254740993}`;
  expect(JSON.stringify(parse(text)) === JSON.stringify({ ...JSON.parse(text), n: "9007199254740993" })).toBe(true);
});

test("only a long array that holds a list stays as bytes", () => {
  const long = Array(5000).fill("0123456789");
  const text = JSON.stringify({ vars: { long, short: ["a"], n: 1 }, other: long });
  const { vars, other } = parse(text, ([first]) => first === "vars");
  expect([new TextDecoder().decode(vars.long.json), vars.short, vars.n, other]).toEqual([
    JSON.stringify(long),
    ["a"],
    1,
    long,
  ]);
});

test.each([
  ["jsonObjects", "{}", undefined],
  ["jsonValues", "0", undefined],
  ["listItems", "{}", () => true],
])("the limit %s is checked before anything is built", (limit, element, isList) => {
  const text = `{"list": [${`${element},`.repeat(LIMITS[limit].allowed)}${element}]}`;
  expect(refusal(() => parse(text, isList))).toMatchObject({ code: "limit-exceeded", limit });
});

test("the members of an object are limited", () => {
  const text = `{${'"a":1,'.repeat(LIMITS.jsonMembers.allowed)}"a":1}`;
  expect(refusal(() => parse(text))).toMatchObject({ limit: "jsonMembers" });
});

test.each([
  ['{"a": 1,\n "é": [1,]}', "expected a value at line 2, column 10"],
  ["{'a': 1}", "expected a name in double quotes at line 1, column 2"],
  ['{"a": "C:\\dir"}', "expected an escape"],
  ['{"a": 1} x', "expected the end of the body"],
  ['{"a": "b', "on line 1, where it ends"],
  [`{"a": ${"[".repeat(100_000)}`, "nested more than 32 deep"],
])("a mistake is refused with its place (case %#)", (text, detail) => {
  expect(refusal(() => parse(text))).toMatchObject({
    code: "invalid-request",
    detail: expect.stringContaining(detail),
  });
});
