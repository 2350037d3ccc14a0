import type { Budget } from "../../budget.ts";
import { viewOf } from "../../bytes/arrays.ts";
import type { CodePage } from "../../bytes/codepage.ts";
import { ZaplistError } from "../../errors.ts";
import { isBlankField } from "../../images/formats.ts";
import { checkLimit } from "../../limits.ts";
import type { Coding } from "../codec/items.ts";
import type { Spans } from "../codec/spans.ts";
import type { Block } from "../store/block.ts";
import type { ItemStore } from "../store/item-store.ts";
import { type Field, type KeyWriter, keyWriter, withinItem } from "./fields.ts";
import { sortFew } from "./insertion.ts";
import type { SortKey } from "./order.ts";
import { type KeyColumn, sortedOrder } from "./radix.ts";
import { gatherRows, itemRows, tableRows } from "./rows.ts";

/** Two-digit years from this one on are 19xx, and those before it 20xx: CENTSPAN 1975. */
const FIRST_YEAR = 75;
/** The tables of rows and of the radix sort. */
const MEMORY_PER_ITEM = 40;
const WORK_PER_ITEM = 200;
const WORK_PER_KEY_BYTE = 8;
const FEW_ITEMS = 12;
const NO_KEYS = new Uint8Array();

/** Characters are compared where they lie. Numbers and centuries have a writer, which turns them into other bytes. */
interface KeyPart {
  readonly key: SortKey;
  readonly writer?: KeyWriter;
}

/** The items of `store` in order. Equal items keep their order, and short ones compare as if filled with `pad`. */
export function sortItems(
  store: ItemStore,
  keys: readonly SortKey[],
  pad: number,
  coding: Coding,
  budget: Budget,
): Block[] {
  const { count, byteLength } = store;
  const parts = keyParts(keys, coding);
  const width = parts.reduce((sum, { writer }) => sum + (writer?.width ?? 0), 0);
  checkLimit("sortKeyBytes", count * width);
  budget.checkRoom(byteLength + count * (width + MEMORY_PER_ITEM));
  budget.spend(workOfSort(keys, count, byteLength) + WORK_PER_KEY_BYTE * count * width);

  const blocks = [...store.blocks()];
  if (width === 0 && blocks.length === 1 && count <= FEW_ITEMS) return [sortFew(blocks[0], keys, pad)];
  const items = itemRows(blocks, count);
  const table = width > 0 ? new Uint8Array(count * width) : NO_KEYS;
  const derived = width > 0 ? tableRows(table, count) : items;
  let used = 0;
  const columns = parts.map(({ key, writer }): KeyColumn => {
    const { offset, length, descending } = key;
    if (!writer) return { rows: items, offset, length, pad, descending };
    writeKeys(blocks, key, writer, pad, table.subarray(used), width);
    used += writer.width;
    return { rows: derived, offset: used - writer.width, length: writer.width, pad, descending };
  });
  return gatherRows(items, sortedOrder(count, columns));
}

/** The order that the items of some ASCII text have in a code page. The keys must be plain characters. */
export function orderOfSpans(
  text: Uint8Array,
  { starts, ends, count }: Spans,
  keys: readonly SortKey[],
  codePage: CodePage,
  budget: Budget,
): Uint32Array {
  budget.spend(workOfSort(keys, count, text.length));
  const rows = {
    buffers: [viewOf(text)],
    bufferIndexes: new Uint32Array(count),
    starts,
    ends,
    translation: codePage.fromAscii,
  };
  return sortedOrder(
    count,
    keys.map(({ offset, length, descending }) => ({ rows, offset, length, pad: codePage.blank, descending })),
  );
}

function workOfSort(keys: readonly SortKey[], count: number, byteLength: number): number {
  const keyBytes = keys.reduce((sum, key) => sum + Math.min(count * key.length, byteLength) + count, 0);
  return WORK_PER_ITEM * count + WORK_PER_KEY_BYTE * keyBytes;
}

function keyParts(keys: readonly SortKey[], coding: Coding): KeyPart[] {
  const parts: KeyPart[] = [];
  for (const key of keys) {
    if (key.windowed) parts.push({ key: { ...key, length: 2 }, writer: centuryKeys(key, coding) });
    parts.push({ key, writer: key.format === "CH" ? undefined : keyWriter(key, coding.blankNumbers) });
  }
  return parts;
}

/** One byte: 1 for a year of the later century. What is not a year, such as a blank number, goes with the earlier one. */
function centuryKeys({ format }: Field, { codePage }: Coding): KeyWriter {
  const [zero] = codePage.encode("0");
  const digit = (byte: number): number => (format === "ZD" ? byte & 0xf : (byte - zero) & 0xff);
  return {
    width: 1,
    write(bytes, from, keys, to) {
      const units = digit(bytes[from + 1]);
      keys[to] = Number(!isBlankField(bytes, from, 2) && units <= 9 && 10 * digit(bytes[from]) + units < FIRST_YEAR);
    },
  };
}

/** Writes one key of every item into `table`, `stride` bytes apart. */
function writeKeys(
  blocks: readonly Block[],
  field: Field,
  writer: KeyWriter,
  pad: number,
  table: Uint8Array,
  stride: number,
): void {
  const padded = new Uint8Array(field.length);
  let item = 0;
  try {
    for (const { bytes, offsets } of blocks) {
      for (let index = 0; index < offsets.length - 1; index++, item++) {
        const start = offsets[index] + field.offset;
        const end = offsets[index + 1];
        if (start + field.length <= end) {
          writer.write(bytes, start, table, item * stride);
        } else {
          for (let at = 0; at < padded.length; at++) padded[at] = start + at < end ? bytes[start + at] : pad;
          writer.write(padded, 0, table, item * stride);
        }
      }
    }
  } catch (error) {
    throw error instanceof ZaplistError ? withinItem(error, field, item) : error;
  }
}
