export type Sample = () => Promise<number>;

/** A sample of how long `work` takes, in milliseconds. */
export function timed(work: () => Promise<unknown>, repeats = 1): Sample {
  return async () => {
    const start = performance.now();
    for (let n = 0; n < repeats; n++) await work();
    return (performance.now() - start) / repeats;
  };
}

/** The median of each sample. They take turns, so that a busy moment costs them alike. */
export async function medians(samples: readonly Sample[], rounds: number, warmUps: number): Promise<number[]> {
  const values = samples.map((): number[] => []);
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const [n, sample] of samples.entries()) values[n].push(await sample());
  }
  return values.map((own) => own.slice(warmUps).sort((a, b) => a - b)[Math.floor(rounds / 2)]);
}

/** Ratios to a baseline: at most these for a time, at least these for a rate. */
export interface Goal {
  readonly must?: number;
  readonly aim: number;
}

export interface Baseline extends Goal {
  readonly name: string;
  readonly sample: Sample;
  /** More than usual, for a time that varies much. */
  readonly rounds?: number;
}

export const COMPARISON_COLUMNS = ["Work", "Zaplist", "Baseline", "Its figure", "Ratio", "Must", "Aim", "Result"];

export async function compareTimes(work: string, ours: Sample, baseline: Baseline): Promise<void> {
  const [own, other] = await medians([ours, baseline.sample], baseline.rounds ?? 41, 10);
  const cells = [(own / other).toFixed(2), ...judged(own / other, baseline, atMost)];
  printRow([work, `${figure(own)} ms`, baseline.name, `${figure(other)} ms`, ...cells]);
}

export async function compareRates(work: string, ours: Sample, baselines: readonly Baseline[]): Promise<void> {
  const [own, ...others] = await medians([ours, ...baselines.map(({ sample }) => sample)], 21, 2);
  for (const [n, baseline] of baselines.entries()) {
    const cells = [(own / others[n]).toFixed(2), ...judged(own / others[n], baseline, atLeast)];
    printRow([work, `${figure(own)}/s`, baseline.name, `${figure(others[n])}/s`, ...cells]);
  }
}

export const atMost = (value: number, goal: number): boolean => value <= goal;
const atLeast = (value: number, goal: number): boolean => value >= goal;

/** The cells Must, Aim and Result. A missed "must" makes the benchmark fail. */
export function judged(value: number, { must, aim }: Goal, reaches: typeof atMost): string[] {
  const isMissed = must !== undefined && !reaches(value, must);
  if (isMissed) process.exitCode = 1;
  const short = isMissed ? "MISS" : "short of the aim";
  return [String(must ?? ""), String(aim), reaches(value, aim) ? "aim reached" : short];
}

export function figure(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

export function printHeading(columns: readonly string[]): void {
  console.log();
  printRow(columns);
  console.log(`|${"---|".repeat(columns.length)}`);
}

export function printRow(cells: readonly string[]): void {
  console.log(`| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`);
}
