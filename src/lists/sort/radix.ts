// A stable radix sort of item numbers by their keys.
import { type Translation, translateWord } from "../../bytes/translate.ts";
import type { Rows } from "./rows.ts";

/** One key of every item, as columns of bytes that compare in order. */
export interface KeyColumn {
  readonly rows: Rows;
  readonly offset: number;
  readonly length: number;
  /** What a short row counts as continuing with. */
  readonly pad: number;
  readonly descending: boolean;
}

const WORD_BYTES = 4;
/** Up to here, counting 256 buckets costs more than it saves. */
const INSERTION_SORT_ITEMS = 40;
/** From here, two passes over 65,536 buckets cost less than four over 256. */
const WIDE_DIGIT_ITEMS = 30_000;
/** The word of a key whose rest is all pad. The words next to it are for those below and above. */
const ONLY_PAD = 1;

/**
 * Item numbers, and at the same place the four key bytes in hand for each. Plain data and functions rather than a
 * class: V8 drops the compiled code of a class whenever a collection finds none of its objects alive.
 */
interface Table {
  readonly order: Uint32Array;
  readonly words: Uint32Array;
}

/** Places whose items tie on the keys before `key`, and on its first `depth` bytes. */
interface Run {
  readonly from: number;
  readonly to: number;
  readonly key: number;
  readonly depth: number;
}

const byteBuckets = new Uint32Array(256);

/**
 * The item numbers, from 0, in the stable order of `columns`.
 *
 * Items are sorted by the first four bytes of their key; then each run that ties is sorted by the next four, and so
 * on. So a key is read only as far as it is needed, and is never copied whole.
 */
export function sortedOrder(count: number, columns: readonly KeyColumn[]): Uint32Array {
  const table = { order: itemNumbers(count), words: new Uint32Array(count) };
  const spare = count > INSERTION_SORT_ITEMS ? { order: new Uint32Array(count), words: new Uint32Array(count) } : table;
  // Recursion would overflow on long keys.
  const runs: Run[] = [{ from: 0, to: count, key: 0, depth: 0 }];
  for (let run = runs.pop(); run; run = runs.pop()) {
    const { from, to, key, depth } = run;
    if (key === columns.length) continue;
    const column = columns[key];
    const ended = loadWords(table, column, run);
    if (ended === to - from) {
      runs.push({ from, to, key: key + 1, depth: 0 });
    } else if (2 * ended > to - from) {
      // A few long keys must not drag many short ones along: one look at their rest parts them for good.
      loadOrderAgainstPad(table, column, run);
      sortByWords(table, spare, run);
      pushTies(runs, table.words, run, (column.descending ? ~ONLY_PAD : ONLY_PAD) >>> 0);
    } else {
      const isLastWord = depth + WORD_BYTES >= column.length;
      const next = { from, to, key: isLastWord ? key + 1 : key, depth: isLastWord ? 0 : depth + WORD_BYTES };
      if (!sortByWords(table, spare, run)) runs.push(next);
      else if (next.key < columns.length) pushTies(runs, table.words, next, -1);
    }
  }
  return table.order;
}

function itemNumbers(count: number): Uint32Array {
  const numbers = new Uint32Array(count);
  for (let item = 0; item < count; item++) numbers[item] = item;
  return numbers;
}

/** Returns how many of the keys have ended before the run's depth. */
function loadWords({ order, words }: Table, column: KeyColumn, { from, to, depth }: Run): number {
  const { rows, offset, length, pad, descending } = column;
  const { buffers, bufferIndexes, starts, ends, translation } = rows;
  const flip = descending ? -1 : 0;
  let ended = 0;
  for (let place = from; place < to; place++) {
    const item = order[place];
    const view = buffers[bufferIndexes[item]];
    const start = starts[item] + offset + depth;
    const end = Math.min(ends[item], starts[item] + offset + length);
    let word = 0;
    if (start + WORD_BYTES <= end) {
      word = translation ? translateWord(view.getInt32(start), translation) : view.getInt32(start);
    } else {
      for (let at = start; at < start + WORD_BYTES; at++)
        word = (word << 8) | (at < end ? keyByte(view, at, translation) : pad);
      if (start >= end) ended++;
    }
    words[place] = word ^ flip;
  }
  return ended;
}

