import { createExecutionContext, waitOnExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import app from "../../../routes/index.ts";
import { log } from "../../../routes/telemetry/log.ts";
import { signToken } from "../../../src/tokens.ts";
import { BASE_URL, client } from "../../http.ts";

function logged(method = "log") {
  const spy = vi.spyOn(console, method).mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.map(([line]) => line);
}

describe("the log", () => {
  test("has one line for a request, with its id and without its token or data", async () => {
    const lines = logged();
    const ann = client();
    const reply = await ann.post("/v1/stringlist/Sort?pad=secret", { list: ["secret"], sortOrder: "secret" });
    expect(lines().map((line) => JSON.parse(line))).toEqual([
      {
        time: expect.any(Number),
        requestId: reply.headers.get("X-Request-Id"),
        method: "POST",
        path: "/v1/stringlist/Sort",
        status: 422,
        ms: expect.any(Number),
        tenant: ann.tenant,
        user: "ANN",
        code: "request-cancelled",
      },
    ]);
  });

  test("has a line for a caller who is not known, and keeps it one line", async () => {
    const lines = logged();
    await client().get("/v1/a%0Ab", { Authorization: "Bearer wrong" });
    expect(lines()).toEqual([expect.stringMatching(/^\{.*"status":401,"ms":\d+,"code":"unauthorized"\}$/)]);
  });

  test.each([
    ["true", 5],
    [undefined, 100],
  ])("under load, with ZAPLIST_LOCAL %s, has every line in order, in %i writes", async (ZAPLIST_LOCAL, writes) => {
    const lines = logged();
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 1000 });
    onTestFinished(() => vi.useRealTimers());
    const executionCtx = createExecutionContext();
    const written = Array.from({ length: 100 }, (_, at) => `line ${at}`);
    for (const line of written) log({ env: { ZAPLIST_LOCAL }, executionCtx }, line);
    await waitOnExecutionContext(executionCtx);
    expect([lines().length, lines().join("\n")]).toEqual([writes, written.join("\n")]);
  });

  test("keeps a caller's request id only if it is plain", async () => {
    const idFor = async (id) => (await client().get("/healthz", { "X-Request-Id": id })).headers.get("X-Request-Id");
    expect(await idFor("job-42")).toBe("job-42");
    for (const id of ['a"b', "x".repeat(65)]) expect(await idFor(id)).toMatch(/^[-0-9a-f]{36}$/);
  });
});

describe("while the tenant's object is down", () => {
  async function sendWith(TENANT, { tenant }, path, body) {
    const token = await signToken({ tenant, sub: "ANN", exp: Date.now() / 1000 + 60 }, env.ZAPLIST_SECRET);
    const init = {
      method: "POST",
      body: JSON.stringify(body),
      headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    };
    return app.fetch(new Request(BASE_URL + path, init), { ...env, TENANT }, createExecutionContext());
  }
  const answering = (answer) => ({ getByName: () => ({ report: answer, issue: answer, viewForProgram: answer }) });
  const OVERLOADED = answering(() => Promise.reject(Object.assign(new Error("overloaded"), { overloaded: true })));
  const SILENT = answering(() => new Promise(() => {}));
  const CANCELLED = { steps: [{ op: "$List_Capture", args: [9] }] };

  test.each([
    ["refuses", OVERLOADED],
    ["is silent", SILENT],
  ])("and %s, stateless routes answer, and their reports arrive later", async (_, broken) => {
    const ann = client();
    const sorted = await sendWith(broken, ann, "/v1/stringlist/SortNew", { list: ["b", "a"], sortOrder: "1,1,A" });
    expect(await sorted.json()).toEqual({ result: ["a", "b"] });
    expect(await (await sendWith(broken, ann, "/v1/programs", CANCELLED)).json()).toMatchObject({
      status: 422,
      step: 1,
    });

    expect((await (await ann.get("/v1/monitor")).json()).system.statistics).toMatchObject({ REQ: 2, SORTS: 1 });
    expect((await (await ann.get("/v1/messages/saved")).json()).messages).toMatchObject([{ id: "MSIR.9001" }]);
  });

  test("a message, whose settings cannot be known, is 503", async () => {
    expect((await sendWith(OVERLOADED, client(), "/v1/messages", { id: "USER.0001", text: "a" })).status).toBe(503);
  });

  test("a failure of the service itself goes to the operator", async () => {
    logged("error");
    const ann = client();
    const broken = answering(() => Promise.reject(new Error("a bug")));
    const reply = await sendWith(broken, ann, "/v1/messages", { id: "USER.0001", text: "a" });
    expect((await (await ann.get("/v1/messages/console")).json()).messages).toMatchObject([
      { id: "MSIR.9004", requestId: reply.headers.get("X-Request-Id") },
    ]);
  });
});
