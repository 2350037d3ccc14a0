// Assembles the Worker's WebAssembly module into dist/, from where the Worker imports it.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import loadWabt from "wabt";

const SOURCE = "routes/http/plain-strings.wat";
const TARGET = "dist/plain-strings.wasm";

const inRoot = (path) => new URL(`../${path}`, import.meta.url);

export default async function buildWasm() {
  const module = (await loadWabt()).parseWat(SOURCE, readFileSync(inRoot(SOURCE), "utf8"));
  module.validate();
  mkdirSync(inRoot("dist"), { recursive: true });
  writeFileSync(inRoot(TARGET), module.toBinary({}).buffer);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildWasm();
