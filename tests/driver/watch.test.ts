import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { folderWith } from "../files.ts";
import { run } from "../oracle.ts";
import { RTS } from "./rts.ts";

test("--watch outlives errors and endless build-time code, and follows new and renamed files", async () => {
  const folder = folderWith({});
  const save = (name: string, text: string) => {
    writeFileSync(join(folder, "saving"), text);
    renameSync(join(folder, "saving"), join(folder, name));
  };
  const watcher = spawn(process.execPath, [RTS, "build", "app.ts", "-o", "app.mjs", "-O0", "--watch"], { cwd: folder });
  onTestFinished(() => void watcher.kill());
  const lines = createInterface({ input: watcher.stderr })[Symbol.asyncIterator]();
  async function until(text: string) {
    let seen = "";
    while (!seen.includes(text)) {
      const line = await lines.next();
      if (line.done) throw new Error(`the watcher ended after: ${seen}`);
      seen += `${line.value}\n`;
    }
    return seen;
  }

  expect(await until("the build failed")).toContain("cannot find app.ts");
  save("app.ts", `import { word } from "./word"; export function main() { console.log(word); }`);
  expect(await until("the build failed")).toContain("cannot find module './word'");

  save("word.ts", `globalThis.left = "stale"; require("fs").writeSync(2, "looping\\n"); for (;;);`);
  await until("looping");
  expect(existsSync(join(folder, "app.mjs"))).toBe(false);
  save("word.ts", `export const word = globalThis.left ?? "fresh";`);
  expect(await until("built app.mjs")).toContain("rts: word.ts changed");
  expect(run([process.execPath, join(folder, "app.mjs")]).stdout).toBe("fresh\n");

  watcher.kill();
  // The streams close only when every process that shares them has ended.
  watcher.stdout.resume();
  expect(await once(watcher, "close")).toEqual([143, null]);
  expect(readdirSync(folder)).toEqual(["app.mjs", "app.ts", "word.ts"]);
});
