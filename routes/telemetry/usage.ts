// Counts what one request uses, for the statistics of its user and namespaces.
import type { Context, HonoRequest } from "hono";
import type { MessageGroup } from "../../durable/tenant/deliveries.ts";
import type { Caller } from "../../src/caller.ts";
import type { IssuedMessage } from "../../src/messages/routing.ts";
import {
  fileName,
  type Identity,
  identityOf,
  type RequestLabels,
  type WorkUnit,
} from "../../src/statistics/activity.ts";
import { addCounts, type Counts, Tally } from "../../src/statistics/counters.ts";
import type { AppEnv } from "../env.ts";
import type { StreamedBody } from "../http/stream.ts";
import { outbox } from "./outbox.ts";

/** The WHAT statistic, by the path. */
const ACTIVITIES = [
  [/^\/v1\/(zap|modules)\//, "ZAP"],
  [/^\/v1\/commands$/, "CMD"],
  [/^\/v1\/(programs$|messages$|stringlist\/|(global|sessions\/[^/]+)\/lists\/[^/]+\/.)/, "EVAL"],
  [/^\/v1\/(global|sessions)/, "LIST"],
] as const;

/** What one request did. Routes add to it, and it goes to the outbox when the reply is made. */
export class RequestUsage extends Tally {
  readonly requestId: string;
  readonly method: string;
  readonly path: string;
  /** The pattern of its route, such as "/v1/sessions/:id". */
  readonly pattern: string;
  readonly startedAt: number = Date.now();
  endedAt: number | undefined;
  files: Map<string, Counts> | undefined;
  labels: RequestLabels | undefined;
  /** The service's message for a request that failed, or null if that is stored already. */
  failure: IssuedMessage | null | undefined;
  /** Whether it has stored messages. */
  hasIssuedMessages = false;
  streamedBody: StreamedBody | undefined;

  constructor(requestId: string, { method, path }: Pick<HonoRequest, "method" | "path">, pattern: string) {
    super();
    this.requestId = requestId;
    this.method = method;
    this.path = path;
    this.pattern = pattern;
  }

  /** Whether sending the request again would repeat a change. */
  get hasChangedData(): boolean {
    return Boolean(this.counts.COMMITS) || this.hasIssuedMessages;
  }

  identity({ claims }: Caller): Identity {
    return identityOf(claims, ACTIVITIES.find(([paths]) => paths.test(this.path))?.[1] ?? "INFO", this.labels);
  }

  workUnit(caller: Caller): WorkUnit {
    const { counts, files, startedAt, endedAt = startedAt } = this;
    return { identity: this.identity(caller), counts, files: [...(files?.keys() ?? [])], endedAt };
  }

  group({ user }: Caller, messages: readonly IssuedMessage[]): MessageGroup {
    this.hasIssuedMessages = true;
    return { requestId: this.requestId, user, time: Date.now(), messages };
  }
}

/**
 * Adds to the caller's statistics, and to those of a namespace: `{}` is the global one. It can be called after the
 * reply has begun.
 */
export function countUsage(c: Context<AppEnv>, counts: Counts, namespace?: { readonly session?: string }): void {
  const usage = c.get("usage");
  const file = namespace && fileName(namespace);
  addCounts(usage.counts, counts);
  if (file !== undefined) {
    usage.files ??= new Map();
    usage.files.set(file, addCounts(usage.files.get(file) ?? { REQ: 1 }, counts));
  }
  if (usage.endedAt === undefined) return;
  const files = file === undefined ? undefined : new Map([[file, counts]]);
  const { tenant, user } = c.var.caller;
  outbox.count(c, tenant, user, { counts, files }, Date.now());
}

/** A wait shorter than this is not worth a report. */
const UNREPORTED_WAIT_MS = 500;

/** Shows the caller as waiting for a list while `work` runs, for up to so many seconds. */
export async function whileWaiting<T>(
  c: Context<AppEnv>,
  namespace: { readonly session?: string },
  seconds: number,
  work: () => Promise<T>,
): Promise<T> {
  const { tenant, user } = c.var.caller;
  const since = Date.now();
  let id: string | undefined;
  const report = (until: number): void => {
    id ??= crypto.randomUUID();
    outbox.count(c, tenant, user, { counts: {}, wait: { id, file: fileName(namespace), since, until } }, since);
  };
  const timer = setTimeout(() => report(since + seconds * 1000), UNREPORTED_WAIT_MS);
  try {
    return await work();
  } finally {
    clearTimeout(timer);
    if (id) report(since);
  }
}
