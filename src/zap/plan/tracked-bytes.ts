// The bytes that a deck verifies or replaces, numbered from 0, so that all that is known of them fits in typed arrays.
// Every name for a byte (alias, CSECT, module offset) leads to the same number.
import { groupBy } from "../../group-by.ts";
import { checkLimit, LIMITS } from "../../limits.ts";

/** In place of the number of a byte, an access or an effect. */
export const NONE = -1;

export class TrackedBytes {
  count = 0;
  readonly offset: Uint32Array;
  /** What the file holds, after `load`. */
  readonly inFile: Uint8Array;
  /** What each byte lies in: a number that the caller gives to each library. Not there while all lie in space 0. */
  #spaces: Uint32Array | undefined;
  #bySpace: Map<number, number[]> | undefined;
  /** Above every offset so far. A deck that goes up through its module needs no look-up, and so fills no table. */
  #end = 0;
  /** How many of the bytes are in the table. */
  #indexed = 0;
  /** A hash table with chaining. It holds numbers plus one, so that it needs no filling. */
  readonly #buckets: Int32Array;
  readonly #next: Int32Array;
  readonly #shift: number;
  /**
   * Random, so that no deck can be made to fill one bucket. With more bits, V8 would store it now as an integer and now as
   * a double, and compile the whole planner anew each time.
   */
  readonly #multiplier = (Math.random() * 2 ** 30) | 1;

  constructor(maxCount: number) {
    const capacity = Math.min(maxCount, LIMITS.zappedBytes.allowed);
    this.offset = new Uint32Array(capacity);
    this.inFile = new Uint8Array(capacity);
    this.#next = new Int32Array(capacity);
    this.#shift = Math.min(31, Math.clz32(capacity) + 2);
    this.#buckets = new Int32Array(2 ** (32 - this.#shift));
  }

  /** Visits the bytes of one space. No more may be tracked after the first call. */
  eachIn(space: number, visit: (byte: number) => void): void {
    if (this.#spaces) {
      this.#bySpace ??= groupBy(this.offset.subarray(0, this.count).keys(), (byte) => this.#spaceOf(byte));
      for (const byte of this.#bySpace.get(space) ?? []) visit(byte);
    } else if (space === 0) for (let byte = 0; byte < this.count; byte++) visit(byte);
  }

  find(space: number, offset: number): number {
    if (offset >= this.#end) return NONE;
    while (this.#indexed < this.count) this.#index(this.#indexed++);
    let byte = this.#buckets[this.#bucketOf(space, offset)] - 1;
    while (byte !== NONE && (this.offset[byte] !== offset || this.#spaceOf(byte) !== space))
      byte = this.#next[byte] - 1;
    return byte;
  }

  /** The byte's number, which is a new one if it has none yet. */
  track(space: number, offset: number): number {
    const found = this.find(space, offset);
    if (found !== NONE) return found;
    const byte = this.count++;
    if (byte === this.offset.length) checkLimit("zappedBytes", this.count);
    if (space !== 0) {
      this.#spaces ??= new Uint32Array(this.offset.length);
      this.#spaces[byte] = space;
    }
    this.offset[byte] = offset;
    this.#end = Math.max(this.#end, offset + 1);
    return byte;
  }

  /**
   * Reads every byte from the file of its space. A space without one holds zeros. The bytes lie far apart, and in a
   * loop of their own the processor waits for many at once.
   */
  load(files: readonly (Uint8Array | undefined)[]): void {
    const { count, inFile, offset } = this;
    const spaces = this.#spaces;
    const [first] = files;
    if (spaces) for (let byte = 0; byte < count; byte++) inFile[byte] = files[spaces[byte]]?.[offset[byte]] ?? 0;
    else if (first) for (let byte = 0; byte < count; byte++) inFile[byte] = first[offset[byte]];
  }

  #index(byte: number): void {
    const bucket = this.#bucketOf(this.#spaceOf(byte), this.offset[byte]);
    this.#next[byte] = this.#buckets[bucket];
    this.#buckets[bucket] = byte + 1;
  }

  #spaceOf(byte: number): number {
    return this.#spaces ? this.#spaces[byte] : 0;
  }

  /** Neighbouring bytes get neighbouring buckets, which spares cache misses. */
  #bucketOf(space: number, offset: number): number {
    const group = (offset >>> 3) + Math.imul(space, this.#multiplier);
    return ((Math.imul(group, this.#multiplier) >>> this.#shift) + (offset & 7)) & (this.#buckets.length - 1);
  }
}
