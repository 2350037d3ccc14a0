import { expect, test } from "vitest";
import app from "../../routes/index.ts";
import { METHODS } from "../../src/operations/table.ts";
import { client } from "../http.ts";

const PAGES = ["/", "/docs", "/docs/", "/assets/:file", "/openapi.json"];

/** Each operation of the document, as its method and path. */
async function described() {
  const { paths } = await (await client().get("/openapi.json")).json();
  return Object.entries(paths).flatMap(([path, item]) => Object.keys(item).map((verb) => [verb.toUpperCase(), path]));
}

/** The route that answers a path of the document. */
const answering = ([verb, path]) => app.router.match(verb, path.replace(/\{\w+\}/g, "x"))[0][0]?.[0][1];

test("the document has every route of the app, and no other", async () => {
  const name = (route) => route && `${route.method} ${route.path}`;
  const served = app.routes.filter(({ path }) => !PAGES.includes(path));
  expect(new Set((await described()).map(answering).map(name))).toEqual(new Set(served.map(name)));
});

test.each(["/v1/stringlist", "/v1/global/lists/{name}", "/v1/sessions/{id}/lists/{name}"])(
  "each Stringlist method has its own operation under %s",
  async (base) => {
    const paths = (await described()).map(([, path]) => path);
    expect(paths).toEqual(expect.arrayContaining(METHODS.map(({ name }) => `${base}/${name}`)));
  },
);
