// Works out which zaps of a deck a file already has, where later zaps may replace what earlier ones wrote.
//
// Take two zaps that are stacked on one byte: A changes 47 to 58, and B changes 58 to 07.
// - The file holds 07. B left that, so B is applied, and so is A, although its 58 is nowhere to be seen.
// - The file holds 58. B disagrees with it and is taken out. That uncovers A, which agrees: only B is left to apply.
// - The file holds 47. B is taken out, and then A. Both are left to apply, in that order.
// - The file holds anything else. Both are taken out, and the plan then finds that A does not verify.
import { type Effects, UNKNOWN } from "./effects.ts";
import { NONE } from "./tracked-bytes.ts";

/** Whether an effect verifies after the deck's earlier ones, makes their change again, or can do neither. */
export const RELATION = { IGNORED: 0, FOLLOWS: 1, REPEATS: 2, CONFLICTS: 3 } as const;

export class Stacking {
  /** By effect. */
  readonly relation: Uint8Array;
  readonly isApplied: Uint8Array;
  /** By access: the access that it was stacked on, or that it repeats. */
  readonly below: Int32Array;
  /** By byte: its last access, of those that matter, by an applied effect. Until `findApplied`, its last change. */
  readonly top: Int32Array;
  /** By byte: what the deck expects before any of its zaps, and what they all leave. */
  readonly #original: Int16Array;
  readonly #expected: Int16Array;
  readonly #effects: Effects;

  /** Relates each effect that `counts` to those before it. That does not depend on what the file holds. */
  constructor(effects: Effects, counts: (effect: number) => boolean) {
    const { count } = effects.bytes;
    this.relation = new Uint8Array(effects.count);
    this.isApplied = new Uint8Array(effects.count);
    this.below = new Int32Array(effects.accessCount).fill(NONE);
    this.top = effects.newByteTable().fill(NONE);
    this.#original = new Int16Array(count).fill(UNKNOWN);
    this.#expected = new Int16Array(count).fill(UNKNOWN);
    this.#effects = effects;
    for (let effect = 0; effect < effects.count; effect++) if (counts(effect)) this.#relate(effect);
  }

  /**
   * Sets `isApplied` on the largest set of effects that explains the file's bytes.
   *
   * On each byte the applied zaps come first, and the last of them left what the file holds. So start with every zap
   * applied, and take out one whose byte disagrees, together with all that came after it on any of its bytes, until
   * nothing disagrees. What is taken out can be in no set that explains the file, so what stays is the largest. Each
   * access is taken off once, which makes the cost linear.
   */
  findApplied(mayBeApplied: (effect: number) => boolean): this {
    const effects = this.#effects;
    // In most decks no two zaps share a byte. One that is not in place would then only be put on to be taken off.
    const sharesBytes = effects.accessCount > effects.bytes.count;
    this.top.fill(NONE);
    for (let effect = 0; effect < effects.count; effect++) {
      if (!sharesBytes && !effects.isInPlace(effect)) continue;
      const isCandidate = this.relation[effect] === RELATION.FOLLOWS && effects.changesBytes(effect);
      if (isCandidate && mayBeApplied(effect)) this.#putOn(effect);
    }
    const takenOut: number[] = [];
    for (let byte = 0; byte < this.top.length; byte++) {
      this.#checkTop(byte, takenOut);
      for (let effect = takenOut.pop(); effect !== undefined; effect = takenOut.pop()) this.#takeOff(effect, takenOut);
    }
    return this;
  }

  /** For an effect that repeats earlier ones: whether they are all applied. */
  repeatsApplied(effect: number): boolean {
    const effects = this.#effects;
    return effects.changesOf(effect).every((access) => this.isApplied[effects.effectOf(this.below[access])]);
  }

  /** What each byte held before the applied zaps. A byte that was never verified stays as it is. */
  unzapped(): Uint8Array {
    const values = this.#effects.bytes.inFile.slice(0, this.top.length);
    for (let byte = 0; byte < values.length; byte++) {
      if (this.top[byte] !== NONE && this.#original[byte] !== UNKNOWN) values[byte] = this.#original[byte];
    }
    return values;
  }

  /** Whether the effects together leave every byte as they want to find it. */
  get leavesNoChange(): boolean {
    return this.#expected.every((value, byte) => value === this.#original[byte]);
  }

  #relate(effect: number): void {
    const effects = this.#effects;
    const relation = this.#relationOf(effect);
    this.relation[effect] = relation;
    if (relation === RELATION.CONFLICTS) return;
    for (let access = effects.start[effect]; access < effects.start[effect + 1]; access++) {
      const byte = effects.byte[access];
      // A repeat changes nothing, but what it merely verifies still says what the bytes were.
      if (relation === RELATION.REPEATS && effects.isChange(access)) this.below[access] = this.top[byte];
      else {
        if (this.#expected[byte] === UNKNOWN) this.#original[byte] = effects.before[access];
        this.#expected[byte] = effects.after[access];
        if (effects.isChange(access)) this.top[byte] = access;
      }
    }
  }

  #relationOf(effect: number): number {
    const effects = this.#effects;
    const { before, after } = effects;
    let follows = true;
    let repeats = effects.changesBytes(effect);
    for (let access = effects.start[effect]; access < effects.start[effect + 1]; access++) {
      const expected = this.#expected[effects.byte[access]];
      const last = this.top[effects.byte[access]];
      const verifies = before[access] === UNKNOWN || expected === UNKNOWN || expected === before[access];
      follows &&= verifies;
      if (!effects.isChange(access)) repeats &&= verifies;
      else repeats &&= last !== NONE && before[last] === before[access] && after[last] === after[access];
    }
    if (effects.contradiction.has(effect)) return RELATION.CONFLICTS;
    if (repeats) return RELATION.REPEATS;
    return follows ? RELATION.FOLLOWS : RELATION.CONFLICTS;
  }

  #putOn(effect: number): void {
    const { start, byte } = this.#effects;
    this.isApplied[effect] = 1;
    for (let access = start[effect]; access < start[effect + 1]; access++) {
      if (!this.matters(access)) continue;
      this.below[access] = this.top[byte[access]];
      this.top[byte[access]] = access;
    }
  }

  /** Takes an effect off each of its bytes, with all that lie on it. */
  #takeOff(effect: number, takenOut: number[]): void {
    const effects = this.#effects;
    for (let access = effects.start[effect]; access < effects.start[effect + 1]; access++) {
      if (!this.matters(access)) continue;
      const byte = effects.byte[access];
      for (; this.top[byte] >= access; this.top[byte] = this.below[this.top[byte]]) {
        if (this.top[byte] > access) this.#takeOut(effects.effectOf(this.top[byte]), takenOut);
      }
      this.#checkTop(byte, takenOut);
    }
  }

  #checkTop(byte: number, takenOut: number[]): void {
    const { after, bytes } = this.#effects;
    const top = this.top[byte];
    if (top !== NONE && after[top] !== bytes.inFile[byte]) this.#takeOut(this.#effects.effectOf(top), takenOut);
  }

  #takeOut(effect: number, takenOut: number[]): void {
    if (this.isApplied[effect]) takenOut.push(effect);
    this.isApplied[effect] = 0;
  }

  /** Merely verifying what the file holds works before and after any other zap, and so orders nothing. */
  matters(access: number): boolean {
    const { before, after, byte, bytes } = this.#effects;
    const inFile = bytes.inFile[byte[access]];
    return before[access] !== inFile || after[access] !== inFile;
  }
}
