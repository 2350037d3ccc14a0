// Scans the plain strings of a long JSON array in WebAssembly, which is about four times as fast as in JavaScript.
// A module's memory can never shrink, so the body passes through a small window and is not copied in whole.
import kernel from "../../dist/plain-strings.wasm";
import type { BulkScan } from "../../src/lists/codec/plain-strings.ts";

interface Kernel {
  readonly memory: WebAssembly.Memory;
  scan(base: number, startsAddress: number, endsAddress: number): number;
}

const WINDOW_BYTES = 32 * 1024;
/** The last step of the kernel reads past the text. */
const STEP_BYTES = 16;
/** The shortest element takes three bytes. One more entry is for a string that turns out not to be plain. */
const MAX_ENTRIES = Math.floor(WINDOW_BYTES / ',""'.length) + 1;

const { memory, scan } = new WebAssembly.Instance(kernel).exports as unknown as Kernel;
const window = new Uint8Array(memory.buffer, 0, WINDOW_BYTES + STEP_BYTES);
const starts = new Uint32Array(memory.buffer, window.length, MAX_ENTRIES);
const ends = new Uint32Array(memory.buffer, window.length + starts.byteLength, MAX_ENTRIES);

export const simdScan: BulkScan = (json, at, origin) => {
  const text = json.subarray(at, at + WINDOW_BYTES);
  window.set(text);
  window[text.length] = 0;
  return { starts, ends, count: scan(at - origin, starts.byteOffset, ends.byteOffset) };
};
