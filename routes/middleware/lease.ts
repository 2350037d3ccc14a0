// One request's hold on the isolate's memory, which it keeps only for as long as its client keeps moving.
import { free } from "../../src/bytes/arrays.ts";
import { ZaplistError } from "../../src/errors.ts";
import type { Claim, MemoryPool } from "./memory-pool.ts";

const POLL_MS = 10;
export const MAX_WAIT_MS = 15_000;
/** A transfer ends when nothing has moved for this long. */
export const MAX_SILENCE_MS = 60_000;
/** A transfer that is this far behind the least rate ends if another request waits for its memory. */
export const MAX_LAG_MS = 5_000;
const MIN_BYTES_PER_MS = (256 * 1024) / 1000;
/** Time is counted in ticks, not by the clock, so that a client is not blamed while the isolate is busy. */
const TICK_MS = 250;

export class Lease {
  readonly #pool: MemoryPool;
  readonly #claim: Claim;
  readonly #request: Request;
  #timer: number | null = null;
  #lagMs = 0;
  #buffer: Uint8Array | undefined;

  constructor(pool: MemoryPool, tenant: string, request: Request) {
    this.#pool = pool;
    this.#claim = { tenant, bytes: 0, lastActiveAt: 0 };
    this.#request = request;
  }

  tryReserve(bytes: number): boolean {
    if (bytes <= this.#claim.bytes) return true;
    this.#claim.lastActiveAt = Date.now();
    return this.#pool.tryGrow(this.#claim, bytes);
  }

  /** Waits until the request holds `bytes` in all. */
  async reserve(bytes: number): Promise<void> {
    if (this.tryReserve(bytes)) return;
    this.#pool.enqueue(this.#claim, bytes);
    // Polling, since a promise that another request is to settle can leave this one hanging.
    for (let waited = 0; this.#claim.wanted !== undefined; waited += POLL_MS) {
      if (this.#request.signal.aborted) throw clientGone();
      if (waited >= MAX_WAIT_MS) throw memoryBusy();
      this.#claim.lastActiveAt = Date.now();
      this.#pool.releaseExpired();
      await scheduler.wait(POLL_MS);
    }
  }

  /** Counts memory that is in use already, though it does not fit. */
  overcommit(bytes: number): void {
    this.#pool.overcommit(this.#claim, bytes);
  }

  /** Begins a wait for the client to send or to read. `onStall` is called if that takes too long. */
  awaitClient(onStall: () => void): void {
    let silentMs = 0;
    clearInterval(this.#timer);
    this.#timer = setInterval(() => {
      silentMs += TICK_MS;
      this.#setLag(this.#lagMs + TICK_MS);
      if (silentMs < MAX_SILENCE_MS && !this.#pool.shouldEvict(this.#claim)) return;
      clearInterval(this.#timer);
      onStall();
    }, TICK_MS);
  }

  /** Ends that wait. */
  clientMoved(bytes: number): void {
    clearInterval(this.#timer);
    this.#setLag(this.#lagMs - bytes / MIN_BYTES_PER_MS);
    // Only a request that waits for its client can be ended for being slow.
    this.#claim.isSlow = false;
  }

  /** A buffer that is freed on release, so that the next request does not meet it as garbage. */
  allocate(length: number): Uint8Array {
    this.#buffer = new Uint8Array(length);
    return this.#buffer;
  }

  release(): void {
    if (this.#buffer) free(this.#buffer);
    clearInterval(this.#timer);
    this.#pool.release(this.#claim);
  }

  #setLag(ms: number): void {
    this.#lagMs = Math.max(0, Math.min(ms, 2 * MAX_LAG_MS));
    this.#claim.isSlow = this.#lagMs >= MAX_LAG_MS;
    this.#claim.lastActiveAt = Date.now();
  }
}

export function memoryBusy(): ZaplistError {
  const detail = "Other large requests hold the memory that this one needs. Nothing was done: send it again.";
  return new ZaplistError("unavailable", detail, { retryAfter: 2 });
}

export function clientGone(): ZaplistError {
  return new ZaplistError("invalid-request", "The request broke off before its end.", { broken: "client-gone" });
}
