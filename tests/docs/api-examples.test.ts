import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { folderWith } from "../files.ts";

const root = new URL("../../", import.meta.url);
const MODULES = { rtypescript: "dist/driver/index.js", "rtypescript/rlib": "dist/runtime/rlib.js" };

test.each(["api", "specialization"])("the examples in docs/%s.md run", (page) => {
  const blocks = [...readFileSync(new URL(`docs/${page}.md`, root), "utf8").matchAll(/^```ts\n(.*?)^```/gms)];
  const modules = blocks.map(([, source], index) => {
    const linked = source.replace(/"(rtypescript[^"]*)"/g, (_, name) => `"${new URL(MODULES[name], root)}"`);
    return [`${index}.mjs`, ts.transpile(linked, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 })];
  });
  const main = modules.map(([name]) => `import "./${name}";`).join("");
  const folder = folderWith({ ...Object.fromEntries(modules), "main.mjs": main });
  const { status, stderr } = spawnSync(process.execPath, [`${folder}/main.mjs`], { cwd: root, encoding: "utf8" });
  expect({ status, stderr, hasExamples: blocks.length > 0 }).toEqual({ status: 0, stderr: "", hasExamples: true });
});
