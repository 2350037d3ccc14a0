// Authentication: by a bearer token, or on a local server with no secret, by coming from this machine.
import type { Context } from "hono";
import { type Caller, requireWriter } from "../../src/caller.ts";
import { quote, ZaplistError } from "../../src/errors.ts";
import { knownCaller, secretWarnings, verifyToken } from "../../src/tokens.ts";
import type { AppEnv, Bindings } from "../env.ts";

const LOCAL_ADMINISTRATOR: Caller = { tenant: "local", user: "LOCAL", admin: true, reader: false, claims: {} };
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;
const CHANGING_METHODS = ["PUT", "PATCH", "DELETE"];
const CHANGING_POSTS = ["/v1/sessions", "/v1/messages"];

function isOpen(env: Bindings): boolean {
  return !env.ZAPLIST_SECRET && env.ZAPLIST_LOCAL === "true";
}

/** Keeps other machines' pages away from a server with no secret. They can reach loopback directly, or by DNS rebinding. */
export function checkOpenServer(c: Context<AppEnv>, isAllowedOrigin: boolean): void {
  if (!isOpen(c.env)) return;
  const host = c.req.header("Host") ?? new URL(c.req.url).host;
  const origin = c.req.header("Origin");
  if (!LOOPBACK_HOST.test(host)) throw foreign("Host", host);
  const isOwnPage = origin?.toLowerCase() === `http://${host.toLowerCase()}`;
  if (origin !== undefined && !isOwnPage && !isAllowedOrigin) throw foreign("Origin", origin);
}

function foreign(header: string, value: string): ZaplistError {
  const detail = `This server has no secret, so it refuses the ${header} ${quote(value)}. Set ZAPLIST_SECRET to share it.`;
  return new ZaplistError("forbidden", detail);
}

/** Refuses what is a change by its route alone. A method, a program or a command is judged where it runs. */
export function checkReader({ req: { method, path } }: Context<AppEnv>, caller: Caller): void {
  const isChange = method === "POST" ? CHANGING_POSTS.includes(path) : CHANGING_METHODS.includes(method);
  if (isChange) requireWriter(caller, `${method} ${quote(path)}`);
}

let hasCheckedSecrets = false;

export function authenticate({ env, req }: Context<AppEnv>): Caller | Promise<Caller> {
  if (isOpen(env)) return LOCAL_ADMINISTRATOR;
  if (!env.ZAPLIST_SECRET) {
    throw new ZaplistError("not-configured", 'This Worker has no secret. Run "wrangler secret put ZAPLIST_SECRET".');
  }
  // A deployed Worker sees its settings only in a request. The serve command warns by itself.
  if (!hasCheckedSecrets && env.ZAPLIST_LOCAL !== "true")
    for (const warning of secretWarnings(env)) console.warn(warning);
  hasCheckedSecrets = true;
  const token = /^Bearer +(\S+)$/i.exec(req.header("Authorization") ?? "")?.[1];
  if (!token) throw new ZaplistError("unauthorized", 'Send "Authorization: Bearer TOKEN". "zaplist token" makes one.');
  return knownCaller(token, env) ?? verifyToken(token, env);
}
