// Makes the bodies of replies that are too long to be copied whole.
import type { ZaplistError } from "../../src/errors.ts";
import type { Lease } from "../middleware/lease.ts";
import { asZaplistError } from "./problem.ts";

const TEXT = new TextEncoder();
/** A multiple of 3, so that the pieces join into one base64 text. */
const BASE64_PIECE_BYTES = 3 * 64 * 1024;
/** A longer reply is streamed, and so counted against the memory of the isolate. */
const MAX_WHOLE_BYTES = 256 * 1024;
const PIECE_BYTES = 512 * 1024;

type Piece = string | Uint8Array;
type Pieces = Iterable<Piece> | AsyncIterable<Piece>;

/** Why a reply ended before its last byte. */
export type Breakage = "client-gone" | "client-stalled" | ZaplistError;

/** A body whose pieces are made only as the client takes them. The runtime has no event for its end, so this has. */
export class StreamedBody {
  readonly stream: ReadableStream<Uint8Array>;
  /** The memory that it keeps until it ends. */
  readonly heldBytes: number;
  /** Undefined once it has ended, which frees what it was made from. */
  #pieces: Iterator<Piece> | AsyncIterator<Piece> | undefined;
  #controller: ReadableStreamDefaultController<Uint8Array> | undefined;
  #lease: Lease | undefined;
  #lastLength = 0;
  #breakage: Breakage | undefined;
  readonly #listeners: ((breakage?: Breakage) => void)[] = [];

  constructor(pieces: Pieces, heldBytes: number) {
    this.heldBytes = heldBytes;
    this.#pieces = Symbol.asyncIterator in pieces ? pieces[Symbol.asyncIterator]() : pieces[Symbol.iterator]();
    this.stream = this.#open();
  }

  /** Has the lease time the client, from now on. */
  watchWith(lease: Lease): void {
    this.#lease = lease;
    this.#awaitClient();
  }

  onEnd(listener: (breakage?: Breakage) => void): void {
    if (this.#pieces) this.#listeners.push(listener);
    else listener(this.#breakage);
  }

  /** A breakage breaks the connection, so that no client takes part of a reply for all of it. */
  end(breakage?: Breakage): void {
    const pieces = this.#pieces;
    if (!pieces) return;
    this.#pieces = undefined;
    this.#breakage = breakage;
    Promise.resolve(pieces.return?.()).catch(asZaplistError);
    if (breakage) this.#controller?.error(new Error("The reply broke off before its end."));
    else this.#controller?.close();
    for (const listener of this.#listeners) listener(breakage);
  }

  #open(): ReadableStream<Uint8Array> {
    const source: UnderlyingSource<Uint8Array> = {
      start: (controller) => {
        this.#controller = controller;
      },
      pull: () => this.#pull(),
      cancel: () => {
        this.#controller = undefined;
        this.end("client-gone");
      },
    };
    return new ReadableStream(source, { highWaterMark: 0 });
  }

  /** It waits only if it must: workerd copies a piece that is ready at once several times as fast as a late one. */
  #pull(): Promise<void> | undefined {
    const fail = (error: unknown): undefined => void this.end(asZaplistError(error));
    this.#lease?.clientMoved(this.#lastLength);
    try {
      const next = this.#pieces?.next();
      return next instanceof Promise ? next.then((late) => this.#send(late)).catch(fail) : this.#send(next);
    } catch (error) {
      return fail(error);
    }
  }

  #send(next: IteratorResult<Piece> | undefined): Promise<void> | undefined {
    if (!this.#pieces || !next || next.done) return void this.end();
    this.#lastLength = next.value.length;
    if (next.value.length === 0) return this.#pull();
    this.#awaitClient();
    this.#controller?.enqueue(typeof next.value === "string" ? TEXT.encode(next.value) : next.value);
  }

  #awaitClient(): void {
    this.#lease?.awaitClient(() => this.end("client-stalled"));
  }
}

const streamedBodies = new WeakMap<ReadableStream, StreamedBody>();
/** Streams that were made and not yet looked up. While there is none, a small reply is spared the cost of its `body`. */
let awaitingLookUp = 0;

/** `heldBytes` is the memory that the pieces are made from, if the request's own body does not account for it. */
export function streamOf(pieces: Pieces, heldBytes = 0): ReadableStream<Uint8Array> {
  const body = new StreamedBody(pieces, heldBytes);
  streamedBodies.set(body.stream, body);
  awaitingLookUp++;
  return body.stream;
}

/** To be called once for each reply. */
export function streamedBodyOf(response: Response): StreamedBody | undefined {
  const body = awaitingLookUp > 0 && response.body ? streamedBodies.get(response.body) : undefined;
  if (body) awaitingLookUp--;
  return body;
}

/** A Response copies the bytes that it is given, so long ones go to it piece by piece. */
export function bodyOf(...parts: readonly Piece[]): BodyInit {
  if (parts.length === 1 && parts[0].length <= MAX_WHOLE_BYTES) return parts[0];
  const encoded = parts.map((part) => (typeof part === "string" ? TEXT.encode(part) : part));
  const length = encoded.reduce((sum, part) => sum + part.length, 0);
  return streamOf(
    encoded.flatMap((part) => [...slices(part, PIECE_BYTES)]),
    length,
  );
}

export function* base64Pieces(bytes: Uint8Array): Generator<string> {
  for (const piece of slices(bytes, BASE64_PIECE_BYTES)) yield piece.toBase64();
}

function* slices(bytes: Uint8Array, length: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += length) yield bytes.subarray(at, at + length);
}
