import type { Context } from "hono";
import type { AppEnv } from "../env.ts";

const PERIOD_MS = 50;
const LINES_WRITTEN_SINGLY = 4;

let periodEndsAt = 0;
let linesInPeriod = 0;
let buffered: string[] = [];

/**
 * Writes a line to the log. A write costs a local server about a twentieth of a small call, so under load it
 * joins lines. Cloudflare files each write under the request that made it, so there they are never joined.
 */
export function log(c: Pick<Context<AppEnv>, "env" | "executionCtx">, line: string): void {
  const now = Date.now();
  if (now >= periodEndsAt) {
    flushLines();
    periodEndsAt = now + PERIOD_MS;
    linesInPeriod = 0;
  }
  if (c.env.ZAPLIST_LOCAL !== "true" || ++linesInPeriod <= LINES_WRITTEN_SINGLY) console.log(line);
  else if (buffered.push(line) === 1) c.executionCtx.waitUntil(scheduler.wait(PERIOD_MS).then(flushLines));
}

function flushLines(): void {
  if (buffered.length > 0) console.log(buffered.join("\n"));
  buffered = [];
}
