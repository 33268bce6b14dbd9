import { expect, test } from "vitest";
import { folderWith, type Files } from "../files.ts";
import { rts } from "./rts.ts";

const run = (files: Files, ...args: string[]) =>
  rts(folderWith(files), ["run", "--untranslated", Object.keys(files)[0], ...args]);

test("an ES script with imports of every kind", () => {
  const files = {
    "main.ts": `
      import { isTranslated, specialize } from "rtypescript/rlib";
      import { Op } from "./lib.js";
      import { twice } from "@/legacy";
      import data from "./data.json";
      import installed from "installed";
      class A { @specialize.argtype(0) m(n: number) { return twice(n); } }
      console.log(isTranslated(), new A().m(Op.B), data.n, installed, await process.argv[2]);
      process.exitCode = 3;`,
    "lib.ts": Buffer.from("\ufeffexport enum Op { A, B }", "utf16le"),
    "old/legacy.js": `exports.twice = (n) => n * require("./factor.cts");`,
    "old/factor.cts": `const factor: number = 2; export = factor;`,
    "data.json": `{ "n": 5 }`,
    "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "@/*": ["./old/*"] } } }),
    "node_modules/installed/index.js": `module.exports = "package";`,
  };
  expect(run(files, "argument")).toEqual({ status: 3, stdout: "false 2 5 package argument\n", stderr: "" });
});

test.each([
  ["a script", `console.log(require.main === module);`, "true\n"],
  ["an entry with main", `exports.main = (args) => console.log(require.main === module, args[0]);`, "false x\n"],
  ["an entry that requires an ES module", `console.log(require("./lib.mts").value);`, "1\n"],
])("CommonJS: %s", (_, text, stdout) => {
  expect(run({ "main.js": text, "lib.mts": "export const value: number = 1;" }, "x")).toEqual({
    status: 0,
    stdout,
    stderr: "",
  });
});

test("Node reports an uncaught exception at its place in the TypeScript source", () => {
  const { status, stderr } = run({
    "main.ts": `interface A {}\n\nexport function main(): void {\n  throw new Error("late");\n}`,
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(/Error: late\n +at main \(.*main\.ts:4:9\)/);
});
