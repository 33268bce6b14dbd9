import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../files.ts";
import { build, run } from "../oracle.ts";

const MAIN = `import assert from "node:assert";
import { fixed, LIMITS, sealed } from "./data.mjs";
function local() { class Counter { static made = 0; } return Counter.made; }
function attempt(action) { try { action(); console.log("allowed"); } catch (error) { console.log(error.name); } }
export function main(args = []) {
  const [choice] = args;
  if (choice === "class") console.log(local(), local());
  if (choice.startsWith("_")) ({})[choice] = 1;
  if (choice === "iterator") console.log([1].keys());
  if (choice === "twice") console.log(make().constructor.name, make().constructor === make().constructor);
  if (choice === "changed") for (let i = 0; i < 2; i++) make().constructor.count = i;
  if (choice === "shared") [make(), make()][0].constructor.prototype.count = 1;
  if (choice === "assert") try { assert(!choice); } catch (error) { console.log(error.message); }
  if (choice === "flags") "a".replace(Object.defineProperty(/a/g, "global", { value: false }), "b");
  if (choice === "length") Object.defineProperty([1], "length", { writable: false }).pop();
  if (choice === "group") "€€".replace(/(a)?/gu, (_, group) => group);
  if (choice === "wrapper") Object(Symbol());
  if (choice === "borrowed") [].sort.call(Symbol());
  if (choice === "inherited") Object.create(Object.freeze({ size: 1 })).size = 2;
  if (choice === "caller") attempt.caller = 1;
  if (choice !== "frozen") return;
  attempt(() => LIMITS.push(1));
  attempt(() => (LIMITS[args.length] = 1));
  attempt(() => (sealed.inner.known = 2));
  attempt(() => (sealed.inner.other = 2));
  attempt(() => (fixed.inner.value = 2));
  console.log(LIMITS, sealed, fixed);
}
function make() { class Plain {} return new Plain(); }`;

const DATA = `
export const LIMITS = Object.freeze([1, 2, 3, 4, 5, 6, 7, 8, 9]);
export const sealed = { inner: Object.seal({ known: 1 }) };
export const fixed = { inner: Object.defineProperty({}, "value", { value: 1 }) };`;

test("build-time attributes hold, and what depends on run-time values stops loudly", async () => {
  const onNode = 'import { main } from "./main.mjs"; main(["frozen"]);';
  const folder = folderWith({ "main.mjs": MAIN, "data.mjs": DATA, "node.mjs": onNode });
  const command = await build(join(folder, "main.mjs"), "js", folder, { optimize: 0 });
  expect(run([...command, "frozen"])).toEqual(run([process.execPath, join(folder, "node.mjs")]));

  const stop = (choice: string) => {
    const { status, stdout, stderr } = run([...command, choice]);
    return [status, stdout, stderr.split("\n")[0]];
  };
  expect(stop("class")).toEqual([134, "", "fatal: main.mjs:3:20: a class that is declared here can be made only once"]);
  expect(stop("__proto__")).toEqual([134, "", "fatal: main.mjs:8:31: assigning to `__proto__` is not supported"]);
  expect(stop("twice")).toEqual([134, "", expect.stringContaining("a local class that was made twice")]);
  expect(stop("changed")).toEqual([134, "", expect.stringContaining("can be made only once")]);
  expect(stop("shared")).toEqual([134, "", expect.stringContaining("a local class that was made twice")]);
  expect(stop("assert")).toEqual([134, "", expect.stringContaining("Give the assertion a message")]);
  expect(stop("flags")).toEqual([134, "", expect.stringContaining("whose properties differ from its flags")]);
  expect(stop("length")).toEqual([134, "", expect.stringContaining("`length` of an array read-only")]);
  expect(stop("group")).toEqual([134, "", expect.stringContaining("a group that takes no part")]);
  expect(stop("wrapper")).toEqual([134, "", expect.stringContaining("wrapping a BigInt or a symbol")]);
  expect(stop("caller")).toEqual([134, "", expect.stringContaining("the `caller` of a function")]);
  expect(stop("borrowed")).toEqual(stop("wrapper"));
  expect(stop("inherited")).toEqual([134, "", expect.stringContaining("read-only in a prototype")]);
  expect(stop("iterator")).toEqual([134, "", "fatal: printing this kind of object is not supported yet"]);
});
