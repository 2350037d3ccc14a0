// Judges every zap by simulating the whole deck. Only `patch` writes to a file.
import type { Section } from "../../modules/model.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import { cardsOf, type Deck } from "../deck/model.ts";
import type { Log } from "../log.ts";
import { reportMiss } from "../misses.ts";
import { isSelected } from "../selection.ts";
import { type Effects, UNKNOWN } from "./effects.ts";
import { Faults, reportUnverified } from "./faults.ts";
import { findAppliedLeftOut, findCovered } from "./left-out.ts";
import { isPlaced, type PlacedVerdict, Placement, type Verdict } from "./placing.ts";
import { RELATION, Stacking } from "./stacking.ts";

export interface PlanRequest {
  readonly deck: Deck;
  /** From `findPlaces`. The plan sets their `found`. */
  readonly verdicts: readonly Verdict[];
  readonly isBackout: boolean;
  /** How many zeros to imagine behind the CSECTs that an EXPAND may lengthen. */
  readonly growth?: ReadonlyMap<Section, number>;
}

/** A REP that the run carries out or backs out, with its tracked bytes. */
export interface Write {
  readonly verdict: PlacedVerdict;
  readonly card: number;
  readonly bytes: readonly number[];
}

export class Plan {
  readonly deck: Deck;
  readonly isBackout: boolean;
  /** Those of the selected zaps. */
  readonly verdicts: readonly Verdict[];
  readonly placement: Placement;
  readonly effects: Effects;
  readonly stacking: Stacking;
  /** The effects of the zaps that are left out, but applied. */
  readonly appliedLeftOut: ReadonlySet<number>;
  /** By byte: what the run leaves in it. */
  readonly finalValues: Uint8Array;
  /** By byte: what it would hold at the point that the simulation has reached. */
  readonly #simulated: Uint8Array;
  readonly #log: Log;
  readonly #faults: Faults;

  constructor({ deck, verdicts, isBackout, growth = new Map() }: PlanRequest, log: Log) {
    this.deck = deck;
    this.isBackout = isBackout;
    const isNarrowed = !verdicts.every(({ zap }) => isSelected(zap));
    this.verdicts = isNarrowed ? verdicts.filter(({ zap }) => isSelected(zap)) : verdicts;
    this.placement = new Placement(deck, verdicts, growth);
    this.effects = this.placement.effects;
    this.#log = log;

    const selects = (effect: number): boolean => !isNarrowed || isSelected(verdicts[effect].zap);
    const all = this.#stack((effect) => selects(effect) || !this.placement.cardsOutside.has(effect));
    const leftOut = isNarrowed ? findAppliedLeftOut(this.effects, all, selects) : new Set<number>();
    this.appliedLeftOut = leftOut;
    this.stacking = isNarrowed ? this.#stack((effect) => selects(effect) || leftOut.has(effect)) : all;

    // Back to before the first zap, then forward through the whole deck.
    this.#simulated = this.stacking.unzapped();
    this.finalValues = isBackout ? this.#simulated.slice() : this.#simulated;
    this.#faults = new Faults(deck, this.placement, this.#simulated, log);
    for (const verdict of verdicts) {
      if (selects(verdict.effect)) this.#judge(verdict);
      else if (this.stacking.isApplied[verdict.effect]) this.#keepApplied(verdict.effect);
    }
    if (isBackout && isNarrowed) {
      for (const [effect, other] of findCovered(this.effects, this.stacking, leftOut)) {
        this.#faults.reportCovered(verdicts[effect].zap, verdicts[other].zap);
      }
    }
  }

  /** Whether the run does something about this zap. */
  actsOn({ effect, found }: Verdict): boolean {
    if (this.isBackout) return found === "applied" && this.stacking.isApplied[effect] === 1;
    return found === "not-applied" && this.stacking.relation[effect] !== RELATION.REPEATS;
  }

  /** Whether the run leaves another value in a tracked byte than the file holds. */
  changes(byte: number): boolean {
    return this.finalValues[byte] !== this.effects.bytes.inFile[byte];
  }

