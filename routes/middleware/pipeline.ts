// All that happens around a route, in order.
import { refuse } from "../http/problem.ts";
import { createRouter, type Route, type Router } from "../http/router.ts";
import { beginRequest, endRequest } from "../telemetry/observe.ts";
import { authenticate, checkOpenServer, checkReader } from "./access.ts";
import { admitBody, admitReply, endAdmission } from "./admission.ts";
import { addCorsHeaders, allowsOrigin, preflightResponse } from "./cors.ts";
import { hasRateLimit, limitRate } from "./rate-limit.ts";

/**
 * An app that serves each route of `groups` within the pipeline. The pipeline wraps them, and is no middleware of
 * Hono's, since Hono runs a lone handler much faster than a chain.
 */
export function createApp(groups: readonly Router[], notFound: Route): Router {
  const app = createRouter();
  for (const { method, path, handler } of groups.flatMap(({ routes }) => routes)) {
    app.on(method, path, withPipeline(path, handler as Route));
  }
  return app.notFound(withPipeline("/v1/*", notFound));
}

/** `pattern` is what the route's requests are counted under. */
function withPipeline(pattern: string, route: Route): Route {
  return async (c) => {
    const usage = beginRequest(c, pattern);
    const isApi = usage.path.startsWith("/v1/") || usage.path === "/v1";
    const isAllowedOrigin = allowsOrigin(c);
    try {
      checkOpenServer(c, isAllowedOrigin);
      if (!isApi) c.res = await route(c);
      else if (isAllowedOrigin && usage.method === "OPTIONS") c.res = await preflightResponse(c);
      else {
        const known = authenticate(c);
        const caller = known instanceof Promise ? await known : known;
        c.set("caller", caller);
        if (hasRateLimit(c.env)) await limitRate(c.env, caller, usage.path);
        if (caller.reader) checkReader(c, caller);
        admitBody(c);
        c.res = await route(c);
        admitReply(c);
      }
    } catch (error) {
      // Hono would copy the headers of a reply that is replaced.
      c.res = undefined;
      c.res = refuse(c, error);
    }
    endAdmission(c);
    if (c.get("caller")) c.res.headers.set("Vary", "Accept");
    if (isApi && isAllowedOrigin && usage.method !== "OPTIONS") await addCorsHeaders(c);
    endRequest(c, usage);
    return c.res;
  };
}
