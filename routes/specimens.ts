// Keeps V8's optimised code alive between requests, by keeping one small object of each class that it works on.
//
// V8 frees the hidden class of an object once no such object is left, and throws away all optimised code that refers to
// it. A busy server has a full collection every second or so, and these objects never outlive their request. So the
// engines would be compiled again and again, and would spend much of their time in slow code.
import { Budget } from "../src/budget.ts";
import { codePageNamed } from "../src/bytes/codepage.ts";
import { JsonScanner } from "../src/lists/codec/json-scanner.ts";
import { BlockBuilder } from "../src/lists/store/builder.ts";
import type { ListSource } from "../src/lists/stored/record.ts";
import { callMethod } from "../src/operations/call.ts";
import { Namespace } from "../src/runtime/namespace.ts";
import { openContext } from "../src/runtime/request.ts";
import { readDeck } from "../src/zap/deck/read.ts";
import { StatementReader } from "../src/zap/deck/statements.ts";
import { Log } from "../src/zap/log.ts";
import { runZaps } from "../src/zap/run.ts";

const DECK = new TextEncoder().encode(" NAME A A\n VER 00 00\n REP 00 01\n");

const specimens: { lists?: object[]; zaps?: object[] } = {};

export function keepListSpecimens(): void {
  const budget = new Budget();
  const context = openContext({}, {}, budget);
  // A namespace without lists reads no page.
  const source = { usage: { lists: 0, bytes: 0 }, list: (_name) => undefined } as ListSource;
  specimens.lists = [
    context,
    context.newList(),
    new BlockBuilder(budget),
    new JsonScanner(DECK),
    new Namespace(source, budget).create("A", "1047"),
    callMethod({ method: "Copy", list: [], args: {} }),
  ];
}

/** Makes a tiny run, once. That waits for the first zap, since it would slow the start of every isolate. */
export function keepZapSpecimens(): void {
  if (specimens.zaps) return;
  const deck = readDeck(DECK, undefined, codePageNamed(), new Log());
  specimens.zaps = [
    runZaps("apply", { deck: DECK, modules: [{ name: "A", bytes: new Uint8Array(1) }], map: "A 0 1" }),
    new StatementReader(deck.inputs[0], undefined, deck, new Log()),
  ];
}
