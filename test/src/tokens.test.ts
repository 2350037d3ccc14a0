import { sign } from "hono/jwt";
import { describe, expect, test } from "vitest";
import { knownCaller, secretWarnings, signToken, verifyToken } from "../../src/tokens.ts";

const SECRET = "a secret for these tests, 0123456789";
const EARLIER = "the secret before that one, 0123456789";
const now = () => Date.now() / 1000;

/** Signed by another library than the one that checks it. */
const token = (claims, secret = SECRET) =>
  sign({ tenant: "t", sub: "ANN", exp: now() + 600, ...claims }, secret, "HS256");
const check = async (claims, settings) => verifyToken(await token(claims), { ZAPLIST_SECRET: SECRET, ...settings });

test.each(["our-PRIVATE-secret", "-----BEGIN PUBLIC KEY-----", "pässwörd 密", "x"])(
  "%j works as a secret",
  async (secret) => {
    const signed = await signToken({ tenant: "t", sub: "ANN", exp: now() + 600 }, secret);
    expect(await verifyToken(signed, { ZAPLIST_SECRET: secret })).toMatchObject({ tenant: "t", user: "ANN" });
  },
);

test("a secret under 32 bytes draws a warning", () => {
  expect(secretWarnings({ ZAPLIST_SECRET: "é".repeat(16), ZAPLIST_SECRET_PREVIOUS: "" })).toEqual([]);
  expect(secretWarnings({ ZAPLIST_SECRET: SECRET, ZAPLIST_SECRET_PREVIOUS: "x".repeat(31) })).toEqual([
    expect.stringContaining("ZAPLIST_SECRET_PREVIOUS has fewer than 32 bytes"),
  ]);
});

describe.each(["iat", "nbf"])("%s", (claim) => {
  test("may be up to a minute ahead, and fractional", async () => {
    await expect(check({ [claim]: now() + 59.5 })).resolves.toBeDefined();
  });

  test("further ahead is refused as that", async () => {
    await expect(check({ [claim]: now() + 300 })).rejects.toThrow(`not valid yet: its "${claim}" is`);
  });

  test("must be a number", async () => {
    await expect(check({ [claim]: "tomorrow" })).rejects.toThrow(`needs "${claim}" as a number`);
  });
});

test("exp gets no leeway", async () => {
  await expect(check({ exp: now() - 1 })).rejects.toThrow("expired");
});

test("a token of the previous secret holds until that secret is withdrawn", async () => {
  const old = await token({}, EARLIER);
  await expect(verifyToken(old, { ZAPLIST_SECRET: SECRET, ZAPLIST_SECRET_PREVIOUS: EARLIER })).resolves.toBeDefined();
  await expect(verifyToken(old, { ZAPLIST_SECRET: SECRET })).rejects.toThrow("not signed with this server's secret");
});

test("with an audience set, aud must hold it", async () => {
  const settings = { ZAPLIST_AUDIENCE: "zaplist" };
  for (const aud of ["zaplist", ["billing", "zaplist"]]) await expect(check({ aud }, settings)).resolves.toBeDefined();
  for (const aud of [undefined, "billing", "zaplist-test", []])
    await expect(check({ aud }, settings)).rejects.toThrow('"aud"');
  await expect(check({ aud: "billing" })).resolves.toBeDefined();
});

test.each([
  ["admin", true, false],
  ["reader", false, true],
  [["Reader"], false, true],
  ["operator", false, false],
])("the role %j", async (role, admin, reader) => {
  expect(await check({ role })).toMatchObject({ admin, reader });
});

test("a checked token is known only while its secret holds, and its claims are checked again", async () => {
  const signed = await signToken({ tenant: "known", sub: "ANN", exp: 2 ** 32 }, EARLIER);
  expect(knownCaller(signed, { ZAPLIST_SECRET: EARLIER })).toBeUndefined();
  const caller = await verifyToken(signed, { ZAPLIST_SECRET: EARLIER });
  expect(knownCaller(signed, { ZAPLIST_SECRET: EARLIER })).toBe(caller);
  expect(knownCaller(signed, { ZAPLIST_SECRET: SECRET, ZAPLIST_SECRET_PREVIOUS: EARLIER })).toBe(caller);
  expect(knownCaller(signed, { ZAPLIST_SECRET: SECRET })).toBeUndefined();
  expect(() => knownCaller(signed, { ZAPLIST_SECRET: EARLIER, ZAPLIST_AUDIENCE: "other" })).toThrow("not meant for");
});
