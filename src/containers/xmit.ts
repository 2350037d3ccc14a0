// A TSO XMIT (NETDATA) file: control records and one or more data sets, cut into segments of up to 255 bytes.
// IBM: z/OS TSO/E Customization, "Format of transmitted data".
//
//   Segment          0+1 length, which counts these two bytes; 1+1 flags; then a piece of a record
//   Records          INMR01, every INMR02, then for each data set INMR03 and its data records, and last INMR06
//   Control record   0+6 name; in an INMR02, 6+4 the number of its data set; then text units
//   Text unit        0+2 key; 2+2 number of values; then each value behind a length of 2 bytes

import { CARD_BYTES } from "../bytes/card-file.ts";
import { codePageNamed } from "../bytes/codepage.ts";
import { END_OF_FILE_MARK, sliceRecords, withoutEndMark } from "../bytes/framing.ts";
import { Reader, type SpanRun } from "../bytes/reader.ts";
import { checkLimit } from "../limits.ts";
import type { ContainerBudget } from "./budget.ts";
import type { Content, Contents, FileFormat, OpenContext, Part, Source } from "./model.ts";
import { BLANK, blockingOf, toRecords, totalLength, writeBigEndian } from "./records.ts";

const SEGMENT_HEADER_BYTES = 2;
const MAX_SEGMENT_BYTES = 255;
const MAX_SEGMENT_DATA_BYTES = MAX_SEGMENT_BYTES - SEGMENT_HEADER_BYTES;
const SEGMENT = { FIRST: 0x80, LAST: 0x40, CONTROL: 0x20 } as const;
const HEADER = codePageNamed().encode("INMR01");
const DESCRIPTION = codePageNamed().encode("INMR02");
const DATA_FOLLOWS = codePageNamed().encode("INMR03");
const TRAILER = codePageNamed().encode("INMR06");
/** The text unit INMSIZE, from which RECEIVE works out how much space to allocate. */
const SIZE_KEY = 0x102c;

export const xmit: FileFormat = {
  name: "xmit",
  title: "XMIT file",
  recognises: (data) => data.has(SEGMENT_HEADER_BYTES, HEADER),
  open: openXmit,
};

function openXmit({ data }: Source, { budget, detect }: OpenContext): Contents {
  const dataSets = dataSegments(data, readSegments(data)).map((runs) => {
    budget.addParts(1);
    return data.gatherRuns(runs, MAX_SEGMENT_BYTES);
  });
  // A message is a data set like any other, so the one that the XMIT stands for is told by its content.
  const main = dataSets.findIndex((dataSet) => detect(dataSet) !== undefined);
  const parts = dataSets.map((dataSet, n): Part => {
    const records = (): Reader[] => dataRecords(readRecords(data).records, n + 1);
    const open = (): Source => ({ data: dataSet, records, isDataSet: true });
    return { name: n === main ? undefined : `${n + 1}`, isPacked: false, open };
  });
  const rebuild: Contents["rebuild"] = (changes) =>
    rebuildXmit(
      data,
      parts.map((part) => changes.parts.get(part)),
      changes.budget,
    );
  return { members: [], parts, rebuild };
}

/** The data of a segment, or of `count` full ones in a row. Such runs are nearly all of a large file. */
interface Segments extends SpanRun {
  readonly flags: number;
}

/** The segments up to the first of the trailer. */
function readSegments(data: Reader): Segments[] {
  const all: Segments[] = [];
  let inRecord = false;
  for (let at = 0; ; ) {
    if (at >= data.length) throw data.damage(at, "the file ends before its INMR06 trailer");
    const header = data.uint(at, SEGMENT_HEADER_BYTES, "segment header");
    const length = header >> 8;
    const flags = header & 0xff;
    const opens = (flags & SEGMENT.FIRST) !== 0;
    if (length < SEGMENT_HEADER_BYTES || opens === inRecord) throw data.damage(at, "the chain of segments is broken");
    data.require(at, length, "segment");
    const count = length === MAX_SEGMENT_BYTES && flags === 0 ? data.repeats(at, header, length) : 1;
    all.push({ at: at + SEGMENT_HEADER_BYTES, length: length - SEGMENT_HEADER_BYTES, count, flags });
    checkLimit("filePieces", all.length);
    if (opens && flags & SEGMENT.CONTROL && data.has(at + SEGMENT_HEADER_BYTES, TRAILER)) return all;
    inRecord = !(flags & SEGMENT.LAST);
    at += count * length;
  }
}

/** The segments of each data set. */
function dataSegments(data: Reader, all: readonly Segments[]): Segments[][] {
  const dataSets: Segments[][] = [];
  let current: Segments[] = [];
  for (let n = 0; n < all.length; n++) {
    const { at, flags } = all[n];
    if (!(flags & SEGMENT.CONTROL)) current.push(all[n]);
    else if (flags & SEGMENT.FIRST && data.has(at, DATA_FOLLOWS)) {
      current = [];
      dataSets.push(current);
    }
  }
  return dataSets;
}

