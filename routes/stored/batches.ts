// Batches the small Adds that reach this isolate together. A call to an object costs more than the Add that it carries,
// and an object takes only about 1,000 calls a second. So while one call is under way, or after one that was shared,
// further Adds for the same namespace gather, and then share a call. In the object each is still a request that succeeds
// or fails by itself.
import type { Context } from "hono";
import { lostCall } from "../../durable/call.ts";
import { namespaceName, namespaceObject } from "../../durable/lists/address.ts";
import type { BatchedCall, BatchReplies } from "../../durable/lists/list-namespace.ts";
import type { CallReply } from "../../durable/lists/requests.ts";
import type { NamespaceReply } from "../../durable/lists/server.ts";
import type { AppEnv } from "../env.ts";

export const MAX_BATCHED_BYTES = 8 * 1024;
const MAX_BATCH_CALLS = 64;
const GATHER_MS = 1;
/** The request that is to send a batch can be ended without notice, so no call joins a batch that is older than this. */
const MAX_BATCH_AGE_MS = 1000;
/** For the same reason, those that have joined one give up after this time. */
const MAX_REPLY_MS = 30_000;

interface Batch {
  readonly openedAt: number;
  readonly calls: BatchedCall[];
  readonly replies: Promise<BatchReplies>;
}

/** Both are by the name of the namespace. `underWay` has the calls that were last sent, until their replies come. */
const gathering = new Map<string, Batch>();
const underWay = new Map<string, readonly BatchedCall[]>();
/** The namespace of the last call, if several Adds shared it. Their clients tend to come back together. */
let lastShared: string | undefined;

export async function callInBatch(c: Context<AppEnv>, call: BatchedCall): Promise<NamespaceReply<CallReply>> {
  const name = namespaceName(call[0]);
  const open = gathering.get(name);
  const canJoin = open && open.calls.length < MAX_BATCH_CALLS && Date.now() - open.openedAt < MAX_BATCH_AGE_MS;
  let reply: BatchReplies[number];
  if (canJoin) {
    const at = open.calls.push(call) - 1;
    reply = (await withDeadline(open.replies))[at];
  } else {
    const expectsOthers = underWay.has(name) || name === lastShared;
    [reply] = await (expectsOthers ? openBatch(c, name, call) : send(c, name, [call]));
  }
  if (reply.status === "rejected") throw reply.reason;
  return reply.value;
}

function openBatch(c: Context<AppEnv>, name: string, first: BatchedCall): Promise<BatchReplies> {
  const calls = [first];
  const replies = awaitOthers(name).then(() => {
    if (gathering.get(name)?.calls === calls) gathering.delete(name);
    return send(c, name, calls);
  });
  gathering.set(name, { openedAt: Date.now(), calls, replies });
  // The others need their replies even if this request's client goes away.
  c.executionCtx.waitUntil(replies.catch(() => {}));
  return replies;
}

async function awaitOthers(name: string): Promise<void> {
  await scheduler.wait(underWay.has(name) ? GATHER_MS : 0);
  // A timer can run ahead of requests that arrived with it. They are let in before the next one.
  await scheduler.wait(0);
}

async function send(c: Context<AppEnv>, name: string, calls: readonly BatchedCall[]): Promise<BatchReplies> {
  underWay.set(name, calls);
  lastShared = calls.length > 1 ? name : undefined;
  try {
    return await namespaceObject(c.env, calls[0][0]).callMethods(calls);
  } finally {
    if (underWay.get(name) === calls) underWay.delete(name);
  }
}

/** The timer also keeps the runtime from ending a request that seems to wait for nothing of its own. */
async function withDeadline<T>(promise: Promise<T>): Promise<T> {
  const { promise: timeout, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => reject(lostCall("A batch of calls got no reply.")), MAX_REPLY_MS);
  try {
    return await Promise.race([promise, timeout]);
  } finally {
    clearTimeout(timer);
  }
}
