// A long list in a reply. It is checked whole, so that any refusal comes before the first byte, but it stays in its
// blocks and is written piece by piece as the client reads.
import { Budget } from "../../budget.ts";
import { concatBytes } from "../../bytes/arrays.ts";
import { type CodePageName, codePageNamed } from "../../bytes/codepage.ts";
import { checkLimit } from "../../limits.ts";
import { type Block, contentLength, footprint, itemCount } from "../store/block.ts";
import type { ItemStore, PlacedBlock } from "../store/item-store.ts";
import { checkBlock, type OutputForm, writeBlocks } from "./block-writer.ts";
import { type Coding, isObject, type JsonItem } from "./items.ts";
import { VIEWS, type View, viewItems } from "./view.ts";

/** A list that is written already, or one that is yet to be. Either is plain data, which can cross an RPC. */
export type ListOutput = Uint8Array | UnwrittenList;

interface UnwrittenList {
  /** There is at least one. */
  readonly blocks: readonly PlacedBlock[];
  readonly form: OutputForm;
  readonly codepage: CodePageName;
}

const PIECE_BYTES = 256 * 1024;
/** A list within both of these goes into a reply as values, which is the fastest way for a few. */
const SHORT_LIST = { items: 1000, bytes: 64 * 1024 };
const UTF8 = new TextEncoder();

/** A list as the member of a JSON reply. */
export function jsonList(store: ItemStore, view: View, coding: Coding, budget: Budget): JsonItem[] | ListOutput {
  const isShort = store.count < SHORT_LIST.items && store.byteLength < SHORT_LIST.bytes;
  return isShort ? viewItems(store, view, coding, budget) : listOutput(store, view, coding, budget);
}

export function listOutput(store: ItemStore, form: OutputForm, coding: Coding, budget: Budget): ListOutput {
  // A stored list may be far too long to hold in memory.
  checkLimit("outputBytes", store.byteLength);
  const blocks = [...store.blocks()];
  const length = blocks.reduce((sum, block) => sum + minLength(block, form), 0);
  // Only writing a record shows whether it can be written.
  if (form === "record" || length <= PIECE_BYTES) return concatBytes([...writePieces(blocks, form, coding, budget)]);
  budget.emit(length);
  for (const block of blocks) checkBlock(block, form, coding);
  return { blocks, form, codepage: coding.codePage.name };
}

export function isListOutput(value: unknown): value is ListOutput {
  if (value instanceof Uint8Array) return true;
  return isObject(value) && Array.isArray(value.blocks) && value.blocks[0]?.bytes instanceof Uint8Array;
}

export function* listPieces(output: ListOutput): Generator<Uint8Array> {
  if (output instanceof Uint8Array) {
    for (let at = 0; at < output.length; at += PIECE_BYTES) yield output.subarray(at, at + PIECE_BYTES);
  } else {
    const coding = { codePage: codePageNamed(output.codepage), image: undefined };
    yield* writePieces(output.blocks, output.form, coding, Budget.UNLIMITED);
  }
}

/** The JSON of a reply. A ListOutput may stand as the member of an object, at any depth of objects. */
export function* jsonPieces(reply: unknown): Generator<string | Uint8Array> {
  if (isListOutput(reply)) {
    yield* listPieces(reply);
  } else if (isObject(reply) && hasListOutput(reply)) {
    const members = Object.entries(reply).filter(([, value]) => value !== undefined);
    for (const [at, [name, value]] of members.entries()) {
      yield `${at === 0 ? "{" : ","}${JSON.stringify(name)}:`;
      yield* jsonPieces(value);
    }
    yield "}";
  } else {
    yield JSON.stringify(reply);
  }
}

export function hasListOutput(reply: unknown): boolean {
  return isListOutput(reply) || (isObject(reply) && Object.values(reply).some(hasListOutput));
}

/** About how much memory a reply keeps until its client has read it. */
export function heldBytes(reply: unknown): number {
  if (typeof reply === "string") return reply.length;
  if (ArrayBuffer.isView(reply)) return reply.byteLength;
  if (typeof reply !== "object" || reply === null) return 0;
  if (isListOutput(reply) && "blocks" in reply) return reply.blocks.reduce((sum, block) => sum + footprint(block), 0);
  return Object.values(reply).reduce((sum: number, each) => sum + heldBytes(each), 0);
}

function* writePieces(
  blocks: readonly PlacedBlock[],
  form: OutputForm,
  coding: Coding,
  budget: Budget,
): Generator<Uint8Array> {
  const isArray = VIEWS.some((view) => view === form);
  if (isArray) yield UTF8.encode(blocks.length > 0 ? "[" : "[]");
  for (let start = 0, end = 0; start < blocks.length; start = end) {
    for (let length = 0; end < blocks.length && length < PIECE_BYTES; end++) length += minLength(blocks[end], form);
    const piece = writeBlocks(blocks.slice(start, end), form, coding, budget);
    // The last item's comma gives way to the bracket.
    if (isArray && end === blocks.length) piece.set(UTF8.encode("]"), piece.length - 1);
    yield piece;
  }
}

/** What a block takes in a form, if none of its characters needs more than one byte. */
function minLength(block: Block, form: OutputForm): number {
  const [count, length] = [itemCount(block), contentLength(block)];
  if (typeof form === "object") return form.recfm ? footprint(block) : count * form.lrecl;
  if (form === "hex") return 2 * length + count * '{"hex":""},'.length;
  return length + count * (form === "text" || form === "ndjson" ? '"",'.length : "\n".length);
}