interface XmitRecord {
  readonly data: Reader;
  /** Its segments' flags, without FIRST and LAST. */
  readonly flags: number;
  /** The number of the last data set that began at or before it, from 1. */
  readonly dataSet: number;
}

function readRecords(data: Reader): { records: XmitRecord[]; end: number } {
  const all = readSegments(data);
  const [lengths, recordFlags]: number[][] = [[], []];
  for (const { length, flags, count } of all) {
    if (flags & SEGMENT.FIRST) recordFlags.push(flags & ~(SEGMENT.FIRST | SEGMENT.LAST));
    lengths[recordFlags.length - 1] = (lengths[recordFlags.length - 1] ?? 0) + count * length;
  }
  let dataSet = 0;
  const records = sliceRecords(data.gatherRuns(all, MAX_SEGMENT_BYTES), lengths).map((record, n) => {
    if (recordFlags[n] & SEGMENT.CONTROL && record.has(0, DATA_FOLLOWS)) dataSet++;
    return { data: record, flags: recordFlags[n], dataSet };
  });
  const { at, length } = all[all.length - 1];
  return { records, end: at + length };
}

function dataRecords(records: readonly XmitRecord[], number: number): Reader[] {
  return records
    .filter(({ flags, dataSet }) => dataSet === number && !(flags & SEGMENT.CONTROL))
    .map(({ data }) => data);
}

/** `contents` has an entry for each data set, which is undefined where it stays. */
function rebuildXmit(data: Reader, contents: readonly (Content | undefined)[], budget: ContainerBudget): Uint8Array {
  const { records, end } = readRecords(data);
  const replacements = contents.map((content, n) => {
    if (!content) return undefined;
    const old = dataRecords(records, n + 1);
    const replaced = toRecords(content, blockingOf(old));
    return { records: replaced, growth: totalLength(replaced) - totalLength(old) };
  });
  const written = records.flatMap((record): XmitRecord[] => {
    if (!(record.flags & SEGMENT.CONTROL)) return replacements[record.dataSet - 1] ? [] : [record];
    const isDescription = record.data.has(0, DESCRIPTION);
    if (!isDescription && !record.data.has(0, DATA_FOLLOWS)) return [record];
    const number = isDescription && record.data.length >= 10 ? record.data.uint(6, 4, "number") : record.dataSet;
    const replacement = replacements[number - 1];
    if (!replacement) return [record];
    const resized = { ...record, data: withGrownSize(record.data, isDescription ? 10 : 6, replacement.growth) };
    return isDescription ? [resized] : [resized, ...replacement.records.map((data) => ({ ...record, data, flags: 0 }))];
  });
  return writeSegments(written, data, end, budget);
}

function withGrownSize(record: Reader, unitsAt: number, growth: number): Reader {
  const bytes = record.peek(0, record.length);
  for (let at = unitsAt; at + 4 <= record.length; ) {
    const key = record.uint(at, 2, "text unit");
    let values = record.uint(at + 2, 2, "text unit");
    for (at += 4; values > 0 && at + 2 <= record.length; values--) {
      const size = record.uint(at, 2, "text unit");
      if (key === SIZE_KEY && growth > 0 && size <= 8) {
        const grown = record.uint(at + 2, size, "text unit") + growth;
        writeBigEndian(bytes, at + 2, size, Math.min(grown, 256 ** size - 1));
      }
      at += 2 + size;
    }
  }
  return Reader.of(bytes);
}

/** Ends the file as the old one ended: with its filler up to a whole card, and its ^Z. */
function writeSegments(
  records: readonly XmitRecord[],
  old: Reader,
  oldEnd: number,
  budget: ContainerBudget,
): Uint8Array {
  const segmentCount = ({ length }: Reader): number => Math.max(1, Math.ceil(length / MAX_SEGMENT_DATA_BYTES));
  const end = records.reduce((sum, { data }) => sum + data.length + SEGMENT_HEADER_BYTES * segmentCount(data), 0);
  const unmarked = withoutEndMark(old);
  const cardsEnd = Math.ceil(end / CARD_BYTES) * CARD_BYTES;
  const bytes = budget.allocate(cardsEnd + old.length - unmarked.length);
  let at = 0;
  for (const { data, flags } of records) {
    for (let n = 0, count = segmentCount(data); n < count; n++) {
      const length = Math.min(MAX_SEGMENT_DATA_BYTES, data.length - n * MAX_SEGMENT_DATA_BYTES);
      bytes[at] = SEGMENT_HEADER_BYTES + length;
      bytes[at + 1] = flags | (n === 0 ? SEGMENT.FIRST : 0) | (n === count - 1 ? SEGMENT.LAST : 0);
      data.copy(n * MAX_SEGMENT_DATA_BYTES, length, bytes, at + SEGMENT_HEADER_BYTES);
      at += SEGMENT_HEADER_BYTES + length;
    }
  }
  return bytes.fill(unmarked.peek(oldEnd, 1)[0] ?? BLANK, end, cardsEnd).fill(END_OF_FILE_MARK, cardsEnd);
}
