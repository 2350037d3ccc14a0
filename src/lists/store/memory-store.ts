import { Budget } from "../../budget.ts";
import { lastAtOrBefore } from "../../bytes/arrays.ts";
import { checkLimit, LIMITS } from "../../limits.ts";
import {
  BLOCK_BYTES,
  type Block,
  contentLength,
  contents,
  footprint,
  itemCount,
  OFFSET_BYTES,
  packBlocks,
  sliceBlock,
} from "./block.ts";
import { BlockBuilder } from "./builder.ts";
import { ItemStore, type PlacedBlock, WORK_PER_EDIT, WORK_PER_ITEM, workOf } from "./item-store.ts";

/** Adding or removing an item at an end of the list costs about as much as scanning this many bytes. */
const WORK_PER_END_EDIT = 8 * WORK_PER_ITEM;
/** More arguments than this in one call could overflow the stack. */
const MAX_SPREAD = 1000;

/**
 * A list in memory. An edit rebuilds only the blocks at its two ends. The edits that a loop makes most often rebuild
 * none: appended items gather until they fill a block or are read, and the first or last item is sliced off.
 */
export class MemoryStore extends ItemStore {
  #blocks: Block[] = [];
  /** Where each block starts, and where the last ends. They count from `#starts[0]`, which Dequeue moves on. */
  #starts = [0];
  #byteLength = 0;
  /** Items that follow the last block. They are counted in the budget and in `#byteLength` already. */
  #appended: BlockBuilder | undefined;
  #appendedBytes = 0;

  get count(): number {
    return this.#countInBlocks() + (this.#appended?.count ?? 0);
  }

  get byteLength(): number {
    return this.#byteLength;
  }

