import { linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkOutput, writeOutput, writeOutputs } from "../../driver/output.ts";
import { folderWith } from "../files.ts";

const bytes = Buffer.from("new");

test("an executable replaces the file behind a link, and nothing else is left", () => {
  const folder = folderWith({ real: "old" });
  const [real, link] = [join(folder, "real"), join(folder, "link")];
  symlinkSync(real, link);
  writeOutput(link, bytes, true);
  expect([readFileSync(real, "utf8"), statSync(real).mode & 0o100]).toEqual(["new", 0o100]);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder)).toEqual(["link", "real"]);
});

test("a path that cannot be written is named with its cause", () => {
  const folder = folderWith({ file: "" });
  expect(() => writeOutput(join(folder, "file/out"), bytes, false)).toThrow(/^cannot write .*out: not a directory$/);
  expect(() => writeOutput(join(folder, "x".repeat(300)), bytes, false)).toThrow("name too long");
  expect(readdirSync(folder)).toEqual(["file"]);
});

test("an input is recognized under another name", () => {
  const folder = folderWith({ "app.ts": "" });
  const [input, alias] = [join(folder, "app.ts"), join(folder, "app.wasm")];
  linkSync(input, alias);
  expect(() => checkOutput(alias, [input])).toThrow("will not overwrite");
});

test.each(["file/out", "folder"])("if %s cannot be written, neither are the files before it", (bad) => {
  const folder = folderWith({ file: "", "folder/inner": "", old: "old" });
  const files = ["old", "new", bad].map((name) => ({ path: join(folder, name), bytes }));
  expect(() => writeOutputs(files)).toThrow(`cannot write ${join(folder, bad)}`);
  expect(readdirSync(folder)).toEqual(["file", "folder", "old"]);
  expect(readFileSync(join(folder, "old"), "utf8")).toBe("old");
});
