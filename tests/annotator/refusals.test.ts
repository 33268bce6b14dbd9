import { expect, test } from "vitest";
import { annotateImage } from "../../dist/annotator/index.js";
import { lineAndColumn, TranslationError } from "../../dist/flow/diagnostics.js";
import { loadImage } from "../../dist/flow/loader/index.js";
import { folderWith } from "../files.ts";

type Row = [code: string, marked: string, kind: string, message: string, hint?: string];

const BUILD_TIME = "Do this at the top level of an imported module, which runs at build time.";
const CLASS_HINT = "Declare the class at the top level of a module, and pass what it needs to its constructor.";
const notYet = (code: string, marked: string, what: string, hint?: string): Row => [
  code,
  marked,
  "not-supported-yet",
  `${what} is not supported yet`,
  hint,
];
const outside = (code: string, marked: string, what: string, hint = BUILD_TIME): Row => [
  code,
  marked,
  "outside-subset",
  `${what} is only possible at build time`,
  hint,
];

/** One run reports them all: each row is a line of its own, in a function of its own. */
function expectRefusals(file: string, prelude: string, rows: Row[]) {
  const lines = rows.map(([code], index) => `if (process.argv.length === ${index}) (function () { ${code} })();`);
  const folder = folderWith({ [file]: [prelude, ...lines].join("\n") });
  let found;
  try {
    annotateImage(loadImage(`${folder}/${file}`));
  } catch (error) {
    if (!(error instanceof TranslationError)) throw error;
    found = error.diagnostics.map(({ span, code, message, hint }) => {
      const [source] = rows[lineAndColumn(span).line - 2];
      return [source, span.file.text.slice(span.start, span.end).slice(0, 40), code, message, hint];
    });
  }
  expect(found).toEqual(rows);
}

test("what cannot be exact is refused at its place, with a hint", () => {
  const prelude =
    "class A { x = 1 } class List extends Array {} const n = process.argv.length;" +
    " class Secret { #m() {} } class Odd extends Map { $get() {} }";
  expectRefusals("main.ts", prelude, [
    outside(
      "var e = new Error(); [e]; Object.setPrototypeOf(e, A.prototype)",
      "Object.setPrototypeOf(e, A.prototype)",
      "changing a prototype",
    ),
    outside(
      "var e = new Error(); var e = new A(); Object.setPrototypeOf(e, null)",
      "Object.setPrototypeOf(e, null)",
      "changing a prototype",
    ),
    outside("Object.setPrototypeOf(new A(), null)", "Object.setPrototypeOf(new A(), null)", "changing a prototype"),
    outside("new A().__proto__ = null", "new A().__proto__", "setting a prototype"),
    outside("globalThis.Map = 1", "globalThis.Map", "changing a built-in"),
    outside("import('./x.ts')", "import('./x.ts')", "dynamic `import`", "Use a static import."),
    outside(
      "class B extends (n ? A : List) {}",
      "(n ? A : List)",
      "creating a class whose base is not a constant class",
      CLASS_HINT,
    ),
    outside(
      "for (let i = 0; ; ) { class C { m() { i++ } } }",
      "C",
      "creating a class that uses the loop variable `i`",
      CLASS_HINT,
    ),
    notYet("new List().map(String)", "new List().map", "`map` on a subclass of Array"),
    notYet("(() => 1).bind(null).name", "(() => 1).bind(null).name", "the `name` of a bound function"),
    notYet("return (() => new.target)()", "new.target", "`new.target` in an arrow function outside a class"),
    notYet(
      "return { ...A, get x() { return 1 } }",
      "get x() { return 1 }",
      "an accessor in a literal with spread, computed or repeated keys",
      "Use a class.",
    ),
    notYet(
      "Object.create(Secret.prototype)",
      "Object.create(Secret.prototype)",
      "`Object.create` with the prototype of a class that has `#private` methods",
      "Use `new`.",
    ),
    notYet(
      "new Odd()",
      "new Odd()",
      "a member whose name starts with `$`, like `$get`, on a built-in object or a subclass of one",
      "Rename it.",
    ),
    notYet("Buffer.copyBytesFrom(n)", "Buffer.copyBytesFrom", "`Buffer.copyBytesFrom`"),
    notYet("process.on('exit', String)", "process.on", "`on` of one of Node's own event emitters"),
    notYet("Object.keys(process)", "Object.keys(process)", "listing the properties of `process`"),
    notYet(
      "namespace N { export let v = 1, N = 2 }",
      "v",
      "a variable that a namespace exports, where the namespace's name is hidden,",
    ),
    [
      `return ${"[".repeat(420)}${"]".repeat(420)}`,
      "[".repeat(21) + "]".repeat(19),
      "limit-exceeded",
      "this is nested more than 400 levels deep",
      "Split it into several statements or functions.",
    ],
  ]);
});

test("so are the corners of sloppy mode", () => {
  expectRefusals("main.cjs", "", [
    notYet(
      "{ function f() {} } f()",
      "f",
      "using a function outside the block that declares it",
      "Move the declaration out of the block.",
    ),
    notYet(
      "(function (b) { (() => { b = 2 })(); return arguments[0] })(1)",
      "b",
      "assigning to `b` outside the sloppy-mode function whose `arguments` hold it",
      "Use a rest parameter.",
    ),
    outside("this.Map = 1", "this.Map", "changing a built-in"),
    outside("with (Math) abs(1)", "with (Math) abs(1)", "`with`", "Name the object in each access."),
  ]);
});

test("the attributes that build-time code gave a symbol key are not guessed", () => {
  const source = `const key = Symbol(), object = Object.defineProperty({}, key, { value: 1 });
    export const main = () => +Object.getOwnPropertyDescriptor(object, key).enumerable;`;
  const entry = `${folderWith({ "main.mjs": source })}/main.mjs`;
  expect(() => annotateImage(loadImage(entry))).toThrow("the descriptor of a symbol key");
});
