// One run from end to end: open the files, read the deck, plan, and only then patch.
import { type CodePage, codePageNamed } from "../bytes/codepage.ts";
import { type OpenedUpload, openUploads } from "../containers/open.ts";
import { patchUploads } from "../containers/write.ts";
import { ZaplistError } from "../errors.ts";
import { addZapIdrs, type NewHistoryEntry } from "../modules/idr.ts";
import type { FormatName, Module } from "../modules/model.ts";
import type { ModuleFile, OpenOptions, Upload } from "../modules/module-file.ts";
import { cardsOf } from "./deck/model.ts";
import { readDeck } from "./deck/read.ts";
import { logDumps } from "./dump.ts";
import { addedBytes } from "./expansions.ts";
import { guardDoubtfulFiles, guardProgramObjects } from "./guards.ts";
import { planHistory } from "./history.ts";
import { type JudgedDeck, judgeDeck } from "./judge.ts";
import { Log, type ZapMessage } from "./log.ts";
import { type Found, isPlaced, type Verdict } from "./plan/placing.ts";
import type { Plan } from "./plan/plan.ts";
import { runReport } from "./report.ts";
import { checkExpectations, checkSelection } from "./selection.ts";
import { reportSlips } from "./slips.ts";
import type { ZapTarget } from "./targets.ts";
import { undoDeck } from "./undo.ts";

export const ZAP_VERBS = ["verify", "apply", "backout"] as const;
export type ZapVerb = (typeof ZAP_VERBS)[number];

export const ACTIONS = ["applied", "backed-out", "none"] as const;

export interface ZapRequest extends OpenOptions {
  readonly deck: Uint8Array | string;
  readonly modules: readonly Upload[];
  /** RockZap's options. Without them, the PARM of a ROCKZAP step in the deck counts. */
  readonly parm?: string;
}

export interface RunSettings {
  /** The day that HISTORY records, by UTC. The default is today. */
  readonly date?: Date;
  /** Judges the run as one that writes, EXPECT and PDSE too, and then changes nothing. */
  readonly dryRun?: boolean;
}

export interface ZapResult {
  /** The line of its NAME. */
  readonly line: number;
  /** From `* !ID`, else the name of its SYSMOD, else its IDRDATA. */
  readonly id: string | null;
  /** The upload that it reached. */
  readonly file: string | null;
  /** The path of its library inside that upload, or null for the upload's own modules. */
  readonly within: string | null;
  readonly module: string | null;
  readonly csect: string | null;
  readonly found: Found;
  readonly action: (typeof ACTIONS)[number];
}

export interface ZappedFile extends Upload {
  readonly format: FormatName;
  readonly changedBytes: number;
}

/** A zap's cards and the place that it reaches, for a viewer. */
export interface ZapLocation {
  readonly cards: readonly { line: number; verb: "VER" | "REP"; offset: number; length: number }[];
  readonly place?: {
    /** The index in the request's `modules`. */
    readonly upload: number;
    readonly within: string | null;
    readonly member: string;
    /** Undefined where offsets count from the start of the module. */
    readonly csect: string | undefined;
    readonly class?: string;
  };
}

export interface ZapRun {
  readonly rc: number;
  readonly zaps: readonly ZapResult[];
  readonly messages: readonly ZapMessage[];
  /** The uploads that could be opened, as the run leaves them. */
  readonly files: readonly ZappedFile[];
  /** Under EXTRACT: an object file for each member of the TXTLIB. */
  readonly extracted: readonly Upload[] | undefined;
  report(): string;
  /** The same text in small pieces, for a report that is too long to hold twice. */
  reportPieces(): Iterable<string>;
  /** The deck that restores the input, if anything changed. */
  undo(): string | undefined;
  /** Where `zaps[index]` lies. */
  locate(index: number): ZapLocation;
}

/**
 * Runs a deck against modules. It patches the bytes that it is given, unless a file has to be packed again or grows:
 * `files` has the result either way. The whole run is planned first, so after return code 8, or an error thrown for a
 * limit, no byte has changed.
 */
