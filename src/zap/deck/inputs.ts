// Finds the zap cards in a file, be it bare cards, IEBUPDTE members, a job or SMP input.
import { JobBudget } from "../job/budget.ts";
import { readJobs } from "../job/jobs.ts";
import type { Step } from "../job/model.ts";
import { isJclStatement } from "../job/statements.ts";
import type { Log } from "../log.ts";
import { type Card, Cards } from "./cards.ts";
import { JobInputs } from "./job-inputs.ts";
import { JobLog } from "./job-log.ts";
import type { Input } from "./model.ts";
import { holdsStatement, holdsZap, isIebupdteCard, proceduresWithParm, splitMembers } from "./recognise.ts";
import { isMcs, zapElements } from "./smp.ts";

/** A job may carry another as data, to store or submit it. */
const MAX_NESTED_JOBS = 3;
const [SLASH, PLUS, PERIOD] = [0x2f, 0x2b, 0x2e];

export interface FoundInput extends Omit<Input, "options"> {
  /** The step whose PARM counts. */
  readonly step?: Step;
  /** Whether a job around it has TYPRUN=SCAN. */
  readonly isScanned?: boolean;
}

/** The inputs in some cards. `isDeck` tells whether cards that are neither a job nor SMP input are zaps. */
export type InputFinder = (cards: readonly Card[], isDeck: (cards: readonly Card[]) => boolean) => FoundInput[];

export function findInputs(file: Cards, log: Log): FoundInput[] {
  if (isBare(file)) return [{ cards: file, isSmp: false, isSuperzap: false }];
  const all = file.all();
  const budget = new JobBudget();
  const jobLog = new JobLog(log);
  const storedProcedures = proceduresWithParm(all);
  const finderAt =
    (depth: number): InputFinder =>
    (cards, isDeck) => {
      const first = cards.find(({ text }) => isJclStatement(text) || isMcs(text));
      if (!first) return isDeck(cards) ? [{ cards: Cards.of(cards), isSmp: false, isSuperzap: false }] : [];
      if (isMcs(first.text)) return smpInputs(cards);
      if (depth === MAX_NESTED_JOBS) return [];
      return new JobInputs(finderAt(depth + 1), storedProcedures, jobLog).choose(readJobs(cards, budget));
    };
  const first = all.find(({ text }) => isWrapper(text)) as Card;
  const inputs = isIebupdteCard(first.text)
    ? splitMembers(all).flatMap((member) => finderAt(0)(member, holdsStatement))
    : finderAt(0)(all, holdsZap);
  jobLog.listTheRest(all, inputs);
  return inputs;
}

function smpInputs(cards: readonly Card[]): FoundInput[] {
  return zapElements(cards).map(({ sysmod, cards: own }) => ({
    cards: Cards.of(own),
    isSmp: true,
    isSuperzap: false,
    sysmod,
  }));
}

function isWrapper(text: string): boolean {
  return isJclStatement(text) || isMcs(text) || isIebupdteCard(text);
}

function isBare(file: Cards): boolean {
  for (let at = 0; at < file.length; at++) {
    const code = file.firstCode(at);
    if ((code === SLASH || code === PLUS || code === PERIOD) && isWrapper(file.at(at).text)) return false;
  }
  return true;
}
