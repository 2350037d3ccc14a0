// Each kind of work beside its baseline.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { LARGEST_CSECT, libraryOf, MiB, randomBytes, randomItems, spreadZaps } from "./data.ts";
import { type Body, jsonBody, type Peer, textBody, zapBody } from "./http.ts";
import { type Baseline, compareRates, compareTimes, type Sample, timed } from "./measure.ts";
import { isInstalled, scratch, startRedis } from "./servers.ts";

const ITEMS = randomItems(100_000);
const ITEMS_FILE = join(scratch, "items.txt");
const WRK_SCRIPT = join(scratch, "wrk.lua");
const LISTS = "/v1/global/lists";
writeFileSync(ITEMS_FILE, textBody(ITEMS).bytes);

function posting(peer: Peer, path: string, body: Body, repeats?: number): Sample {
  return timed(() => peer.send("POST", path, body), repeats);
}

/** Whether a peer is here, with a note if it is not. */
function has(program: string): boolean {
  if (!isInstalled(program)) console.error(`Skipped: ${program} is not installed.`);
  return isInstalled(program);
}

/** Runs a tool on the items, and counts the lines that it prints. */
async function tool(program: string, ...args: string[]): Promise<number> {
  const child = spawn(program, [...args, ITEMS_FILE], { env: { ...process.env, LC_ALL: "C" } });
  let bytes = 0;
  child.stdout.on("data", (piece: Buffer) => (bytes += piece.length));
  await once(child, "close");
  return bytes / (ITEMS[0].length + 1);
}

export async function zaps(zaplist: Peer, bare: Peer): Promise<void> {
  const image = randomBytes(16 * MiB);
  const text = image.subarray(0, LARGEST_CSECT);
  for (const [format, name, file] of [
    ["raw", "BIG", image],
    ["XMIT", "BIG BIG", libraryOf({ BIG: text })],
  ] as const) {
    const body = await zapBody(spreadZaps(name, text, 10_000), file);
    const zapped = await zaplist.post("/v1/zap/apply", body);
    assert.equal(zapped.filter((byte, at) => byte !== file[at]).length, 40_000);
    await compareTimes(`10,000 zaps on 16 MiB, ${format}`, posting(zaplist, "/v1/zap/apply", body), {
      name: "bare echo",
      sample: posting(bare, "/bytes", body),
      must: 1.4,
      aim: 1.1,
      rounds: 101,
    });
  }
}

export async function sorts(zaplist: Peer, bare: Peer): Promise<void> {
  const path = "/v1/stringlist/SortNew?sortOrder=1,80,A";
  const json = jsonBody({ list: ITEMS });
  assert.equal(JSON.parse(String(await zaplist.post(path, json))).result.length, ITEMS.length);
  const echo = { name: "bare JSON echo", sample: posting(bare, "/json", json), must: 1.3, aim: 0.8, rounds: 101 };
  await compareTimes("Sort 100,000 items, JSON", posting(zaplist, path, json), echo);
  // One accent is enough to rule out the shortcut for plain ASCII.
  const accented = jsonBody({ list: ITEMS.with(0, "café") });
  await compareTimes("Sort 100,000 items, JSON, one not ASCII", posting(zaplist, path, accented), {
    name: echo.name,
    sample: posting(bare, "/json", accented),
    aim: echo.aim,
  });
  if (!has("sort")) return;
  const sort = { name: "`LC_ALL=C sort`", sample: timed(() => tool("sort")), must: 0.7, aim: 0.4 };
  await compareTimes("Sort 100,000 items, text", posting(zaplist, path, textBody(ITEMS)), sort);
}

