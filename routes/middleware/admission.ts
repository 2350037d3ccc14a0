// Admission control: each large body and reply is counted against the isolate's memory until it has been moved.
// A request reserves memory through its Lease. The MemoryPool sees only the lease's Claim, which is plain data.
import type { Context } from "hono";
import type { AppEnv } from "../env.ts";
import { streamedBodyOf } from "../http/stream.ts";
import { Lease, memoryBusy } from "./lease.ts";
import { MemoryPool } from "./memory-pool.ts";

/** A body up to this size is not counted. */
const SMALL_BODY_BYTES = 64 * 1024;
/** A reply up to this size is not counted: it goes straight to the socket's buffer. */
const SMALL_REPLY_BYTES = 256 * 1024;

const pool = new MemoryPool();
const bodyLeases = new WeakMap<Request, Lease>();

/** A request's lease, and the end of the wait that the runtime was asked for. Most requests never need one. */
export interface Admission {
  readonly lease: Lease;
  readonly onReplied: () => void;
}

function leaseFor(c: Context<AppEnv>): Lease {
  const known = c.get("admission");
  if (known) return known.lease;
  const lease = new Lease(pool, c.var.caller.tenant, c.req.raw);
  // When a client goes away, the runtime drops its request without running any clean-up, unless it is told to wait.
  c.executionCtx.waitUntil(new Promise<void>((onReplied) => c.set("admission", { lease, onReplied })));
  return lease;
}

export function statedLength({ headers }: Request): number | undefined {
  const header = headers.get("Content-Length");
  return header === null ? undefined : Number(header);
}

export function isSmallBody(request: Request, length: number | undefined): boolean {
  return length !== undefined && length <= SMALL_BODY_BYTES && !request.headers.has("Content-Encoding");
}

/** Gives a body that may be large a lease, which grows as the route reads it. */
export function admitBody(c: Context<AppEnv>): void {
  const request = c.req.raw;
  if (!isSmallBody(request, statedLength(request)) && request.body) bodyLeases.set(request, leaseFor(c));
}

/** A body that did not come through `admitBody` shares memory with no other. */
export function leaseOfBody(request: Request): Lease {
  return bodyLeases.get(request) ?? new Lease(new MemoryPool(), "", request);
}

/** Waits until there is memory for a reply of so many bytes. The request keeps it until its reply has been sent. */
export function reserveReply(c: Context<AppEnv>, bytes: number): Promise<void> {
  return leaseFor(c).reserve(bytes);
}

/** Hands the lease to a streamed reply, which releases it with its last byte or when it breaks. */
export function admitReply(c: Context<AppEnv>): void {
  const body = streamedBodyOf(c.res);
  if (!body) return;
  if (c.req.method === "HEAD") {
    body.end();
    return;
  }
  const { usage } = c.var;
  const lease = leaseFor(c);
  if (body.heldBytes > SMALL_REPLY_BYTES && !lease.tryReserve(body.heldBytes)) {
    // One reply at a time may overcommit. Beyond that, only the reply of a request that cannot simply be sent again.
    if (pool.isOvercommitted && !usage.hasChangedData) {
      body.end();
      throw memoryBusy();
    }
    lease.overcommit(body.heldBytes);
  }
  usage.streamedBody = body;
  body.watchWith(lease);
  body.onEnd(() => lease.release());
  const { signal } = c.req.raw;
  if (signal.aborted) body.end("client-gone");
  else signal.addEventListener("abort", () => body.end("client-gone"));
}

/** To be called on every path, once the reply is made. */
export function endAdmission(c: Context<AppEnv>): void {
  const admission = c.get("admission");
  if (!admission) return;
  if (!c.var.usage.streamedBody) admission.lease.release();
  admission.onReplied();
}
