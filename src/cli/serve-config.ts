// The configuration that workerd serves the Worker by, in Cap'n Proto's text form.

/** These repeat wrangler.toml, so that `wrangler dev --persist-to` and `serve` can use the same data folder. */
const WORKER_NAME = "zaplist";
const COMPATIBILITY_DATE = "2026-12-01";

/**
 * `files` are the Worker's modules, the main one first, and `objects` gives the class of each Durable Object binding.
 * The address and the data folder are given on the command line, and the values of the variables in the environment, so
 * that no secret is in a file.
 */
export function workerdConfig(
  files: readonly string[],
  objects: Readonly<Record<string, string>>,
  variables: readonly string[],
): string {
  const text = JSON.stringify;
  const modules = files.map(
    (file) => `(name = ${text(file)}, ${file.endsWith(".wasm") ? "wasm" : "esModule"} = embed ${text(file)})`,
  );
  const bindings = [
    ...variables.map((name) => `(name = ${text(name)}, fromEnvironment = ${text(name)})`),
    ...Object.entries(objects).map(([name, type]) => `(name = ${text(name)}, durableObjectNamespace = ${text(type)})`),
  ];
  // The key decides the ids of the objects, and so the names of their files. It must never change.
  const namespaces = Object.values(objects).map(
    (type) => `(className = ${text(type)}, uniqueKey = ${text(`${WORKER_NAME}-${type}`)}, enableSql = true)`,
  );
  // This is the variable that wrangler takes them from too.
  const v8Flags = process.env.MINIFLARE_WORKERD_V8_FLAGS?.split(" ").filter(Boolean) ?? [];
  return `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "worker", worker = (
      modules = [${modules.join(", ")}],
      compatibilityDate = "${COMPATIBILITY_DATE}",
      bindings = [${bindings.join(", ")}],
      durableObjectNamespaces = [${namespaces.join(", ")}],
      durableObjectStorage = (localDisk = "data"),
    )),
    (name = "data", disk = (writable = true)),
    (name = "internet", network = (allow = [])),
  ],
  sockets = [(name = "http", http = (), service = "worker")],
  v8Flags = ${text(v8Flags)},
);
`;
}
