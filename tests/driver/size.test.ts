// A program pays only for what it uses.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../files.ts";
import { build, run } from "../oracle.ts";

test("hello world is under 9 KB of wasm, without the messages of code that it cannot reach", async () => {
  const folder = folderWith({ "hello.ts": 'console.log("hello");' });
  const command = await build(join(folder, "hello.ts"), "wasm", folder);
  const module = readFileSync(join(folder, "program.wasm"));
  expect(module.length).toBeLessThan(9000);
  expect(module.includes("the heap is corrupt")).toBe(false);
  expect(run(command).stdout).toBe("hello\n");
  expect(run(command, { env: { RTS_GC_MAX: "much" } }).stderr).toContain("RTS_GC_MAX must be a whole number of bytes");
});
