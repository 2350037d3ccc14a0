// The address map of a module's text. "Text" is IBM's word for the code and data that are loaded into storage.
import { lastAtOrBefore, lastAtOrBeforeNear } from "../bytes/arrays.ts";
import type { Reader } from "../bytes/reader.ts";

/** The bytes of one text record or TXT card, and the address that they load at. */
export interface TextRun {
  readonly address: number;
  readonly data: Reader;
}

/** Where a file holds the byte of each address. Some addresses have none: a DS leaves a gap. */
export class Text {
  /** The address after the last byte. */
  readonly end: number;
  readonly #runs: readonly TextRun[];
  readonly #addresses: readonly number[];
  #lastUsed = 0;

  /** Where runs overlap, the later one counts, as it does for a loader. */
  constructor(runs: readonly TextRun[]) {
    const filled = runs.filter((run) => run.data.length > 0);
    const inOrder = filled.every((run, n) => n === 0 || run.address >= endOf(filled[n - 1]));
    this.#runs = inOrder ? filled : resolveOverlaps(filled);
    this.#addresses = this.#runs.map((run) => run.address);
    this.end = filled.length > 0 ? endOf(this.#runs[this.#runs.length - 1]) : 0;
  }

  /** Calls back, in order, with the stretches of these addresses that the file holds. */
  eachRun(address: number, length: number, callback: (address: number, data: Reader) => void): void {
    const end = address + length;
    for (let n = this.#runNear(address); this.#addresses[n] < end; n++) {
      const run = this.#runs[n];
      const from = Math.max(address, run.address);
      const to = Math.min(end, endOf(run));
      if (from < to) callback(from, run.data.slice(from - run.address, to - from, "text"));
    }
  }

  /** The offset in the file of each of these bytes, or undefined if one lies in a gap. */
  locate(address: number, length: number): number[] | undefined {
    // Not through `eachRun`: this runs for every card, and a slice and two closures for each make much garbage.
    const offsets = new Array<number>(length);
    for (let filled = 0, n = this.#runNear(address); filled < length; n++) {
      const run: TextRun | undefined = this.#runs[n];
      if (!run || address + filled < run.address || address + filled >= endOf(run)) return undefined;
      const end = Math.min(length, endOf(run) - address);
      for (; filled < end; filled++) offsets[filled] = run.data.fileOffset(address + filled - run.address);
    }
    return offsets;
  }

  /** A copy of these bytes, with zeros for gaps. */
  read(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    this.eachRun(address, length, (from, data) => bytes.set(data.peek(0, data.length), from - address));
    return bytes;
  }

  /** The last run that starts at or before `address`, or else the first. Zaps and dumps mostly go up through a module. */
  #runNear(address: number): number {
    this.#lastUsed = Math.max(0, lastAtOrBeforeNear(this.#addresses, this.#runs.length, address, this.#lastUsed));
    return this.#lastUsed;
  }
}

function endOf(run: TextRun): number {
  return run.address + run.data.length;
}

/** Cuts the addresses at every edge of a run, and gives each interval to the last run that covers it. */
function resolveOverlaps(runs: readonly TextRun[]): TextRun[] {
  const edges = Float64Array.from(new Set(runs.flatMap((run) => [run.address, endOf(run)]))).sort();
  const intervals: (TextRun | undefined)[] = new Array(edges.length).fill(undefined);
  // Union-find with path halving skips the intervals that are taken, so that many overlaps do not cost quadratic time.
  const nextFree = Uint32Array.from(edges, (_, n) => n);
  const freeFrom = (start: number): number => {
    let n = start;
    while (nextFree[n] !== n) n = nextFree[n] = nextFree[nextFree[n]];
    return n;
  };
  for (const run of runs.toReversed()) {
    for (let n = freeFrom(lastAtOrBefore(edges, run.address)); edges[n] < endOf(run); n = freeFrom(n)) {
      intervals[n] = {
        address: edges[n],
        data: run.data.slice(edges[n] - run.address, edges[n + 1] - edges[n], "text"),
      };
      nextFree[n] = n + 1;
    }
  }
  return intervals.filter((strip) => strip !== undefined);
}
