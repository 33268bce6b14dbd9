import { expect, test } from "vitest";
import { folderWith } from "../files.ts";
import { rts } from "./rts.ts";

const MAIN = `console.log("before");
if (process.argv.length > 2) eval("1");
console.log("after");`;

test("--defer-errors makes a refusal a warning, and a stop only if the program gets there", () => {
  const folder = folderWith({ "main.js": MAIN });
  const built = rts(folder, ["build", "--defer-errors", "-O0", "main.js"]);
  expect(built.status).toBe(0);
  expect(built.stderr).toContain("main.js:2:30: warning: `eval` is only available at build time");

  expect(rts(folder, ["run", "main.wasm"])).toEqual({ status: 0, stdout: "before\nafter\n", stderr: "" });
  expect(rts(folder, ["run", "main.wasm", "x"])).toEqual({
    status: 134,
    stdout: "before\n",
    stderr: "fatal: main.js:2:30: `eval` is only available at build time\n",
  });
});
