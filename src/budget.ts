import { checkLimit, LIMITS } from "./limits.ts";

/** The work that a request has done, as plain data. */
export interface Spent {
  readonly work: number;
  readonly steps: number;
  readonly regexSteps: number;
}

/**
 * What one request may hold, do and send. Work is counted in bytes touched rather than timed, since a deployed
 * Worker's clock stands still.
 */
export class Budget {
  /** For the library, whose lists outlive any one call. */
  static readonly UNLIMITED: Budget = new Budget(() => {});

  readonly #check: typeof checkLimit;
  #held = 0;
  #work = 0;
  #steps = 0;
  #regexSteps = 0;
  #output = 0;

  constructor(check: typeof checkLimit = checkLimit) {
    this.#check = check;
  }

  /** For another run of the same request. Its work goes on from what was spent, but it holds and sends nothing yet. */
  static resume({ work, steps, regexSteps }: Spent): Budget {
    const budget = new Budget();
    budget.#work = work;
    budget.#steps = steps;
    budget.#regexSteps = regexSteps;
    return budget;
  }

  get spent(): Spent {
    return { work: this.#work, steps: this.#steps, regexSteps: this.#regexSteps };
  }

  /** Refuses to go on if `bytes` more would not fit in memory. Call this before allocating. */
  checkRoom(bytes: number): void {
    this.#check("workingBytes", this.#held + bytes, LIMITS.workingBytes.allowed);
  }

  /** Counts bytes that stay in memory or, when negative, that were let go. */
  hold(bytes: number): void {
    this.checkRoom(bytes);
    this.#held += bytes;
  }

  /** Counts work, in units of one byte read or written. Stores count their own scans and edits. */
  spend(bytes: number): void {
    this.#work += bytes;
    this.#check("workBytes", this.#work, LIMITS.workBytes.allowed);
  }

  /** Counts the steps of a SOUL program. */
  step(count: number): void {
    this.#steps += count;
    this.#check("soulSteps", this.#steps);
  }

  /** Counts regex steps, and returns how many the request has taken. StepBudget says how many it may. */
  countRegexSteps(count: number): number {
    this.#regexSteps += count;
    return this.#regexSteps;
  }

  /** Counts bytes that go into the reply. */
  emit(bytes: number): void {
    this.#output += bytes;
    this.#check("outputBytes", this.#output, LIMITS.outputBytes.allowed);
  }
}
