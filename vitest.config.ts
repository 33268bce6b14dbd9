import { defineConfig } from "vitest/config";

export default defineConfig({
  // Vite cannot parse the `import = require` in flow/typescript.cts.
  resolve: { alias: [{ find: /^.*\/typescript\.cjs$/, replacement: "typescript" }] },
  test: { include: ["tests/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 180_000 },
});
