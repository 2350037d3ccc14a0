// Every binary format is read through this class, so that no read passes the end of its data unnoticed.
import { ZaplistError } from "../errors.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import { lastAtOrBeforeNear } from "./arrays.ts";

export interface Span {
  readonly at: number;
  readonly length: number;
}

export interface SpanRun extends Span {
  readonly count: number;
}

/**
 * Where the pieces of a sequence lie. Piece `n` starts at `starts[n]` in the sequence, and at `fileOffsets[n]` in the
 * file. An XMIT of 16 MiB has 66,000 of them, so they are kept in typed arrays.
 */
class Pieces {
  count = 0;
  /** One more than there are pieces: the last marks the end. */
  starts: Int32Array;
  fileOffsets: Int32Array;
  /** Most reads lie in the piece of the read before, or close to it. */
  #lastUsed = 0;

  constructor(expected: number) {
    this.starts = new Int32Array(expected + 1);
    this.fileOffsets = new Int32Array(expected + 1);
  }

  add(fileOffset: number, length: number): void {
    if (this.count + 1 === this.starts.length) this.#grow();
    this.fileOffsets[this.count] = fileOffset;
    this.starts[this.count + 1] = this.starts[this.count] + length;
    this.count++;
  }

  /** Adds `count` pieces of one length, each `stride` bytes after the one before. */
  addEvenlySpaced(fileOffset: number, length: number, count: number, stride: number): void {
    const end = this.count + count;
    while (end >= this.starts.length) this.#grow();
    const { starts, fileOffsets } = this;
    for (let n = this.count, start = starts[n]; n < end; n++, fileOffset += stride) {
      fileOffsets[n] = fileOffset;
      starts[n + 1] = start += length;
    }
    this.count = end;
  }

  /** The piece that holds `position`, or the last one for a position past the end. */
  find(position: number): number {
    const { starts } = this;
    if (starts[this.#lastUsed] <= position && position < starts[this.#lastUsed + 1]) return this.#lastUsed;
    this.#lastUsed = Math.max(0, lastAtOrBeforeNear(starts, this.count, position, this.#lastUsed));
    return this.#lastUsed;
  }

  #grow(): void {
    checkLimit("filePieces", this.starts.length);
    const larger = new Pieces(Math.min(4 * this.starts.length, LIMITS.filePieces.allowed));
    larger.starts.set(this.starts);
    larger.fileOffsets.set(this.fileOffsets);
    [this.starts, this.fileOffsets] = [larger.starts, larger.fileOffsets];
  }
}

/** Joins spans of one reader, one at a time, into another. */
export interface ReaderBuilder {
  add(at: number, length: number): void;
  finish(): Reader;
}

/**
 * A bounds-checked view of bytes that may lie in many pieces of a file, between the headers of its framing.
 * It copies nothing and knows where each byte lies, which is what lets a zap patch in place.
 */
export class Reader {
  readonly length: number;
  /** The buffer that file offsets count in. */
  readonly file: Uint8Array;
  readonly #pieces: Pieces;
  readonly #start: number;

  private constructor(file: Uint8Array, pieces: Pieces, start: number, length: number) {
    this.file = file;
    this.#pieces = pieces;
    this.#start = start;
    this.length = length;
  }

  static of(file: Uint8Array): Reader {
    const pieces = new Pieces(1);
    pieces.add(0, file.length);
    return new Reader(file, pieces, 0, file.length);
  }

  /** A big-endian unsigned number. `field` names it if it is not all there. */
  uint(at: number, size: number, field: string): number {
    const first = this.#contiguousOffset(at, size, field);
    let value = 0;
    for (let n = 0; n < size; n++)
      value = value * 256 + this.file[first === undefined ? this.fileOffset(at + n) : first + n];
    return value;
  }

  /** As `uint`, for the formats of the PC world. */
  littleEndian(at: number, size: number, field: string): number {
    this.require(at, size, field);
    let value = 0;
    for (let n = size - 1; n >= 0; n--) value = value * 256 + this.file[this.fileOffset(at + n)];
    return value;
  }

