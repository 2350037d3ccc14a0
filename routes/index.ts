// The Worker's entry point: its groups of routes, and the classes of its Durable Objects.
import { quote, ZaplistError } from "../src/errors.ts";
import { useBulkScan } from "../src/lists/codec/plain-strings.ts";
import { problemResponse } from "./http/problem.ts";
import { simdScan } from "./http/simd-scan.ts";
import { listRoutes } from "./lists/index.ts";
import { messageRoutes } from "./messages/index.ts";
import { createApp } from "./middleware/pipeline.ts";
import { monitorRoutes } from "./monitor/index.ts";
import { pageRoutes } from "./pages/index.ts";
import { serviceRoutes } from "./pages/openapi.ts";
import { programRoutes } from "./programs/index.ts";
import { keepListSpecimens } from "./specimens.ts";
import { storedRoutes } from "./stored/index.ts";
import { zapRoutes } from "./zap/index.ts";

useBulkScan(simdScan);
keepListSpecimens();

const GROUPS = [
  zapRoutes,
  listRoutes,
  programRoutes,
  storedRoutes,
  messageRoutes,
  monitorRoutes,
  pageRoutes,
  serviceRoutes,
];

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"];

/** Hono answers HEAD with the route for GET. */
function hasRoute(method: string, path: string): boolean {
  return app.router.match(method === "HEAD" ? "GET" : method, path)[0].length > 0;
}

const app = createApp(GROUPS, (c) => {
  const allowed = METHODS.filter((method) => hasRoute(method, c.req.path)).join(", ");
  if (allowed) {
    const detail = `${quote(c.req.path)} takes ${allowed}, not ${c.req.method}.`;
    const response = problemResponse(new ZaplistError("method-not-allowed", detail));
    response.headers.set("Allow", allowed);
    return response;
  }
  const detail = `There is no route ${c.req.method} ${quote(c.req.path)}. /openapi.json lists the routes.`;
  return problemResponse(new ZaplistError("not-found", detail));
});

export { ListNamespace } from "../durable/lists/list-namespace.ts";
export { Tenant } from "../durable/tenant/tenant.ts";
export default app;
