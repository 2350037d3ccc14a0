import { fileURLToPath } from "node:url";
import { cloudflareTest } from "@cloudflare/vitest-plugin";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL("..", import.meta.url));

export default defineConfig({
  root,
  test: {
    globalSetup: ["scripts/pages.mjs", "scripts/wasm.mjs"],
    // The Worker logs a line for each request.
    silent: "passed-only",
    projects: [
      {
        root,
        assetsInclude: ["test/fixtures/**/*.{xmi,unload,bin,obj,zap}"],
        plugins: [
          cloudflareTest({
            wrangler: { configPath: "./wrangler.toml" },
            remoteBindings: false,
            miniflare: { bindings: { ZAPLIST_SECRET: "tests-only-secret-0123456789abcdef" } },
          }),
        ],
        test: {
          name: "workerd",
          include: ["test/{src,routes,durable}/**/*.test.ts"],
          exclude: ["test/src/cli/**"],
          setupFiles: ["test/seed.ts"],
          testTimeout: 60_000,
        },
      },
      // Only the command, and the tests that read the repository or start a server, run outside workerd.
      {
        root,
        test: {
          name: "node",
          include: ["test/src/cli/**/*.test.ts", "test/node/**/*.test.ts"],
          globalSetup: ["scripts/build.mjs"],
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
    ],
  },
});
