// Signs and verifies the bearer tokens, which are JWTs.
import { JOSEAlgNotAllowed, JOSEError, JWSSignatureVerificationFailed } from "jose/errors";
import { compactVerify } from "jose/jws/compact/verify";
import { decodeJwt } from "jose/jwt/decode";
import { SignJWT } from "jose/jwt/sign";
import type { Caller } from "./caller.ts";
import { quote, ZaplistError } from "./errors.ts";
import { LIMITS } from "./limits.ts";

/** Pinned, so that a token cannot choose how it is checked. */
const ALGORITHM = "HS256";
/** How far the clock of a token's issuer may be ahead of ours. `exp` gets no leeway. */
const LEEWAY_SECONDS = 60;
/** As long as the hash, as RFC 7518 asks. */
const MIN_SECRET_BYTES = 32;
const UTF8 = new TextEncoder();

type Claims = Readonly<Record<string, unknown>>;

export interface TokenClaims {
  readonly tenant: string;
  /** The user id. */
  readonly sub: string;
  /** Seconds since 1970. */
  readonly exp: number;
  readonly role?: "admin" | "reader";
  readonly [claim: string]: unknown;
}

/** A server's settings for tokens, by the names of its variables. An empty one is not set. */
export interface TokenSettings {
  /** Signs and checks tokens. */
  readonly ZAPLIST_SECRET?: string;
  /** The secret before that one. Its tokens are accepted too, while the secret is rotated. */
  readonly ZAPLIST_SECRET_PREVIOUS?: string;
  /** What a token's `aud` must hold. */
  readonly ZAPLIST_AUDIENCE?: string;
}

const SECRETS = ["ZAPLIST_SECRET", "ZAPLIST_SECRET_PREVIOUS"] as const;

export function secretWarnings(settings: TokenSettings): string[] {
  return SECRETS.filter((name) => settings[name] && UTF8.encode(settings[name]).length < MIN_SECRET_BYTES).map(
    (name) =>
      `${name} has fewer than ${MIN_SECRET_BYTES} bytes, so it may be guessed. "openssl rand -base64 32" makes a good one.`,
  );
}

export function signToken(claims: TokenClaims, secret: string): Promise<string> {
  callerOf(claims);
  return new SignJWT({ ...claims }).setProtectedHeader({ alg: ALGORITHM, typ: "JWT" }).sign(UTF8.encode(secret));
}

const MAX_CACHED_TOKENS = 256;
/** A client sends one token many times, and checking it costs more than a small call does. */
const verified = new Map<string, { readonly secret: string; readonly caller: Caller }>();

/** The caller that a token stands for, if it was signed with one of the secrets and is valid now. */
export async function verifyToken(token: string, settings: TokenSettings): Promise<Caller> {
  const signed = await checkSignature(token, settings);
  if (verified.size >= MAX_CACHED_TOKENS) verified.clear();
  verified.set(token, signed);
  return validNow(signed.caller, settings);
}

/** As `verifyToken`, but at once. Undefined unless that has checked the token against a secret that still holds. */
export function knownCaller(token: string, settings: TokenSettings): Caller | undefined {
  const known = verified.get(token);
  const holds =
    known && (known.secret === settings.ZAPLIST_SECRET || known.secret === settings.ZAPLIST_SECRET_PREVIOUS);
  return holds ? validNow(known.caller, settings) : undefined;
}

function validNow(caller: Caller, { ZAPLIST_AUDIENCE }: TokenSettings): Caller {
  checkTimes(caller.claims);
  if (ZAPLIST_AUDIENCE) checkAudience(caller.claims, ZAPLIST_AUDIENCE);
  return caller;
}

async function checkSignature(token: string, settings: TokenSettings): Promise<{ secret: string; caller: Caller }> {
  for (const name of SECRETS) {
    const secret = settings[name];
    if (!secret) continue;
    try {
      await compactVerify(token, UTF8.encode(secret), { algorithms: [ALGORITHM] });
      return { secret, caller: callerOf(decodeJwt(token)) };
    } catch (error) {
      if (error instanceof JWSSignatureVerificationFailed) continue;
      if (error instanceof JOSEAlgNotAllowed) throw refusal(`is signed with another algorithm than ${ALGORITHM}`);
      throw error instanceof JOSEError ? refusal(`is not an ${ALGORITHM} JWT, or is cut off`) : error;
    }
  }
  throw refusal("is not signed with this server's secret");
}

function checkTimes(claims: Claims): void {
  const now = Date.now() / 1000;
  const expiredFor = now - Number(claims.exp);
  if (expiredFor >= 0) throw refusal(`expired ${Math.floor(expiredFor)} seconds ago`);
  for (const name of ["nbf", "iat"]) {
    const ahead = Number(claims[name] ?? 0) - now;
    if (ahead <= LEEWAY_SECONDS) continue;
    const lead = `its "${name}" is ${Math.ceil(ahead)} seconds ahead of this server's clock`;
    throw refusal(`is not valid yet: ${lead}, and ${LEEWAY_SECONDS} are allowed`);
  }
}

function checkAudience({ aud }: Claims, audience: string): void {
  if (aud === audience || (Array.isArray(aud) && aud.includes(audience))) return;
  throw refusal(`is not meant for this server: its claim "aud" must hold ${quote(audience)}`);
}

function callerOf(claims: Claims): Caller {
  for (const name of ["exp", "nbf", "iat"]) {
    const isOptional = name !== "exp" && (claims[name] ?? null) === null;
    if (!isOptional && typeof claims[name] !== "number")
      throw refusal(`needs "${name}" as a number: seconds since 1970`);
  }
  return {
    tenant: nameClaim(claims, "tenant"),
    user: nameClaim(claims, "sub"),
    admin: claims.role === "admin",
    // Read generously, since a reader who is not recognised could write.
    reader: [claims.role].flat().some((role) => typeof role === "string" && role.toLowerCase() === "reader"),
    claims,
  };
}

function nameClaim(claims: Claims, claim: string): string {
  const name = claims[claim];
  const { allowed } = LIMITS.nameBytes;
  if (typeof name === "string" && name && name.isWellFormed() && UTF8.encode(name).length <= allowed) return name;
  throw refusal(`needs the claim "${claim}": text of 1 to ${allowed} bytes`);
}

function refusal(fault: string): ZaplistError {
  return new ZaplistError("unauthorized", `The token ${fault}.`);
}
