import { expect, test } from "vitest";
import { checkGraph } from "../../flow/check.ts";
import { UNWRITTEN } from "../../flow/graph.ts";
import { FlowGraphs } from "../../flow/graphs.ts";
import { describeKey, printGraph } from "../../flow/print.ts";
import { load } from "./loader/load.ts";

/** The checked graph of `function main(a, b) { body }`. */
function graphOf(body: string, before = "") {
  const image = load(`${before}\nexport function main(a: any, b: any): any { ${body} }`);
  const graphs = new FlowGraphs(image);
  const graph = graphs.graphOf(graphs.codeOf(image.entry.main));
  checkGraph(graph);
  return graph;
}

const operationsOf = (graph) => graph.blocks.flatMap((block) => block.operations.map((op) => op.operator ?? op.op));

test("a straight function is one block", () => {
  expect(printGraph(graphOf("return a + b * 2;")).split("\n")).toEqual([
    "function main",
    "block0(callee_0, this_1, a_2, b_3):",
    "  v_4 = * b_3, 2",
    "  v_5 = + a_2, v_4",
    "  return v_5",
  ]);
});

test.each([
  ["constants fold", "const n = 2 + 3; return n * SIZE;", []],
  ["a dead branch is never visited", "if (SIZE > 9) return eval(a); return b;", []],
  ["code after a return is never visited", "return a; a();", []],
  ["a method is fetched before its arguments", "return a.m(b());", ["getMethod", "call", "callMethod"]],
  ["a compound assignment evaluates its target once", "a().x += 1;", ["call", "getProperty", "+", "setProperty"]],
  ["a variable that is never assigned is captured by value", "return () => a;", ["newClosure"]],
  ["an assigned one gets a cell", "let n = 0; return () => n++;", ["newCell", "writeCell", "newClosure"]],
  ["an assigned variable of the module is a frozen cell", "total = total;", ["readCell", "writeCell"]],
  ["syntax outside the subset is left for the annotator to refuse", "return import(a);", ["refuse"]],
])("%s", (_, body, operations) => {
  expect(operationsOf(graphOf(body, "const SIZE = 4; let total = 0;"))).toEqual(operations);
});

test("a loop has one header, and passes on only what is still needed", () => {
  const { blocks } = graphOf("let s = 0; for (let i = 0; i < a; i++) s += i; return s;");
  const headers = blocks.filter((block) => block.isLoopHeader);
  expect(headers.map(({ params }) => params.map(({ origin }) => origin.name).sort())).toEqual([["a", "i", "s"]]);
});

test("only what is inside a try has a handler", () => {
  const { blocks } = graphOf("a.before; try { a.inside; } catch { a.handler; } a.after;");
  expect(blocks.flatMap((block) => (block.handler ? block.operations.map(({ name }) => name) : []))).toEqual([
    "inside",
  ]);
});

test("every way out of a try runs its finally", () => {
  const graph = graphOf("for (;;) try { if (a()) return 1; if (a()) break; } finally { b.cleanUp; }");
  const copies = printGraph(graph).match(/cleanUp/g);
  expect(copies).toHaveLength(4);
});

test.each([
  "outer: for (const x of a) { for (const k in b) { if (k) continue outer; if (x) break outer; } } return a;",
  "switch (a) { case 1: b++; case 2: break; default: return b; } return a;",
  "const { x = 1, y: [z, ...rest], ...others } = a; return [x, z, rest, others];",
  "do { a = a?.next?.(b) ?? (b &&= a); } while (a); return b;",
])("the graph is well formed, and branches: %s", (body) => {
  expect(graphOf(body).blocks.some(({ exit }) => exit.kind === "branch")).toBe(true);
});

test("checkGraph notices a link with too few values", () => {
  const graph = graphOf("return a ? b : 1;");
  graph.entry.exit.then.args.pop();
  expect(() => checkGraph(graph)).toThrow("a link passes the wrong number of values");
});

test("a suspension stores only the values that are new, and clears those that have died", () => {
  const body = "return function* () { const x = a(), y = b(); yield; x(); yield; while (y()) if (y.z) yield; };";
  const image = load(`export function main(a: any, b: any): any { ${body} }`);
  const graphs = new FlowGraphs(image);
  const find = (code, op) =>
    graphs
      .graphOf(code)
      .blocks.flatMap((block) => block.operations)
      .filter((operation) => operation.op === op);
  const [{ code: entry }] = find(graphs.codeOf(image.entry.main), "newClosure");
  const [{ code: resume }] = find(entry, "newFrame");
  for (const code of [entry, resume]) checkGraph(graphs.graphOf(code));
  const stores = find(resume, "save")
    .filter(({ stores, name }) => stores && /^[xy]$/.test(describeKey(name)))
    .map(
      ({ point, name, args }) => `${point} ${args[1].value === UNWRITTEN ? "clears" : "stores"} ${describeKey(name)}`,
    );
  expect(stores.sort()).toEqual(["1 stores x", "1 stores y", "2 clears x"]);
});
