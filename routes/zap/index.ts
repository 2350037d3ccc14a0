// The routes that verify, apply, back out, lint, diff and inspect. They keep no state.
import type { Context } from "hono";
import { inspectModules } from "../../src/containers/inspect.ts";
import { LIMITS } from "../../src/limits.ts";
import { zapFailureMessage } from "../../src/messages/service.ts";
import type { OpenOptions, Upload } from "../../src/modules/module-file.ts";
import { diffModules } from "../../src/zap/diff.ts";
import { lintDeck } from "../../src/zap/lint.ts";
import { RETURN_CODE } from "../../src/zap/log.ts";
import { runZaps, ZAP_VERBS } from "../../src/zap/run.ts";
import { type AppEnv, uploadLimit } from "../env.ts";
import { refuse } from "../http/problem.ts";
import { createRouter, type Route } from "../http/router.ts";
import { bodyOf } from "../http/stream.ts";
import { describeRoutes } from "../pages/openapi.ts";
import { keepZapSpecimens } from "../specimens.ts";
import { DiffForm, InspectForm, LintForm, readForm, ZapForm } from "./forms.ts";
import { JSON_TYPE, RETURN_CODE_HEADER, reply, runReply, TEXT_TYPE, wantedType } from "./replies.ts";

export const zapRoutes = createRouter();

describeRoutes(() => import("./specs.ts"));

/** Adds a route under /v1/zap. A request that it cannot read is RockZap's input file that cannot be opened. */
function postZap(name: string, route: Route): void {
  zapRoutes.post(`/v1/zap/${name}`, async (c) => {
    try {
      return await route(c);
    } catch (error) {
      const response = refuse(c, error);
      if (response.status === 400) response.headers.set(RETURN_CODE_HEADER, String(RETURN_CODE.NO_DECK));
      return response;
    }
  });
}

for (const verb of ZAP_VERBS) {
  postZap(verb, async (c) => {
    const { deck, module, map, ...options } = await readForm(c, ZapForm);
    keepZapSpecimens();
    const run = runZaps(
      verb,
      { ...options, deck: deck.bytes, modules: module, ...reading(c, map) },
      { date: new Date() },
    );
    if (run.rc >= RETURN_CODE.ERROR) c.var.usage.failure = zapFailureMessage(verb, run.rc, run.messages);
    return runReply(run, wantedType(c));
  });
}

postZap("lint", async (c) => {
  const { deck, ...options } = await readForm(c, LintForm);
  const lint = lintDeck({ ...options, deck: deck.bytes });
  if (wantedType(c) === TEXT_TYPE) return reply(lint.rc, TEXT_TYPE, bodyOf(lint.report));
  return reply(lint.rc, JSON_TYPE, bodyOf(JSON.stringify(lint)));
});

postZap("diff", async (c) => {
  const { before, after, map, ...options } = await readForm(c, DiffForm);
  const { rc, deck } = diffModules(before, after, { ...options, ...reading(c, map) });
  return reply(rc, TEXT_TYPE, bodyOf(deck));
});

zapRoutes.post("/v1/modules/inspect", async (c) => {
  const { module, map, ...options } = await readForm(c, InspectForm);
  const files = await inspectModules(module, { ...options, ...reading(c, map) });
  return new Response(bodyOf(JSON.stringify({ files })), { headers: { "Content-Type": JSON_TYPE } });
});

/** A server that takes larger uploads has room to unpack more, too. */
function reading(c: Context<AppEnv>, map: Upload | undefined): OpenOptions {
  const scale = Math.max(1, uploadLimit(c.env) / LIMITS.uploadBytes.allowed);
  return { map: map?.bytes, containerBytes: Math.round(scale * LIMITS.containerBytes.allowed) };
}
