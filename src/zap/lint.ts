// Checks a deck without a module.
import { codePageNamed } from "../bytes/codepage.ts";
import type { OpenOptions } from "../modules/module-file.ts";
import { cardsOf, type Deck, type Zap } from "./deck/model.ts";
import { readDeck } from "./deck/read.ts";
import { findOwners } from "./expansions.ts";
import { counted, Log, lineList, MESSAGE_IDS, type ZapMessage } from "./log.ts";
import { Effects } from "./plan/effects.ts";
import { reportUnverified } from "./plan/faults.ts";
import { RELATION, Stacking } from "./plan/stacking.ts";
import { formatReport } from "./report.ts";
import { checkSelection, isSelected } from "./selection.ts";
import { reportSlips } from "./slips.ts";

export interface LintRequest extends Pick<OpenOptions, "codepage"> {
  readonly deck: Uint8Array | string;
  readonly parm?: string;
}

export interface LintedZap {
  line: number;
  id: string | null;
  module: string | null;
  csect: string | null;
  /** Whether backout can undo it: every byte that it replaces is verified. */
  reversible: boolean;
}

export interface Lint {
  rc: number;
  reversible: boolean;
  zaps: LintedZap[];
  messages: ZapMessage[];
  report: string;
}

export function lintDeck({ deck: file, parm, codepage }: LintRequest): Lint {
  const log = new Log();
  const deck = readDeck(file, parm, codePageNamed(codepage), log);
  checkSelection(deck, log);
  const selected = deck.zaps.filter(isSelected).map((zap, effect) => ({ zap, effect }));
  const effects = effectsWithoutFile(selected, deck);
  const stacking = new Stacking(effects, () => true);
  // Where zaps are left out, one of those may be what lets a selected one verify.
  const isWhole = selected.length === deck.zaps.length;
  const zaps = selected.map(({ zap, effect }) => {
    const [unverified, contradiction] = [effects.unverified.get(effect), effects.contradiction.get(effect)];
    if (!zap.hasBadCard) reportUnverified(zap, unverified, deck, false, log);
    const conflicts = contradiction !== undefined || (isWhole && stacking.relation[effect] === RELATION.CONFLICTS);
    if (conflicts) reportConflict(zap, contradiction, deck, log);
    const { line, id = null, name } = zap;
    return {
      line,
      id,
      module: name?.module ?? null,
      csect: name?.csect ?? null,
      reversible: !zap.hasBadCard && !unverified,
    };
  });
  reportSlips(deck, selected, effects, stacking, log);
  findOwners(
    deck,
    deck.zaps.map((zap, effect) => ({ zap, effect, target: undefined, found: undefined })),
    log,
  );
  const irreversible = zaps.filter((zap) => !zap.reversible).map(({ line }) => line);
  const messages = log.messages();
  const verdict =
    irreversible.length === 0
      ? "The deck can be backed out"
      : `The deck cannot be backed out (${lineList(irreversible)}). Keep the undo deck when you apply it`;
  const closing = [
    { id: MESSAGE_IDS.totals, text: `${counted(zaps.length, "zap")}, ${counted(deck.dumps.length, "dump")}` },
    ...(zaps.length > 0 ? [{ id: MESSAGE_IDS.outcome, text: verdict }] : []),
  ];
  const report = [...formatReport("Lint", [...messages, ...closing], log.rc)].join("");
  const reversible = irreversible.length === 0;
  return { rc: log.rc, reversible, zaps, messages, report: deck.options.upper ? report.toUpperCase() : report };
}

/** With no file to say otherwise, two zaps share bytes only if their NAMEs are alike. */
function effectsWithoutFile(zaps: readonly { zap: Zap }[], { dataCards }: Deck): Effects {
  const effects = new Effects(zaps, dataCards);
  const spaces = new Map<string, number>();
  for (const { zap } of zaps) {
    const { name } = zap;
    const effect = effects.begin();
    const key = name ? `${name.upload} ${name.module} ${name.csect?.toUpperCase()} ${name.within}` : `${effect}`;
    const space = spaces.get(key) ?? spaces.size;
    spaces.set(key, space);
    for (const card of cardsOf(zap).filter((own) => dataCards.acts(own))) {
      const track = (_: number, at: number): number => effects.bytes.track(space, (dataCards.offset[card] + at) >>> 0);
      effects.addCard(card, Array.from(dataCards.dataOf(card), track));
    }
  }
  return effects;
}

function reportConflict(zap: Zap, contradiction: number | undefined, deck: Deck, log: Log): void {
  const line = contradiction === undefined ? zap.line : deck.dataCards.line[contradiction];
  const what =
    contradiction === undefined
      ? "This zap can never verify: an earlier zap has other bytes where it verifies."
      : "This VER can never match: an earlier card of its zap has other bytes there.";
  log.add("contradiction", line, what, deck.shown(line));
}