function loadOrderAgainstPad({ order, words }: Table, column: KeyColumn, { from, to, depth }: Run): void {
  const { rows, offset, length, pad, descending } = column;
  for (let place = from; place < to; place++) {
    const item = order[place];
    const view = rows.buffers[rows.bufferIndexes[item]];
    const end = Math.min(rows.ends[item], rows.starts[item] + offset + length);
    let at = rows.starts[item] + offset + depth;
    while (at < end && keyByte(view, at, rows.translation) === pad) at++;
    const word = at < end ? ONLY_PAD + Math.sign(keyByte(view, at, rows.translation) - pad) : ONLY_PAD;
    words[place] = descending ? ~word : word;
  }
}

function keyByte(view: DataView, at: number, translation: Translation | undefined): number {
  return translation ? translation[view.getUint8(at)] & 0xff : view.getUint8(at);
}

/** Queues each stretch of equal words to go on as the run does, or with the next key if its word is `finished`. */
function pushTies(runs: Run[], words: Uint32Array, { from, to, key, depth }: Run, finished: number): void {
  for (let start = firstTie(words, from, to), end = start; start < to; start = firstTie(words, end, to)) {
    for (end = start + 2; end < to && words[end] === words[start]; ) end++;
    if (words[start] === finished) runs.push({ from: start, to: end, key: key + 1, depth: 0 });
    else runs.push({ from: start, to: end, key, depth });
  }
}

/** The first place from `from` whose word equals the next one, or `to`. */
function firstTie(words: Uint32Array, from: number, to: number): number {
  let place = from;
  while (place + 1 < to && words[place] !== words[place + 1]) place++;
  return place + 1 < to ? place : to;
}

/** False if the words are all the same. */
function sortByWords(table: Table, spare: Table, run: Run): boolean {
  const bits = differingBits(table.words, run);
  if (bits === 0) return false;
  if (run.to - run.from <= INSERTION_SORT_ITEMS) insertionSort(table, run);
  else radixSort(table, spare, run, bits);
  return true;
}

function differingBits(words: Uint32Array, { from, to }: Run): number {
  let bits = 0;
  for (let place = from + 1; place < to; place++) bits |= words[place] ^ words[from];
  return bits;
}

function insertionSort({ order, words }: Table, { from, to }: Run): void {
  for (let next = from + 1; next < to; next++) {
    const word = words[next];
    const item = order[next];
    let place = next;
    for (; place > from && words[place - 1] > word; place--) {
      words[place] = words[place - 1];
      order[place] = order[place - 1];
    }
    words[place] = word;
    order[place] = item;
  }
}

/** One stable pass for each digit in which the words differ, the lowest first. */
function radixSort(table: Table, spare: Table, run: Run, differing: number): void {
  const digitBits = run.to - run.from < WIDE_DIGIT_ITEMS ? 8 : 16;
  const buckets = digitBits === 8 ? byteBuckets : new Uint32Array(1 << digitBits);
  let [source, target] = [table, spare];
  for (let shift = 0; shift < 32; shift += digitBits) {
    if (((differing >>> shift) & (buckets.length - 1)) === 0) continue;
    countDigits(source.words, run, shift, buckets);
    toStarts(buckets, run.from);
    distribute(source, target, run, shift, buckets);
    [source, target] = [target, source];
  }
  if (source === table) return;
  table.order.set(source.order.subarray(run.from, run.to), run.from);
  table.words.set(source.words.subarray(run.from, run.to), run.from);
}

function countDigits(words: Uint32Array, { from, to }: Run, shift: number, buckets: Uint32Array): void {
  const mask = buckets.fill(0).length - 1;
  for (let place = from; place < to; place++) buckets[(words[place] >>> shift) & mask]++;
}

function toStarts(counts: Uint32Array, first: number): void {
  for (let digit = 0, start = first; digit < counts.length; digit++) {
    const count = counts[digit];
    counts[digit] = start;
    start += count;
  }
}

function distribute(
  { order, words }: Table,
  target: Table,
  { from, to }: Run,
  shift: number,
  starts: Uint32Array,
): void {
  const { order: newOrder, words: newWords } = target;
  const mask = starts.length - 1;
  for (let place = from; place < to; place++) {
    const word = words[place];
    const next = starts[(word >>> shift) & mask]++;
    newWords[next] = word;
    newOrder[next] = order[place];
  }
}
