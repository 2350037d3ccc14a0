// What each zap does, byte by byte: the value that it wants to find, and the value that it leaves.
//
// An effect is the net work of one zap on one CSECT, and an access is its work on one byte. Both are numbered in the
// order of the deck, and are rows in tables of typed arrays: a large deck has too many for an object each.
import { lastAtOrBeforeNear } from "../../bytes/arrays.ts";
import { checkLimit, LIMITS } from "../../limits.ts";
import type { DataCards } from "../deck/data-cards.ts";
import type { Zap } from "../deck/model.ts";
import { TrackedBytes } from "./tracked-bytes.ts";

/** In place of a byte's value. */
export const UNKNOWN = -1;

export class Effects {
  count = 0;
  readonly bytes: TrackedBytes;
  /** The accesses of effect `n` are those from `start[n]` up to `start[n + 1]`. */
  readonly start: Int32Array;
  /** By effect: the first VER that the zap's own earlier cards make impossible. */
  readonly contradiction = new Map<number, number>();
  /** By effect: the REPs that replace a byte which no earlier VER covers. */
  readonly unverified = new Map<number, number[]>();

  /** By access. `before` is UNKNOWN where the zap replaces the byte without verifying it. */
  readonly byte: Int32Array;
  readonly before: Int16Array;
  readonly after: Uint8Array;

  readonly #cards: DataCards;
  /** By byte: its last access, plus one. */
  #lastAccess: Int32Array;
  #lastFound = 0;

  /** Makes room for one effect for each of `placed`. */
  constructor(placed: readonly { zap: Zap }[], cards: DataCards) {
    const capacity = maxAccesses(placed, cards);
    this.bytes = new TrackedBytes(capacity);
    this.start = new Int32Array(placed.length + 1);
    this.byte = new Int32Array(capacity);
    this.before = new Int16Array(capacity);
    this.after = new Uint8Array(capacity);
    this.#cards = cards;
    this.#lastAccess = new Int32Array(this.bytes.offset.length);
  }

  get accessCount(): number {
    return this.start[this.count];
  }

  /** A table with a number for each byte. The first is the one that adding cards needed, which must be over by then. */
  newByteTable(): Int32Array {
    const spare = this.#lastAccess.subarray(0, this.bytes.count);
    this.#lastAccess = new Int32Array();
    return spare.length > 0 ? spare : new Int32Array(this.bytes.count);
  }

  /** Starts the next effect. */
  begin(): number {
    this.start[this.count + 1] = this.start[this.count];
    return this.count++;
  }

  /** Adds a card to the last effect. A zap's cards act in order, so a VER sees the REPs before it. */
  addCard(card: number, bytes: readonly number[]): void {
    const effect = this.count - 1;
    const { data, dataStart } = this.#cards;
    const isRep = this.#cards.isRep(card);
    let isCovered = true;
    for (let at = 0; at < bytes.length; at++) {
      const value = data[dataStart[card] + at];
      let access = this.#lastAccess[bytes[at]] - 1;
      if (access < this.start[effect]) access = this.#addAccess(effect, bytes[at], isRep ? UNKNOWN : value, value);
      if (isRep) {
        this.after[access] = value;
        isCovered &&= this.before[access] !== UNKNOWN;
      } else if (this.after[access] !== value && !this.contradiction.has(effect)) this.contradiction.set(effect, card);
    }
    if (!isCovered && !this.unverified.get(effect)?.push(card)) this.unverified.set(effect, [card]);
  }

  /** The effect that an access belongs to. All effects must have been added. */
  effectOf(access: number): number {
    this.#lastFound = lastAtOrBeforeNear(this.start, this.start.length, access, this.#lastFound);
    return this.#lastFound;
  }

  isChange(access: number): boolean {
    return this.before[access] !== this.after[access];
  }

  changesBytes(effect: number): boolean {
    for (let access = this.start[effect]; access < this.start[effect + 1]; access++) {
      if (this.isChange(access)) return true;
    }
    return false;
  }

  /** Whether the file holds all that an effect leaves. */
  isInPlace(effect: number): boolean {
    for (let access = this.start[effect]; access < this.start[effect + 1]; access++) {
      if (this.after[access] !== this.bytes.inFile[this.byte[access]]) return false;
    }
    return true;
  }

  /** An effect's accesses, for code that need not be fast. */
  accessesOf(effect: number): number[] {
    return Array.from({ length: this.start[effect + 1] - this.start[effect] }, (_, n) => this.start[effect] + n);
  }

  changesOf(effect: number): number[] {
    return this.accessesOf(effect).filter((access) => this.isChange(access));
  }

  #addAccess(effect: number, byte: number, before: number, after: number): number {
    const access = this.start[effect + 1]++;
    this.byte[access] = byte;
    this.before[access] = before;
    this.after[access] = after;
    this.#lastAccess[byte] = access + 1;
    return access;
  }
}

/** A close bound, since workerd commits all of a new buffer. A card within the range of the one before adds nothing. */
function maxAccesses(placed: readonly { zap: Zap }[], cards: DataCards): number {
  const { allowed } = LIMITS.zapDataBytes;
  let dataBytes = 0;
  let accesses = 0;
  for (const { zap } of placed) {
    for (let card = zap.firstCard, start = 0, end = 0; card < zap.endCard; card++) {
      if (!cards.acts(card)) continue;
      const offset = cards.offset[card];
      const length = cards.length(card);
      dataBytes += length;
      if (offset >= start && offset + length <= end) continue;
      accesses += length;
      start = offset;
      end = offset + length;
    }
    if (dataBytes > allowed) checkLimit("zapDataBytes", dataBytes);
  }
  return accesses;
}
