// A plain ASCII deck is read from its bytes. Splitting its text is the model that this must equal.
import fc from "fast-check";
import { expect, test } from "vitest";
import { readCardFile } from "../../../src/bytes/card-file.ts";
import { codePageNamed } from "../../../src/bytes/codepage.ts";
import { Cards } from "../../../src/zap/deck/cards.ts";
import { Words } from "../../../src/zap/deck/words.ts";

const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 60, size: "max" });

test("a file has the cards that its text has", () => {
  const ends = fc.constantFrom("", "\n", "\r\n", "\r\n\x1a", "\ré", "\rREP");
  const property = fc.property(
    text("REP", " ", "0", "\t", "\x0c", "\x0e", "\x7f", "\n", "\r\n"),
    ends,
    (lines, end) => {
      const file = new TextEncoder().encode(`NAME A\n${lines}X${end}`);
      const cards = Cards.ofFile(file, codePageNamed());
      expect(Array.from({ length: cards.length }, (_, n) => cards.at(n).text)).toEqual(
        readCardFile(file, codePageNamed(), 99),
      );
    },
  );
  fc.assert(property, { numRuns: 500 });
});

test("a card has the first six words of its 72 columns, with their digits and bytes", () => {
  const property = fc.property(text(" ", " ", "\t", "F", "80", "e7c1", "FFFFFFFF", ",", "G"), (card) => {
    const words = new Words(Cards.of([{ line: 1, text: card }]));
    words.scan(0);
    const expected = card.slice(0, 72).match(/\S+/g)?.slice(0, 6) ?? [];
    expect(Array.from({ length: words.count }, (_, n) => words.text(n))).toEqual(expected);
    for (const [n, word] of expected.entries()) {
      const hex = word.includes("G") ? "" : word.replaceAll(",", "");
      expect(words.hexDigits(n)).toBe(hex.length);
      expect(words.offset(n)).toBe(hex && hex.length <= 8 ? Number.parseInt(hex, 16) : -1);
      if (!hex || hex.length % 2 !== 0) continue;
      const bytes = new Uint8Array(hex.length / 2 + 2);
      words.copyBytes(n, bytes, 1);
      expect(bytes.toHex()).toBe(`00${hex.toLowerCase()}00`);
    }
  });
  fc.assert(property, { numRuns: 1000 });
});
