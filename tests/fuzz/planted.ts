// `npm run fuzz:planted`: tests the fuzzer, by giving it copies of the toolchain that each have one known fault.

import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ts from "typescript";
import { DEFAULTS, fuzz } from "./run.ts";

const FAULTS = [
  {
    name: "the interval of a product misses one corner",
    file: "annotator/types/intervals.ts",
    sound: "a.low * b.low, a.low * b.high, ",
    faulty: "a.low * b.low, ",
  },
  {
    name: "`break` and `continue` skip the outermost `finally`",
    file: "flow/builder/exits.ts",
    sound: "unwind(b, index + 1, ",
    faulty: "unwind(b, index + 2, ",
  },
];

function plant({ file, sound, faulty }: (typeof FAULTS)[number], root: string): void {
  const source = readFileSync(join(DEFAULTS.root, file), "utf8");
  if (!source.includes(sound)) throw new Error(`${file} no longer has the text to replace: ${sound}`);
  for (const part of ["dist", "runtime", "package.json"]) {
    cpSync(join(DEFAULTS.root, part), join(root, part), { recursive: true });
  }
  symlinkSync(join(DEFAULTS.root, "node_modules"), join(root, "node_modules"), "junction");
  const compilerOptions = { target: ts.ScriptTarget.ES2022, rewriteRelativeImportExtensions: true };
  const { outputText } = ts.transpileModule(source.replace(sound, faulty), { compilerOptions });
  writeFileSync(join(root, "dist", file.replace(/\.ts$/, ".js")), outputText);
}

for (const fault of FAULTS) {
  console.log(`Planting in ${fault.file}: ${fault.name}`);
  const root = mkdtempSync(join(tmpdir(), "rts-planted-"));
  try {
    plant(fault, root);
    const failures = await fuzz({
      ...DEFAULTS,
      root,
      failures: root,
      shrink: false,
      batch: 50,
      engines: ["interpreter"],
      levels: [0],
    });
    // A copy that cannot build anything would prove nothing.
    const isFound = failures.some((failure) => failure.includes("while running"));
    console.log(isFound ? "Found.\n" : "NOT FOUND.\n");
    if (!isFound) process.exitCode = 1;
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
