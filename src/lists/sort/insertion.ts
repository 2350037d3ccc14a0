// An insertion sort, for so few items that the tables of the radix sort would cost more than all its comparing.
import { type Block, contentLength, itemCount } from "../store/block.ts";
import type { SortKey } from "./order.ts";

/** The items in order. The keys must be plain characters. */
export function sortFew(block: Block, keys: readonly SortKey[], pad: number): Block {
  const order: number[] = [];
  for (let item = 0; item < itemCount(block); item++) {
    let place = item;
    for (; place > 0 && compareItems(block, order[place - 1], item, keys, pad) > 0; place--)
      order[place] = order[place - 1];
    order[place] = item;
  }
  const bytes = new Uint8Array(contentLength(block));
  const offsets = new Uint32Array(order.length + 1);
  for (let place = 0, to = 0; place < order.length; offsets[++place] = to) {
    const item = order[place];
    for (let from = block.offsets[item]; from < block.offsets[item + 1]; ) bytes[to++] = block.bytes[from++];
  }
  return { bytes, offsets };
}

function compareItems(block: Block, a: number, b: number, keys: readonly SortKey[], pad: number): number {
  const { offsets } = block;
  const longer = Math.max(offsets[a + 1] - offsets[a], offsets[b + 1] - offsets[b]);
  for (const { offset, length, descending } of keys) {
    for (let column = offset; column < Math.min(offset + length, longer); column++) {
      const difference = byteAt(block, a, column, pad) - byteAt(block, b, column, pad);
      if (difference !== 0) return descending ? -difference : difference;
    }
  }
  return 0;
}

function byteAt({ bytes, offsets }: Block, item: number, column: number, pad: number): number {
  return offsets[item] + column < offsets[item + 1] ? bytes[offsets[item] + column] : pad;
}
