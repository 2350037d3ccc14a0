// Reads a request's body within its limit, and reserves memory for it as it arrives.
import { concatBytes } from "../../src/bytes/arrays.ts";
import { ZaplistError } from "../../src/errors.ts";
import { checkLimit, LIMITS, type LimitName } from "../../src/limits.ts";
import { isSmallBody, leaseOfBody, statedLength } from "../middleware/admission.ts";
import { clientGone, type Lease } from "../middleware/lease.ts";
import { type ContentCoding, contentCoding, decodeContent } from "./content-encoding.ts";

/** workerd hands out a few KiB a read unless it is asked for more. */
const CHUNK_BYTES = 256 * 1024;
/** A stated length is believed, and its memory taken, once this part of it has arrived. */
const TRUSTED_FRACTION = 1 / 8;

/** Waits until there is memory for a body of so many bytes, and for working on it. */
type Reserve = (bytes: number) => Promise<void>;

export function readBody(request: Request, limit: LimitName = "bodyBytes"): Promise<Uint8Array> {
  const length = statedLength(request);
  const isAllowed = (length ?? 0) <= LIMITS[limit].allowed;
  // It is `bodyChunks` that refuses what is past the limit.
  return isAllowed && isSmallBody(request, length) ? readAtOnce(request) : collect(bodyChunks(request, limit));
}

/** A request's body, decoded, piece by piece. Past the limit it is refused: unread if its length is stated. */
export async function* bodyChunks(
  request: Request,
  limit: LimitName,
  allowed: number = LIMITS[limit].allowed,
): AsyncGenerator<Uint8Array> {
  const length = statedLength(request);
  checkLimit(limit, length ?? 0, allowed);
  if (!request.body) return;
  if (isSmallBody(request, length)) {
    yield await readAtOnce(request);
    return;
  }
  const coding = contentCoding(request);
  const lease = leaseOfBody(request);
  // An upload is patched where it lies, but a list is decoded, worked on and encoded again.
  const weight = limit === "uploadBytes" ? 1 : 2;
  const reserve: Reserve = (bytes) => lease.reserve(weight * bytes);

  const reads = timedReads(request.body, lease, Math.min(length || CHUNK_BYTES, CHUNK_BYTES));
  const chunks =
    length === undefined ? copied(reads, reserve, limit, allowed) : inOneBuffer(reads, reserve, lease, length);
  if (!coding) return yield* chunks;
  yield await decodeWithin(await collect(chunks), coding, lease, weight, limit, allowed);
}

/** In workerd, `request.bytes()` would make a small call about 7% slower. */
function readAtOnce(request: Request): Promise<Uint8Array> {
  return request.arrayBuffer().then((buffer) => new Uint8Array(buffer), brokenOff);
}

/** The body's reads. Each lies in the same buffer, and is gone with the next. */
async function* timedReads(body: ReadableStream, lease: Lease, size: number): AsyncGenerator<Uint8Array> {
  await lease.reserve(size);
  const reader = body.getReader({ mode: "byob" });
  for (let space = new Uint8Array(size); ; ) {
    const { value } = await new Promise<ReadableStreamReadResult<Uint8Array<ArrayBuffer>>>((resolve, reject) => {
      lease.awaitClient(() => reject(stalled()));
      reader.readAtLeast(size, space).then(resolve, () => reject(clientGone()));
    });
    lease.clientMoved(value?.length ?? 0);
    if (!value?.length) return;
    yield value;
    space = new Uint8Array(value.buffer);
  }
}

async function* copied(
  reads: AsyncIterable<Uint8Array>,
  reserve: Reserve,
  limit: LimitName,
  allowed: number,
): AsyncGenerator<Uint8Array> {
  let received = 0;
  for await (const read of reads) {
    received += read.length;
    checkLimit(limit, received, allowed);
    await reserve(received);
    yield read.slice();
  }
}

/** The pieces of a body of stated length lie end to end in one buffer, so that `joined` copies nothing. */
async function* inOneBuffer(
  reads: AsyncIterable<Uint8Array>,
  reserve: Reserve,
  lease: Lease,
  length: number,
): AsyncGenerator<Uint8Array> {
  const early: Uint8Array[] = [];
  let whole: Uint8Array | undefined;
  let [received, filled] = [0, 0];
  for await (const read of reads) {
    received += read.length;
    if (received > length) break;
    if (received < length * TRUSTED_FRACTION) {
      await reserve(received);
      early.push(read.slice());
      continue;
    }
    if (!whole) await reserve(length);
    whole ??= lease.allocate(length);
    for (const piece of [...early.splice(0), read]) {
      whole.set(piece, filled);
      yield whole.subarray(filled, filled + piece.length);
      filled += piece.length;
    }
  }
  if (received !== length) brokenOff();
}

/** The decoded size is known only afterwards. If it does not fit, the work is done again when it does. */
async function decodeWithin(
  packed: Uint8Array,
  coding: ContentCoding,
  lease: Lease,
  weight: number,
  limit: LimitName,
  allowed: number,
): Promise<Uint8Array> {
  let decoded: Uint8Array | undefined = decodeContent(packed, coding, limit, allowed);
  const needed = weight * decoded.length;
  if (lease.tryReserve(needed)) return decoded;
  decoded = undefined;
  await lease.reserve(needed);
  return decodeContent(packed, coding, limit, allowed);
}

async function collect(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for await (const chunk of chunks) pieces.push(chunk);
  return joined(pieces);
}

export function joined(pieces: readonly Uint8Array[]): Uint8Array {
  const [first] = pieces;
  let end = first?.byteOffset;
  for (const { buffer, byteOffset, length } of pieces) {
    if (buffer !== first.buffer || byteOffset !== end) return concatBytes(pieces);
    end += length;
  }
  return first ? new Uint8Array(first.buffer, first.byteOffset, end - first.byteOffset) : new Uint8Array();
}

function brokenOff(): never {
  throw clientGone();
}

function stalled(): ZaplistError {
  const detail = "The request's body stopped arriving, or came too slowly while others waited. Nothing was done.";
  return new ZaplistError("request-timeout", detail, { broken: "client-stalled" });
}
