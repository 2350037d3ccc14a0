import fc from "fast-check";
import { afterAll, expect, test, vi } from "vitest";
import { simdScan } from "../../../routes/http/simd-scan.ts";
import { attempt } from "../../../src/errors.ts";
import { JsonScanner } from "../../../src/lists/codec/json-scanner.ts";
import { useBulkScan } from "../../../src/lists/codec/plain-strings.ts";

const utf8 = (text) => new TextEncoder().encode(text);

afterAll(() => useBulkScan(simdScan));

/** What a scan of the array at byte 3 finds: its end and its items, or its error. */
function scanned(bytes, bulkScan) {
  useBulkScan(bulkScan);
  const scanner = new JsonScanner(bytes);
  scanner.peek();
  const spans = attempt(() => scanner.skipList(2));
  if (spans instanceof Error) return spans.message;
  return `${scanner.at} ${spans?.starts.subarray(0, spans.count)} ${spans?.ends.subarray(0, spans.count)}`;
}

/** From empty strings, which give a window its most entries, to strings that are longer than a window. */
const arrays = fc
  .tuple(
    fc.array(fc.oneof(fc.nat(2), fc.nat(40), fc.constantFrom(0, 0, 80, 32_760, 40_000)), {
      minLength: 1,
      maxLength: 5,
    }),
    fc.constantFrom(",", ", ", ",\r\n\t", " ,"),
  )
  .map(([lengths, comma]) => {
    const round = lengths.map((length) => `"${"a ~[]{},:\x7f".repeat(length).slice(0, length)}"`).join(comma);
    return utf8(`   [${Array.from({ length: 10 + Math.floor(70_000 / round.length) }, () => round).join(comma)}]`);
  });
const damage = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 0x0a, 0x1f, 0x22, 0x2c, 0x31, 0x5c, 0x5d, 0x80, 0xff)), {
  maxLength: 2,
});

test("the kernel finds what the JavaScript loop finds, in sound, damaged and cut arrays", () => {
  const property = fc.property(arrays, damage, fc.nat(40), (whole, changes, cut) => {
    for (const [at, byte] of changes) whole[4 + (at % (whole.length - 4))] = byte;
    const bytes = whole.subarray(0, whole.length - (cut > 20 ? 0 : cut));
    expect(scanned(bytes, simdScan) === scanned(bytes, undefined)).toBe(true);
  });
  fc.assert(property, { numRuns: 300 });
});

test("each byte ends a plain string in the kernel just if it does in the loop", () => {
  const bytes = utf8(`   ${JSON.stringify(Array(20).fill("x".repeat(40)))}`);
  for (let byte = 0; byte < 256; byte++) {
    const changed = bytes.with(650 + (byte % 32), byte);
    expect(scanned(changed, simdScan)).toBe(scanned(changed, undefined));
  }
});

test("a long run goes to the kernel a window at a time", () => {
  const counted = vi.fn(simdScan);
  const bytes = utf8(`   ${JSON.stringify(Array(30_000).fill(""))}`);
  expect(scanned(bytes, counted)).toMatch(new RegExp(`^${bytes.length} 3,6,9,.*,90000$`));
  expect(counted).toHaveBeenCalledTimes(3);
});
