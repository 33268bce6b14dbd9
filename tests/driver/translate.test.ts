import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { translate, TranslationError, type Stage } from "../../dist/driver/index.js";
import { folderWith } from "../files.ts";

test("writes the same valid module each time, and tells its stages", async () => {
  const folder = folderWith({ "app.ts": `console.log("hi");` });
  const [entry, first, second] = ["app.ts", "new/first.wasm", "second.wasm"].map((name) => join(folder, name));
  const stages: Stage[] = [];
  const result = await translate({ entry, output: first, onStage: (stage) => stages.push(stage) });
  await translate({ entry, output: second });
  expect(result).toEqual({ output: first, target: "wasm", warnings: [] });
  expect(stages).toEqual(["loading", "inferring types", "lowering", "optimizing", "generating code"]);
  expect(WebAssembly.validate(readFileSync(first))).toBe(true);
  expect(readFileSync(first).equals(readFileSync(second))).toBe(true);
});

test("tells bad options from faults in the program", async () => {
  await expect(translate({ entry: "absent.ts", optimize: 3 as never })).rejects.toThrow(TypeError);
  await expect(translate({ entry: "absent.ts" })).rejects.toThrow(TranslationError);
});
