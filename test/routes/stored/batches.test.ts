import { env } from "cloudflare:workers";
import { expect, test, vi } from "vitest";
import { ListNamespace } from "../../../durable/lists/list-namespace.ts";
import { client } from "../../http.ts";
import { answer, namespace, newSession, spy } from "../../stored.ts";

const { callMethods } = ListNamespace.prototype;
const add = (lists, item, headers) => lists.send("POST", "/L/Add", { itemList: [item] }, headers);

/** Sends the requests while an Add is under way, and keeps their batch open until all have joined it. */
async function inOneBatch(lists, sends) {
  let isHeld = true;
  const calls = spy(ListNamespace.prototype, "callMethods").mockImplementationOnce(async function (batch) {
    while (isHeld) await scheduler.wait(2);
    return callMethods.call(this, batch);
  });
  const first = lists.send("POST", "/OTHER/Add", { itemList: ["first"] });
  await vi.waitUntil(() => calls.mock.calls.length > 0, { interval: 2, timeout: 20_000 });

  vi.useFakeTimers({ toFake: ["Date"] });
  const timers = spy(globalThis, "setTimeout");
  const joined = () => timers.mock.calls.filter(([, ms]) => ms === 30_000).length;
  const wait = scheduler.wait.bind(scheduler);
  spy(scheduler, "wait").mockImplementation(async (ms) => {
    await wait(ms);
    while (ms === 1 && joined() < sends.length - 1) await wait(1);
  });
  const replies = await Promise.all(sends.map((send) => send()));
  vi.useRealTimers();
  isHeld = false;
  await answer(first);
  return { replies, sizes: calls.mock.calls.map(([batch]) => batch.length) };
}

test("Adds that come together share a call, and each has its own caller and its own reply", async () => {
  const session = await newSession(client({ admin: false }));
  const stranger = namespace(client({ tenant: session.caller.tenant, user: "BOB", admin: false }), session.session);
  const key = { "Idempotency-Key": "k" };
  const { replies, sizes } = await inOneBatch(session, [
    () => add(session, "a"),
    () => add(session, "€"),
    () => add(stranger, "no"),
    () => add(session, "b", key),
    () => add(session, "b", key),
    () => add(session, "no", { "If-Match": '"old"' }),
  ]);
  expect([sizes, replies.map(({ status }) => status)]).toEqual([
    [1, 6],
    [200, 422, 404, 200, 200, 412],
  ]);
  const [a, b] = [(await answer(replies[0])).result, (await answer(replies[3])).result];
  const items = await session.items("L");
  expect([items.length, items[a - 1], items[b - 1]]).toEqual([2, "a", "b"]);
});

test("after a shared call the next Add waits for others, and after a lone one it does not", async () => {
  const lists = namespace();
  await inOneBatch(lists, [() => add(lists, "a"), () => add(lists, "b")]);
  vi.restoreAllMocks();
  const waits = spy(scheduler, "wait");
  const turns = () => waits.mock.calls.filter(([ms]) => ms <= 1).length;
  expect([await answer(add(lists, "c")), turns()]).toEqual([{ result: 3 }, 2]);
  expect([await answer(add(lists, "d")), turns()]).toEqual([{ result: 4 }, 2]);
  expect((await lists.items("L")).slice(2)).toEqual(["c", "d"]);
});

test("when a batch is lost, an Add with a key is sent again, and one without is told that it may have been done", async () => {
  const lists = namespace();
  const getByName = env.LISTS.getByName.bind(env.LISTS);
  const lose = () => ({ callMethods: () => Promise.reject(Object.assign(new Error("Lost."), { retryable: true })) });
  spy(env.LISTS, "getByName").mockImplementationOnce(getByName).mockImplementationOnce(lose);
  const { replies } = await inOneBatch(lists, [
    () => add(lists, "a"),
    () => add(lists, "b", { "Idempotency-Key": "k" }),
  ]);
  expect((await answer(replies[0], 503)).detail).toMatch(/may have taken effect/);
  expect([await answer(replies[1]), await lists.items("L")]).toEqual([{ result: 1 }, ["b"]]);
});
