// Serves the OpenAPI document. Its specs are loaded only when it is asked for, so they cost a cold start nothing.
import type { RouteConfig, z } from "@hono/zod-openapi";
import { version } from "../../package.json";
import { createRouter, type Router } from "../http/router.ts";

/** What a `specs.ts` exports. */
export interface SpecModule {
  readonly SPECS: readonly RouteConfig[];
  /** Schemas that the specs name in a `$ref`. */
  readonly COMPONENTS?: Readonly<Record<string, z.ZodType>>;
}

const specLoaders: (() => Promise<SpecModule>)[] = [];

/** Adds a group of routes to the document: `describeRoutes(() => import("./specs.ts"))`. */
export function describeRoutes(load: () => Promise<SpecModule>): void {
  specLoaders.push(load);
}

/** Kept as text: anyone can ask for it, and making it costs more than most requests do. */
let document: string | undefined;

async function buildDocument(): Promise<string> {
  const { openApiDocument } = await import("./document.ts");
  return JSON.stringify(openApiDocument(await Promise.all(specLoaders.map((load) => load()))));
}

describeRoutes(() => import("./specs.ts"));

export const serviceRoutes: Router = createRouter();

serviceRoutes.get("/healthz", (c) => c.json({ status: "ok", version }));
serviceRoutes.get("/openapi.json", async (c) => {
  document ??= await buildDocument();
  return c.body(document, 200, { "Content-Type": "application/json" });
});