export async function scans(zaplist: Peer): Promise<void> {
  if (!has("grep")) return;
  await zaplist.send("PUT", `${LISTS}/SCANNED`, textBody(ITEMS));
  const grep = (option: string, pattern: string): Baseline => ({
    name: `\`grep ${option}\``,
    sample: timed(() => tool("grep", option, pattern)),
    must: 2,
    aim: 1,
  });
  for (const regex of ["abc", "[A-Z]{3}[0-9]{3}", "(foo|bar|baz).*[0-9]$"]) {
    const [path, body] = [`${LISTS}/SCANNED/RegexSubset`, jsonBody({ regex })];
    assert.equal(JSON.parse(String(await zaplist.post(path, body))).result.length, await tool("grep", "-E", regex));
    await compareTimes(`RegexSubset \`${regex}\`, stored`, posting(zaplist, path, body), grep("-E", regex));
  }
  // None is in the list, so that Locate reads all of it, as grep does.
  for (const string of ["a-c", "WIDGET", "no such customer"]) {
    const [path, body] = [`${LISTS}/SCANNED/Locate`, jsonBody({ string })];
    assert.equal(JSON.parse(String(await zaplist.post(path, body))).result, 0);
    await compareTimes(`Locate \`${string}\`, stored`, posting(zaplist, path, body), grep("-F", string));
  }
}

export async function calls(zaplist: Peer, bare: Peer): Promise<void> {
  if (!has("wrk")) return;
  const body = jsonBody({ list: ["1", "A", "a"], sortOrder: "1,1,A" });
  await compareRates(
    "A small call with a token, 32 connections",
    () => zaplist.rate("/v1/stringlist/SortNew", body, 32, WRK_SCRIPT),
    [{ name: "bare Hono JSON echo", sample: () => bare.rate("/json", body, 32, WRK_SCRIPT), must: 0.6, aim: 0.8 }],
  );
}

export async function adds(zaplist: Peer, bare: Peer): Promise<void> {
  if (!has("wrk")) return;
  const redis = has("redis-server") ? await startRedis() : undefined;
  const rpush =
    (address: string[], ...options: string[]): Sample =>
    async () => {
      await promisify(execFile)("redis-cli", [...address, "del", "list"]);
      const { stdout } = await promisify(execFile)("redis-benchmark", [
        ...address,
        "--csv",
        ...options,
        "rpush",
        "list",
        ITEMS[0],
      ]);
      return Number(stdout.trim().split("\n")[1].split('","')[1]);
    };
  const add =
    (count: number, connections: number): Sample =>
    async () => {
      await zaplist.send("PUT", `${LISTS}/ADDED`, jsonBody({ list: [] }));
      const body = jsonBody({ itemList: ITEMS.slice(0, count) });
      return count * (await zaplist.rate(`${LISTS}/ADDED/Add`, body, connections, WRK_SCRIPT));
    };
  const insert = () => bare.rate("/append", jsonBody({ itemList: [ITEMS[0]] }), 32, WRK_SCRIPT);
  await compareRates("Durable Add of one item, 32 connections", add(1, 32), [
    { name: "bare object, one INSERT", sample: insert, must: 1.5, aim: 2.5 },
    ...(redis ? [{ name: "Redis RPUSH", sample: rpush(redis, "-c", "32", "-n", "40000"), aim: 0.25 }] : []),
  ]);
  if (!redis) return;
  await compareRates("Durable Add of 1,000 items, 8 connections (items)", add(1000, 8), [
    {
      name: "Redis RPUSH, 1,000 pipelined",
      sample: rpush(redis, "-c", "8", "-P", "1000", "-n", "1000000"),
      must: 0.5,
      aim: 1,
    },
  ]);
}

export async function longLists(zaplist: Peer): Promise<void> {
  await zaplist.send("PUT", `${LISTS}/SHORT`, textBody(ITEMS.slice(0, 100)));
  for (let n = 0; n < 10; n++) await zaplist.post(`${LISTS}/LONG/Add`, jsonBody({ itemList: ITEMS }));
  const itemList = [ITEMS[0]];
  const methods = {
    Item: (itemNum: number) => ({ itemNum }),
    Insert: (itemNum: number) => ({ itemNum, itemList }),
    Add: () => ({ itemList }),
  };
  for (const [method, argumentsAt] of Object.entries(methods)) {
    // A stride that is prime to the count visits places all over the list.
    const sample = (name: string, count: number): Sample => {
      let place = 0;
      return timed(() => {
        place = (place + 618_033) % count;
        return zaplist.send("POST", `${LISTS}/${name}/${method}`, jsonBody(argumentsAt(place + 1)));
      }, 40);
    };
    const short = { name: "a list that starts with 100", sample: sample("SHORT", 100), must: 1.5, aim: 1.1 };
    await compareTimes(`${method} on a million stored items`, sample("LONG", 1_000_000), short);
  }
}