  slice(at: number, length: number, field: string): Reader {
    this.require(at, length, field);
    return new Reader(this.file, this.#pieces, this.#start + at, length);
  }

  /** The spans, one after another, as one sequence. */
  gather(spans: readonly Span[]): Reader {
    const builder = this.builder(spans.length);
    for (const { at, length } of spans) builder.add(at, length);
    return builder.finish();
  }

  /** As `gather`, for runs of spans that each lie `stride` bytes after the one before. */
  gatherRuns(runs: readonly SpanRun[], stride: number): Reader {
    let spans = 0;
    for (const { count } of runs) spans += count;
    checkLimit("filePieces", spans);
    const pieces = new Pieces(spans);
    for (const run of runs) this.#addRun(pieces, run, stride);
    return new Reader(this.file, pieces, 0, pieces.starts[pieces.count]);
  }

  /** `expected` is a guess at the number of spans. */
  builder(expected = 4): ReaderBuilder {
    const pieces = new Pieces(expected);
    return {
      add: (at, length) => this.#addSpan(pieces, at, length),
      finish: () => new Reader(this.file, pieces, 0, pieces.starts[pieces.count]),
    };
  }

  /** A copy of up to `length` bytes: as many as there are. */
  peek(at: number, length: number): Uint8Array {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.length - at)));
    if (bytes.length > 0) this.copy(at, bytes.length, bytes, 0);
    return bytes;
  }

  /** All the bytes: the file's own where they lie side by side, and otherwise a copy. */
  bytes(): Uint8Array {
    const first = this.#contiguousOffset(0, this.length);
    return first === undefined ? this.peek(0, this.length) : this.file.subarray(first, first + this.length);
  }

  copy(at: number, length: number, target: Uint8Array, targetAt: number): void {
    let filled = targetAt;
    this.eachPiece(at, length, (fileOffset, size) => {
      target.set(this.file.subarray(fileOffset, fileOffset + size), filled);
      filled += size;
    });
  }

  has(at: number, signature: ArrayLike<number>): boolean {
    if (at < 0 || at + signature.length > this.length) return false;
    for (let n = 0; n < signature.length; n++) if (this.file[this.fileOffset(at + n)] !== signature[n]) return false;
    return true;
  }

  /** How many times in a row this big-endian halfword stands at `at` and every `stride` bytes after it. */
  repeats(at: number, halfword: number, stride: number): number {
    const { file } = this;
    const most = Math.floor((this.length - at) / stride);
    const first = this.#contiguousOffset(at, most * stride);
    let count = 0;
    if (first === undefined) while (count < most && this.uint(at + count * stride, 2, "data") === halfword) count++;
    else for (let n = first; count < most && file[n] * 256 + file[n + 1] === halfword; n += stride) count++;
    return count;
  }

  /** Visits, in order, the stretches of the file that hold these bytes. */
  eachPiece(at: number, length: number, visit: (fileOffset: number, length: number) => void): void {
    this.require(at, length, "data");
    const { starts, fileOffsets } = this.#pieces;
    const end = this.#start + at + length;
    for (let from = this.#start + at, piece = this.#pieces.find(from); from < end; piece++) {
      const to = Math.min(end, starts[piece + 1]);
      visit(fileOffsets[piece] + from - starts[piece], to - from);
      from = to;
    }
  }

  fileOffset(at: number): number {
    const pieces = this.#pieces;
    const piece = pieces.find(this.#start + at);
    return pieces.fileOffsets[piece] + this.#start + at - pieces.starts[piece];
  }

  require(at: number, length: number, field: string): void {
    if (at >= 0 && length >= 0 && at + length <= this.length) return;
    const left = Math.max(0, this.length - at);
    throw this.damage(Math.min(at, this.length), `the ${field} needs ${length} bytes, and ${left} are left`);
  }

  /** The error for something wrong at `at`, placed by its offset in the file. */
  damage(at: number, fault: string): ZaplistError {
    const offset = this.fileOffset(at);
    return new ZaplistError("damaged-file", `at byte ${offset}, ${fault}.`, { offset });
  }

  /** Where these bytes start in the file, if they lie side by side there. */
  #contiguousOffset(at: number, length: number, field = "data"): number | undefined {
    this.require(at, length, field);
    const pieces = this.#pieces;
    const start = this.#start + at;
    const piece = pieces.find(start);
    return start + length <= pieces.starts[piece + 1]
      ? pieces.fileOffsets[piece] + start - pieces.starts[piece]
      : undefined;
  }

  #addRun(pieces: Pieces, { at, length, count }: SpanRun, stride: number): void {
    const first = this.#contiguousOffset(at, (count - 1) * stride + length);
    if (first === undefined) for (let n = 0; n < count; n++) this.#addSpan(pieces, at + n * stride, length);
    else if (length > 0) pieces.addEvenlySpaced(first, length, count, stride);
  }

  #addSpan(pieces: Pieces, at: number, length: number): void {
    this.eachPiece(at, length, (fileOffset, size) => pieces.add(fileOffset, size));
  }
}
