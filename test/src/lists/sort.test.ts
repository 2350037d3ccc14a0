import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Budget } from "../../../src/budget.ts";
import { codePageNamed } from "../../../src/bytes/codepage.ts";
import { fromHex, toHex } from "../../../src/bytes/hex.ts";
import { Image } from "../../../src/images/image.ts";
import { parseSortOrder } from "../../../src/lists/sort/order.ts";
import { sortItems } from "../../../src/lists/sort/sort.ts";
import { itemCount, itemOf } from "../../../src/lists/store/block.ts";
import { BlockBuilder } from "../../../src/lists/store/builder.ts";
import { MemoryStore } from "../../../src/lists/store/memory-store.ts";
import { call, fill, hexes, on, records, refusal, run, set, step, v } from "../operations/run.ts";

/** Sorts items given in hexadecimal. */
function sorted(items, order, { pad = 0x40, image, codePage = codePageNamed() } = {}) {
  const budget = new Budget();
  const builder = new BlockBuilder(budget);
  for (const item of items) builder.add(fromHex(item));
  const store = new MemoryStore(budget);
  store.append(builder.finish());
  const blocks = sortItems(store, parseSortOrder(order, image), pad, { codePage }, budget);
  return blocks.flatMap((block) => Array.from({ length: itemCount(block) }, (_, at) => toHex(itemOf(block, at))));
}

const compare = (a, b) => Number(a > b) - Number(a < b);
/** A different ending for each item shows whether equal keys kept their order. */
const numbered = (items) => items.map((item, at) => item + toHex(Uint8Array.of(at >> 8, at)));
const hexOf = (digits, length) => fc.string({ unit: fc.constantFrom(...digits), minLength: length, maxLength: length });

