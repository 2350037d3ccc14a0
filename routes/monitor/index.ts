// The routes that show a tenant's statistics: as JSON, as server-sent events and for Prometheus.
import type { Context } from "hono";
import { ZaplistError } from "../../src/errors.ts";
import type { Online } from "../../src/statistics/online.ts";
import { prometheusText } from "../../src/statistics/prometheus.ts";
import { monitorReply, statisticsCatalogue } from "../../src/statistics/replies.ts";
import type { AppEnv } from "../env.ts";
import { jsonResponse } from "../http/json.ts";
import { createRouter, type Router, validate } from "../http/router.ts";
import { streamOf } from "../http/stream.ts";
import { describeRoutes } from "../pages/openapi.ts";
import { readOnline, repeating } from "./repeat.ts";
import { EVENTS_TYPE, MonitorQuery } from "./schemas.ts";

/** Each event takes up to two calls of an object, and a request may make 1,000. */
const MAX_EVENTS = 300;

export const monitorRoutes: Router = createRouter();

describeRoutes(() => import("./specs.ts"));

function checkAdministrator(c: Context<AppEnv>): void {
  if (!c.var.caller.admin) throw new ZaplistError("forbidden", `${c.req.path} needs an administrator's token.`);
}

monitorRoutes.get("/v1/monitor", async (c) => {
  checkAdministrator(c);
  const { every } = validate(MonitorQuery, c.req.query());
  const online = await readOnline(c);
  if (every === undefined) return jsonResponse(monitorReply(online));
  const show = (latest: Online): string => `data: ${JSON.stringify(monitorReply(latest))}\n\n`;
  return repeating(c, {
    type: EVENTS_TYPE,
    first: show(online),
    seconds: every,
    times: MAX_EVENTS,
    show,
    showFailure: ({ message }) => `: ${message}\n\n`,
  });
});

monitorRoutes.get("/v1/metrics", async (c) => {
  checkAdministrator(c);
  const headers = { "Content-Type": "text/plain; version=0.0.4; charset=utf-8" };
  return new Response(streamOf(prometheusText(await readOnline(c))), { headers });
});

monitorRoutes.get("/v1/statistics", () => Response.json(statisticsCatalogue()));
