// Clients that stall, on a small app with the Worker's own middleware. The timers that judge them are fake.
import { createExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { afterEach, beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { readBody } from "../../../routes/http/body.ts";
import { createRouter } from "../../../routes/http/router.ts";
import { bodyOf, streamOf } from "../../../routes/http/stream.ts";
import { reserveReply } from "../../../routes/middleware/admission.ts";
import { MAX_LAG_MS, MAX_SILENCE_MS } from "../../../routes/middleware/lease.ts";
import { createApp } from "../../../routes/middleware/pipeline.ts";
import { ZaplistError } from "../../../src/errors.ts";
import { signToken, verifyToken } from "../../../src/tokens.ts";

const MiB = 1024 * 1024;
const ALL = 40 * MiB;

function* pieces(failure) {
  yield "first";
  if (failure) throw failure;
  yield "last";
}

const routes = createRouter();
routes.post("/v1/upload", async (c) => c.json((await readBody(c.req.raw)).length));
let echoed = new Uint8Array();
routes.post("/v1/echo", async (c) => {
  echoed = await readBody(c.req.raw);
  return new Response(bodyOf(echoed));
});
routes.get("/v1/reserved", async (c) => {
  await reserveReply(c, ALL);
  return new Response(streamOf(pieces()));
});
routes.get("/v1/made", (c) => {
  if (c.req.query("commits")) c.var.usage.count("COMMITS", 1);
  return new Response(streamOf(pieces(), ALL));
});
routes.get(
  "/v1/failing",
  () => new Response(streamOf(pieces(new ZaplistError("unavailable", "The storage is gone.")))),
);
const app = createApp([routes], (c) => c.body(null, 404));

const TOKENS = {};
for (const tenant of ["a", "b"])
  TOKENS[tenant] = await signToken({ tenant, sub: "ANN", exp: 2 ** 32 }, env.ZAPLIST_SECRET);

let clients = new AbortController();
let lines = [];

// Signatures are checked now, so that the requests below reach their routes without waiting.
beforeAll(() => Promise.all(Object.values(TOKENS).map((token) => verifyToken(token, env))));

beforeEach(() => {
  [clients, lines] = [new AbortController(), []];
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  vi.spyOn(console, "log").mockImplementation((line) => lines.push(JSON.parse(line)));
});

afterEach(() => {
  clients.abort();
  vi.advanceTimersByTime(MAX_SILENCE_MS);
  vi.useRealTimers();
  vi.restoreAllMocks();
});

function send(tenant, path, { headers, ...init } = {}) {
  const options = {
    signal: clients.signal,
    ...init,
    headers: { Authorization: `Bearer ${TOKENS[tenant]}`, ...headers },
  };
  return app.fetch(
    new Request(`https://zaplist.test${path}`, options),
    { ...env, RATE_LIMIT: undefined },
    createExecutionContext(),
  );
}

/** An upload that states 20 MiB, and has sent only so many bytes. */
async function beginUpload(tenant, bytes) {
  const { readable, writable } = new IdentityTransformStream();
  const writer = writable.getWriter();
  const reply = send(tenant, "/v1/upload", { method: "POST", body: readable, headers: { "Content-Length": 20 * MiB } });
  const write = (length) => writer.write(new Uint8Array(length)).then(() => scheduler.wait(1));
  await (bytes > 0 ? write(bytes) : scheduler.wait(1));
  return { reply, writer, write };
}

const isPending = (reply) => Promise.race([reply.then(() => false), scheduler.wait(30).then(() => true)]);
const wholeUpload = (tenant) =>
  send(tenant, "/v1/upload", {
    method: "POST",
    body: new Uint8Array(20 * MiB),
    headers: { "Content-Length": 20 * MiB },
  });

describe("an upload", () => {
  test.each([0, MiB])("that has sent %i bytes of its 20 MiB holds up nobody", async (bytes) => {
    await beginUpload("a", bytes);
    expect(await (await wholeUpload("b")).json()).toBe(20 * MiB);
  });

  test("is freed when its reply has been read, and no sooner", async () => {
    const body = new Uint8Array(2 * MiB).fill(7);
    const reply = await send("a", "/v1/echo", { method: "POST", body, headers: { "Content-Length": body.length } });
    let sevens = 0;
    for await (const piece of reply.body) sevens += piece.filter((byte) => byte === 7).length;
    expect([sevens, echoed.buffer.detached]).toEqual([body.length, true]);
  });

  test("that is reset gives its memory back at once, and is logged as broken", async () => {
    const { writer, reply } = await beginUpload("a", 10 * MiB);
    await writer.abort("reset");
    await reply;
    expect((await wholeUpload("b")).status).toBe(200);
    expect(lines[0]).toMatchObject({ status: 400, broken: "client-gone" });
  });

  test("that stalls is ended within a minute", async () => {
    const { reply } = await beginUpload("a", 10 * MiB);
    vi.advanceTimersByTime(MAX_SILENCE_MS - 1000);
    expect(await isPending(reply)).toBe(true);
    vi.advanceTimersByTime(1000);
    expect(await (await reply).json()).toMatchObject({ status: 408, code: "request-timeout" });
  });

  test.each([
    ["trickles is ended for a waiter", 3000, 408],
    ["keeps moving is not", 500, 200],
  ])("that %s", async (_, msPerChunk, status) => {
    const { reply, write, writer } = await beginUpload("a", 17 * MiB);
    const waiter = send("b", "/v1/reserved");
    for (let chunk = 0; chunk < 12; chunk++) {
      vi.advanceTimersByTime(msPerChunk);
      if (!(await isPending(reply))) break;
      await write(MiB / 4);
    }
    if (status === 200) await writer.close();
    expect([(await reply).status, await (await waiter).text()]).toEqual([status, "firstlast"]);
  });

  test("that waits for memory in vain is told to come again", async () => {
    await send("a", "/v1/reserved");
    vi.spyOn(scheduler, "wait").mockResolvedValue();
    const reply = await wholeUpload("b");
    expect([reply.status, reply.headers.get("Retry-After")]).toEqual([503, "2"]);
  });
});

describe("a reply", () => {
  test("keeps its memory until it is read, and is logged then", async () => {
    const first = await send("a", "/v1/reserved");
    const second = send("b", "/v1/reserved");
    expect([await isPending(second), lines]).toEqual([true, []]);
    expect([await first.text(), await (await second).text()]).toEqual(["firstlast", "firstlast"]);
    expect(lines.map(({ status, broken }) => [status, broken])).toEqual(Array(2).fill([200, undefined]));
  });

  test("may pause for nearly a minute while nobody waits", async () => {
    const reply = await send("a", "/v1/reserved");
    vi.advanceTimersByTime(MAX_SILENCE_MS - 1000);
    expect(await reply.text()).toBe("firstlast");
  });

  test("that nobody reads is broken off for a waiter", async () => {
    const unread = await send("a", "/v1/reserved");
    const waiter = send("b", "/v1/reserved");
    expect(await isPending(waiter)).toBe(true);
    vi.advanceTimersByTime(MAX_LAG_MS);
    expect(await (await waiter).text()).toBe("firstlast");
    await expect(unread.text()).rejects.toThrow("broke off");
    expect(lines[0]).toMatchObject({ tenant: "a", status: 499, broken: "client-stalled" });
  });

  test("whose client goes away gives its memory back at once", async () => {
    await (await send("a", "/v1/reserved")).body.cancel();
    expect((await send("b", "/v1/reserved")).status).toBe(200);
    expect(lines[0]).toMatchObject({ status: 499, broken: "client-gone" });
  });

  test("to HEAD holds nothing", async () => {
    await send("a", "/v1/reserved", { method: "HEAD" });
    expect([(await send("b", "/v1/reserved")).status, lines[0].status]).toEqual([200, 200]);
  });

  test("that fails on its way breaks, and is logged by its failure", async () => {
    await expect((await send("a", "/v1/failing")).text()).rejects.toThrow("broke off");
    expect(lines).toMatchObject([{ status: 503, code: "unavailable", broken: "failure" }]);
  });

  test("that is made already and does not fit is refused, unless it is the first or its request changed data", async () => {
    const statuses = [];
    for (const path of ["/v1/made", "/v1/made", "/v1/made", "/v1/made?commits=1"])
      statuses.push((await send("a", path)).status);
    expect(statuses).toEqual([200, 200, 503, 200]);
  });
});
