import { z } from "@hono/zod-openapi";
import { CODE_PAGE_NAMES, findCodePageName } from "../../src/bytes/codepage.ts";
import { numberText } from "../../src/bytes/decimal.ts";
import { isJsonItems, type JsonItems } from "../../src/lists/codec/json-items.ts";
import { VIEWS } from "../../src/lists/codec/view.ts";

/** For OpenAPI alone. The engine checks items as it encodes them, and so saves a pass over a long list. */
export const Item = z
  .union([
    z.string(),
    z.strictObject({ hex: z.string() }),
    z.strictObject({ record: z.record(z.string(), z.unknown()) }),
  ])
  .describe("Bytes: a string in the request's code page, hexadecimal digits, or a record of the list's image.")
  .openapi("Item");

export const ITEM = { $ref: "#/components/schemas/Item" } as const;
export const ITEMS = { type: "array", items: ITEM } as const;
export const STRINGS = { type: "array", items: { type: "string" } } as const;

const items = z.custom<readonly unknown[] | JsonItems>(
  (list) => Array.isArray(list) || isJsonItems(list),
  "Expected an array",
);

/** Unlike z.array, this stops at the first fault: a report on each of a million elements would not fit in memory. */
export function everyIs(test: (element: unknown) => boolean): (value: unknown) => boolean {
  return (value) => Array.isArray(value) && value.every(test);
}

export function isString(value: unknown): boolean {
  return typeof value === "string";
}

type Field = readonly [name: string, value: string | number];

function isField(pair: unknown): boolean {
  return (
    Array.isArray(pair) && pair.length === 2 && isString(pair[0]) && (isString(pair[1]) || typeof pair[1] === "number")
  );
}

/** A query has only strings. */
const wholeNumber = z.preprocess((value) => (typeof value === "string" ? Number(value) : value), z.int().min(1));

/** People write 37, "IBM-1047" and "UTF-8" too. */
function codePageName(value: unknown): unknown {
  return typeof value === "string" || typeof value === "number" ? (findCodePageName(String(value)) ?? value) : value;
}

export const SETTINGS = {
  codepage: z
    .preprocess(codePageName, z.enum(CODE_PAGE_NAMES))
    .optional()
    .describe("The code page of strings. Default 1047."),
  image: z.string().optional().describe("SOUL text of one image or several."),
  view: z.enum(VIEWS).optional().describe("The form of items in the reply. Default text."),
  record: z
    .custom<readonly Field[]>(everyIs(isField), "Expected pairs of a field name and a value")
    .transform((fields) =>
      fields.map(([name, value]) => [name, typeof value === "string" ? value : numberText(value)] as const),
    )
    .openapi({ type: "array", items: STRINGS })
    .optional()
    .describe("The current record, as pairs of field name and value, in order."),
  blankNumbers: z
    // JSON's own null is surely meant as the word.
    .preprocess((value) => (value === null ? "null" : value), z.enum(["null", "error"]))
    .optional()
    .describe("What a packed or zoned item of all blanks or all X'00' is: null, or an error. Default: error."),
};

/** A data set's RECFM may end in A or M, for printer controls, which stay part of each record. S is for spanned. */
function recordFormat(value: unknown): unknown {
  return typeof value === "string" ? value.toUpperCase().replace(/(?<=^[FV]B?)S?[AM]?$/, "") : value;
}

/** The fields that describe a list which is the whole of a body. */
export const FORM_FIELDS = {
  lrecl: wholeNumber
    .optional()
    .describe("The length of fixed records, or the most that a variable one takes with its RDW."),
  recfm: z
    .preprocess(recordFormat, z.enum(["F", "FB", "V", "VB"]))
    .optional()
    .describe("V for variable records with RDWs, and VB for such records in blocks with BDWs."),
  form: z.enum(["lines"]).optional().describe("Takes each line of the body as an item, whatever the body looks like."),
};

export const FormFields = z.object(FORM_FIELDS);
export type FormFields = z.infer<typeof FormFields>;

/** The fields of a method call, other than the method's own parameters. */
export const CALL_FIELDS = {
  ...SETTINGS,
  list: items.optional(),
  status: z.union([z.boolean(), z.stringbool()]).optional(),
  ...FORM_FIELDS,
};
