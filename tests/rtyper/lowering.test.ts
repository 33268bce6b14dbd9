import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { annotateImage } from "../../annotator/index.ts";
import { describeType } from "../../annotator/types/describe.ts";
import * as t from "../../annotator/types/type.ts";
import { checkGraph } from "../../flow/check.ts";
import { loadImage } from "../../flow/loader/index.ts";
import { printGraph } from "../../flow/print.ts";
import { lowerProgram } from "../../rtyper/index.ts";
import { checkProgram } from "../../rtyper/lowlevel/check.ts";
import { printFunction, printProgram } from "../../rtyper/lowlevel/print.ts";
import { representationOf } from "../../rtyper/representations/representation.ts";
import { folderWith } from "../files.ts";

function lower(source: string, options = {}) {
  const annotation = annotateImage(loadImage(join(folderWith({ "main.ts": source }), "main.ts")), options);
  for (const { graph } of annotation.versions) checkGraph(graph);
  const program = lowerProgram(annotation);
  checkProgram(program);
  const text = (name: string) => printFunction(program.functions.find((fn) => fn.name === name)!);
  return { annotation, program, text };
}

test.each([
  ["a constant", t.primitiveType(5), undefined],
  ["a boolean", t.BOOLEAN, "boolean"],
  ["an index that may be missing", t.union(t.intType(0, 9), t.MISSING), "int32"],
  ["an int32 that leaves no room for a sentinel", t.union(t.INT32, t.MISSING), "wide"],
  ["an unsigned integer", t.UINT32, "wide"],
  ["a float that may be missing", t.union(t.FLOAT, t.MISSING), "box"],
  ["a string or a boolean", t.union(t.STRING, t.BOOLEAN), "ref"],
  ["a string or an integer", t.union(t.STRING, t.INT32), "box"],
])("the representation of %s", (_, type, expected) => expect(representationOf(type)).toBe(expected));

describe("layouts", () => {
  const SOURCE = `
    class Tagged { readonly tag = "same"; unread = Math.random(); constructor(public before: string, public size: number) {} }
    const sizeOf = (item: { size: number }) => item.size;
    const kindOf = (node: { kind: string }) => (node.kind === "leaf" ? 1 : 2);
    const frozen = { used: [1, 2, 3], unused: "never in the image", pattern: /not compiled/ };
    export function main(args: string[]) {
      const tagged = new Tagged(args[0], args.length);
      const node = args.length > 1 ? { kind: "leaf" } : { kind: "pair", left: args };
      return sizeOf(tagged) + sizeOf({ size: args.length }) + tagged.before.length + tagged.tag.length + kindOf(node) + frozen.used[args.length];
    }`;

  test("only what is read is stored, and one load serves unrelated classes", () => {
    const { program, text } = lower(SOURCE);
    expect(text("sizeOf").match(/load\.|branch/g)).toEqual(["load."]);
    expect(text("kindOf")).toContain("load.u16");
    expect(text("Tagged").match(/store\.\w+/g)).toEqual(["store.ref", "store.i32"]);
    expect(Buffer.from(program.image).includes("never in the image")).toBe(false);
  });

  test("two translations give the same program", () => {
    const [first, second] = [lower(SOURCE).program, lower(SOURCE).program];
    expect(printProgram(second)).toBe(printProgram(first));
    expect(Buffer.from(second.image).equals(first.image)).toBe(true);
  });
});

test("only a class that is listed records the order of its properties", () => {
  const fill = `const object = {}, n = process.argv.length;
    if (n > 2) object.a = 1;
    object.b = 2;
    if (n < 9) object.a = 3;`;
  const records = (use: string) =>
    lower(`${fill} process.exitCode = ${use};`).annotation.versions.some(({ graph }) => graph.code.name === "withKey");
  expect([records("object.b"), records("Object.keys(object).length")]).toEqual([false, true]);
});

test("inference that takes too long names the function where the time went", () => {
  const source = `function busy(n) { ${"n = ~n;".repeat(9000)} return n; } busy(process.argv.length);`;
  expect(() => lower(source, { allowance: { steps: 8000, stepsPerBlock: 0 } })).toThrow(
    /main\.ts:1:\d+: inferring types takes too long, most of all in `busy`/,
  );
});

test("docs/architecture.md shows what the stages give", () => {
  const page = readFileSync(new URL("../../docs/architecture.md", import.meta.url), "utf8");
  const { annotation, text } = lower(/```ts\n([^]*?)```/.exec(page)![1]);
  const { graph, states } = annotation.versions.find((version) => version.graph.code.name === "range")!;
  const types = new Map(states.flatMap(({ outcome }) => [...outcome!.values]));
  const withoutTypeIds = (listing: string) => listing.replace(/#\d+/g, "");
  expect(page).toContain(printGraph(graph));
  expect(page).toContain(printGraph(graph, (variable) => describeType(types.get(variable)!.type)));
  expect(withoutTypeIds(page)).toContain(withoutTypeIds(text("range")).trimEnd());
});
