import type { Context } from "hono";
import type { AppEnv } from "../env.ts";

const PERIOD_MS = 50;
const LINES_WRITTEN_SINGLY = 4;

interface Entry {
  readonly time: number;
}

let periodEndsAt = 0;
let linesInPeriod = 0;
let buffered: Entry[] = [];

/**
 * Writes an entry to the log, as a line of JSON. A write costs a local server about a twentieth of a small call, so under
 * load it joins lines. Cloudflare files each write under the request that made it, so there they are never joined.
 */
export function log<T extends Entry>(c: Pick<Context<AppEnv>, "env" | "executionCtx">, entry: T): void {
  if (entry.time >= periodEndsAt) {
    flushLines();
    periodEndsAt = entry.time + PERIOD_MS;
    linesInPeriod = 0;
  }
  if (c.env.ZAPLIST_LOCAL !== "true" || ++linesInPeriod <= LINES_WRITTEN_SINGLY) console.log(JSON.stringify(entry));
  else if (buffered.push(entry) === 1) c.executionCtx.waitUntil(scheduler.wait(PERIOD_MS).then(flushLines));
}

function flushLines(): void {
  if (buffered.length > 0) console.log(buffered.map((entry) => JSON.stringify(entry)).join("\n"));
  buffered = [];
}
