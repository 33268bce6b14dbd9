// The three forms of the Lox interpreter. Paths are relative to the project's root, where npm runs scripts.

import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Contender, execute } from "./measure.ts";

const ENTRY = "examples/lox/main.ts";
const RTS = [process.execPath, "dist/driver/rts.js"];
const TSC = [process.execPath, "node_modules/typescript/bin/tsc"];

/**
 * Node at its best. Transpiling beforehand keeps that out of the timings, and doing so for the whole
 * program inlines its enums. Fields are assigned rather than defined, which V8 runs faster.
 */
export function buildForNode(folder: string): Contender {
  const outDir = join(folder, "node");
  execute([
    ...TSC,
    ENTRY,
    ...["--ignoreConfig", "--outDir", outDir, "--target", "es2022", "--module", "nodenext", "--types", "node"],
    ...["--skipLibCheck", "--removeComments", "--rewriteRelativeImportExtensions"],
    ...["--useDefineForClassFields", "false"],
  ]);
  const bytes = readdirSync(outDir, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".js"))
    .reduce((sum, file) => sum + statSync(join(outDir, file)).size, 0);
  const launcher = join(outDir, "launch.js");
  writeFileSync(join(outDir, "package.json"), '{ "type": "module" }\n');
  writeFileSync(launcher, 'import { main } from "./main.js";\nprocess.exitCode = main(process.argv.slice(2));\n');
  return { name: "node", command: [process.execPath, launcher], bytes };
}

export function buildTranslated(folder: string, target: "native" | "wasm"): Contender {
  const output = join(folder, target === "wasm" ? "lox.wasm" : "lox.exe");
  execute([...RTS, "build", ENTRY, "--target", target, "-o", output]);
  const command = target === "wasm" ? [...RTS, "run", output] : [output];
  return { name: target, command, bytes: statSync(output).size };
}
