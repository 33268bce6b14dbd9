import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { ENGINE_FLAGS } from "./driver/cli/engine.ts";

/** These use mocks, or helper modules with state for one file, so each needs a process of its own. */
const ISOLATED = ["tests/{runtime,backends}/**/*.test.ts", "tests/examples/lox.test.ts", "tests/driver/host.test.ts"];

/** The files in tests/programs are the smallest, which Vitest would start last, but they take the longest. */
class ProgramsFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => Number(!moduleId.includes("/tests/programs/"));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  // Vite cannot parse the `import = require` in flow/typescript.cts.
  resolve: { alias: [{ find: /^.*\/typescript\.cjs$/, replacement: "typescript" }] },
  test: {
    // Tests that import "rtypescript" get the built package, loaded by Node as a user's would be.
    server: { deps: { external: [/\/dist\//] } },
    env: {
      // Tests must not fill the cache of whoever runs them.
      RTS_NO_CACHE: "1",
      // Reading certificates can triple the time that Node takes to start. Only the install test wants them.
      NODE_EXTRA_CA_CERTS: "",
      RTS_TEST_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS ?? "",
    },
    execArgv: [...ENGINE_FLAGS, "--max-semi-space-size=64"],
    sequence: { sequencer: ProgramsFirst },
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 180_000,
    projects: [
      { extends: true, test: { name: "isolated", include: ISOLATED } },
      {
        extends: true,
        // Sharing processes spares each file loading the compiler and warming it up.
        test: { name: "shared", include: ["{tests,examples}/**/*.test.ts"], exclude: ISOLATED, isolate: false },
      },
    ],
  },
});
