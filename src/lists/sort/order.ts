// Parses a sort order, such as `1,10,A COST,D`.
import { FLOAT_LENGTHS } from "../../bytes/hex-float.ts";
import { quote } from "../../errors.ts";
import type { Image } from "../../images/image.ts";
import type { ImageItem } from "../../images/item.ts";
import { LIMITS } from "../../limits.ts";
import { fault } from "../faults.ts";
import { type Field, type FieldFormat, imageField } from "./fields.ts";

export interface SortKey extends Field {
  readonly descending: boolean;
  /** Whether the field starts with a two-digit year. */
  readonly windowed: boolean;
}

const FORMATS = ["CH", "FI", "FL", "PD", "ZD"] as const;
const MAX_COLUMN = 2 ** 31 - 1;
const MAX_LENGTHS = { CH: MAX_COLUMN, FI: 4, FL: 16, PD: 16, ZD: 16 };
const MAX_CACHED = { orders: 100, length: 100 };

/** A service sends the same few orders many times, and reading one costs more than sorting a short list does. */
const cachedOrders = new Map<string, readonly SortKey[]>();

/** Reads keys such as `1,10,A 18,4,FI,D COST,D`, in any case. Names are those of the list's image. */
export function parseSortOrder(order: string, image: Image | undefined): readonly SortKey[] {
  if (image || order.length > MAX_CACHED.length) return parseKeys(order, image);
  const cached = cachedOrders.get(order);
  if (cached) return cached;
  const keys = parseKeys(order, undefined);
  if (cachedOrders.size >= MAX_CACHED.orders) cachedOrders.clear();
  cachedOrders.set(order, keys);
  return keys;
}

function parseKeys(order: string, image: Image | undefined): SortKey[] {
  const { allowed } = LIMITS.sortKeys;
  const terms = order.trim().split(/\s+/, allowed + 1);
  if (terms.length > allowed) throw fault("complex-sort-order", `The sort order has more than ${allowed} keys.`);
  return terms.map((term, index) => {
    const key = parseKey(term, image);
    if (typeof key === "string") throw fault("bad-sort-order", `Sort key ${index + 1}, ${quote(term)}: ${key}`);
    return key;
  });
}

/** The key, or what is wrong with it. */
function parseKey(term: string, image: Image | undefined): SortKey | string {
  const parts = term.toUpperCase().split(",", 5);
  const direction = parts.pop() ?? "";
  if (parts.length === 0 || parts.length > 3 || !/^[AD]C?$/.test(direction)) {
    return "Write start,length,A or start,length,format,A or item,A, with D to descend, and a blank between keys.";
  }
  const field = /^\d+$/.test(parts[0]) ? columnField(parts, term) : namedField(parts, image);
  if (typeof field === "string") return field;
  const windowed = direction.endsWith("C");
  if (windowed && (field.length < 2 || (field.format !== "CH" && field.format !== "ZD"))) {
    return "The C suffix needs a character or zoned key that starts with a two-digit year.";
  }
  const { name, offset, length, format } = field;
  return { name, offset, length, format, descending: direction.startsWith("D"), windowed };
}

function columnField([start, length = "", format = "CH"]: readonly string[], term: string): Field | string {
  if (Number(start) < 1 || Number(start) > MAX_COLUMN) return `The start column must be from 1 to ${MAX_COLUMN}.`;
  if (!/^\d+$/.test(length)) return "A length must follow the start column.";
  return formatted(`sort key ${quote(term)}`, Number(start) - 1, Number(length), format);
}

/** An item stands for a start and a length, and for the format too unless one follows it. */
function namedField([name, format, extra]: readonly string[], image: Image | undefined): Field | string {
  if (!image) return "It does not start with a column number, and no image is bound to the list.";
  const item = boundItem(image, name);
  if (!item) return `Image ${image.name} has no such item.`;
  if (!image.isFixed(item)) return "The item follows an array with DEPENDING ON, and so has no fixed column.";
  if (extra !== undefined) return "An item takes the place of both the start and the length.";
  return format === undefined ? imageField(item) : formatted(item.fullName, item.offset, item.length, format);
}

function boundItem(image: Image, reference: string): ImageItem | undefined {
  const name = reference.replace(/^%/, "");
  const prefix = `${image.name}:`;
  return image.item(name.startsWith(prefix) ? name.slice(prefix.length) : name);
}

function formatted(name: string, offset: number, length: number, formatName: string): Field | string {
  const format: FieldFormat | undefined = FORMATS.find((known) => known === formatName);
  if (!format) return `The format must be one of ${FORMATS.join(", ")}.`;
  if (format === "FL" && !FLOAT_LENGTHS.includes(length)) return "The length of an FL key is 4, 8 or 16.";
  if (length < 1 || length > MAX_LENGTHS[format]) {
    return `The length of a ${format} key is from 1 to ${MAX_LENGTHS[format]}.`;
  }
  return { name, offset, length, format };
}
