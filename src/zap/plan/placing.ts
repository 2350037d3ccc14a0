// Finds where each zap lies in the files, and turns its cards into an effect on the bytes there.
import { checkLimit, LIMITS } from "../../limits.ts";
import type { Section } from "../../modules/model.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import type { Deck, Zap } from "../deck/model.ts";
import type { Miss } from "../misses.ts";
import type { Targets, ZapTarget } from "../targets.ts";
import { Effects } from "./effects.ts";
import { NONE } from "./tracked-bytes.ts";

export const FOUND = ["not-applied", "applied", "partial", "mismatch", "missing", "invalid"] as const;
export type Found = (typeof FOUND)[number];

/** One zap in one of the places that its NAME reaches. Its index among a run's verdicts is also that of its effect. */
export interface Verdict {
  readonly zap: Zap;
  readonly target: ZapTarget | Miss | undefined;
  readonly effect: number;
  found: Found | undefined;
}

export interface PlacedVerdict extends Verdict {
  readonly target: ZapTarget;
}

export function isPlaced(verdict: Verdict): verdict is PlacedVerdict {
  return verdict.target !== undefined && !("miss" in verdict.target);
}

/** A verdict, still without its finding, for each zap and each place that it reaches. */
export function findPlaces(zaps: readonly Zap[], targets: Targets): Verdict[] {
  const verdicts: Verdict[] = [];
  const { allowed } = LIMITS.deckCards;
  for (const zap of zaps) {
    for (const target of zap.name ? targets.find(zap.name) : [undefined]) {
      verdicts.push({ zap, target, effect: verdicts.length, found: undefined });
    }
    if (verdicts.length > allowed) checkLimit("deckCards", verdicts.length);
  }
  return verdicts;
}

export class Placement {
  readonly effects: Effects;
  /** By effect: its cards that lie outside the CSECT, or in bytes that the file does not hold. */
  readonly cardsOutside = new Map<number, number[]>();
  /** The effects that reach into bytes which an EXPAND has yet to add. */
  readonly effectsInNewBytes = new Set<number>();
  readonly #deck: Deck;
  readonly #growth: ReadonlyMap<Section, number>;
  readonly #spaces = new Map<ModuleFile | Section, number>();

  /** `growth` is how many zeros to imagine behind a CSECT. */
  constructor(deck: Deck, verdicts: readonly Verdict[], growth: ReadonlyMap<Section, number>) {
    this.effects = new Effects(verdicts, deck.dataCards);
    this.#deck = deck;
    this.#growth = growth;
    for (const verdict of verdicts) {
      this.effects.begin();
      if (isPlaced(verdict)) this.#addCards(verdict);
    }
    this.effects.bytes.load(Array.from(this.#spaces.keys(), (key) => ("bytes" in key ? key.bytes : undefined)));
  }

  /** The number under which the bytes of a library are tracked, or NONE. */
  spaceOf(file: ModuleFile): number {
    return this.#spaces.get(file) ?? NONE;
  }

  /** The tracked bytes that a card is about, or undefined if the file does not hold them all. */
  bytesOf({ file, section }: ZapTarget, card: number): number[] | undefined {
    const offset = this.#deck.dataCards.offset[card];
    const length = this.#deck.dataCards.length(card);
    const excess = Math.max(0, offset + length - section.length);
    if (excess > 0 && excess > (this.#growth.get(section) ?? 0)) return undefined;
    const bytes = section.text.locate(section.origin + offset, Math.max(0, length - excess));
    if (!bytes) return undefined;
    const tracked = this.effects.bytes;
    const space = this.#space(file);
    for (let at = 0; at < bytes.length; at++) bytes[at] = tracked.track(space, bytes[at]);
    while (bytes.length < length) bytes.push(tracked.track(this.#space(section), offset + bytes.length));
    return bytes;
  }

  #addCards({ zap, target, effect }: PlacedVerdict): void {
    const cards = this.#deck.dataCards;
    let bytes: number[] | undefined;
    let offset = -1;
    for (let card = zap.firstCard; card < zap.endCard; card++) {
      if (!cards.acts(card)) continue;
      // A REP is most often about the very bytes of the VER before it.
      if (cards.offset[card] !== offset || cards.length(card) !== bytes?.length) bytes = this.bytesOf(target, card);
      offset = cards.offset[card];
      if (bytes) this.effects.addCard(card, bytes);
      else if (!this.cardsOutside.get(effect)?.push(card)) this.cardsOutside.set(effect, [card]);
      if (bytes && offset + bytes.length > target.section.length) this.effectsInNewBytes.add(effect);
    }
  }

  #space(key: ModuleFile | Section): number {
    const space = this.#spaces.get(key) ?? this.#spaces.size;
    if (space === this.#spaces.size) this.#spaces.set(key, space);
    return space;
  }
}
