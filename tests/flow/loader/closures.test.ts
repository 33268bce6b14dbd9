import { describe, expect, test } from "vitest";
import type { Cell } from "../../../flow/image.ts";
import { isFunctionWithBody } from "../../../flow/syntax.ts";
import ts from "../../../flow/typescript.cjs";
import { capturesOf, constant, run } from "./load.ts";

const cellOf = (captured: unknown) => (captured as { cell: Cell }).cell;

describe("functions", () => {
  test("each kind leads to its own node and keeps its name", () => {
    const { image, result } = run(`
      function outer(x: number) {
        function declared(f = () => 0) { return x; }
        const arrow = () => () => x;
        const object = { method() { return x; }, get getter() { return x; }, property: function () { return x; } };
        return [declared, arrow, object.method, Object.getOwnPropertyDescriptor(object, "getter").get, object.property];
      }
      export const main = () => outer(7);`);
    const functions = result as (() => void)[];
    expect(functions.map(({ name }) => name)).toEqual(["declared", "arrow", "method", "get getter", "property"]);
    expect(functions.map((fn) => image.codeOf(fn)?.node.getText().slice(0, 12))).toEqual([
      "function dec",
      "() => () => ",
      "method() { r",
      "get getter()",
      "function () ",
    ]);
    for (const fn of functions) expect(capturesOf(image, fn)).toEqual({ x: constant(7) });
  });

  test("built-in, bound and evaluated functions have no code", () => {
    const { image, result } = run(`export const main = () => [Math.abs, main.bind(null), new Function("return 1")];`);
    expect(result.map((fn: object) => image.codeOf(fn))).toEqual([undefined, undefined, undefined]);
  });

  test("closures share a cell exactly when they share the variable", () => {
    const { image, result } = run(`
      function counter() { let n = 5; return [() => ++n, () => n]; }
      const loop = [];
      for (let i = 0; i < 2; i++) loop.push(() => i);
      export const main = () => [...counter(), ...counter(), ...loop];`);
    const cells = result.map((fn: object) => cellOf(Object.values(capturesOf(image, fn))[0]));
    expect(cells.map((cell: Cell) => cells.indexOf(cell))).toEqual([0, 0, 2, 2, 4, 5]);
    expect(cells.map((cell: Cell) => cell.value)).toEqual([5, 5, 5, 5, 0, 1]);
    expect(result[0]()).toBe(6);
  });

  test("an import, also by way of a namespace, is the exporter's variable", () => {
    const { image, result } = run({
      "main.ts": `
        import { total, bump } from "./between.ts";
        import * as all from "./between.ts";
        bump();
        export const main = () => [bump, () => [total, all]];`,
      "between.ts": `export { count as total, bump } from "./counter.ts";`,
      "counter.ts": `export let count = 0; export function bump() { count++; }`,
    });
    const cell = cellOf(capturesOf(image, result[0]).count);
    expect(cell.value).toBe(1);
    expect(cellOf(capturesOf(image, result[1]).total)).toBe(cell);
    const { module } = image.codeOf(result[1])!;
    const all = module.scopes.lookUpAtTop("all")!;
    expect(cellOf(module.namespaceMember(all, "total"))).toBe(cell);
    expect(module.namespaceMember(all, "absent")).toBeUndefined();
    expect(Object.getOwnPropertyDescriptor(result[1]()[1], "bump")?.value).toBe(result[0]);
  });

  test("`this`, unusual names, switch scopes and variables whose declaration never ran", () => {
    const { image, result } = run(`
      function make(__proto__: number) {
        switch (1) {
          case 0: const never = 0;
          case 1: return [() => [this, __proto__], late];
          default: function late() { return never; }
        }
      }
      export const main = () => make.call("receiver", 3);`);
    expect(Object.entries(capturesOf(image, result[0]))).toEqual([
      ["this", constant("receiver")],
      ["__proto__", constant(3)],
    ]);
    expect(capturesOf(image, result[1])).toEqual({ never: { kind: "uninitialized" } });
  });

  test("enums and namespaces", () => {
    const { image, result } = run(`
      export const enum Op { A = 1, B = A + 1 }
      namespace Space { export const k = 2; export let open = 1; export function f() { return k + Op.B; } export const g = () => open; }
      export const main = () => Space;`);
    expect(capturesOf(image, result.f)).toEqual({ k: constant(2), Op: constant({ A: 1, B: 2, 1: "A", 2: "B" }) });
    expect(capturesOf(image, result.g)).toEqual({ Space: constant(result) });
  });
});

describe("classes", () => {
  test("each evaluation of a class has its own variables, keys and identity", () => {
    const { image, result } = run(`
      const make = (key: string) => class Made {
        static self = Made;
        [key] = 1;
        arrow = () => 0;
        method() { return [key, Made]; }
      };
      export const main = () => [make("a"), make("b")];`);
    result.forEach((Made: new () => { arrow: object; method: object }, index: number) => {
      const node = image.codeOf(Made)!.node as ts.ClassExpression;
      const { arrow, method } = new Made();
      expect(capturesOf(image, method)).toEqual({ key: constant("ab"[index]), Made: constant(Made) });
      expect(image.computedKey(Made, (node.members[1].name as ts.ComputedPropertyName).expression)).toBe("ab"[index]);
      for (const fn of [Made, arrow, method]) expect(image.codeOf(fn)?.classOf(node)).toBe(Made);
    });
  });

  test("private fields and methods", () => {
    const { image, result } = run(`
      class Base { #x = 1; static #count = 2; get #both() { return 1; } set #both(v) {} static #helper() {} }
      class Derived extends Base { #x = 3; }
      export const main = () => [Base, Derived, new Derived()];`);
    const [Base, Derived, instance] = result;
    expect([...image.privateFields(instance).values()]).toEqual([1, 3]);
    expect([...image.privateFields(Base).values()]).toEqual([2]);
    expect(image.privateFields(Derived).size).toBe(0);
    const [accessor] = image.privateMethods(Base, "instance").values();
    const [method] = image.privateMethods(Base, "static").values();
    const nodes = [accessor.get, accessor.set, method.value].map((fn) => image.codeOf(fn)!.node);
    expect(nodes.map((node) => node.getText().slice(0, 10))).toEqual(["get #both(", "set #both(", "static #he"]);
    expect([...image.privateMethods(Base, "static").values()][0].value).toBe(method.value);
  });

  test("decorators may replace a class or a method", () => {
    const { image, result } = run(`
      const subclass = (base) => class extends base {};
      const originals = [];
      const wrap = (method) => (originals.push(method), function () { return method.call(this); });
      function make(n: number) {
        @subclass class Inner { constructor(public p = n) {} @wrap method() { return n; } }
        return Inner;
      }
      export const main = () => [make(4), originals[0]];`);
    const [Outer, original] = result;
    expect(image.codeOf(Outer)?.node.getText()).toBe("class extends base {}");
    expect(capturesOf(image, Object.getPrototypeOf(Outer)).n).toEqual(constant(4));
    expect(capturesOf(image, Outer.prototype.method).method).toEqual(constant(original));
    expect(capturesOf(image, original)).toEqual({ n: constant(4) });
    expect(isFunctionWithBody(image.codeOf(original)!.node)).toBe(true);
  });
});
