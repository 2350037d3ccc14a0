import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { InspectReply, LintReply, ZapReply } from "../../routes/zap/schemas.ts";
import { sha256 } from "../../src/bytes/sha256.ts";
import { LIMITS } from "../../src/limits.ts";
import { ebcdic, fixture, utf8 } from "../fixtures.ts";
import { client } from "../http.ts";
import * as build from "../src/modules/builders.ts";
import { payrollDecks } from "../src/modules/samples.ts";
import { changes, sampleDeck, zap } from "../src/zap/runs.ts";

const XMIT = fixture("sample.xmi");
const BRANCH = sampleDeck("BRANCH");
const ZAPPED = zap("apply", BRANCH).after;
const FILE = "application/octet-stream";

/** Parts are [field, text] or [field, bytes, file name]. */
function post(path, parts, accept = "*/*") {
  const form = new FormData();
  for (const [field, value, name = "load.xmi"] of parts)
    form.append(field, typeof value === "string" ? value : new File([value], name));
  return client().post(path, form, { Accept: accept });
}

const apply = (deck, accept, ...more) => post("/v1/zap/apply", [["deck", deck], ["module", XMIT], ...more], accept);
const bytesOf = async (response) => new Uint8Array(await response.arrayBuffer());

test("the default reply is JSON, with the changed file and its undo deck", async () => {
  const response = await apply(ebcdic(BRANCH));
  const reply = ZapReply.parse(await response.json());
  expect([response.status, response.headers.get("Zap-Return-Code")]).toEqual([200, "0"]);
  expect(reply.zaps).toEqual([
    {
      line: 2,
      id: null,
      file: "load.xmi",
      within: null,
      module: "PAYROLL",
      csect: "PAYMAIN",
      found: "not-applied",
      action: "applied",
    },
  ]);
  expect(reply.files).toEqual([
    { name: "load.xmi", format: "xmit", changed: true, sha256: await sha256(ZAPPED), base64: ZAPPED.toBase64() },
  ]);
  expect(reply.undo).toContain(" VER 003F D0\n REP 003F 80\n");
});

test("the JSON of thousands of zaps lists each once", async () => {
  const reply = await (await apply("NAME PAYROLL PAYMAIN\nVER 003F 80\n".repeat(2001))).json();
  expect(reply.zaps.map(({ line }) => line)).toEqual(Array.from({ length: 2001 }, (_, n) => 2 * n + 1));
});

test("verify changes nothing, and backout restores", async () => {
  const verified = await (
    await post("/v1/zap/verify", [
      ["deck", BRANCH],
      ["module", XMIT],
    ])
  ).json();
  expect(verified.files).toEqual([{ name: "load.xmi", format: "xmit", changed: false, sha256: await sha256(XMIT) }]);
  const restored = await post(
    "/v1/zap/backout",
    [
      ["deck", BRANCH],
      ["module", ZAPPED],
    ],
    FILE,
  );
  expect(changes(XMIT, await bytesOf(restored))).toEqual([]);
});

test("a file larger than the pieces that it is read and written in comes back whole", async () => {
  const bytes = build.counting(3_000_003);
  const parts = [
    ["deck", "NAME X\nVER 01 01\nREP 01 FF"],
    ["module", bytes],
  ];
  const { files } = await (await post("/v1/zap/apply", parts)).json();
  const file = await bytesOf(await post("/v1/zap/apply", parts, FILE));
  for (const zapped of [Uint8Array.fromBase64(files[0].base64), file]) {
    expect([zapped.length, changes(bytes, zapped)]).toEqual([bytes.length, ["1=255"]]);
  }
});

test("Accept picks the report or the file, but return code 8 never gives a file", async () => {
  expect(await (await apply(BRANCH, "text/plain")).text()).toContain("now applied");
  expect(changes(ZAPPED, await bytesOf(await apply(BRANCH, FILE)))).toEqual([]);
  const failed = await apply(sampleDeck("VERFAIL"), FILE);
  expect([failed.status, failed.headers.get("Zap-Return-Code"), (await failed.json()).rc]).toEqual([422, "8", 8]);
});

test("several files, or an EXTRACT, come as a ZIP whose names lead nowhere else", async () => {
  const several = unzipSync(
    await bytesOf(await apply(BRANCH, FILE, ["module", fixture("payroll.obj"), "../../load.xmi"])),
  );
  expect([Object.keys(several), changes(ZAPPED, several["load.xmi"])]).toEqual([["load.xmi", "2-load.xmi"], []]);
  const parts = [
    ["deck", BRANCH],
    ["module", build.txtlib(payrollDecks())],
    ["parm", "TXTLIB A EXTRACT TEXT"],
  ];
  expect(Object.keys(unzipSync(await bytesOf(await post("/v1/zap/apply", parts, FILE))))).toEqual([
    "PAYMAIN.TEXT",
    "PAYSUBS.TEXT",
  ]);
});

