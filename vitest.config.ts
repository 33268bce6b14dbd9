import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { ENGINE_FLAGS } from "./driver/cli/engine.ts";

export default defineConfig({
  // Vite cannot parse the `import = require` in flow/typescript.cts.
  resolve: { alias: [{ find: /^.*\/typescript\.cjs$/, replacement: "typescript" }] },
  test: {
    // Tests that import "rtypescript" get the built package, loaded by Node as a user's would be.
    server: { deps: { external: [/\/dist\//] } },
    // Tests must not fill the cache of whoever runs them.
    env: { RTS_NO_CACHE: "1" },
    include: ["tests/**/*.test.ts", "examples/**/*.test.ts"],
    execArgv: ENGINE_FLAGS,
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
