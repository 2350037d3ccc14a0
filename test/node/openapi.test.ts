// The validator compiles schemas to code, which workerd forbids. So this runs in Node, against `zaplist serve`.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020.js";
import { build } from "esbuild";
import { afterAll, expect, test } from "vitest";
import { scratchFolder, serve } from "../src/cli/command.ts";

const folder = scratchFolder();
const server = await serve(folder.path);
afterAll(() => server.stop().then(folder.remove));

const document = await (await fetch(`${server.url}/openapi.json`)).json();
const operations = Object.entries(document.paths).flatMap(([path, item]) =>
  Object.entries(item).map(([verb, operation]) => ({ ...operation, verb: verb.toUpperCase(), path })),
);

const exampleOf = (holder) => holder.example ?? holder.schema?.example;

test("a standard validator accepts the document as OpenAPI 3.1", async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
});

test("Redocly's recommended rules find nothing, not even a warning", () => {
  const path = join(folder.path, "openapi.json");
  writeFileSync(path, JSON.stringify(document, null, 1));
  const args = ["node_modules/@redocly/cli/bin/cli.js", "lint", path, "--config", "redocly.yaml", "--format", "json"];
  const env = { ...process.env, REDOCLY_TELEMETRY: "off", REDOCLY_SUPPRESS_UPDATE_NOTICE: "true" };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: "utf8" });
  const faults = JSON.parse(stdout).problems.map(
    ({ ruleId, message, location }) => `${ruleId}: ${message} ${location[0].pointer}`,
  );
  expect(faults).toEqual([]);
  expect(status, stderr).toBe(0);
});

test("each tag is described", () => {
  const described = document.tags.filter(({ description }) => description).map(({ name }) => name);
  expect(described).toEqual(expect.arrayContaining(operations.flatMap(({ tags }) => tags)));
});

test("each operation has a tag, a summary and an id of its own", () => {
  const lacking = operations.filter(({ operationId, tags, summary }) => !operationId || !tags?.length || !summary);
  expect(lacking.map(({ path }) => path)).toEqual([]);
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
});

test("a plain refusal is described once, and one that says more stays with its operation", () => {
  const { responses } = document.paths["/v1/zap/apply"].post;
  expect(responses[401]).toEqual({ $ref: "#/components/responses/Unauthorized" });
  expect(Object.keys(document.components.responses.Unauthorized.content)).toEqual(["application/problem+json"]);
  expect(Object.keys(responses[422].content)).toContain("application/json");
});

test("files are binary, so that a generated client does not take them for text", () => {
  const bodies = operations.flatMap(({ requestBody, responses }) => [requestBody, ...Object.values(responses)]);
  const files = bodies
    .flatMap((body) => Object.entries(body?.content ?? {}))
    .filter(([type]) => /octet-stream|zip/.test(type));
  expect(new Set(files.map(([, { schema }]) => schema.format))).toEqual(new Set(["binary"]));
});

test("the Worker loads neither the specs nor the pages when it starts", async () => {
  const entry = "routes/index.ts";
  const settings = {
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
    packages: "external",
    external: ["cloudflare:*", "*.wasm"],
  };
  const { inputs } = (await build({ ...settings, entryPoints: [entry] })).metafile;
  const loaded = new Set([entry]);
  for (const file of loaded) {
    for (const { path, kind } of inputs[file]?.imports ?? []) if (kind !== "dynamic-import") loaded.add(path);
  }
  const isLazy = (file) => /specs?\.ts$|document\.ts$|pages\.txt$/.test(file);
  expect(Object.keys(inputs).filter(isLazy)).toContain("dist/pages.txt");
  expect([...loaded].filter(isLazy)).toEqual([]);
});

function formOf(example) {
  const form = new FormData();
  for (const [field, values] of Object.entries(example)) for (const value of [values].flat()) form.append(field, value);
  return form;
}

/** The request that /docs offers: the first type of body, and each parameter that has an example. */
function requestOf({ verb, path, parameters = [], requestBody }) {
  const shown = parameters.filter((parameter) => exampleOf(parameter) !== undefined);
  const given = (place) => shown.filter((each) => each.in === place).map((each) => [each.name, exampleOf(each)]);
  const filled = given("path").reduce((text, [name, value]) => text.replace(`{${name}}`, value), path);
  const [type, media] = Object.entries(requestBody?.content ?? {})[0] ?? [];
  const example = media && exampleOf(media);
  const isForm = type === "multipart/form-data";
  const lacking = [
    ...parameters.filter((parameter) => parameter.required && !shown.includes(parameter)).map(({ name }) => name),
    ...(media && example === undefined ? ["body"] : []),
  ];
  return {
    lacking,
    example,
    schema: media?.schema,
    url: `${server.url}${filled}?${new URLSearchParams(given("query"))}`,
    init: {
      method: verb,
      headers: [...given("header"), ...(type && !isForm ? [["Content-Type", type]] : [])],
      body: isForm ? formOf(example ?? {}) : type === "application/json" ? JSON.stringify(example) : example,
    },
  };
}

/** A stored method's example needs the list that its stateless example brings. */
async function storeExampleList(url, { image }) {
  const [, listUrl, method] = /^(.*)\/(\w+)\?/.exec(url);
  const stateless = document.paths[`/v1/stringlist/${method}`]?.post.requestBody.content["application/json"].example;
  await fetch(listUrl, { method: "PUT", body: JSON.stringify({ list: stateless?.list ?? [], image }) });
}

test("each example works, and it and its reply fit their schemas", async () => {
  const ajv = new Ajv({ strict: false, validateFormats: false });
  const faultsOf = (schema, value) =>
    ajv.validate({ ...schema, components: document.components }, value) ? [] : ajv.errors;
  // Last, and what lies within something before that.
  const removals = operations.filter(({ verb }) => verb === "DELETE").sort((a, b) => b.path.length - a.path.length);
  for (const operation of [...operations.filter(({ verb }) => verb !== "DELETE"), ...removals]) {
    const name = `${operation.verb} ${operation.path}`;
    const { lacking, example, schema, url, init } = requestOf(operation);
    expect.soft(lacking, `${name} lacks examples`).toEqual([]);
    if (schema) expect.soft(faultsOf(schema, example), `the example of ${name}`).toEqual([]);

    if (operation.tags[0].endsWith(" list methods")) await storeExampleList(url, example);
    const response = await fetch(url, init);
    const text = await response.text();
    expect.soft(response.ok, `${name} gave ${text}`).toBe(true);
    const type = response.headers.get("Content-Type")?.split(";")[0];
    const { content = {} } = operation.responses[response.status] ?? expect.fail(`${name} gave ${response.status}`);
    if (type) expect.soft(Object.keys(content), name).toContain(type);
    if (type === "application/json") expect.soft(faultsOf(content[type].schema, JSON.parse(text)), name).toEqual([]);
  }
});
