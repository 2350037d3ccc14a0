// A request's id, its log line and its statistics.
import type { Context } from "hono";
import type { Caller } from "../../src/caller.ts";
import { ZaplistError } from "../../src/errors.ts";
import { failureMessage, internalFailureMessage } from "../../src/messages/service.ts";
import type { FinishedRequest } from "../../src/statistics/routes.ts";
import type { AppEnv } from "../env.ts";
import { STATUS_OF } from "../http/problem.ts";
import type { Breakage } from "../http/stream.ts";
import { log } from "./log.ts";
import { outbox } from "./outbox.ts";
import { RequestUsage } from "./usage.ts";

const REQUEST_ID_HEADER = "X-Request-Id";
/** A caller's own id is kept if it is plain. It is too short to be a token. */
const PLAIN_ID = /^[\w.:=-]{1,64}$/;
const MAX_LOGGED_PATH = 300;
/** The status that nginx logs for a reply that its client did not take. It is never sent. */
const CLIENT_CLOSED = 499;

/** How a request ended, as the log has it. */
interface Ending {
  readonly status: number;
  readonly code?: string;
  readonly broken?: unknown;
}

export function beginRequest(c: Context<AppEnv>, pattern: string): RequestUsage {
  const given = c.req.raw.headers.get(REQUEST_ID_HEADER);
  const requestId = given !== null && PLAIN_ID.test(given) ? given : crypto.randomUUID();
  const usage = new RequestUsage(requestId, c.req, pattern);
  c.set("usage", usage);
  return usage;
}

/** Writes a request's log line and counts it. It waits for nothing. */
export function endRequest(c: Context<AppEnv>, usage: RequestUsage): void {
  const { status, headers } = c.res;
  const error = c.error instanceof ZaplistError ? c.error : undefined;
  const ending = { status, code: error?.code, broken: error?.facts.broken };
  const caller: Caller | undefined = c.get("caller");
  const { counts, files, startedAt, streamedBody } = usage;
  headers.set(REQUEST_ID_HEADER, usage.requestId);
  // A streamed reply can still break, so its line is written when it ends.
  const finished = streamedBody ? undefined : logRequest(c, usage, ending);
  if (!caller) return;

  usage.endedAt = Date.now();
  counts.REQ = 1;
  counts.RQTM = usage.endedAt - startedAt;
  if (status >= 400) countFailure(c, usage, caller);
  const { tenant, user } = caller;
  outbox.count(c, tenant, user, { counts, files, finished, workUnit: () => usage.workUnit(caller) }, startedAt);
  streamedBody?.onEnd((breakage) => {
    const last = breakage ? brokenEnding(breakage) : ending;
    const late = breakage && status < 400 ? { FAILED: 1 } : {};
    outbox.count(c, tenant, user, { counts: late, finished: logRequest(c, usage, last) }, startedAt);
    if (last.status === 500) outbox.post(c, tenant, usage.group(caller, [internalFailureMessage(usage.requestId)]));
  });
}

function brokenEnding(breakage: Breakage): Ending {
  if (typeof breakage === "string") return { status: CLIENT_CLOSED, broken: breakage };
  return { status: STATUS_OF[breakage.code], code: breakage.code, broken: "failure" };
}

/** The line has no query, header or detail: they can hold a token or list data. */
function logRequest(c: Context<AppEnv>, usage: RequestUsage, { status, code, broken }: Ending): FinishedRequest {
  const { requestId, method, startedAt } = usage;
  const caller: Caller | undefined = c.get("caller");
  const path = usage.path.slice(0, MAX_LOGGED_PATH);
  const time = Date.now();
  const ms = time - startedAt;
  const { tenant, user } = caller ?? {};
  log(c, JSON.stringify({ time, requestId, method, path, status, ms, tenant, user, code, broken }));
  return { route: `${method} ${usage.pattern}`, status, ms };
}

function countFailure(c: Context<AppEnv>, usage: RequestUsage, caller: Caller): void {
  const { status } = c.res;
  usage.count("FAILED", 1);
  if (status === 409 || status === 412) usage.count("CFRCONF", 1);
  let { failure } = usage;
  if (status === 500) failure = internalFailureMessage(usage.requestId);
  else if (failure === undefined && c.error instanceof ZaplistError) failure = failureMessage(c.error);
  if (failure) outbox.post(c, caller.tenant, usage.group(caller, [failure]));
}
