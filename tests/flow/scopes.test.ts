import { expect, test } from "vitest";
import { Scopes, type Unit } from "../../flow/scopes.ts";
import { accessPath, functionName, isFunctionWithBody, walk } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";

function analyse(text: string) {
  const file = ts.createSourceFile("a.ts", text, ts.ScriptTarget.Latest, true);
  const nodes: ts.Node[] = [];
  walk(file, (node) => void nodes.push(node));
  const units = nodes.filter((node) => isFunctionWithBody(node) || ts.isClassLike(node));
  return { scopes: new Scopes(file), nodes, units };
}

test.each([
  ["let a, b; function f(a) { return () => a + b + c; }", ["b", "a b"]],
  ["function f() { return () => this; }", ["", "this"]],
  ["let a, k; class C { x = a; [k](k) { return this; } static s = k; }", ["a", ""]],
  ["let a; class C { m() { return a; } }", ["a", "a"]],
  ["function f() { return class Self { static s = Self; m() { return Self; } }; }", ["", "", "Self"]],
  ["let d; function f() { class C { @d m(d) {} } }", ["d", "", ""]],
  ["let A; function f() { enum E { A, B = A } }", [""]],
  ["let T, p; function f(x: typeof T) { p: for (;;) { x.p; ({ p: 1 }); break p; } }", [""]],
])("what each unit captures in %s", (text, expected) => {
  const { scopes, units } = analyse(text);
  const names = (unit: Unit) => scopes.freeIn(unit).map(({ name }) => name);
  expect(units.map((unit) => names(unit).join(" "))).toEqual(expected);
});

test.each([
  ["let x = 1; x.y = 2; [y = x] = []; -x;", false],
  ["var x = 1;", false],
  ["let x; (x as number)++;", true],
  ["let x; ({ a: [...x] } = y);", true],
  ["let x; for (x of y);", true],
  ["for (var x in y);", true],
  ["if (y) { var x = 1; }", true],
  ["function x() {} function x() {}", true],
  ["function x(): void; function x() {} namespace x {}", false],
])("whether x is assigned in %s", (text, assigned) => {
  expect(analyse(text).scopes.lookUpAtTop("x")?.assigned).toBe(assigned);
});

test("a `var` and a function of one name are one variable", () => {
  const { scopes, nodes } = analyse("function outer() { var f = 1; function f() {} return f; }");
  const bindings = nodes
    .filter((node) => ts.isIdentifier(node) && node.text === "f")
    .map((node) => scopes.bindingOf(node));
  expect(new Set(bindings).size).toBe(1);
  expect(bindings[0]).toMatchObject({ kind: "function", assigned: true });
});

test("type-only imports and exports are not there", () => {
  const { scopes } = analyse(`import { type A, B } from "m"; import type C from "m"; export type { B };`);
  expect(scopes.declaredIn(scopes.file).map(({ name, references }) => [name, references.length])).toEqual([["B", 0]]);
});

test.each([
  "const a = () => {}; return a;",
  "let a; a ??= (function () {}); return a;",
  "const o = {}; return o.p = () => {};",
  "return { 'a b': class {} }['a b'];",
  "let a; ({ a = () => {} } = {}); return a;",
  "const [a = function b() {}] = []; return a;",
])("the function's name in %s", (body) => {
  expect(functionName(analyse(body).units[0])).toBe(new Function(body)().name);
});

test("access paths see through type syntax and stop at a computed key", () => {
  const { expression } = analyse(`(a[i] as T).b!["c"];`).nodes.find(ts.isExpressionStatement)!;
  const { root, names } = accessPath(expression);
  expect([root.getText(), names]).toEqual(["a[i]", ["b", "c"]]);
});
