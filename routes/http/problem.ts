// Errors as HTTP replies (RFC 9457 problem details), and their OpenAPI schema.
import { z } from "@hono/zod-openapi";
import { type ErrorCode, ZaplistError } from "../../src/errors.ts";
import { FAULTS, type Fault } from "../../src/lists/faults.ts";

const STATUS_TITLES = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  408: "Request Timeout",
  409: "Conflict",
  412: "Precondition Failed",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  422: "Unprocessable Content",
  429: "Too Many Requests",
  500: "Internal Server Error",
  503: "Service Unavailable",
} as const;

type ProblemStatus = keyof typeof STATUS_TITLES;

export const STATUS_OF: Record<ErrorCode, ProblemStatus> = {
  "invalid-request": 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  "unknown-operation": 404,
  "method-not-allowed": 405,
  "request-timeout": 408,
  "already-exists": 409,
  "precondition-failed": 412,
  "limit-exceeded": 413,
  "quota-exceeded": 413,
  "unsupported-media-type": 415,
  "damaged-file": 422,
  "damaged-list": 422,
  "unsupported-file": 422,
  "incomparable-files": 422,
  "request-cancelled": 422,
  "unmappable-character": 422,
  "codepage-mismatch": 422,
  "invalid-program": 422,
  "invalid-image": 422,
  "invalid-data": 422,
  "number-overflow": 422,
  "regex-too-costly": 422,
  "command-rejected": 422,
  "idempotency-key-reused": 422,
  "rate-limited": 429,
  unavailable: 503,
  "not-configured": 503,
  internal: 500,
};

const PROBLEM_TYPE = "application/problem+json";

/** Made on first use, since only the OpenAPI document needs it. */
let problemSchema: z.ZodType | undefined;

function describeProblem(): z.ZodType {
  return z
    .looseObject({
      title: z.string(),
      status: z.int(),
      code: z.enum(Object.keys(STATUS_OF) as ErrorCode[]),
      detail: z.string().describe("The cause and its place."),
      fault: z
        .enum(Object.keys(FAULTS) as Fault[])
        .optional()
        .describe("With `request-cancelled`: what an operation found wrong."),
      limit: z.string().optional().describe("With status 413: the name of the limit."),
      actual: z.number().optional().describe("With status 413: what the request has."),
      allowed: z.number().optional().describe("With status 413: what the limit allows."),
      step: z.int().optional().describe("The step of a program, from 1."),
      item: z.int().optional().describe("The item of a list, from 1."),
      line: z.int().optional().describe("The line of a text, from 1."),
      column: z.int().optional().describe("The column in that line, from 1."),
      excerpt: z.string().optional().describe("That line of SOUL, with a caret under the column."),
    })
    .openapi("Problem");
}

interface ProblemResponse {
  description: string;
  content: { [PROBLEM_TYPE]: { schema: z.ZodType } };
}

/** OpenAPI responses for a route's refusals, with those that every `/v1` route has. */
export function problems(...statuses: ProblemStatus[]): Record<number, ProblemResponse> {
  problemSchema ??= describeProblem();
  const content = { [PROBLEM_TYPE]: { schema: problemSchema } };
  // A route that can find a body too large can also find it stalled, or in an unknown coding.
  const ofBodies = statuses.includes(413) ? ([408, 415] as const) : [];
  return Object.fromEntries(
    ([400, 401, 403, 429, 503, ...ofBodies, ...statuses] as const).map((status) => [
      status,
      { description: STATUS_TITLES[status], content },
    ]),
  );
}

/** Any failure as a member of the error family. An unknown one is logged, and reveals nothing. */
export function asZaplistError(error: unknown): ZaplistError {
  if (error instanceof ZaplistError) return error;
  console.error(error);
  return new ZaplistError("internal", "The service failed. Its log has the cause.");
}

/** The reply for whatever a route threw. The error stays with the request, for its log line. */
export function refuse(request: { error: Error | undefined }, error: unknown): Response {
  const refusal = asZaplistError(error);
  request.error = refusal;
  return problemResponse(refusal);
}

/** The RFC 9457 reply for an error. */
export function problemResponse({ code, message, facts }: ZaplistError): Response {
  const status = STATUS_OF[code];
  const headers = new Headers({ "Content-Type": PROBLEM_TYPE });
  if (status === 401) headers.set("WWW-Authenticate", "Bearer");
  if (status === 429 || status === 503) headers.set("Retry-After", String(facts.retryAfter ?? 1));
  const problem = { ...facts, title: STATUS_TITLES[status], status, code, detail: message };
  return new Response(JSON.stringify(problem), { status, headers });
}
