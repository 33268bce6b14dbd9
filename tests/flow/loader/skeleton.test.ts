import { describe, expect, test } from "vitest";
import type { Script } from "../../../flow/image.ts";
import ts from "../../../flow/typescript.cjs";
import type { Files } from "../../files.ts";
import { constant, failureOf, load } from "./load.ts";

function loadScript(program: Files | string) {
  const image = load(program);
  const { script } = image.entry as { script: Script };
  const { file, scopes } = script.module;
  const captured = (name: string) => script.captured(scopes.lookUpAtTop(name)!);
  return {
    image,
    script,
    captured,
    valueOf: (name: string) => (captured(name) as { value: never }).value,
    runTime: file.statements.filter((node) => !script.hoisted.has(node)).map((node) => node.getText()),
  };
}

describe("what a script runs at build time", () => {
  test("constants, but no work", () => {
    const work = [
      `const list = [1];`,
      `const partly = 1, computed = f();`,
      `const power = 2 ** 0.5;`,
      `const snapshot = changing;`,
      `const translated = isTranslated();`,
      `let assigned = 1;`,
      `assigned++;`,
      `enum Late { A = list.length }`,
      `throw new Error("at run time");`,
    ];
    const { runTime, captured, valueOf, image } = loadScript({
      "main.ts": `
        import { specialize, isTranslated } from "rtypescript/rlib";
        import { changing } from "./lib.ts";
        interface Shape {}
        const size = -(1 << 4) as number, text = \`t\`;
        enum Op { A = size + 1, B = A * 2 }
        const marked = specialize.argtype(0)((x: unknown) => x);
        function f() { return list; }
        ${work.join("\n")}`,
      "lib.ts": `export let changing = 0; export const change = () => changing++;`,
    });
    expect(runTime).toEqual(work);
    expect(["size", "text", "list", "partly"].map(captured)).toEqual([
      constant(-16),
      constant("t"),
      { kind: "script" },
      { kind: "script" },
    ]);
    expect(valueOf("Op")).toMatchObject({ A: -15, B: -30 });
    expect(image.codeOf(valueOf("marked"))?.node.getText()).toBe("(x: unknown) => x");
  });

  test("not an export that earlier statements may have changed", () => {
    const work = [`lib.bump();`, `const { count } = require("./lib");`];
    const { runTime } = loadScript({
      "main.js": `const lib = require("./lib"); ${work.join(" ")}`,
      "lib.js": `exports.count = 0; exports.bump = () => exports.count++;`,
    });
    expect(runTime).toEqual(work);
  });

  test("require", () => {
    const { runTime, valueOf } = loadScript({
      "main.js": `"use strict"; const { a, b: { c } } = require("./lib"); var d = require("./lib").a; const e = require("./lib").f();`,
      "lib.js": `module.exports = { a: 1, b: { c: 2 }, f() {} };`,
    });
    expect(["a", "c", "d"].map(valueOf)).toEqual([1, 2, 1]);
    expect(runTime).toEqual([`const e = require("./lib").f();`]);
  });

  test("classes without their statics", () => {
    const { image, valueOf } = loadScript(`
      const key = "computed";
      class A {
        static field = console.log("run time");
        static name = "B";
        static [key] = console.log("run time");
        static #hidden = 1;
        static { throw new Error("run time"); }
        static method() { return A.#hidden; }
      }`);
    const A: () => void = valueOf("A");
    expect([Object.getOwnPropertyNames(A).sort(), A.name]).toEqual([["length", "method", "name", "prototype"], "A"]);
    expect(image.privateFields(A).size).toBe(0);
    const { members } = image.codeOf(A)!.node as ts.ClassDeclaration;
    expect(image.computedKey(A, (members[2].name as ts.ComputedPropertyName).expression)).toBe("computed");
  });

  test("class factories, local or imported", () => {
    const { runTime, valueOf } = loadScript({
      "main.ts": `
        import { tagged } from "./lib.ts";
        function named(base) { class Named extends base {} return Named; }
        const Base = tagged(Error, "t");
        const Both = named(Base);
        class Leaf extends named(Both) {}`,
      "lib.ts": `export const tagged = (base, tag) => class extends base { tag() { return tag; } };`,
    });
    expect(runTime).toEqual([]);
    expect(new (valueOf("Leaf") as new () => { tag(): string })().tag()).toBe("t");
  });

  test("prototype assignments, until earlier code could see them", () => {
    const late = [`make().speak();`, `Animal.prototype.late = function () {};`];
    const { runTime, valueOf } = loadScript({
      "main.js": `
        function Animal() {}
        var Dog = function () {};
        function Other() {}
        function make() { return new Dog(); }
        Animal.prototype.speak = function () {};
        Dog.prototype = Object.create(Animal.prototype);
        Dog.prototype.constructor = Dog;
        ${late.join("\n")}
        Other.prototype = { method() {} };`,
    });
    expect(runTime).toEqual(late);
    expect(new (valueOf("Dog") as new () => object)()).toBeInstanceOf(valueOf("Animal"));
  });

  test("a `var` that earlier code reads stays at run time", () => {
    expect(loadScript({ "main.js": `f(); var f = function () {};` }).runTime).toHaveLength(2);
  });

  test("assigned declarations are variables, whose first values the script gives", () => {
    const { script, captured } = loadScript(`function f() {} class C {} f = C = null;`);
    const [f, C] = script.module.file.statements as unknown as ts.ClassDeclaration[];
    expect([captured("f"), captured("C")]).toEqual([{ kind: "script" }, { kind: "script" }]);
    expect([f, C].map((node) => (script.classOf(node) as () => void).name)).toEqual(["f", "C"]);
  });
});

test.each([
  ["extends", `const bases = [Object];\nclass A extends bases[0] {}`, "main.ts:2:17 bases"],
  ["a computed key", `let key = "a"; key = "b";\nclass A { [key]() {} }`, "main.ts:2:12 key"],
  ["a decorator", `const seen = [];\nconst note = (c) => { seen.push(c); };\n@note class A {}`, "main.ts:2:23 seen"],
  ["a static field", `class K { static key = "k"; }\nclass A { [K.key]() {} }`, "main.ts:2:14 key"],
])("a class that needs a run-time value for %s is refused", (_, program, place) => {
  expect(failureOf(program)).toMatchObject({ code: "outside-subset", place });
});
