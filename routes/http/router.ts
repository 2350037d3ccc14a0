// What a group of routes is made with: its router, and the check of its input against a schema.
import type { z } from "@hono/zod-openapi";
import { type Context, Hono } from "hono";
import { quote, ZaplistError } from "../../src/errors.ts";
import type { AppEnv } from "../env.ts";

export type Router = Hono<AppEnv>;
export type Route = (c: Context<AppEnv>) => Response | Promise<Response>;

export function createRouter(): Router {
  return new Hono<AppEnv>();
}

/** Gives `value` as `schema` reads it, or throws a 400 that names each field that is wrong. */
export function validate<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (!result.success) throw invalidRequest(result.error.issues);
  return result.data;
}

type Validated<Schemas> = { [Name in keyof Schemas]?: z.infer<Schemas[Name]> };

/**
 * Parts `given` into the fields that `schemas` has, as those read them, and the others. Unlike an object's schema, this
 * spends nothing on the optional fields that were not sent.
 */
export function validateKnown<Schemas extends Record<string, z.ZodOptional>>(
  schemas: Schemas,
  given: Readonly<Record<string, unknown>>,
): [known: Validated<Schemas>, others: Record<string, unknown>] {
  const known: Record<string, unknown> = {};
  const others: [name: string, value: unknown][] = [];
  const issues: z.core.$ZodIssue[] = [];
  for (const name of Object.keys(given)) {
    const result = Object.hasOwn(schemas, name) ? schemas[name].safeParse(given[name]) : undefined;
    if (!result) others.push([name, given[name]]);
    else if (result.success) known[name] = result.data;
    else issues.push(...result.error.issues.map((issue) => ({ ...issue, path: [name, ...issue.path] })));
  }
  if (issues.length > 0) throw invalidRequest(issues);
  return [known as Validated<Schemas>, Object.fromEntries(others)];
}

const MAX_FAULTS_SHOWN = 5;

function invalidRequest(issues: readonly z.core.$ZodIssue[]): ZaplistError {
  const faults = issues.slice(0, MAX_FAULTS_SHOWN).map((issue) => {
    const fault =
      issue.code === "unrecognized_keys"
        ? `Unknown field ${issue.keys.slice(0, MAX_FAULTS_SHOWN).map(quote).join(", ")}`
        : issue.message;
    return issue.path.length > 0 ? `${issue.path.join(".")}: ${fault}.` : `${fault}.`;
  });
  return new ZaplistError("invalid-request", faults.join(" "));
}