  /** The REPs of those of `verdicts` that the run acts on. */
  *writes(verdicts: readonly Verdict[] = this.verdicts): Generator<Write> {
    for (const verdict of verdicts) {
      if (!isPlaced(verdict) || !this.actsOn(verdict)) continue;
      for (const card of cardsOf(verdict.zap)) {
        if (!this.deck.dataCards.isRep(card)) continue;
        yield { verdict, card, bytes: this.placement.bytesOf(verdict.target, card) ?? [] };
      }
    }
  }

  /** Writes what the run leaves into a library's bytes, and gives the number that changed. */
  patch(file: ModuleFile): number {
    const { bytes } = this.effects;
    let changed = 0;
    bytes.eachIn(this.placement.spaceOf(file), (byte) => {
      if (!this.changes(byte)) return;
      file.bytes[bytes.offset[byte]] = this.finalValues[byte];
      changed++;
    });
    return changed;
  }

  #stack(counts: (effect: number) => boolean): Stacking {
    return new Stacking(this.effects, counts).findApplied((effect) => !this.placement.effectsInNewBytes.has(effect));
  }

  #judge(verdict: Verdict): void {
    const { zap, target, effect } = verdict;
    if (!isPlaced(verdict)) {
      const miss = target && "miss" in target ? target : undefined;
      if (miss) reportMiss(miss, zap, this.deck, this.#log);
      const isMissing = miss?.miss === "missingCsect" || miss?.miss === "missingMember";
      verdict.found = isMissing && !zap.hasBadCard ? "missing" : "invalid";
      return;
    }
    const outside = this.placement.cardsOutside.get(effect);
    if (outside) for (const card of outside) this.#faults.reportOutside(verdict.target, card);
    const unverified = this.effects.unverified.get(effect);
    // Where a card is lost, the VER that seems to be lacking may be that very card.
    const isValid =
      !zap.hasBadCard && !outside && !reportUnverified(zap, unverified, this.deck, this.isBackout, this.#log);
    const state = this.#stateOf(effect);
    const found = state ?? this.#faults.reportMismatch(verdict);
    verdict.found = isValid ? found : "invalid";
    if (state) this.#simulate(effect);
    if (this.isBackout && unverified && this.actsOn(verdict)) {
      this.#faults.reportIrreversible(unverified[0]);
      verdict.found = "invalid";
    }
  }

  /**
   * A zap's state, given the simulated bytes that the zaps before it leave. The first rule that fits decides:
   * 1. The file's bytes show that it is applied, perhaps under later zaps.
   * 2. Its own cards contradict each other, so it fits no file: undefined.
   * 3. It only repeats earlier zaps of the deck, and has the state that they have.
   * 4. It verifies. It is not applied, unless it has nothing to change.
   * 5. It does not verify: undefined. But after an earlier mismatch, a zap whose bytes are in place counts as applied.
   */
  #stateOf(effect: number): "applied" | "not-applied" | undefined {
    const { stacking } = this;
    const { start, byte, before, after, contradiction } = this.effects;
    if (stacking.isApplied[effect]) return "applied";
    if (contradiction.has(effect)) return undefined;
    let changesNothing = true;
    let verifies = true;
    for (let access = start[effect]; access < start[effect + 1]; access++) {
      const value = this.#simulated[byte[access]];
      changesNothing &&= value === after[access];
      verifies &&= before[access] === UNKNOWN || value === before[access];
    }
    if (changesNothing && stacking.relation[effect] === RELATION.REPEATS) {
      return stacking.repeatsApplied(effect) ? "applied" : "not-applied";
    }
    if (verifies) return changesNothing && !this.placement.effectsInNewBytes.has(effect) ? "applied" : "not-applied";
    // A fault breaks the chain of zaps stacked on it. Those whose bytes are there are not more faults.
    return changesNothing && this.#faults.sawMismatch ? "applied" : undefined;
  }

  /** A zap that is left out stays as it is, in a backout too. */
  #keepApplied(effect: number): void {
    for (const access of this.effects.changesOf(effect)) {
      this.#simulated[this.effects.byte[access]] = this.effects.after[access];
      this.finalValues[this.effects.byte[access]] = this.effects.after[access];
    }
  }

  #simulate(effect: number): void {
    const { start, byte, after } = this.effects;
    for (let access = start[effect]; access < start[effect + 1]; access++)
      this.#simulated[byte[access]] = after[access];
  }
}
