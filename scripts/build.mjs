// Bundles the Worker, the command, the library and the client into dist/.
import { readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import buildPages from "./pages.mjs";
import buildWasm from "./wasm.mjs";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const common = {
  absWorkingDir: ROOT,
  bundle: true,
  format: "esm",
  target: "es2024",
  logLevel: "warning",
  metafile: true,
};

/** The library, the client and the command, which both packages have. It gives esbuild's results. */
export function buildForNode(outdir, { withServe }) {
  const entryPoints = { index: "src/index.ts", client: "src/client/index.ts" };
  return Promise.all([
    build({ ...common, entryPoints, outdir, target: "node20" }),
    buildCommand(outdir, withServe),
    buildZapCommand(outdir),
  ]);
}

/** The command is split into chunks, so that a call loads only the subcommand that it names. */
async function buildCommand(outdir, withServe) {
  const result = await build({
    ...common,
    entryPoints: { cli: "src/cli/main.ts" },
    outdir,
    splitting: true,
    chunkNames: "cli-[name]-[hash]",
    platform: "node",
    target: "node20",
    external: ["workerd"],
    minifyWhitespace: true,
    define: { WITH_SERVE: String(withServe) },
  });
  // A chunk's name changes with its contents, so those of earlier builds would pile up.
  const current = Object.keys(result.metafile.outputs).map((path) => basename(path));
  const stale = readdirSync(outdir).filter((name) => name.startsWith("cli-") && !current.includes(name));
  for (const name of stale) rmSync(join(outdir, name), { force: true });
  return result;
}

/** Commander imports this module for a feature that Zaplist does not use, and it is slow to load. */
const withoutChildProcess = {
  name: "without-child-process",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /commander/.test(importer) ? { path, namespace: "empty" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "export default {};" }));
  },
};

/** One script for scripts/zaplist.mjs to run from V8's code cache. Node starts a script faster than a module. */
function buildZapCommand(outdir) {
  return build({
    ...common,
    entryPoints: ["src/cli/main-zap.ts"],
    outfile: join(outdir, "zap-command.js"),
    format: "cjs",
    // For Node, fflate would load worker threads.
    platform: "browser",
    external: ["node:*"],
    target: "node20",
    supported: { "dynamic-import": false },
    minifyWhitespace: true,
    plugins: [withoutChildProcess],
  });
}

/** workerd compiles WebAssembly only as a module of its own, which lies beside the bundle. */
const wasmBeside = {
  name: "wasm-beside",
  setup(bundler) {
    bundler.onResolve({ filter: /\.wasm$/ }, ({ path }) => ({ path: `./${basename(path)}`, external: true }));
  },
};

export default async function buildAll() {
  await Promise.all([buildPages(), buildWasm()]);
  await Promise.all([
    build({
      ...common,
      entryPoints: ["routes/index.ts"],
      outfile: "dist/worker.js",
      conditions: ["workerd", "worker"],
      external: ["cloudflare:*"],
      plugins: [wasmBeside],
    }),
    buildForNode(join(ROOT, "dist"), { withServe: true }),
  ]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildAll();
