import { join } from "node:path";
import { annotate, types } from "rtypescript";
import { expect, test } from "vitest";
import { annotateImage } from "../../dist/annotator/index.js";
import { loadImage } from "../../dist/flow/loader/index.js";
import { folderWith } from "../files.ts";
import { build, run } from "../oracle.ts";

const imageOf = (source: string) => loadImage(join(folderWith({ "main.mjs": source }), "main.mjs"));

test("a value keeps its narrowed type across a suspension, and a generator's result stays apart from its items", () => {
  function* lengths(value: number | string) {
    if (typeof value === "number") {
      yield 0;
      yield value;
    } else {
      yield 1;
      yield value.length;
    }
    return "end";
  }
  function last(n: number) {
    let found = 0;
    for (const item of lengths(n > 0 ? n : `${n}`)) found = item;
    return found;
  }
  expect(annotate(last, [types.int]).returnType.kind).toBe("int");
});

test("a loop over a generator makes no result objects, and a program without promises has no job queue", () => {
  const { versions } = annotateImage(imageOf("function* g() { yield 1; } for (const x of g()) console.log(x);"));
  const names = versions.map((version) => version.graph.code.name);
  expect(names).toContain("g (resumed)");
  expect(names.filter((name) => ["next", "runFirst", "runEventLoop"].includes(name))).toEqual([]);
});

test("what build time leaves unfinished is reported", () => {
  const image = imageOf(`
    const ids = (function* () { yield 1; })();
    const late = Promise.resolve().then(() => 1);
    export async function main(args) { return args.length > 0 ? ids.next().value : await late; }`);
  expect(image.warnings.map(({ message }) => message)).toEqual([
    "this code waits for a promise at build time, and what follows the wait is not part of the program",
  ]);
  expect(() => annotateImage(image)).toThrow(/resuming a generator that was made at build time[^]*still pending/);
});

const ENDINGS = `
const ready = Promise.resolve(7);
export async function main([choice]) {
  setTimeout(() => console.log("timer"));
  if (choice === "never") await new Promise(() => {});
  if (choice === "unhandled") Promise.reject(new Error("lost")).finally(() => console.log("finally"));
  if (choice === "late") setImmediate((promise) => promise.catch(() => {}), Promise.reject(1));
  if (choice === "microtask") queueMicrotask(() => { throw 1; });
  if (choice === "throws") throw 1;
  return choice === "status" ? ready : undefined;
}`;

test("an asynchronous program ends with Node's status", async () => {
  const onNode = 'import { main } from "./main.mjs"; process.exitCode = await main(process.argv.slice(2));';
  const folder = folderWith({ "main.mjs": ENDINGS, "node.mjs": onNode });
  const command = await build(join(folder, "main.mjs"), "js", folder, { optimize: 0 });
  const choices = ["none", "status", "never", "unhandled", "late", "microtask", "throws"];
  const endings = (start: string[]) =>
    choices.map((choice) => run([...start, choice])).map(({ status, stdout }) => [status, stdout]);
  const expected = endings([process.execPath, join(folder, "node.mjs")]);
  expect(expected.map(([status]) => status)).toEqual([0, 7, 13, 1, 1, 1, 1]);
  expect(endings(command)).toEqual(expected);
});
