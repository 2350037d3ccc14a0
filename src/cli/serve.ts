import { writeSync } from "node:fs";
import { Command } from "commander";
import { RATE_PERIOD_SECONDS } from "../limits.ts";
import { secretWarnings } from "../tokens.ts";
import { lockDataFolder } from "./data-lock.ts";
import { CommandFailure } from "./failure.ts";
import { type LocalWorker, readBuiltWorker, startLocalWorker } from "./local-worker.ts";
import { wholeNumber } from "./options.ts";

interface ServeOptions {
  host: string;
  port: number;
  data: string;
  uploadMib?: number;
  rateLimit?: number;
  drainSeconds: number;
}

const LOOPBACK = "127.0.0.1";
/** The Worker stores statistics and messages half a second after their request, and a drain does not wait for that. */
const OUTBOX_MS = 700;
/** As in wrangler.toml. */
const OBJECTS = { LISTS: "ListNamespace", TENANT: "Tenant" };

export function serveCommand(): Command {
  return new Command("serve")
    .description("serve the API from this machine; with ZAPLIST_SECRET set, requests need a token")
    .option("--port <number>", "the port; 0 takes a free one", wholeNumber(0, 65535), 8787)
    .option("--host <address>", "the address to listen on; any other than loopback needs ZAPLIST_SECRET", LOOPBACK)
    .option("--data <folder>", "where lists and messages are kept; only one server can use it at a time", ".zaplist")
    .option(
      "--upload-mib <number>",
      "the largest upload of decks and libraries, in MiB (default: 40)",
      wholeNumber(1, 2000),
    )
    .option(
      "--rate-limit <requests>",
      `the requests that each tenant may make in ${RATE_PERIOD_SECONDS} seconds (default: no limit)`,
      wholeNumber(1, 1e9),
    )
    .option("--drain-seconds <number>", "how long running requests may go on after SIGTERM", wholeNumber(0, 3600), 10)
    .action(serve);
}

async function serve({ host, port, data, uploadMib, rateLimit, drainSeconds }: ServeOptions): Promise<void> {
  const secret = process.env.ZAPLIST_SECRET;
  if (!secret && host !== LOOPBACK) throw new CommandFailure(`set ZAPLIST_SECRET to listen on ${host}`);
  for (const warning of secretWarnings(process.env)) console.warn(`Warning: ${warning}`);
  await lockDataFolder(data);
  const settings = Object.entries(process.env).filter(([name]) => /^ZAPLIST_\w+$/.test(name));
  const variables = {
    ...Object.fromEntries(settings),
    ZAPLIST_LOCAL: "true",
    ...(uploadMib && { ZAPLIST_UPLOAD_MIB: String(uploadMib) }),
    ...(rateLimit && { ZAPLIST_RATE_LIMIT: String(rateLimit) }),
  };
  const modules = readBuiltWorker(new URL(".", import.meta.url));
  const start = (on: number): Promise<LocalWorker> =>
    startLocalWorker({ modules, objects: OBJECTS, host, port: on, data, variables }).catch((error: Error) => {
      throw new CommandFailure(`cannot serve on ${host}:${on}: ${error.message}`);
    });

  let worker = await start(port);
  process.on("SIGINT", () => worker.stop());
  process.on("SIGTERM", () => {
    setTimeout(() => worker.drain(), OUTBOX_MS).unref();
    setTimeout(() => worker.stop(), OUTBOX_MS + drainSeconds * 1000).unref();
  });
  // Not console.log, which would make a pipe non-blocking, for workerd's log too.
  writeSync(
    1,
    `Zaplist is at ${worker.url} (${secret ? "tokens required" : "open to this machine"}). Ctrl-C stops it.\n`,
  );
  for (let crash = await worker.ended; crash; crash = await worker.ended) {
    console.error(`The runtime crashed (${crash}), and is started again.`);
    worker = await start(worker.port);
  }
}
