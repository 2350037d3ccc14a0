// An IEBCOPY unload: two header records, then the directory and members of a PDS or PDSE as they lay on disk.
// IBM: z/OS DFSMSdfp Utilities, "Unload partitioned data set format".
//
//   COPYR1            52 or 56 bytes: 0+1 flags, 1+3 X'CA6D0F', 6+2 block size, 8+2 record length, 10+1 record format,
//                     26+2 tracks per cylinder, 28+2 track length, 49+3 TTR of the last block (in 56 bytes)
//   COPYR2            276 bytes: the extents (disk.ts)
//   Block             0+1 flags, 1+1 extent, 4+2 cylinder, 6+2 head, 8+1 record, 9+1 key length, 10+2 data length,
//                     then the key and the data. A block without data ends a member.
//   Directory block   a key of 8 bytes, then 0+2 bytes in use, and the entries
//   Entry             0+8 name, 8+3 TTR (relative track and record), 11+1 flags, then the user data
//
// A PDSE has no disk addresses. Each block has its member's TTR at 6+3, and its flags tell data from attributes.
import type { CodePage } from "../../bytes/codepage.ts";
import { isPadding } from "../../bytes/framing.ts";
import type { Reader, Span } from "../../bytes/reader.ts";
import { checkLimit } from "../../limits.ts";
import { NAME_BYTES, readName } from "../../modules/model.ts";
import { COPYR2_BYTES, Disk } from "./disk.ts";

export const BLOCK_HEADER_BYTES = 12;
export const ENTRY_BYTES = 12;
const PDSE_FLAG = 0x01;
const COPYR1_LENGTHS = [56, 52];
/** The end of a directory block's header: a key of 8 bytes and 256 of data. */
const DIRECTORY_LENGTHS = [0x08, 0x01, 0x00];
const DIRECTORY_BYTES = 256;
const END_OF_DIRECTORY = new Array<number>(NAME_BYTES).fill(0xff);
const ENTRY_FLAGS = { ALIAS: 0x80, TTR_COUNT: 0x60, HALFWORDS: 0x1f } as const;
/** Marks the advance copy of an overlay's note list, which comes again in its proper place. */
const NOTE_LIST_FLAG = 0x80;
/** In a PDSE, marks what is not a member's data: the directory, and the attributes of a member or of the library. */
const PDSE_NOT_DATA_FLAGS = 0x0e;

export interface DirectoryEntry {
  readonly name: string;
  readonly at: number;
  readonly ttr: number;
  readonly isAlias: boolean;
  readonly userData: Span;
  /** How many TTRs start the user data, each in 4 bytes. */
  readonly userTtrs: number;
}

/** A block's data, and where its header is. */
export interface Block extends Span {
  readonly headerAt: number;
}

export interface MemberData {
  readonly blocks: readonly Block[];
  /** Where the empty block that ends the member is. */
  readonly endAt: number;
}

export interface UnloadLayout {
  readonly data: Reader;
  readonly copyr1: Reader;
  /** Undefined for a PDSE. */
  readonly disk: Disk | undefined;
  readonly entries: readonly DirectoryEntry[];
  readonly directoryEnd: number;
  /** By TTR. Members need not come in directory order. */
  readonly members: ReadonlyMap<number, MemberData>;
  /** Where the last block ends. Only padding follows. */
  readonly end: number;
}

export function readLayout(data: Reader, codePage: CodePage): UnloadLayout {
  const copyr1Bytes = COPYR1_LENGTHS.find((length) => data.has(length + COPYR2_BYTES + 9, DIRECTORY_LENGTHS));
  if (!copyr1Bytes) throw data.damage(0, "no directory follows the two header records");
  const copyr1 = data.slice(0, copyr1Bytes, "COPYR1 record");
  const isPdse = (copyr1.uint(0, 1, "flags") & PDSE_FLAG) !== 0;
  const disk = isPdse ? undefined : new Disk(copyr1, data.slice(copyr1Bytes, COPYR2_BYTES, "COPYR2 record"));
  const { entries, directoryEnd } = readDirectory(data, copyr1Bytes + COPYR2_BYTES, codePage);
  const { found, end } = readMembers(data, directoryEnd, isPdse);
  const members = new Map<number, MemberData>();
  for (const member of found) {
    const header = data.slice(member.blocks[0]?.headerAt ?? member.endAt, BLOCK_HEADER_BYTES, "block header");
    const ttr = disk ? disk.ttrOf(header) : header.uint(6, 3, "TTR");
    if (ttr !== undefined && !members.get(ttr)?.blocks.length) members.set(ttr, member);
  }
  const lastTtr = [...members.keys()].reduce((a, b) => Math.max(a, b), 0);
  const missing = entries.find(({ ttr }) => ttr > lastTtr);
  if (missing) throw data.damage(data.length, `the data ends before member ${missing.name}`);
  return { data, copyr1, disk, entries, directoryEnd, members, end };
}

function readDirectory(
  data: Reader,
  start: number,
  codePage: CodePage,
): { entries: DirectoryEntry[]; directoryEnd: number } {
  const entries: DirectoryEntry[] = [];
  let at = start;
  let ended = false;
  for (; data.has(at + 9, DIRECTORY_LENGTHS); at += BLOCK_HEADER_BYTES + NAME_BYTES + DIRECTORY_BYTES) {
    const blockAt = at + BLOCK_HEADER_BYTES + NAME_BYTES;
    const block = data.slice(blockAt, DIRECTORY_BYTES, "directory block");
    const used = block.uint(0, 2, "directory block");
    for (let entry = 2; entry < used && !ended; ) {
      ended = block.has(entry, END_OF_DIRECTORY);
      if (ended) break;
      const flags = block.uint(entry + 11, 1, "directory entry");
      const userBytes = 2 * (flags & ENTRY_FLAGS.HALFWORDS);
      entries.push({
        name: readName(block, entry, codePage),
        at: blockAt + entry,
        ttr: block.uint(entry + 8, 3, "directory entry"),
        isAlias: (flags & ENTRY_FLAGS.ALIAS) !== 0,
        userData: { at: blockAt + entry + ENTRY_BYTES, length: userBytes },
        userTtrs: (flags & ENTRY_FLAGS.TTR_COUNT) >> 5,
      });
      entry += ENTRY_BYTES + userBytes;
    }
  }
  const hasEndBlock = data.slice(at, BLOCK_HEADER_BYTES, "end of the directory").has(9, [0, 0, 0]);
  return { entries, directoryEnd: hasEndBlock ? at + BLOCK_HEADER_BYTES : at };
}

function readMembers(data: Reader, start: number, isPdse: boolean): { found: MemberData[]; end: number } {
  const found: MemberData[] = [];
  let blocks: Block[] = [];
  let at = start;
  for (let count = 1; blocks.length > 0 || !isPadding(data, at); count++) {
    checkLimit("filePieces", count);
    const headerAt = at;
    data.require(headerAt, BLOCK_HEADER_BYTES, "block header");
    const flags = data.uint(headerAt, 1, "flags");
    const length = data.uint(headerAt + 10, 2, "data length");
    const dataAt = headerAt + BLOCK_HEADER_BYTES + data.uint(headerAt + 9, 1, "key length");
    data.require(dataAt, length, "block");
    at = dataAt + length;
    if (isPdse ? flags & PDSE_NOT_DATA_FLAGS : length > 0 && flags & NOTE_LIST_FLAG) continue;
    if (length > 0) blocks.push({ headerAt, at: dataAt, length });
    else {
      found.push({ blocks, endAt: headerAt });
      blocks = [];
    }
  }
  return { found, end: at };
}
