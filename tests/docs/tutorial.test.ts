// Follows the tutorial. A `ts` block is the file that its first line names, a `diff` block changes that file, and a
// `console` block has commands with what they print, where a line of three dots stands for any lines.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RTS } from "../driver/rts.ts";
import { folderWith } from "../files.ts";
import { fromRoot } from "../oracle.ts";

/** tests/package does the install that the page starts with. */
const SET_UP = `exec 2>&1; npx() { test "$1" = rts && shift && node "$RTS" "$@"; }`;

function patternOf(shown: string) {
  const lines = shown.split(/(?<=\n)/).map((line) => (line === "...\n" ? "[^]*" : line.replace(/[^\w\s]/g, "\\$&")));
  return new RegExp(`^${lines.join("")}$`);
}

test("the tutorial's commands print what it shows", () => {
  const folder = folderWith({});
  const page = readFileSync(fromRoot("docs/tutorial.md"), "utf8");
  let file = "";
  let commands = 0;
  for (const [, kind, text] of page.matchAll(/^```(\w+)\n([^]*?)^```$/gm)) {
    if (kind === "ts") {
      file = join(folder, /^\/\/ (\S+)/.exec(text)![1]);
      writeFileSync(file, text);
    } else if (kind === "diff") {
      const [before, after] = [/(?<=^-).*/gm, /(?<=^\+).*/gm].map((lines) => text.match(lines)!.join("\n"));
      const source = readFileSync(file, "utf8");
      expect(source).toContain(before);
      writeFileSync(
        file,
        source.replace(before, () => after),
      );
    } else if (kind === "console") {
      for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        const options = { cwd: folder, env: { ...process.env, RTS }, encoding: "utf8" } as const;
        expect(spawnSync("sh", ["-c", `${SET_UP}; ${command}`], options).stdout, command).toMatch(patternOf(shown));
        commands++;
      }
    }
  }
  expect(commands).toBe(page.match(/^\$ /gm)!.length);
}, 300_000);
