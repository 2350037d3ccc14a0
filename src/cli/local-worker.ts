// Starts and stops the Worker in a local workerd, for the serve command.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { workerdConfig } from "./serve-config.ts";

export type Modules = Readonly<Record<string, string | Uint8Array>>;

/** What the build makes of the Worker. */
const BUILT_FILES = ["worker.js", "plain-strings.wasm"];

export interface LocalWorkerOptions {
  /** The Worker's modules by their file names, the main one first. */
  readonly modules: Modules;
  /** The class of each Durable Object binding. */
  readonly objects: Readonly<Record<string, string>>;
  readonly host: string;
  readonly port: number;
  readonly data: string;
  readonly variables: Readonly<Record<string, string>>;
  /** Where the Worker's log goes. By default, straight to standard output. */
  readonly log?: "inherit" | "ignore";
}

export interface LocalWorker {
  readonly url: string;
  readonly port: number;
  /** Settles when workerd has ended: with the cause if it crashed. */
  readonly ended: Promise<string | undefined>;
  /** Has workerd close its idle connections, and end when the running requests have finished. */
  drain(): void;
  stop(): Promise<void>;
}

/** Zaplist's Worker, from the folder that it was built into. */
export function readBuiltWorker(dist: URL): Modules {
  return Object.fromEntries(BUILT_FILES.map((file) => [file, readFileSync(new URL(file, dist))]));
}

/** Runs a Worker in workerd, with no account and no network. */
export async function startLocalWorker(options: LocalWorkerOptions): Promise<LocalWorker> {
  const folder = await mkdtemp(join(tmpdir(), "zaplist-serve-"));
  try {
    const config = join(folder, "config.capnp");
    const { modules, objects, variables } = options;
    for (const [file, contents] of Object.entries(modules)) await writeFile(join(folder, file), contents);
    await writeFile(config, workerdConfig(Object.keys(modules), objects, Object.keys(variables)));
    return await startWorkerd(config, options);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function startWorkerd(config: string, options: LocalWorkerOptions): Promise<LocalWorker> {
  const { host, port, data, variables, log = "inherit" } = options;
  const objectsFolder = resolve(data, "v3", "do");
  await mkdir(objectsFolder, { recursive: true });
  const address = host.includes(":") && !host.startsWith("[") ? `[${host}]` : host;
  const args = [`--socket-addr=http=${address}:${port}`, `--directory-path=data=${objectsFolder}`, "--control-fd=3"];
  const workerd = spawn(createRequire(import.meta.url)("workerd").default, ["serve", config, ...args], {
    stdio: ["ignore", log, "pipe", "pipe"],
    env: { ...process.env, ...variables, TZ: "UTC" },
  });
  await once(workerd, "spawn");
  killWithThisProcess(workerd);

  let isStopping = false;
  const ended = once(workerd, "close").then(([code, signal]) =>
    isStopping || code === 0 || signal === "SIGINT" ? undefined : (signal ?? `exit code ${code}`),
  );
  const listening = await portOf(workerd, ended);
  return {
    url: `http://${["0.0.0.0", "*", "[::]"].includes(address) ? "127.0.0.1" : address}:${listening}`,
    port: listening,
    ended,
    drain: () => workerd.kill("SIGTERM"),
    async stop() {
      isStopping = true;
      workerd.kill("SIGKILL");
      await ended;
    },
  };
}

/** Waits until workerd listens. If it ends first, its complaint is thrown. */
async function portOf(workerd: ChildProcess, ended: Promise<unknown>): Promise<number> {
  const [, , stderr, control] = workerd.stdio as Readable[];
  let complaint = "";
  const collect = (chunk: Buffer): void => {
    complaint += chunk;
  };
  stderr.on("data", collect);
  const [event] = await Promise.race([once(createInterface(control), "line"), ended.then(() => [])]);
  if (event === undefined)
    throw new Error(/(?:bind|getaddrinfo)\b.*?: ([A-Z][^;(\n]+\w)/.exec(complaint)?.[1] ?? complaint.trim());
  process.stderr.write(complaint);
  stderr.off("data", collect).pipe(process.stderr);
  return JSON.parse(event).port;
}

/**
 * After a SIGKILL of this process alone, workerd would go on writing to a folder that is no longer locked. So a shell
 * waits for its input to close, which happens however this process ends. Windows ends a process's children by itself.
 */
function killWithThisProcess(child: ChildProcess): void {
  if (process.platform === "win32") return;
  const script = 'trap "" INT TERM HUP; read -r _; kill -KILL "$1"';
  const guard = spawn("/bin/sh", ["-c", script, "zaplist-guard", String(child.pid)], {
    stdio: ["pipe", "ignore", "ignore"],
  });
  guard.on("error", ({ message }) => console.warn(`Warning: workerd may outlive a kill of this process (${message}).`));
  child.once("exit", () => guard.kill("SIGKILL"));
}
