import { ZaplistError } from "./errors.ts";

const KiB = 1024;
const MiB = 1024 * KiB;
const GiB = 1024 * MiB;

interface Limit {
  readonly allowed: number;
  /** What is counted, as it reads after "Too many". */
  readonly of: string;
}

/** Every limit of the service. They are sized for a deployed isolate: 128 MB for all its requests. */
export const LIMITS = {
  uploadBytes: { allowed: 40 * MiB, of: "bytes in an upload" },
  uploadParts: { allowed: 1_000, of: "parts in an upload" },
  bodyBytes: { allowed: 20 * MiB, of: "bytes in a request body" },
  jsonValues: { allowed: 1_200_000, of: "names and values in JSON, outside its lists" },
  jsonObjects: { allowed: 250_000, of: "objects and arrays in JSON, outside its lists" },
  jsonMembers: { allowed: 50_000, of: "members of one object in JSON" },
  jsonDepth: { allowed: 32, of: "levels of nesting in JSON" },

  deckBytes: { allowed: 24 * MiB, of: "bytes in a deck" },
  deckCards: { allowed: 400_000, of: "cards in a deck" },
  jobSteps: { allowed: 10_000, of: "steps in the jobs of a deck, with their procedures expanded" },
  zapDataBytes: { allowed: 2_000_000, of: "bytes of VER and REP data in one run" },
  zappedBytes: { allowed: 500_000, of: "different bytes verified or replaced in one run" },
  csects: { allowed: 200_000, of: "CSECTs to inspect or compare" },
  csectBytes: { allowed: 512 * MiB, of: "bytes of CSECTs to inspect or compare" },
  dumpBytes: { allowed: 2 * MiB, of: "bytes dumped in one run" },
  containerDepth: { allowed: 8, of: "containers inside one another" },
  containerParts: { allowed: 20_000, of: "parts in the containers of one request" },
  filePieces: { allowed: 2_000_000, of: "records and segments in one file" },
  containerBytes: { allowed: 88 * MiB, of: "bytes of uploads, unpacked parts and rewritten files in one request" },
  previewBytes: { allowed: 64 * MiB, of: "bytes unpacked to tell what the parts of containers are" },
  binderIndexBytes: { allowed: 8 * MiB, of: "bytes in a program object's unpacked index" },
  expansions: { allowed: 500, of: "EXPAND statements carried out in one run" },
  expandedBytes: { allowed: 16 * MiB, of: "bytes added by EXPAND in one run" },

  listItems: { allowed: 1_000_000, of: "items in a list held in memory" },
  itemBytes: { allowed: 1 * MiB, of: "bytes in an item" },
  workingBytes: { allowed: 48 * MiB, of: "bytes of lists, strings and output held by one request" },
  workBytes: { allowed: 2 * GiB, of: "bytes of list items read and written in one request" },
  programSteps: { allowed: 20_000, of: "steps in a program" },
  programLists: { allowed: 50_000, of: "lists in a program" },
  arrayElements: { allowed: 100_000, of: "array elements in a program" },
  outputBytes: { allowed: 24 * MiB, of: "bytes of results and printed output" },
  sortKeys: { allowed: 64, of: "keys in a sort order" },
  sortKeyBytes: { allowed: 32 * MiB, of: "bytes of sort keys" },

  soulSourceBytes: { allowed: 2 * MiB, of: "bytes of SOUL source" },
  soulTokens: { allowed: 300_000, of: "words and symbols in SOUL source" },
  soulNesting: { allowed: 500, of: "levels of nested blocks or operators in SOUL" },
  soulParentheses: { allowed: 100, of: "levels of parentheses in a SOUL expression" },
  soulSteps: { allowed: 200_000_000, of: "steps of SOUL executed in one request" },
  soulCallDepth: { allowed: 1_000, of: "nested subroutine calls" },
  soulStringBytes: { allowed: 8 * MiB, of: "bytes in a Longstring" },
  soulVars: { allowed: 10_000, of: "values in vars" },

  imageTextBytes: { allowed: 256 * KiB, of: "bytes of image text" },
  imageBytes: { allowed: 32_767, of: "bytes in an image" },
  imageStorageBytes: { allowed: 1 * MiB, of: "bytes in all the images and items of one text" },

  patternBytes: { allowed: 6_124, of: "bytes in a regex" },
  patternDepth: { allowed: 100, of: "nested groups in a regex" },
  patternStates: { allowed: 20_000, of: "states in a regex with its repeat counts written out" },
  regexSteps: { allowed: 1_000_000_000, of: "regex steps in one request" },

  nameBytes: { allowed: 255, of: "bytes in the name of a list, session, tenant or user" },
  namespaceBytes: { allowed: 1 * GiB, of: "bytes stored in a namespace" },
  namespaceLists: { allowed: 100_000, of: "lists in a namespace" },
  databaseBytes: {
    allowed: 8 * GiB,
    of: "bytes in a namespace's database, with the replies kept for idempotency keys",
  },
  tenantSessions: { allowed: 10_000, of: "sessions of a tenant" },
  namespaceWaiters: { allowed: 1_000, of: "requests that wait for the lists of a namespace" },
  waitSeconds: { allowed: 30, of: "seconds that a request waits for a list" },
  keptReplyBytes: { allowed: 64 * MiB, of: "bytes of large replies that a namespace keeps for idempotency keys" },
  sharedProgramBytes: { allowed: 8 * MiB, of: "bytes of session lists in a program that also uses global lists" },
  sharedProgramRuns: {
    allowed: 50,
    of: "runs of a program that uses global lists and computes names of session lists",
  },

  commandBytes: { allowed: 64 * KiB, of: "bytes of commands" },
  commandOutputBytes: { allowed: 8 * MiB, of: "bytes of output from commands" },
  messageBytes: { allowed: 4 * KiB, of: "bytes in a message" },
  programMessages: { allowed: 20_000, of: "messages that one program stores" },
  programMessageBytes: { allowed: 2 * MiB, of: "bytes of messages that one program stores" },
  controlledMessages: { allowed: 10_000, of: "messages with MSGCTL settings" },
  pageEntries: { allowed: 1_000, of: "entries asked for in one page" },
} as const satisfies Record<string, Limit>;

/** A tenant's requests are counted over this time. How many it may make is set where the service is deployed. */
export const RATE_PERIOD_SECONDS = 10;

export type LimitName = keyof typeof LIMITS;

export function limitExceeded(limit: LimitName, actual: number, allowed: number = LIMITS[limit].allowed): ZaplistError {
  const detail = `Too many ${LIMITS[limit].of}: ${actual}, where ${allowed} are allowed.`;
  return new ZaplistError("limit-exceeded", detail, { limit, actual, allowed });
}

/** Refuses `actual` if it is past the limit. Call this before allocating. A hot loop gives `allowed`, to spare the look-up. */
export function checkLimit(limit: LimitName, actual: number, allowed: number = LIMITS[limit].allowed): void {
  if (actual > allowed) throw limitExceeded(limit, actual, allowed);
}
