// A shortcut for the most usual long call: Sort or SortNew of plain ASCII by character keys. It gives the reply that
// the method gives, without ever building the list. Whatever is unusual or wrong is left to the method.
import { consume } from "../bytes/arrays.ts";
import { attempt, ZaplistError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { plainTextOf, writeInOrder } from "../lists/codec/plain-text.ts";
import { longestSpan } from "../lists/codec/spans.ts";
import { parseSortOrder } from "../lists/sort/order.ts";
import { orderOfSpans } from "../lists/sort/sort.ts";
import type { Context } from "../runtime/context.ts";
import type { MethodCall, MethodReply } from "./call.ts";
import { countSort } from "./sort.ts";

const REPLY_FIELDS = new Map([
  ["Sort", "list"],
  ["SortNew", "result"],
]);

/** Below this size the method is as fast, and its reply need not be streamed. */
const MIN_BODY_BYTES = 256 * 1024;

export function sortPlainText(
  { method, list, args, status, view, form }: MethodCall,
  context: Context,
): MethodReply | undefined {
  if (!list || ("json" in list ? list.json.length : "utf8" in list ? list.utf8.length : 0) < MIN_BODY_BYTES)
    return undefined;
  const field = REPLY_FIELDS.get(method);
  const { sortOrder } = args;
  if (!field || status || typeof sortOrder !== "string" || Object.keys(args).length > 1) return undefined;
  const keys = attempt(() => parseSortOrder(sortOrder, context.images.first));
  if (keys instanceof ZaplistError || keys.some(({ format, windowed }) => format !== "CH" || windowed))
    return undefined;
  const plain = plainTextOf(list, form ?? view ?? "text");
  if (!plain || longestSpan(plain.spans) > LIMITS.itemBytes.allowed) return undefined;

  const order = orderOfSpans(plain.text, plain.spans, keys, context.codePage, context.budget);
  const sorted = consume(plain.text, () => writeInOrder(plain, order));
  countSort(plain.spans.count, context);
  return form ? { fields: {}, body: sorted } : { fields: { [field]: sorted } };
}
