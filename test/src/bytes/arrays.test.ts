import fc from "fast-check";
import { expect, test } from "vitest";
import { lastAtOrBeforeNear } from "../../../src/bytes/arrays.ts";

test("a search finds the last value that is not above the wanted one, wherever it starts", () => {
  const ascending = fc.array(fc.nat(60), { maxLength: 80, size: "max" }).map((values) => values.sort((a, b) => a - b));
  const property = fc.property(ascending, fc.integer({ min: -1, max: 61 }), fc.nat(), (values, wanted, near) => {
    const withSpareRoom = Int32Array.of(...values, 0, 0, 0);
    expect(lastAtOrBeforeNear(withSpareRoom, values.length, wanted, near % (values.length || 1))).toBe(
      values.findLastIndex((value) => value <= wanted),
    );
  });
  fc.assert(property, { numRuns: 2000 });
});