describe("character keys", () => {
  const key = fc.record({
    start: fc.integer({ min: 1, max: 12 }),
    length: fc.integer({ min: 1, max: 20 }),
    direction: fc.constantFrom("A", "D"),
  });
  const bytes = (maxLength) => fc.string({ unit: fc.constantFrom("00", "40", "40", "C1", "FF"), maxLength });
  const item = fc
    .tuple(fc.constantFrom("", "", "C1".repeat(9), "40".repeat(7)), bytes(9))
    .map((parts) => parts.join(""));

  test("sort as a stable comparison of padded columns does", () => {
    const items = fc.array(item, { maxLength: 400, size: "max" });
    const keys = fc.array(key, { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(items, keys, fc.constantFrom("00", "40", "FF"), (items, keys, pad) => {
        const columns = (item, { start, length }) => item.padEnd(80, pad).substr(2 * start - 2, 2 * length);
        const byKey = (a, b, key) => compare(columns(a, key), columns(b, key)) * (key.direction === "D" ? -1 : 1);
        const wanted = items.toSorted((a, b) => keys.reduce((order, key) => order || byKey(a, b, key), 0));
        const order = keys.map(({ start, length, direction }) => `${start},${length},${direction}`).join(" ");
        expect(sorted(items, order, { pad: fromHex(pad)[0] })).toEqual(wanted);
      }),
      { numRuns: 200 },
    );
  });

  test("a list of many blocks", () => {
    const items = Array.from(
      { length: 5000 },
      (_, at) => "C1".repeat(20) + toHex(Uint8Array.of(at * 37, at * 11, at >> 8)),
    );
    expect(sorted(items, "1,80,D")).toEqual(items.toSorted().reverse());
  });

  test.each([0xffffffff, 0x00ff0ff0, 0xffff0000])("enough for wide digits, with the key bits %i", (mask) => {
    const keyOf = (at) =>
      ((Math.imul(at % 30_000, 0x9e3779b1) & mask) >>> 0).toString(16).toUpperCase().padStart(8, "0");
    const items = numbered(Array.from({ length: 40_000 }, (_, at) => keyOf(at)));
    expect(sorted(items, "1,4,A").join() === items.toSorted().join()).toBe(true);
  });

  test("keys of a megabyte that differ at the end, among empty items", () => {
    const [low, high] = ["00", "C1"].map((last) => "40".repeat(1_000_000) + last);
    const lengths = sorted([high, ...Array(5000).fill(""), low, `${low}40`], "1,2000000000,A").map(
      (item) => item.length,
    );
    expect(lengths).toEqual([low.length, low.length + 2, ...Array(5000).fill(0), high.length]);
  });
});

describe("numeric keys", () => {
  const signed = (negative, size) => (negative ? -size : size);
  const digits = (count) => fc.oneof(hexOf("0", count), hexOf("00019", count), hexOf("0123456789", count));
  const sign = fc.constantFrom(..."ABCDEF");
  const formats = {
    FI: {
      lengths: [1, 2, 3, 4],
      field: (length) => hexOf("078F", 2 * length),
      value: (hex) => BigInt.asIntN(4 * hex.length, BigInt(`0x${hex}`)),
    },
    PD: {
      lengths: [1, 2, 9, 16],
      field: (length) => fc.tuple(digits(2 * length - 1), sign).map((parts) => parts.join("")),
      value: (hex) => signed(/[BD]$/.test(hex), BigInt(hex.slice(0, -1))),
    },
    ZD: {
      lengths: [1, 2, 5, 16],
      field: (length) =>
        fc.tuple(digits(length), sign).map(([text, zone]) => text.replace(/./g, "F$&").replace(/F(.)$/, `${zone}$1`)),
      value: (hex) => signed(/[BD].$/.test(hex), BigInt(hex.replace(/.(.)/g, "$1"))),
    },
    FL: {
      lengths: [4, 8, 16],
      field: (length) =>
        fc
          .tuple(
            fc.constantFrom("00", "40", "41", "42", "7F", "80", "C1", "C2", "FF"),
            fc.nat(2 * length),
            digits(2 * length),
          )
          .map(([first, zeros, rest]) => (first + "0".repeat(zeros) + rest).slice(0, 2 * length)),
      value: (hex) => {
        const first = Number.parseInt(hex.slice(0, 2), 16);
        return signed(first >= 0x80, BigInt(`0x${hex.slice(2, 16)}${hex.slice(18)}`) * 16n ** BigInt(first & 0x7f));
      },
    },
  };

  test.each(Object.keys(formats))("%s sorts by exact value, and equal values stay in order", (name) => {
    const { lengths, field, value } = formats[name];
    const fields = fc
      .constantFrom(...lengths)
      .chain((length) => fc.array(field(length), { minLength: 1, maxLength: 90, size: "max" }));
    fc.assert(
      fc.property(fields, fc.constantFrom("A", "D"), (fields, direction) => {
        const items = numbered(fields);
        const order = (a, b) => compare(value(a.slice(0, -4)), value(b.slice(0, -4))) * (direction === "D" ? -1 : 1);
        expect(sorted(items, `1,${fields[0].length / 2},${name},${direction}`)).toEqual(items.toSorted(order));
      }),
    );
  });

  test("several formats in one order", () => {
    const items = ["1CC1FF", "1DC100", "1FC101", "1CC200", "1AC1"];
    expect(sorted(items, "1,1,PD,A 2,1,D 3,1,FI,D")).toEqual(["1DC100", "1CC200", "1AC1", "1FC101", "1CC1FF"]);
  });

  test("bad decimal data names the item, the key and the byte", () => {
    expect(() => sorted(["00001C", "000A1C"], "2,2,PD,A")).toThrow(`Item 2, sort key "2,2,PD,A": Byte 1, X'0A'`);
    expect(() => sorted(["F1F2", "F1"], "1,2,ZD,A")).toThrow(`Item 2, sort key "1,2,ZD,A": Byte 2, X'40'`);
  });
});

describe("the C suffix", () => {
  test.each(["1047", "utf-8"])("puts 75 first and 74 last, in %s", (name) => {
    const codePage = codePageNamed(name);
    const dates = ["", "750101", "991231", "000101", "000102", "741231"].map((date) => toHex(codePage.encode(date)));
    const options = { codePage, pad: codePage.blank };
    expect(sorted(dates.toSorted().reverse(), "1,6,AC", options)).toEqual(dates);
    expect(sorted(dates.toSorted(), "1,6,CH,DC", options)).toEqual(dates.toReversed());
  });

  test("works on a signed zoned year", () => {
    expect(sorted(["F7C4", "F0C0", "F7C5"], "1,2,ZD,AC")).toEqual(["F7C5", "F0C0", "F7C4"]);
  });
});

describe("sort orders", () => {
  const image = Image.parse("IMAGE T\nU IS BINARY LEN 1 UNSIGNED\nS IS BINARY LEN 1 OCCURS 2\nEND IMAGE");

  test.each([
    ["u,a", ["010080", "FFFF01"]],
    [" %t:s,A ", ["FFFF01", "010080"]],
    ["S(2),A", ["010080", "FFFF01"]],
    ["S,CH,A", ["010080", "FFFF01"]],
    ["U,FI,A", ["FFFF01", "010080"]],
  ])("%j names an image item", (order, wanted) => {
    expect(sorted(wanted.toReversed(), order, { image })).toEqual(wanted);
  });

  test.each([
    ...["", "A", "1,A", "1,1", "1,1,X", "1, 1, A", "1,1,A,2,1,A", "0,1,A", "1,0,A", "-1,1,A", "1,1.5,A", "1,1,,A"],
    ...["1,1,BI,A", "1,5,FI,A", "1,5,FL,A", "1,17,PD,A", "1,17,ZD,A", "1,1,AC", "1,2,PD,AC", "9999999999,1,A"],
    ...["NONE,A", "U,1,CH,A", "U,FL,A", "OTHER:U,A"],
  ])("%j is invalid", (order) => {
    expect(refusal(() => parseSortOrder(order, image)).fault).toBe("bad-sort-order");
  });

  test("an order that was read for one image is read afresh for another, or for none", () => {
    const other = Image.parse("IMAGE OTHER\nFILLER IS STRING LEN 77\nU IS STRING LEN 2\nEND IMAGE");
    expect(parseSortOrder("U,A", image)[0].offset).toBe(image.item("U").offset);
    expect(parseSortOrder("U,A", other)[0].offset).toBe(77);
    expect(() => parseSortOrder("U,A", undefined)).toThrow("no image is bound");
  });

  test("each of many orders keeps its own keys when it comes again", () => {
    const starts = Array.from({ length: 250 }, (_, n) => [n + 1, n + 1, (n % 7) + 1]).flat();
    expect(starts.map((start) => parseSortOrder(`${start},1,A`, undefined)[0].offset + 1)).toEqual(starts);
  });

  test("a name needs an image, and keys are limited", () => {
    expect(() => parseSortOrder("1,1,A U,A", undefined)).toThrow(/key 2.*no image is bound/);
    expect(parseSortOrder("1,1,A ".repeat(64), undefined)).toHaveLength(64);
    expect(() => parseSortOrder("1,1,A ".repeat(65), undefined)).toThrow("more than 64 keys");
  });
});

describe("the operations", () => {
  test("Sort changes the list, and SortNew leaves it", () => {
    const steps = [set("l", "List", "1", "A", "a"), { ...on("l", "SortNew", "1,24,A"), as: "up" }];
    const { lists } = run(steps, { lists: ["l", "up"] });
    expect(lists).toEqual({ l: ["1", "A", "a"], up: ["a", "A", "1"] });
    const twice = [set("l", "List", "A", "1", "a"), on("l", "Sort", "1,24,A"), on("l", "Sort", "1,24,D")];
    expect(run(twice, { lists: ["l"] }).lists.l).toEqual(["1", "A", "a"]);
  });

  test("1,10,A 18,4,FI,D", () => {
    const item = (name, number) => name + "40".repeat(16) + number;
    const wanted = hexes(item("C1", "00000001"), item("C1", "FFFFFFFF"), item("C2", "00000002"));
    const { result } = call("SortNew", wanted.toReversed(), { sortOrder: "1,10,A 18,4,FI,D", view: "hex" });
    expect(result).toEqual(wanted);
  });

  test("pad is one byte, and only counts in comparing", () => {
    expect(call("SortNew", ["a", "ab"], { sortOrder: "1,2,A", pad: "9" }).result).toEqual(["ab", "a"]);
    expect(call("SortNew", ["ab", "a"], { sortOrder: "1,2,A", pad: "" }).result).toEqual(["a", "ab"]);
    expect(refusal(() => call("Sort", [], { sortOrder: "1,2,A", pad: "ab" })).code).toBe("request-cancelled");
  });

  test("a method cancels on a bad order", () => {
    expect(refusal(() => call("Sort", ["a"], { sortOrder: "1,5,FI,A" }))).toMatchObject({
      code: "request-cancelled",
      detail: expect.stringContaining("from 1 to 4"),
    });
  });

  test("the $functions answer with codes", () => {
    const { results } = run([
      set("none", "$ListNew"),
      step("$ListSort", v("none")),
      step("$ListSort", 99, "1,1,A"),
      step("$ListSrt", v("none"), "1,1"),
      step("$ListSrt", v("none"), "1,1,A"),
      step("$ListSort", v("none"), "1,1,A ".repeat(65)),
      step("$ListSort", v("none"), "1,1,A"),
    ]);
    expect(results.slice(1)).toEqual([-5, -6, -10, -11, -12, 2]);
  });

  test("one call site has one identifier, which a failed call leaves alone", () => {
    const sort = (list, order) => ({ ...step("$ListSort", list, order), site: "loop" });
    const order = "1,24,D 39,255,A";
    const steps = [fill("l", "a", "b"), { ...sort(v("l"), "1,1,A"), as: "s" }, sort(v("s"), order), sort(v("s"), "?")];
    const { results, lists } = run([...steps, step("$ListSrt", v("l"), order)], { lists: ["s"] });
    expect([results.slice(3), lists.s]).toEqual([
      [2, 2, -10, 3],
      ["b", "a"],
    ]);
  });

  test("DEPT,A COST,D uses the bound image, which the new list keeps", () => {
    const image = `IMAGE SURGERY
      PROCEDURE IS STRING LEN 16
      DEPT IS STRING LEN 5
      CODE IS STRING LEN 6
      COST IS BINARY
      END IMAGE`;
    const items = records({ DEPT: "ENT", COST: -5 }, { DEPT: "ORTHO", COST: 9 }, { DEPT: "ENT", COST: 300 });
    const steps = [
      fill("l", ...items),
      step("$ListImg", v("l"), { item: "%SURGERY:CODE" }),
      set("s", "$ListSort", v("l"), "DEPT,A COST,D"),
      set("t", "$ListSrt", v("s"), "COST,A"),
    ];
    const { lists } = run(steps, { image, view: "record", lists: ["s", "t"] });
    expect([lists.s, lists.t].map((list) => list.map(({ record }) => record.COST))).toEqual([
      [300, -5, 9],
      [-5, 9, 300],
    ]);
  });

  test("every sort counts, with its items", () => {
    const counts = [];
    run(
      [fill("l", "a", "b"), step("$ListSort", v("l"), "1,1,A")],
      {},
      { counters: { count: (...args) => counts.push(args) } },
    );
    expect(counts).toEqual([
      ["SORTS", 1],
      ["STRECDS", 2],
      ["RECDS", 2],
    ]);
  });
});