test.each([
  ["no deck", () => post("/v1/zap/apply", [["module", XMIT]]), "deck: This part is missing"],
  ["no module", () => post("/v1/zap/apply", [["deck", BRANCH]]), "module: This part is missing"],
  ["two decks", () => apply(BRANCH, FILE, ["deck", BRANCH]), "more than once"],
  ["an unknown part", () => apply(BRANCH, FILE, ["param", "REPORT"]), '"param"'],
  ["an unknown format", () => apply(BRANCH, FILE, ["format", "elf"]), "format"],
  [
    "a forgotten @",
    () =>
      post("/v1/zap/apply", [
        ["deck", BRANCH],
        ["module", "load.xmi"],
      ]),
    "module=@FILE",
  ],
  [
    "parm in the query",
    () =>
      post("/v1/zap/apply?parm=REPORT", [
        ["deck", BRANCH],
        ["module", XMIT],
      ]),
    "as a part",
  ],
  ["no form", () => client().post("/v1/zap/apply", {}), "multipart/form-data"],
  [
    "a cut-off form",
    () =>
      client().post("/v1/zap/apply", "--b\r\nA: b\r\n\r\nNAME", { "Content-Type": "multipart/form-data; boundary=b" }),
    "unreadable",
  ],
])("%s is return code 12", async (_, send, cause) => {
  const response = await send();
  expect([response.status, response.headers.get("Zap-Return-Code")]).toEqual([400, "12"]);
  expect(await response.json()).toMatchObject({ code: "invalid-request", detail: expect.stringContaining(cause) });
});

test("an upload past the limit is refused although its length is not stated", async () => {
  const piece = new Uint8Array(1 << 20);
  let sent = 0;
  // It passes the limit only with its last bytes, since workerd prints a trace for a body that is refused half sent.
  const body = new ReadableStream({
    pull: (stream) =>
      sent++ <= LIMITS.uploadBytes.allowed >> 20
        ? stream.enqueue(sent === 1 ? utf8("--b\r\nA: b\r\n\r\n") : piece.slice())
        : stream.close(),
  });
  const response = await client().post("/v1/zap/apply", body, { "Content-Type": "multipart/form-data; boundary=b" });
  expect(await response.json()).toMatchObject({ status: 413, allowed: LIMITS.uploadBytes.allowed });
});

test("inspect lists members, and refuses a cut-off file by name", async () => {
  const { files } = InspectReply.parse(await (await post("/v1/modules/inspect", [["module", XMIT]])).json());
  expect(files[0].members).toHaveLength(17);
  const refused = await post("/v1/modules/inspect", [["module", XMIT.slice(0, 20_000)]]);
  expect(await refused.json()).toMatchObject({
    status: 422,
    code: "damaged-file",
    detail: expect.stringContaining("XMIT"),
  });
});

test("diff and lint", async () => {
  const deck = await (
    await post("/v1/zap/diff", [
      ["before", XMIT],
      ["after", ZAPPED],
    ])
  ).text();
  expect(changes(ZAPPED, zap("apply", deck).after)).toEqual([]);
  expect(LintReply.parse(await (await post("/v1/zap/lint", [["deck", deck]])).json())).toMatchObject({
    rc: 0,
    reversible: true,
  });
  const faulty = await post("/v1/zap/lint", [["deck", "NAME A\nREP 00 00"]], "text/plain");
  expect([faulty.status, await faulty.text()]).toEqual([422, expect.stringContaining("ZAP0014E")]);
});

test("OpenAPI describes the form", async () => {
  const { paths } = await (await client().get("/openapi.json")).json();
  const { schema } = paths["/v1/zap/apply"].post.requestBody.content["multipart/form-data"];
  expect([schema.required, schema.properties.module.items.format]).toEqual([["deck", "module"], "binary"]);
});

test("within picks a library of a container, and a code page may be spelt as IBM does", async () => {
  const parts = [
    ["deck", BRANCH],
    ["module", zipSync({ TEST: XMIT, PROD: XMIT }), "kit.zip"],
    ["within", "PROD"],
    ["codepage", "IBM-037"],
  ];
  expect(ZapReply.parse(await (await post("/v1/zap/apply", parts)).json()).zaps).toMatchObject([{ within: "PROD" }]);
  const { files } = InspectReply.parse(await (await post("/v1/modules/inspect", parts.slice(1, 2))).json());
  expect(files[0].libraries.map(({ within }) => within)).toEqual(["TEST", "PROD"]);
});
