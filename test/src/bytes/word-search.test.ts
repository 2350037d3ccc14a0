import fc from "fast-check";
import { expect, test } from "vitest";
import { viewOf } from "../../../src/bytes/arrays.ts";
import { nextLowOrNotAscii } from "../../../src/bytes/word-search.ts";

test("a search by words stops where a search by bytes does, from any start and before any end", () => {
  const byte = fc.oneof({ arbitrary: fc.constantFrom(0x0e, 0x0f, 0x41, 0x7f), weight: 12 }, fc.nat(255), fc.nat(0x0d));
  const property = fc.property(
    fc.array(byte, { maxLength: 40, size: "max" }),
    fc.nat(9),
    fc.nat(9),
    (bytes, skip, cut) => {
      const end = Math.max(0, bytes.length - cut);
      const start = Math.min(skip, end);
      const found = bytes.slice(0, end).findIndex((each, at) => at >= start && (each < 0x0e || each > 0x7f));
      expect(nextLowOrNotAscii(viewOf(Uint8Array.from(bytes)), start, end)).toBe(found < 0 ? end : found);
    },
  );
  fc.assert(property, { numRuns: 2000 });
});
