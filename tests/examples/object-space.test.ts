import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { annotate, translate, types } from "rtypescript";
import { expect, test } from "vitest";
import { mainWith } from "../../examples/object-space/interpreter.ts";
import { implementationOf, wrap } from "../../examples/object-space/values.ts";
import { rts } from "../driver/rts.ts";
import { folderWith } from "../files.ts";

const PROGRAM = '(let unused (print "computed") (let f (fn n (if (< n 1) 7 (f (- n 1)))) (print (+ "=" (f 1)))))';
const TRACE = ["1 < 1 -> false", "1 - 1 -> 0", "0 < 1 -> true", "= + 7 -> =7"]
  .map((line) => `trace: ${line}\n`)
  .join("");
/** A text that only this space has. */
const TELLTALES = { tracing: "trace: ", lazy: "depends on itself" };

test.each([
  ["standard", "computed\n=7\n"],
  ["tracing", `computed\n${TRACE}=7\n`],
  ["lazy", "=7\n"],
])("the %s build runs, and holds no other space", async (space, expected) => {
  const folder = folderWith({});
  const entry = fileURLToPath(new URL(`../../examples/object-space/${space}.ts`, import.meta.url));
  const { output } = await translate({ entry, output: join(folder, "lisp.wasm"), optimize: 0 });
  expect(rts(folder, ["run", output, PROGRAM]).stdout).toBe(expected);
  for (const [name, text] of Object.entries(TELLTALES))
    expect(readFileSync(output).includes(text)).toBe(name === space);
});

test("the marks do their work, and the standard space calls no method of the others", () => {
  const result = annotate(mainWith("standard"), [types.array(types.string)]);
  expect(result.versionsOf(implementationOf)).toEqual([]);
  expect(new Set(result.versionsOf(wrap).map(({ returnType }) => String(returnType)))).toEqual(
    new Set(["NumberValue", "TextValue", "BooleanValue"]),
  );
  const sources = ["bind", "force", "operate"].flatMap((name) => result.versionsOf(name)).map(({ fn }) => String(fn));
  expect(sources.filter((source) => /Thunk|trace/.test(source))).toEqual([]);
});
