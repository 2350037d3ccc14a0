import { describe, expect, test } from "vitest";
import { codePageNamed } from "../../src/bytes/codepage.ts";
import { METHODS } from "../../src/operations/table.ts";
import { client } from "../http.ts";

const { get, post } = client();
const SORT = "/v1/stringlist/SortNew?sortOrder=1,1,A";
const TEXT = { "Content-Type": "text/plain" };
const RECORDS = { "Content-Type": "application/octet-stream" };
const utf8 = (text) => new TextEncoder().encode(text);
const utf16le = (text) => new Uint8Array(Uint16Array.from(text, (character) => character.charCodeAt(0)).buffer);
const bytesOf = async (response) => [...new Uint8Array(await response.arrayBuffer())];

const { paths } = await (await get("/openapi.json")).json();

test.each(METHODS.map(({ name }) => name))("the example of %s in OpenAPI runs, and fits its schemas", async (name) => {
  const { requestBody, responses } = paths[`/v1/stringlist/${name}`].post;
  const { example, schema } = requestBody.content["application/json"];
  const response = await post(`/v1/stringlist/${name.toLowerCase()}`, example);
  expect(response.status).toBe(200);
  expect(Object.keys(schema.properties)).toEqual(expect.arrayContaining(Object.keys(example)));
  expect(Object.keys(responses[200].content["application/json"].schema.properties)).toEqual(
    expect.arrayContaining(Object.keys(await response.json())),
  );
});

test("the table is served as data", async () => {
  const { operations, leftOut } = await (await get("/v1/operations")).json();
  expect(operations.find(({ name }) => name === "$ListRem")).toMatchObject({
    kind: "function",
    parameters: [{ name: "listId" }, { name: "itemNum", type: "integer", required: true }],
    codes: { "bad-item-number": -7 },
  });
  expect(leftOut.flatMap(({ names }) => names)).toHaveLength(31);
});

test("a program runs, and a cancelled one names its step", async () => {
  const steps = [
    { op: "$ListNew", as: "l" },
    { op: "$ListAdd", args: [{ var: "l" }, "A"] },
  ];
  expect(await (await post("/v1/programs", { steps, lists: ["l"], view: "hex" })).json()).toEqual({
    results: [1, 1],
    lists: { l: [{ hex: "C1" }] },
    vars: { l: 1 },
    output: [],
    returnCode: 0,
  });
  const cancelled = await post("/v1/programs", { steps: [...steps, { op: "$ListRep", args: [1, 2, "x"] }] });
  expect([cancelled.status, await cancelled.json()]).toMatchObject([422, { code: "request-cancelled", step: 3 }]);
});

test.each([
  [{ steps: [], lists: Array(300_000).fill(1) }, 400],
  [{ steps: Array(20_000).fill({ on: 1, args: 1, as: 1, site: 1, continue: 1, other: 1 }) }, 400],
  [{ steps: Array(300_000).fill(1) }, 413],
])("a program with a flood of faults is refused (case %#)", async (program, status) => {
  expect((await post("/v1/programs", program)).status).toBe(status);
});

test("a long list stands in a JSON reply beside the other fields", async () => {
  const list = Array.from({ length: 5000 }, (_, n) => (n === 4000 ? 'a "quoted" é' : `item ${n}`));
  const response = await post("/v1/stringlist/Pop", { list });
  expect(response.headers.get("Content-Type")).toBe("application/json");
  expect(await response.json()).toEqual({ result: list.at(-1), list: list.slice(0, -1) });
});

describe("lines", () => {
  test.each([
    ["LF", "text/plain", utf8("1\né\n\nA\n")],
    ["CR LF, unended", "text/plain", utf8("1\r\né\r\n\r\nA")],
    ["a final ^Z", "text/plain", utf8("1\r\né\r\n\r\nA\r\n\x1a")],
    ["CR", "text/plain", utf8("1\ré\r\rA\r")],
    ["a UTF-8 BOM", "text/plain; charset=iso-8859-1", utf8("\ufeff1\né\n\nA\n")],
    ["a UTF-16 BOM", "text/plain", utf16le("\ufeff1\r\né\r\n\r\nA\r\n")],
    ["Latin-1", 'Text/Plain; charset="ISO-8859-1"', Uint8Array.of(49, 10, 0xe9, 10, 10, 65)],
    ["Windows-1252", "text/csv;charset=windows-1252", Uint8Array.of(49, 10, 0xe9, 10, 10, 65)],
    ["EBCDIC", "text/plain; charset=IBM037", codePageNamed("037").encode("1\x85é\x85\x85A\x85")],
  ])("%s", async (_, type, body) => {
    const response = await post(SORT, body, { "Content-Type": type });
    expect([response.headers.get("Content-Type"), await response.text()]).toEqual([
      "text/plain; charset=utf-8",
      "\né\nA\n1\n",
    ]);
  });

  test("a long body is split at line ends only", async () => {
    const lines = Array.from({ length: 30_000 }, (_, n) => (n % 7 === 0 ? "" : `line ${n}`.padEnd(n % 50)));
    expect(await (await post("/v1/stringlist/Copy", `${lines.join("\r\n")}\r\n`, TEXT)).text()).toBe(
      `${lines.join("\n")}\n`,
    );
  });

  test("a changed list is the body, and the number a header", async () => {
    const response = await post("/v1/stringlist/Add?itemList=b&itemList=c", "a", TEXT);
    expect([await response.text(), response.headers.get("Zaplist-Result")]).toEqual(["a\nb\nc\n", "3"]);
  });

  test.each([
    ["Locate?string=B&caseIndependent=true", {}, { result: 2 }],
    ["Pop", {}, { result: "b", list: ["a"] }],
    ["CopyItems?inList=c", { Accept: "application/json" }, { result: 3, list: ["a", "b", "c"] }],
    ["Copy?view=hex&codepage=UTF-8", {}, { result: [{ hex: "61" }, { hex: "62" }] }],
  ])("%s %j answers in JSON", async (path, headers, reply) => {
    expect(await (await post(`/v1/stringlist/${path}`, "a\nb\n", { ...TEXT, ...headers })).json()).toEqual(reply);
  });
});