  protected blockAt(index: number): PlacedBlock {
    if (index >= this.#countInBlocks()) this.#flush();
    const position = this.#positionOf(index);
    const { bytes, offsets } = this.#blocks[position];
    return { bytes, offsets, first: this.#firstOf(position) };
  }

  override push(item: Uint8Array): void {
    if (item.length >= BLOCK_BYTES) {
      super.push(item);
      return;
    }
    checkLimit("listItems", this.count + 1, LIMITS.listItems.allowed);
    this.budget.spend(WORK_PER_END_EDIT + item.length);
    this.budget.hold(item.length + OFFSET_BYTES);
    if (this.#appendedBytes + item.length + OFFSET_BYTES > BLOCK_BYTES) this.#flush();
    this.#appended ??= new BlockBuilder(Budget.UNLIMITED);
    this.#appended.add(item);
    this.#byteLength += item.length;
    this.#appendedBytes += item.length + OFFSET_BYTES;
  }

  splice(index: number, removed: number, blocks: Iterable<Block>): void {
    const { count } = this;
    const added = this.#admit(blocks, count - removed, removed === count ? this.#footprint() : 0);
    const [block] = added;
    if (index === count && added.length === 1 && itemCount(block) === 1 && contentLength(block) < BLOCK_BYTES) {
      this.push(contents(block));
    } else if (removed !== 1 || block || !this.#sliceOff(index)) {
      this.budget.spend(WORK_PER_EDIT);
      this.#flush();
      const growth = sum(added, contentLength) - this.#lengthOf(index, index + removed);
      this.budget.hold(growth + OFFSET_BYTES * (sum(added, itemCount) - removed));
      this.#byteLength += growth;
      this.#replace(index, removed, added);
    }
  }

  override takeOver(source: ItemStore): void {
    if (source instanceof MemoryStore && source !== this) {
      this.clear();
      source.#flush();
      [this.#blocks, source.#blocks] = [source.#blocks, this.#blocks];
      [this.#starts, source.#starts] = [source.#starts, this.#starts];
      [this.#byteLength, source.#byteLength] = [source.#byteLength, this.#byteLength];
    } else {
      super.takeOver(source);
    }
  }

  /** Moves the appended items into the blocks. */
  #flush(): void {
    if (!this.#appended) return;
    const blocks = this.#appended.finish();
    this.#appended = undefined;
    this.#appendedBytes = 0;
    this.#replace(this.#countInBlocks(), 0, blocks);
  }

  /** Removes the first or the last item without copying. False if it is neither, or if its block is better rebuilt. */
  #sliceOff(index: number): boolean {
    const isFirst = index === 0;
    if (isFirst ? this.#blocks.length === 0 : this.#appended || index !== this.count - 1) return false;
    const position = isFirst ? 0 : this.#blocks.length - 1;
    const block = this.#blocks[position];
    const rest = isFirst ? sliceBlock(block, 1) : sliceBlock(block, 0, itemCount(block) - 1);
    // The budget counts only the items that are left, so a block must not keep much more than those alive.
    if (2 * footprint(rest) <= block.bytes.buffer.byteLength + block.offsets.buffer.byteLength) return false;
    this.budget.spend(WORK_PER_END_EDIT);
    this.budget.hold(footprint(rest) - footprint(block));
    this.#byteLength += contentLength(rest) - contentLength(block);
    this.#blocks[position] = rest;
    if (isFirst) this.#starts[0]++;
    else this.#starts[position + 1]--;
    return true;
  }

  #replace(index: number, removed: number, added: Block[]): void {
    if (added.length === 1 && removed === this.#countInBlocks() && isCompact(added[0])) {
      this.#blocks = added;
      this.#starts = [0, itemCount(added[0])];
      return;
    }
    const from = this.#positionOf(index);
    const to = this.#positionOf(Math.max(index, index + removed - 1));
    if (this.#blocks.length > 0) {
      added.unshift(sliceBlock(this.#blocks[from], 0, index - this.#firstOf(from)));
      added.push(sliceBlock(this.#blocks[to], index + removed - this.#firstOf(to)));
    }
    const packed = [...packBlocks(added)];
    if (packed.length < MAX_SPREAD) this.#blocks.splice(from, to + 1 - from, ...packed);
    else this.#blocks = this.#blocks.slice(0, from).concat(packed, this.#blocks.slice(to + 1));
    this.#starts.length = from + 1;
    for (let at = from; at < this.#blocks.length; at++)
      this.#starts.push(this.#starts[at] + itemCount(this.#blocks[at]));
  }

  /** The length of items `start` up to `end` together. */
  #lengthOf(start: number, end: number): number {
    let length = 0;
    for (let index = start; index < end; ) {
      const { offsets, first } = this.blockAt(index);
      const stop = Math.min(end - first, offsets.length - 1);
      length += offsets[stop] - offsets[index - first];
      index = first + stop;
    }
    return length;
  }

  /** Reads `blocks`, and stops as soon as they pass a limit. */
  #admit(blocks: Iterable<Block>, keptItems: number, freedBytes: number): Block[] {
    const admitted: Block[] = [];
    let count = keptItems;
    let bytes = -freedBytes;
    for (const block of blocks) {
      count += itemCount(block);
      bytes += footprint(block);
      checkLimit("listItems", count);
      this.budget.checkRoom(bytes);
      this.budget.spend(workOf(block));
      admitted.push(block);
    }
    return admitted;
  }

  #footprint(): number {
    return this.#byteLength + OFFSET_BYTES * this.count;
  }

  #countInBlocks(): number {
    return this.#firstOf(this.#blocks.length);
  }

  /** The index of a block's first item. */
  #firstOf(position: number): number {
    return this.#starts[position] - this.#starts[0];
  }

  /** Which block holds an item. Past the end, that is the last block. */
  #positionOf(index: number): number {
    return Math.max(0, lastAtOrBefore(this.#starts, this.#starts[0] + Math.min(index, this.#countInBlocks() - 1)));
  }
}

/** Whether a block of several items has no bytes but theirs. One item's bytes may be part of some larger array. */
function isCompact(block: Block): boolean {
  return itemCount(block) > 1 && contentLength(block) === block.bytes.length;
}

function sum(blocks: readonly Block[], measure: (block: Block) => number): number {
  return blocks.reduce((total, block) => total + measure(block), 0);
}