export function runZaps(verb: ZapVerb, request: ZapRequest, { date, dryRun = false }: RunSettings = {}): ZapRun {
  const log = new Log();
  const codePage = codePageNamed(request.codepage);
  const opened = openFiles(request, log);
  const deck = readDeck(request.deck, request.parm, codePage, log);
  const { extract, upper } = deck.options;
  const isBackout = verb === "backout" || deck.options.backout;
  const isReport = verb === "verify" || deck.options.report;
  checkSelection(deck, log);

  // Without all the files, zaps would only be reported as missing their members.
  const isComplete = opened.length === request.modules.length;
  const judged = judgeDeck(deck, isComplete ? opened : [], isBackout, codePage, log);
  const { plan, targets, expanded } = judged;
  checkPlan(plan, isReport, log);
  logDumps(plan, targets, codePage, log);
  const history = planHistory(plan, log);
  if (plan.verdicts.length > 0 && !log.failed && plan.verdicts.every(({ found }) => found === "missing")) {
    log.add("allSkipped", undefined, "Every zap was skipped: none of the CSECTs is there. Is this the right library?");
  }

  const writes = !isReport && !dryRun && !log.failed;
  const files = writes
    ? patchFiles(judged, opened, history, date ?? new Date(), codePage)
    : opened.map(({ name, bytes, format }) => ({ name, bytes, format, changedBytes: 0 }));
  const acted = isBackout ? "backed-out" : "applied";
  let zaps: ZapResult[] | undefined;
  const run: ZapRun = {
    rc: log.rc,
    // A caller who wants only the file never asks for these.
    get zaps() {
      zaps ??= plan.verdicts.map((verdict) => resultOf(verdict, writes && plan.actsOn(verdict) ? acted : "none"));
      return zaps;
    },
    messages: log.messages(),
    files,
    extracted: extract && !log.failed ? extractMembers(targets.searched, extract) : undefined,
    locate: (index) => locationOf(plan.verdicts[index], judged),
    report: () => [...run.reportPieces()].join(""),
    reportPieces: () => runReport(run, { isBackout, isReport: isReport || dryRun, upper }),
    undo: () => (writes ? undoDeck(plan, targets, files.length, expanded.length > 0) : undefined),
  };
  return run;
}

function openFiles(request: ZapRequest, log: Log): OpenedUpload[] {
  const uploads = openUploads(request.modules, request).flatMap((upload) => {
    if (!(upload instanceof ZaplistError)) return [upload];
    log.add("badFile", undefined, upload.message);
    return [];
  });
  for (const { name, unreadable } of uploads) {
    for (const { within, error } of unreadable) {
      log.add("unreadablePart", undefined, `Not searched: ${within ?? "a part"} in ${name}. ${error.message}`);
    }
  }
  if (request.modules.length === 0) log.add("badFile", undefined, "There is no module to run the deck against.");
  if (request.map !== undefined && !log.failed && !uploads.some(({ format }) => format === "raw")) {
    log.add("badOption", undefined, "A map is for a raw image, and no upload is one.");
  }
  return uploads;
}

function checkPlan(plan: Plan, isReport: boolean, log: Log): void {
  guardDoubtfulFiles(plan, log);
  guardProgramObjects(plan, isReport, log);
  checkExpectations(plan, isReport, log);
  reportSlips(plan.deck, plan.verdicts, plan.effects, plan.appliedLeftOut.size === 0 ? plan.stacking : undefined, log);
}

function patchFiles(
  { plan, uploads, expanded }: JudgedDeck,
  originals: readonly OpenedUpload[],
  history: ReadonlyMap<Module, readonly NewHistoryEntry[]>,
  date: Date,
  codePage: CodePage,
): ZappedFile[] {
  const modules = new Map<ModuleFile, Set<Module>>();
  let last: ZapTarget | undefined;
  for (const verdict of plan.verdicts) {
    if (verdict.target === last || !isPlaced(verdict) || !plan.actsOn(verdict)) continue;
    last = verdict.target;
    const { file, module } = last;
    if (!modules.get(file)?.add(module)) modules.set(file, new Set([module]));
  }
  const patched = patchUploads(uploads, (file) => {
    let changedBytes = plan.patch(file);
    for (const module of modules.get(file) ?? []) {
      changedBytes += module.programObject?.syncLoaderCopies(file.bytes) ?? 0;
      changedBytes += addZapIdrs(module, file.bytes, history.get(module) ?? [], date, codePage);
    }
    return changedBytes;
  });
  return patched.map((file, n) => {
    const own = expanded.filter(({ owner }) => originals[n].libraries.includes(owner.target.file));
    return { ...file, changedBytes: file.changedBytes + addedBytes(own) };
  });
}

function extractMembers(files: readonly ModuleFile[], type: string): Upload[] {
  const members = files.flatMap((file) => file.members);
  return members.flatMap(({ name, extract }) => (extract ? [{ name: `${name}.${type}`, bytes: extract() }] : []));
}

function resultOf(verdict: Verdict, action: ZapResult["action"]): ZapResult {
  const { zap, target, found } = verdict;
  const place = isPlaced(verdict) ? verdict.target : undefined;
  return {
    line: zap.line,
    id: zap.id ?? null,
    file: place?.file.name ?? null,
    within: place?.file.within ?? null,
    module: target?.member ?? zap.name?.module ?? null,
    csect: place?.csect ?? zap.name?.csect ?? null,
    found: found ?? "invalid",
    action,
  };
}

function locationOf(verdict: Verdict, { plan, targets }: JudgedDeck): ZapLocation {
  const { dataCards } = plan.deck;
  const target = isPlaced(verdict) ? verdict.target : undefined;
  const origin = target && target.csect === undefined ? target.section.origin : 0;
  const cards = cardsOf(verdict.zap).map((card) => ({
    line: dataCards.line[card],
    verb: dataCards.verb(card),
    offset: origin + dataCards.offset[card],
    length: dataCards.length(card),
  }));
  if (!target) return { cards };
  const { file, entry, csect, section } = target;
  const upload = targets.uploadOf(file);
  return { cards, place: { upload, within: file.within, member: entry.name, csect, class: section.class } };
}