describe("fixed records", () => {
  test("come back as they are, and a short item is padded", async () => {
    const body = Uint8Array.of(0xf1, 0x00, 0xc1, 0x0a);
    expect(await bytesOf(await post(`${SORT}&lrecl=2`, body, RECORDS))).toEqual([0xc1, 0x0a, 0xf1, 0x00]);
    expect(await bytesOf(await post("/v1/stringlist/Push?lrecl=2&string=A", body, RECORDS))).toEqual([
      ...body,
      0xc1,
      0x40,
    ]);
  });

  test("span blocks, and can be asked for as lines", async () => {
    const lines = Array.from({ length: 1000 }, (_, n) => String(n).padEnd(80));
    const body = codePageNamed().encode(lines.join(""));
    const response = await post("/v1/stringlist/Copy?lrecl=80", body, { ...RECORDS, Accept: "text/plain" });
    expect(await response.text()).toBe(`${lines.join("\n")}\n`);
  });
});

test.each([
  ["SortNw", {}, {}, 404, 'Did you mean "SortNew"?'],
  ["AppendJournalData", {}, {}, 404, "running Model 204 Online"],
  ["$ListAdd", {}, {}, 404, "step of a program"],
  ["SortNew", { sortOrdr: "1,1,A" }, {}, 400, 'no parameter "sortOrdr". Did you mean "sortOrder"?'],
  ["Count", { lists: [] }, {}, 400, 'Did you mean "list"?'],
  ["Count", '{"view": "x", "lrecl": 0}', { "Content-Type": "application/json" }, 400, 'record". lrecl: Too small'],
  ["Count", '{"__proto__": {}}', { "Content-Type": "application/json" }, 400, "__proto__"],
  ["Count", { status: true }, {}, 400, '"status"'],
  ["SortNew", { list: [] }, {}, 400, "needs sortOrder"],
  ["Count", { list: "a" }, {}, 400, "list: Expected an array"],
  ["Count", { record: Array(300_000).fill(1) }, {}, 400, "record: Expected pairs"],
  ["Count", { codepage: "1252" }, {}, 400, "codepage"],
  ["Count", { codepage: { toString: 1 } }, {}, 400, "codepage"],
  ["Count", "{", { "Content-Type": "application/json" }, 400, "not JSON"],
  ["Count", "12", { "Content-Type": "application/json" }, 400, "JSON object"],
  ["Count", "a", { "Content-Type": "image/png" }, 415, "image/png"],
  ["Count", "a", { "Content-Type": "text/plain; charset=klingon" }, 415, "klingon"],
  ["Count", Uint8Array.of(65, 10, 0xe9), TEXT, 400, "Line 2"],
  [
    "Count",
    Uint8Array.from(`${"a\n".repeat(20_000)}é`, (character) => character.charCodeAt(0)),
    TEXT,
    400,
    "Line 20001",
  ],
  ["Count", "a\n€", TEXT, 422, "item 2"],
  ["Count", "\n".repeat(3_000_000), TEXT, 413, "Too many items"],
  ["Count", Uint8Array.of(1), RECORDS, 400, "lrecl"],
  ["Count?lrecl=0", Uint8Array.of(1), RECORDS, 400, "lrecl"],
  ["Count?lrecl=2", Uint8Array.of(1, 2, 3), RECORDS, 400, "record 2 is cut short"],
  ["Push?lrecl=1&string=ab", Uint8Array.of(1), RECORDS, 422, "item 2"],
  ["Push?string=a%0Ab", "x", TEXT, 422, "line feed"],
])("%s is refused (case %#)", async (path, body, headers, status, detail) => {
  const response = await post(`/v1/stringlist/${path}`, body, headers);
  expect([response.status, (await response.json()).detail]).toEqual([status, expect.stringContaining(detail)]);
});
