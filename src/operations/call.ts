// Runs one Stringlist method for a request, and builds its reply.
import { Budget } from "../budget.ts";
import { free } from "../bytes/arrays.ts";
import { attempt, ZaplistError } from "../errors.ts";
import type { Image } from "../images/image.ts";
import { decodeList, type ListBody, type ListForm } from "../lists/codec/body-forms.ts";
import type { JsonItem } from "../lists/codec/items.ts";
import { isJsonItems, type JsonItems, readJsonItems } from "../lists/codec/json-items.ts";
import { jsonList, type ListOutput, listOutput } from "../lists/codec/output.ts";
import { List } from "../lists/list.ts";
import type { Block } from "../lists/store/block.ts";
import { toList } from "../runtime/arguments.ts";
import type { Context } from "../runtime/context.ts";
import { givenByName, invoke } from "../runtime/invoke.ts";
import type { Method } from "../runtime/operation.ts";
import { openContext, type RequestSettings } from "../runtime/request.ts";
import type { Services } from "../runtime/services.ts";
import { Viewer } from "../runtime/viewer.ts";
import { sortPlainText } from "./sort-plain-text.ts";
import { findMethod } from "./table.ts";

/** One call of a Stringlist method. It is plain data, as its reply is. */
export interface MethodCall extends RequestSettings {
  readonly method: string;
  readonly list?: ListBody;
  /** By name. */
  readonly args: Readonly<Record<string, unknown>>;
  /** Whether the caller takes the method's status. */
  readonly status?: boolean;
  /** How a list comes back, if not as JSON. */
  readonly form?: ListForm;
  /** What was doubtful in the request itself. */
  readonly warnings?: readonly string[];
}

export interface MethodReply {
  /** `result`, `list`, `status`, `output`, `warnings`, and a list argument that the method changed, by its name. */
  readonly fields: Record<string, number | JsonItem | JsonItem[] | ListOutput | null>;
  /** The list that comes back, in the call's `form`. It is then not among the fields. */
  readonly body?: ListOutput;
}

/** A list for the reply, and its field. */
interface NamedList {
  readonly name: string;
  readonly list: List;
}

const CALL_FIELDS = ["list", "codepage", "image", "view", "record", "status", "blankNumbers", "lrecl", "recfm", "form"];

/** Runs a method on the list that the call brings. The first image is bound to it. */
export function callMethod(call: MethodCall, services: Services = {}): MethodReply {
  const context = openContext(call, services, new Budget());
  const shortcut = call.warnings ? undefined : sortPlainText(call, context);
  if (shortcut) return shortcut;
  const image = context.images.first;
  // The arguments come first, since they may lie in the bytes that reading the list frees.
  const args = readLongArguments(call, image, context);
  const list = context.newList(readBodyList(call.list ?? [], "list", image, context), image);
  return callMethodOn(list, args === call.args ? call : { ...call, args }, context, true);
}

/** The items of a list that a call brings. An error is placed within `place`. */
export function readBodyList(body: ListBody, place: string, image: Image | undefined, context: Context): Block[] {
  const blocks = attempt(() => decodeList(body, context.coding(image), context.budget, (text) => context.warn(text)));
  if (blocks instanceof ZaplistError) throw blocks.within(place);
  return blocks;
}

/** The call's arguments, with a list in place of each long array that is still JSON. */
function readLongArguments(call: MethodCall, image: Image | undefined, context: Context): MethodCall["args"] {
  if (!Object.values(call.args).some(isJsonItems)) return call.args;
  const { parameters } = findMethod(call.method);
  const read = (name: string, items: JsonItems): List => {
    const flatten = parameters.some((each) => each.type === "items" && each.name.toLowerCase() === name.toLowerCase());
    const blocks = attempt(() => readJsonItems(items, context.coding(image), context.budget, flatten));
    if (blocks instanceof ZaplistError) throw blocks.within(name);
    return context.newList(blocks, image);
  };
  const args = Object.entries(call.args).map(([name, value]) => [name, isJsonItems(value) ? read(name, value) : value]);
  if (!isJsonItems(call.list)) for (const value of Object.values(call.args)) if (isJsonItems(value)) free(value.json);
  return Object.fromEntries(args);
}

/** Runs a method on a list that lies elsewhere. `showList` says whether the reply has the list if it changes. */
export function callMethodOn(list: List, call: MethodCall, context: Context, showList: boolean): MethodReply {
  const method = findMethod(call.method);
  for (const warning of call.warnings ?? []) context.warn(warning);
  const fields: MethodReply["fields"] = {};
  const setStatus = (code: number): void => {
    fields.status = code;
  };
  const args = readLongArguments(call, list.image ?? context.images.first, context);
  const given = givenArguments(method, call.status ? { ...args, status: setStatus } : args);

  const changed: NamedList[] = [];
  for (let at = 0; at < method.parameters.length; at++) {
    const parameter = method.parameters[at];
    if (!parameter.changed) continue;
    const argument = attempt(() => toList(given[at], context.coding(list.image), context));
    if (argument instanceof ZaplistError) throw argument.within(parameter.name);
    changed.push({ name: parameter.name, list: argument });
    given[at] = argument;
  }
  const outcome = invoke(method, list, given, context);

  const lists: NamedList[] = [];
  if (outcome instanceof List) lists.push({ name: "result", list: outcome });
  else if (outcome === null) fields.result = null;
  else if (typeof outcome === "number" || outcome instanceof Uint8Array) {
    fields.result = new Viewer(context, call.view).scalar(outcome, method.result === "item" ? list : undefined);
  }
  if (showList && method.writes) lists.push({ name: "list", list });
  // Beside a body there is room only for numbers.
  const form = lists.length === 1 && !(outcome instanceof Uint8Array) ? call.form : undefined;
  lists.push(...changed);
  let body: ListOutput | undefined;
  for (const { name, list: each } of lists) {
    const coding = context.coding(each.image ?? context.images.first);
    if (form) body = listOutput(each.store, form, coding, context.budget);
    else fields[name] = jsonList(each.store, call.view ?? "text", coding, context.budget);
  }
  if (context.terminal.output.length > 0) fields.output = context.terminal.output;
  if (context.warnings.length > 0) fields.warnings = context.warnings;
  return { fields, body };
}

function givenArguments(method: Method, args: MethodCall["args"]): unknown[] {
  const given = givenByName(method, args, CALL_FIELDS);
  const missing = method.parameters.find(({ required }, at) => required && (given[at] ?? null) === null);
  if (missing) throw new ZaplistError("invalid-request", `${method.name} needs ${missing.name}. ${missing.about}`);
  return given;
}
