// The routes that issue a message and read the stored ones.
import { type Outcome, refused } from "../../durable/outcome.ts";
import { ZaplistError } from "../../src/errors.ts";
import { checkLimit } from "../../src/limits.ts";
import type { EntryPage } from "../../src/messages/entries.ts";
import { messagePage } from "../../src/messages/replies.ts";
import { RING_NAMES } from "../../src/messages/routing.ts";
import { checkedMessageId } from "../../src/messages/settings.ts";
import { runWithReport } from "../../src/programs/report.ts";
import { jsonResponse, readJson } from "../http/json.ts";
import { createRouter, type Router, validate } from "../http/router.ts";
import { describeRoutes } from "../pages/openapi.ts";
import { finishProgram, viewForProgram } from "../programs/reporting.ts";
import { callTenant, flushOutbox } from "../telemetry/tenant.ts";
import { commandRoutes } from "./commands.ts";
import { MessageQuery, MessageRequest } from "./schemas.ts";

export const messageRoutes: Router = createRouter().route("/", commandRoutes);

describeRoutes(() => import("./specs.ts"));

messageRoutes.post("/v1/messages", async (c) => {
  const { id, text, batch } = validate(MessageRequest, await readJson(c.req.raw));
  const program = { steps: [{ op: "Message", args: [checkedMessageId(id, text), text] }], batch };
  const { result, report } = runWithReport(program, await viewForProgram(c, program), {});
  const outcome: Outcome<object> = result instanceof ZaplistError ? refused(result) : { value: result };
  return Response.json(await finishProgram(c, outcome, report));
});

for (const ring of RING_NAMES) {
  messageRoutes.get(`/v1/messages/${ring}`, async (c) => {
    const { cursor, ...query } = validate(MessageQuery, c.req.query());
    const { admin, user: self } = c.var.caller;
    checkLimit("pageEntries", query.limit);
    if (!admin && (query.user ?? self) !== self) return Response.json(messagePage({ entries: [], hasMore: false }));
    const filter = {
      ...query,
      user: admin ? query.user : self,
      before: cursor === undefined ? undefined : Number(cursor),
    };
    await flushOutbox(c);
    return jsonResponse(messagePage(await callTenant<EntryPage>(c, (tenant) => tenant.entries(ring, filter))));
  });
}
