// How the zaps that SELECT or EXCLUDE leaves out still count: those that are applied lie under or on the selected ones.
import type { Effects } from "./effects.ts";
import { RELATION, type Stacking } from "./stacking.ts";
import { NONE } from "./tracked-bytes.ts";

/**
 * The left-out effects that the file shows to be applied, given the stacking of the whole deck.
 *
 * That stacking calls as many applied as it can. With a fix and its reversal in one deck, it calls both applied in a
 * file that has neither, and then the fix could never be selected. So a left-out zap counts only if the file cannot be
 * explained without it, or if it lies under a selected zap that is plainly there.
 */
export function findAppliedLeftOut(
  effects: Effects,
  all: Stacking,
  isSelected: (effect: number) => boolean,
): Set<number> {
  const { inFile } = effects.bytes;
  // By byte: the applied accesses that are not yet needed, the lowest last.
  const stacks = Array.from(all.top, (top) => {
    const stack: number[] = [];
    for (let access = top; access !== NONE; access = all.below[access]) stack.push(access);
    return stack;
  });
  const needed = new Set<number>();
  const needNext = (byte: number): void => {
    const next = stacks[byte].at(-1);
    if (next !== undefined && effects.before[next] !== inFile[byte]) needed.add(effects.effectOf(next));
  };
  for (const byte of stacks.keys()) needNext(byte);
  for (let effect = 0; effect < effects.count; effect++) {
    if (all.isApplied[effect] && isSelected(effect) && effects.isInPlace(effect)) needed.add(effect);
  }
  // A set's loop also visits what is added on the way.
  for (const effect of needed) {
    for (const access of effects.accessesOf(effect)) {
      const [byte, stack] = [effects.byte[access], stacks[effects.byte[access]]];
      if (!all.matters(access) || access < (stack.at(-1) ?? Number.POSITIVE_INFINITY)) continue;
      while (stack.length > 0 && stack[stack.length - 1] <= access) needed.add(effects.effectOf(stack.pop() as number));
      const next = stack.at(-1);
      if (next !== undefined && effects.after[access] !== inFile[byte]) needed.add(effects.effectOf(next));
    }
  }
  for (let effect = 0; effect < effects.count; effect++) {
    if (!isSelected(effect)) continue;
    needed.delete(effect);
    needed.delete(twinOf(effects, all, effect));
  }
  return needed;
}

/** The earlier effect that this one repeats whole, or NONE. Selecting one of the two is as good as selecting both. */
function twinOf(effects: Effects, all: Stacking, effect: number): number {
  if (all.relation[effect] !== RELATION.REPEATS) return NONE;
  const repeated = effects.changesOf(effect).map((access) => effects.effectOf(all.below[access]));
  const isWhole =
    repeated.every((other) => other === repeated[0]) && effects.changesOf(repeated[0]).length === repeated.length;
  return isWhole ? repeated[0] : NONE;
}

/**
 * For each selected effect that a backout would take from under a left-out one, that one. It has replaced or verified
 * a byte of the selected effect, or has made the same change as part of a larger one.
 */
export function findCovered(effects: Effects, stacking: Stacking, leftOut: ReadonlySet<number>): Map<number, number> {
  const covered = new Map<number, number>();
  // By byte: the nearest later effect that is left out.
  const above = new Int32Array(effects.bytes.count).fill(NONE);
  for (let access = effects.accessCount - 1; access >= 0; access--) {
    const [effect, byte] = [effects.effectOf(access), effects.byte[access]];
    if (leftOut.has(effect)) above[byte] = effect;
    else if (!effects.isChange(access)) continue;
    else if (stacking.isApplied[effect] && above[byte] !== NONE) covered.set(effect, above[byte]);
    else if (stacking.relation[effect] === RELATION.REPEATS) {
      const repeated = effects.effectOf(stacking.below[access]);
      if (leftOut.has(repeated)) covered.set(effect, repeated);
    }
  }
  return covered;
}
