// Matches a call's arguments with an operation's parameters, and runs the operation.
import { quote, ZaplistError } from "../errors.ts";
import { fault } from "../lists/faults.ts";
import { List } from "../lists/list.ts";
import { didYouMean } from "../suggest.ts";
import { CONVERSIONS } from "./arguments.ts";
import type { Context } from "./context.ts";
import type { Operation, Parameter } from "./operation.ts";
import type { Scalar, SoulArray } from "./soul-array.ts";

/** A call's arguments as they were given, in the order of the parameters. `undefined` and `null` omit one. */
export type Given = readonly unknown[];

export type OperationResult = Scalar | List | SoulArray | null | undefined;

/** Making an error takes about as long as reading this many bytes, since it records its stack. */
const WORK_PER_FAULT = 8192;

export function takesTheRest({ type }: Parameter): boolean {
  return type === "items" || type === "values";
}

/** Arguments in the wiki's order. */
export function givenInOrder({ name, parameters }: Operation, args: readonly unknown[]): unknown[] {
  const rest = parameters.findIndex(takesTheRest);
  if (rest >= 0) return args.length < rest ? [...args] : [...args.slice(0, rest), args.slice(rest)];
  if (args.length > parameters.length) {
    const takes = parameters.map((parameter) => parameter.name).join(", ") || "none";
    throw new ZaplistError("invalid-request", `There are ${args.length} arguments, and ${name} takes: ${takes}.`);
  }
  return [...args];
}

/** Arguments by name, in any case. `otherNames` are what else a misspelt name may have meant. */
export function givenByName(
  { name: operation, parameters }: Operation,
  args: Readonly<Record<string, unknown>>,
  otherNames: readonly string[] = [],
): unknown[] {
  const given: unknown[] = [];
  for (const name of Object.keys(args)) {
    const at = parameterIndex(parameters, name);
    if (at < 0) {
      const names = parameters.map((parameter) => parameter.name);
      const hint = didYouMean(name, [...names, ...otherNames]) || ` It takes: ${names.join(", ") || "none"}.`;
      throw new ZaplistError("invalid-request", `${operation} has no parameter ${quote(name)}.${hint}`);
    }
    if (at in given) throw new ZaplistError("invalid-request", `${parameters[at].name} is given twice.`);
    given[at] = args[name];
  }
  return given;
}

/** The place of the parameter that has this name or alias, in any case, or -1. */
export function parameterIndex(parameters: readonly Parameter[], name: string): number {
  const isMeant = (each: string): boolean => each === name || each.toLowerCase() === name.toLowerCase();
  return parameters.findIndex((parameter) => isMeant(parameter.name) || parameter.aliases?.some(isMeant));
}

/** Runs one operation. A fault that it has a code for gives that code. `list` is a method's object. */
export function invoke(operation: Operation, list: List | undefined, given: Given, context: Context): OperationResult {
  try {
    const args = convert(operation, list, given, context);
    const result =
      operation.kind === "method"
        ? operation.run(list ?? context.newList(), args, context)
        : operation.run(args, context);
    return operation.result === "listId" && result instanceof List
      ? context.identify(result)
      : (result as OperationResult);
  } catch (error) {
    return codeFor(operation, error, context);
  }
}

/** The code with which an operation answers an error. If it has none, the error is thrown on. */
export function codeFor({ codes = {} }: Operation, error: unknown, { budget }: Context): number {
  if (!(error instanceof ZaplistError)) throw error;
  const found = error.code === "quota-exceeded" ? "no-room" : error.facts.fault;
  const code = Object.entries(codes).find(([kind]) => kind === found);
  if (!code) throw error;
  budget.spend(WORK_PER_FAULT);
  return code[1];
}

function convert({ parameters }: Operation, list: List | undefined, given: Given, context: Context): never {
  for (let at = 0; at < parameters.length; at++) {
    const { name, required } = parameters[at];
    if (required && (given[at] ?? null) === null) throw fault("missing-argument", `The argument ${name} is required.`);
  }

  const args: Record<string, unknown> = {};
  let bound = list?.image;
  for (let at = 0; at < parameters.length; at++) {
    if ((given[at] ?? null) === null) continue;
    const { name, type } = parameters[at];
    try {
      const value = CONVERSIONS[type](given[at], context.coding(bound ?? context.images.first), context);
      if (value instanceof List) bound ??= value.image;
      args[name] = value;
    } catch (error) {
      throw error instanceof ZaplistError ? error.within(name) : error;
    }
  }
  // Each entry's own type ties its parameters to its arguments. The table as a whole cannot say so.
  return args as never;
}
