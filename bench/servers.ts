// Starts what is measured and what it is measured against, all on loopback.
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { build } from "esbuild";
import { startLocalWorker } from "../src/cli/local-worker.ts";
import { signToken } from "../src/tokens.ts";
import { Peer } from "./http.ts";

const SECRET = "for the benchmark alone, on loopback";
const START_TRIES = 300;

export const scratch: string = mkdtempSync(join(tmpdir(), "zaplist-bench-"));
const children = new Set<ChildProcess>();
process.on("exit", () => {
  for (const child of children) child.kill("SIGINT");
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});

export function isInstalled(program: string): boolean {
  return spawnSync(program, ["--version"]).error === undefined;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  server.close();
  return port;
}

async function start(
  program: string,
  args: string[],
  isUp: () => Promise<unknown>,
  env: object = {},
): Promise<ChildProcess> {
  const log = openSync(join(scratch, "servers.log"), "a");
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: ["ignore", log, log] });
  children.add(child);
  for (let tries = 0; tries < START_TRIES; tries++) {
    if (await isUp().catch(() => false)) return child;
    await sleep(100);
  }
  throw new Error(`${program} did not start`);
}

export interface Zaplist {
  readonly peer: Peer;
  /** The most memory that workerd's process has held, in MiB. Linux only. */
  peakMib(): number;
  stop(): Promise<void>;
}

/** The server that `npm start` runs, with a secret, and its log going to a file. */
export async function startZaplist(env: object = {}): Promise<Zaplist> {
  const port = await freePort();
  const token = await signToken({ tenant: "bench", sub: "BENCH", exp: Math.floor(Date.now() / 1000) + 7200 }, SECRET);
  const peer = new Peer(`http://127.0.0.1:${port}`, { Authorization: `Bearer ${token}` });
  const args = ["scripts/zaplist.cjs", "serve", "--port", String(port), "--data", join(scratch, `data-${port}`)];
  const child = await start(process.execPath, args, () => peer.send("GET", "/healthz"), {
    ...env,
    ZAPLIST_SECRET: SECRET,
  });
  return {
    peer,
    peakMib() {
      const [workerd] = readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8").split(" ");
      return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${workerd}/status`, "utf8"))?.[1]) / 1024;
    },
    async stop() {
      child.kill("SIGINT");
      await once(child, "exit");
    },
  };
}

/** The bare Worker, served just as Zaplist is. */
export async function startBareWorker(): Promise<Peer> {
  const { outputFiles } = await build({
    entryPoints: ["bench/bare-worker.ts"],
    bundle: true,
    format: "esm",
    external: ["cloudflare:*"],
    write: false,
  });
  const data = join(scratch, "bare");
  const { url } = await startLocalWorker({
    modules: { "worker.js": outputFiles[0].text },
    objects: { LOG: "Log" },
    host: "127.0.0.1",
    port: 0,
    data,
    variables: {},
  });
  return new Peer(url);
}

/** Redis, syncing every write before it answers. Gives the arguments that reach it. */
export async function startRedis(): Promise<string[]> {
  const port = String(await freePort());
  const address = ["-h", "127.0.0.1", "-p", port];
  const settings = { bind: "127.0.0.1", port, dir: scratch, appendonly: "yes", appendfsync: "always", save: "" };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, value]);
  await start("redis-server", args, async () => execFileSync("redis-cli", [...address, "ping"], { stdio: "pipe" }));
  return address;
}
