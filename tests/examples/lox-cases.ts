// What the Lox interpreter must do, whether it runs on Node or translated.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";

export interface LoxCase {
  name: string;
  /** Written to a file, whose path becomes the only argument. */
  source?: string;
  args?: string[];
  stdin?: string;
  stdout?: string;
  stderr?: string | RegExp;
  status?: number;
}

export type LoxRunner = (args: string[], stdin: string) => { stdout: string; stderr: string; status: number | null };

export function checkLoxCase(loxCase: LoxCase, run: LoxRunner): void {
  const { source, args = [], stdin = "", stdout = "", stderr = "", status = 0 } = loxCase;
  const folder = mkdtempSync(join(tmpdir(), "lox-"));
  try {
    const path = join(folder, "case.lox");
    if (source !== undefined) writeFileSync(path, source);
    expect(run(source === undefined ? args : [path], stdin)).toMatchObject({
      stdout,
      stderr: typeof stderr === "string" ? stderr : expect.stringMatching(stderr),
      status,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const lines = (...texts: unknown[]) => texts.map((text) => `${text}\n`).join("");
const numbered = (count: number, make: (index: number) => string) => Array.from({ length: count }, (_, i) => make(i));
const names = (count: number) => numbered(count, (i) => `a${i}`).join(", ");

function prints(name: string, source: string, ...output: unknown[]): LoxCase {
  return { name, source, stdout: lines(...output) };
}

function rejects(source: string, error: string): LoxCase {
  return { name: `compile error: ${error}`, source, stderr: `[line 1] ${error}\n`, status: 65 };
}

function fails(source: string, message: string): LoxCase {
  return { name: `runtime error: ${source}`, source, stderr: lines(message, "[line 1] in script"), status: 70 };
}

function sample(name: string, ...output: unknown[]): LoxCase {
  const path = fileURLToPath(new URL(`../../examples/lox/samples/${name}.lox`, import.meta.url));
  return { name: `sample ${name}`, args: [path], stdout: lines(...output) };
}

const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];

const language: LoxCase[] = [
  prints("an empty program", "// nothing"),
  prints("precedence", "print 2 + 3 * 4 - 6 / 2 - 1; print -(1 + 1) < 0 == !nil;", 10, true),
  prints("numbers", "print 0.1 + 0.2; print -0; print 1 / 0; print 0 / 0;", 0.1 + 0.2, "-0", "Infinity", "NaN"),
  prints("strings", 'print "né" + "e ☃ %d"; print "a\nb"; print "ab" == "a" + "b";', "née ☃ %d", "a\nb", true),
  prints("equality does not convert", 'print 1 == "1"; print nil == false; print 0 == -0;', false, false, true),
  prints("only nil and false are false", 'print !0; print !""; print !nil; print !false;', false, false, true, true),
  prints("and and or give an operand", "print nil or 2; print 1 or absent; print nil and absent;", 2, 1, "nil"),
  ...(
    [
      ["1", "2", [true, true, false, false, false, true]],
      ["2", "2", [false, true, false, true, true, false]],
      ["3", "2", [false, false, true, true, false, true]],
      ["0 / 0", "0 / 0", [false, false, false, false, false, true]],
    ] as const
  ).map(([a, b, results]) =>
    prints(
      `comparing ${a} with ${b}, as a value and as a condition`,
      COMPARISONS.map((op) => `print ${a} ${op} ${b}; if (${a} ${op} ${b}) print true; else print false;`).join("\n"),
      ...results.flatMap((result) => [result, result]),
    ),
  ),
  prints("scopes", "var a = 1; { var a = 2; { var a = 3; print a; } print a; } print a;", 3, 2, 1),
  prints(
    "an assignment has a value",
    "class A {} var o = A(); var g; { var l; print g = l = o.f = 7; print g + l + o.f; }",
    7,
    21,
  ),
  prints(
    "a skipped assignment leaves the stack in order",
    "{ var a = 1; true or (a = 2); false or (a = a + 2); a = nil or a; var b = 4; print a; print b; }",
    3,
    4,
  ),
  prints(
    "instructions are not fused across the target of a jump",
    `class A {} var o = A(); o.f = 5;
     { var none; print 1 + (2 or 3); print (o or none).f; if (false and 1 < 2) print "no"; else print "yes"; }`,
    3,
    5,
    "yes",
  ),
  prints("while", "var i = 0; while (i < 2) print i = i + 1;", 1, 2),
  prints("for, with jumps in its increment", "for (var i = 0; i < 6; i = i == 1 and 5 or i + 1) print i;", 0, 1, 5),
  prints("for without clauses", "fun f() { var i = 0; for (;;) if ((i = i + 1) > 2) return i; } print f();", 3),
  prints(
    "local and mutual recursion",
    `fun even(n) { return n == 0 or odd(n - 1); } fun odd(n) { return n != 0 and even(n - 1); } print even(9);
     { fun sum(n) { if (n == 0) return 0; return n + sum(n - 1); } print sum(10000); }`,
    false,
    50005000,
  ),
  prints(
    "closures share a variable, before and after its scope ends",
    `var get; var set;
     { var x = 1; fun g() { return x; } fun s(v) { x = v; } get = g; set = s; s(2); print x; }
     set(3); print get();`,
    2,
    3,
  ),
  prints(
    "closures capture through functions, in any order",
    'fun f(a, b, c) { fun g() { fun h() { return b + c + a; } return h; } return g; } print f("a", "b", "c")()();',
    "bca",
  ),
  prints(
    "each turn of a loop has its own locals",
    "var first; for (var i = 0; i < 3; i = i + 1) { var j = i; fun f() { print j; print i; } first = first or f; } first();",
    0,
    3,
  ),
  prints(
    "objects print by name",
    "class A { m() {} } fun f() {} print A; print A(); print A().m; print f; print f(); print clock;",
    ...["A", "A instance", "<fn m>", "<fn f>", "nil", "<native fn>"],
  ),
  prints("clock gives a number", "print clock() * 0;", 0),
  prints(
    "an initializer returns its instance",
    "class A { init(x) { this.x = x; return; } } var a = A(1); print a.init(2) == a; print a.x;",
    true,
    2,
  ),
  prints(
    "a method stays bound",
    "class A { init(x) { this.x = x; } get() { return this.x; } } var b = A(2); b.get = A(1).get; print b.get();",
    1,
  ),
  prints(
    "a field hides a method only on its own instance",
    `class A { m() { return "method"; } } fun f() { return "field"; }
     var before = A(); var a = A(); a.m = f; print a.m(); print before.m(); print A().m(); a.m = nil; print a.m;`,
    ...["field", "method", "method", "nil"],
  ),
  prints(
    "instances gain fields in any order",
    "class A {} var a = A(); var b = A(); a.x = 1; a.y = 2; b.y = 3; b.z = 4; a.z = 5; print a.x + a.z; print b.y;",
    6,
    3,
  ),
  prints(
    "super is resolved where it is written",
    `class A { init(x) { this.x = x; } m() { return "A" + this.x; } }
     class B < A { m() { return "B" + super.m(); } later() { fun f() { return super.m; } return f; } }
     class C < B {} print C("!").m(); print C("?").later()()(); print A(".").m();`,
    ...["BA!", "A?", "A."],
  ),
  prints("255 arguments", `fun f(${names(255)}) { return a254; } print f(${numbered(255, String)});`, 254),
  prints(
    "a thousand locals, constants and upvalues",
    `{ ${numbered(1000, (i) => `var a${i} = ${i};`).join("")} fun f() { return ${names(1000).replaceAll(",", "+")}; } print f(); }`,
    499500,
  ),
  prints("a long loop body", `var n = 0; while (n < 1) { ${"n = n + 1;".repeat(12000)} } print n;`, 12000),
];

const compileErrors: LoxCase[] = [
  rejects("print 1; @", "Error: Unexpected character."),
  rejects('print "a', "Error: Unterminated string."),
  rejects("print 1", "Error at end: Expect ';' after value."),
  rejects("print 1 +;", "Error at ';': Expect expression."),
  rejects("a + b = 1;", "Error at '=': Invalid assignment target."),
  rejects("{ var a; var a; }", "Error at 'a': Already a variable with this name in this scope."),
  rejects("{ var a = a; }", "Error at 'a': Can't read local variable in its own initializer."),
  rejects("return;", "Error at 'return': Can't return from top-level code."),
  rejects("class A { init() { return 1; } }", "Error at 'return': Can't return a value from an initializer."),
  rejects("class A {} fun f() { this; }", "Error at 'this': Can't use 'this' outside of a class."),
  rejects("super.m();", "Error at 'super': Can't use 'super' outside of a class."),
  rejects("class A { m() { super.m(); } }", "Error at 'super': Can't use 'super' in a class with no superclass."),
  rejects("class A < A {}", "Error at 'A': A class can't inherit from itself."),
  rejects(`f(${names(256)});`, "Error at 'a255': Can't have more than 255 arguments."),
  rejects(`fun f(${names(256)}) {}`, "Error at 'a255': Can't have more than 255 parameters."),
  rejects("(".repeat(1_000_000), "Error: Too much nesting."),
  {
    name: "each faulty statement gets one error, and nothing runs",
    source: 'print "two\nlines";\nvar 1 2 3;\nprint (;',
    stderr: lines("[line 3] Error at '1': Expect variable name.", "[line 4] Error at ';': Expect expression."),
    status: 65,
  },
];

const runtimeErrors: LoxCase[] = [
  fails("-nil;", "Operand must be a number."),
  fails('1 - "a";', "Operands must be numbers."),
  fails('if ("a" < "b") {}', "Operands must be numbers."),
  fails('"a" + 1;', "Operands must be two numbers or two strings."),
  fails("print a;", "Undefined variable 'a'."),
  fails("a = 1;", "Undefined variable 'a'."),
  fails('"a"();', "Can only call functions and classes."),
  fails("fun f(a) {} f();", "Expected 1 arguments but got 0."),
  fails("class A {} A(1);", "Expected 0 arguments but got 1."),
  fails("clock(1, 2);", "Expected 0 arguments but got 2."),
  fails("nil.x;", "Only instances have properties."),
  fails("nil.x();", "Only instances have properties."),
  fails("class A {} A.x = 1;", "Only instances have fields."),
  fails("class A {} A().x = 1; A().x;", "Undefined property 'x'."),
  fails("class A {} A().init();", "Undefined property 'init'."),
  fails("var A = 1; class B < A {}", "Superclass must be a class."),
  {
    name: "a runtime error lists the calls in progress",
    source: "class A { m() {\nreturn nil *\n2; } }\nfun f() { A().m(); }\nprint 1;\nf();\nprint 2;",
    stdout: lines(1),
    stderr: lines("Operands must be numbers.", "[line 2] in m()", "[line 4] in f()", "[line 6] in script"),
    status: 70,
  },
  {
    name: "runaway recursion is reported briefly",
    source: "fun f() { f(); } f();",
    stderr: lines("Stack overflow.", ...numbered(20, () => "[line 1] in f()"), "... and 19981 more"),
    status: 70,
  },
];

const commandLine: LoxCase[] = [
  { name: "too many arguments", args: ["a.lox", "b.lox"], stderr: "Usage: lox [script]\n", status: 64 },
  { name: "a missing file", args: ["absent.lox"], stderr: /^Could not read "absent.lox": ENOENT.*\n$/, status: 74 },
  { name: "the REPL ends with its input", stdout: "> \n" },
  {
    name: "the REPL keeps globals, and runs a last line that has no newline",
    stdin: "fun f() { return a; }\n\nvar a = 1;\r\nprint f();",
    stdout: "> > > > 1\n> \n",
  },
  { name: "the REPL reads long lines", stdin: `print "${"é☃".repeat(200)}";\n`, stdout: `> ${"é☃".repeat(200)}\n> \n` },
  {
    name: "the REPL survives errors, and so do captured variables",
    stdin: lines("print;", "var g; { var x = 1; fun f() { return x; } g = f; nil(); }", "{ var y = 2; print g(); }"),
    stdout: "> > > 1\n> \n",
    stderr: lines(
      "[line 1] Error at ';': Expect expression.",
      "Can only call functions and classes.",
      "[line 1] in script",
    ),
  },
];

const samples: LoxCase[] = [
  sample("hello", "Hello, world!", 3, 2, 1, "Lox has lifted off."),
  sample("primes", 2, 3, 5, 7, 11, 13, 17, 19, 23, 29),
  sample(
    "shapes",
    "The area of a circle:",
    3.14159,
    "The area of a rectangle:",
    12,
    "The area of a square rectangle:",
    25,
  ),
];

export const loxCases: LoxCase[] = [...language, ...compileErrors, ...runtimeErrors, ...commandLine, ...samples];
