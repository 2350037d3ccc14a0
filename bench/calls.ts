// The Worker's start-up, which every cold request pays and for which Cloudflare allows one second.
import { join } from "node:path";
import { type Modules, readBuiltWorker, startLocalWorker } from "../src/cli/local-worker.ts";
import { atMost, figure, judged, medians, printRow, type Sample } from "./measure.ts";
import { scratch } from "./servers.ts";

const EMPTY_WORKER = { "worker.js": "export default { fetch: () => new Response() };" };
const GOAL_MS = { must: 1000, aim: 100 };

/** From starting workerd to the first reply. */
function firstReply(modules: Modules): Sample {
  const options = { modules, objects: {}, host: "127.0.0.1", port: 0, data: join(scratch, "start-up"), variables: {} };
  return async () => {
    const start = performance.now();
    const worker = await startLocalWorker({ ...options, log: "ignore" });
    const { ok } = await fetch(`${worker.url}/healthz`);
    const ms = performance.now() - start;
    await worker.stop();
    if (!ok) throw new Error("The Worker did not answer /healthz.");
    return ms;
  };
}

/** What the Worker adds to workerd's own start is held against the bounds, in milliseconds. */
export async function startUp(): Promise<void> {
  const workers = [readBuiltWorker(new URL("../dist/", import.meta.url)), EMPTY_WORKER];
  const [own, empty] = await medians(workers.map(firstReply), 15, 2);
  const [must, aim, result] = judged(own - empty, GOAL_MS, atMost);
  const figures = [`${figure(own)} ms`, "an empty Worker", `${figure(empty)} ms`, `+${figure(own - empty)} ms`];
  printRow(["Start-up, to the first reply", ...figures, `+${must} ms`, `+${aim} ms`, result]);
}
