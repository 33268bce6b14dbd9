import { join } from "node:path";
import { annotate, AnnotatorPolicy, interpret, loadModule, translate, types } from "rtypescript";
import { buildTimeOnly, isTranslated, override, specialize } from "rtypescript/rlib";
import { describe, expect, test } from "vitest";
import { rts } from "../driver/rts.ts";
import { folderWith } from "../files.ts";
import { refusal, returns, signatures } from "./support.ts";

const { int, float, string, boolean } = types;

describe("arg and argOrVar", () => {
  const pick = specialize.arg(0)((key, x) => (key === "text" ? `${x}` : x));
  const twice = specialize.argOrVar(0)((n) => n + n);

  test("a version for each constant", () => {
    const f = (n) => [pick("text", n), pick("same", n), pick("same", 1)];
    expect(signatures(annotate(f, [int]), pick)).toEqual(['("text", int) => string', '("same", int) => int']);
    expect(interpret(f, [7])).toEqual(f(7));
  });

  test("constants are told apart as Object.is does", () => {
    const [a, b] = [[1], [1]];
    const f = () => [pick(0), pick(-0), pick("0"), pick(null), pick(a), pick(b), pick(a), pick(NaN), pick(NaN)];
    expect(annotate(f).versionsOf(pick)).toHaveLength(7);
  });

  test("an argument that is not a constant is refused at the call", () => {
    const found = refusal((key) => 1 + pick(key, 1), [string]);
    expect(found).toMatchObject({ code: "bad-specialization", file: import.meta.filename });
    expect(found.at).toMatch(/^pick\(key, 1\)/);
    expect(found.message).toBe("argument 0 of `pick` must be a constant, but its type is string");
  });

  test("argOrVar adds a general version", () => {
    const f = (x) => [twice(1), twice("a"), twice(x)];
    const result = annotate(f, [float]);
    expect(result.versionsOf(twice).map(({ key }) => key)).toEqual([[1], ["a"], undefined]);
    expect(String(result.returnType)).toBe("[2, string, float]");
    expect(interpret(f, [0.25])).toEqual(f(0.25));
  });

  test("versions for the first values of a counter are dropped once it widens", () => {
    function f(n) {
      let last = 0;
      for (let i = 0; i < n; i++) last = twice(i);
      return last;
    }
    expect(annotate(f, [int]).versionsOf(twice)).toMatchObject([{ key: undefined }]);
    expect(interpret(f, [5])).toBe(8);
  });

  test("a recursion on a constant unrolls, and an endless one meets the budget", () => {
    const power = specialize.arg(1)((x, n) => (n === 0 ? 1 : x * power(x, n - 1)));
    expect(annotate((x) => power(x, 20), [float]).versionsOf(power)).toHaveLength(21);
    expect(refusal((x) => power(x, -1), [float]).message).toBe(
      "`power` needs more versions than the policy's budget of 1000",
    );
  });
});

describe("argtype", () => {
  const wrap = specialize.argtype(0)((x) => [x]);

  test("a version for each type, whatever the values", () => {
    const f = (n) => [wrap(n), wrap(1), wrap("a"), wrap(0.5), wrap(n > 0), wrap(true)];
    const expected = ["(int) => [int]", '("a") => ["a"]', "(0.5) => [0.5]", "(boolean) => [boolean]"];
    expect(signatures(annotate(f, [int]), wrap)).toEqual(expected);
    expect(interpret(f, [3])).toEqual(f(3));
  });

  test("a key that changes as the argument widens leaves one version", () => {
    function f(n) {
      let x = 1;
      for (let i = 0; i < n; i++) x = wrap(x)[0] / 2;
      return x;
    }
    expect(signatures(annotate(f, [int]), wrap)).toEqual(["(float) => [float]"]);
    expect(interpret(f, [3])).toBe(0.125);
  });

  test("types that nest without end meet the budget", () => {
    const nest = specialize.argtype(0)((x, n) => (n > 0 ? nest({ x }, n - 1) : 0));
    const policy = new AnnotatorPolicy({ budget: 30 });
    expect(refusal((n) => nest(1, n), [int], { policy }).message).toContain("budget of 30");
  });
});

describe("callLocation and ctrLocation", () => {
  test("a version for each call site", () => {
    const same = specialize.callLocation()((x) => x);
    const f = () => [same(1), same(2)];
    expect(signatures(annotate(f), same)).toEqual(["(1) => 1", "(2) => 2"]);
    expect(interpret(f)).toEqual([1, 2]);
  });

  test("recursion adds only its own call sites", () => {
    const fib = specialize.callLocation()((n) => (n < 2 ? n : fib(n - 1) + fib(n - 2)));
    expect(annotate((n) => fib(n), [int]).versionsOf(fib)).toHaveLength(3);
  });

  const Box = specialize.ctrLocation()(
    class Box {
      constructor(readonly content) {}
      get() {
        return this.content;
      }
    },
  );

  test("a copy of a class, and of its methods, for each new", () => {
    const f = (n) => [new Box(n).get(), new Box("a").get()];
    expect(signatures(annotate(f, [int]), Box.prototype.get)).toEqual(["() => int", '() => "a"']);
    expect(interpret(f, [4])).toEqual([4, "a"]);
  });

  test("copies that reach one operation become one, and the others stay apart", () => {
    function f(flag) {
      const [a, b, c] = [new Box(1), new Box("b"), new Box(null)];
      (flag ? a : b).get();
      return [a.get(), c.get()];
    }
    expect(returns(f, boolean)).toBe('[1 | "b", null]');
  });
});

test("a rest parameter gives a version for each number of arguments", () => {
  const count = (...items) => items.length;
  const f = (n) => [count(), count(n), count(n, "a"), count(2)];
  expect(
    annotate(f, [int])
      .versionsOf(count)
      .map(({ returnType }) => returnType.constant),
  ).toEqual([0, 1, 2]);
  expect(interpret(f, [1])).toEqual(f(1));
});

describe("memo", () => {
  const spell = specialize.memo()((...args) => JSON.stringify(args).replace(/\W+/g, "-"));

  test("constant arguments give a constant, and the body is not translated", () => {
    const result = annotate(() => spell(1, "a"));
    expect([result.returnType.constant, result.versionsOf(spell)]).toEqual(["-1-a-", []]);
  });

  test("it runs once for each combination", () => {
    const seen = [];
    const note = specialize.memo()((a, b) => seen.push(`${a} ${b}`));
    annotate((a, b) => note(a, b ? "x" : null) + note(a, "x"), [boolean, boolean]);
    expect(seen.sort()).toEqual(["false null", "false x", "true null", "true x"]);
  });

  test("sets of frozen objects and of classes, and this", () => {
    class Unit {
      constructor(readonly size) {}
      label(cls) {
        return `${this.size}${cls.name.match(/^./)}`;
      }
    }
    specialize.memo()(Unit.prototype.label);
    const units = [1, 2, 3, 4, 5].map((size) => new Unit(size));
    const f = (index, flag) => units[index].label(flag ? Unit : Map);
    expect(annotate(f, [int, boolean]).returnType.contains(types.constant("5M"))).toBe(true);
    expect([interpret(f, [4, false]), interpret(f, [1, true])]).toEqual(["5M", "2U"]);
  });

  test("a small range of integers becomes a table", () => {
    const bits = specialize.memo()((n) => n.toString(2).replace(/0/g, "").length);
    expect(returns((n) => bits(n & 255), int)).toBe("int(0..8)");
    expect(interpret((n) => bits(n & 255), [0x1f7])).toBe(7);
  });

  test("objects that join a class after the call was analysed are in the table", () => {
    const nameOf = specialize.memo()(({ name }) => name);
    const first = { name: "a", next: { name: "b", next: { name: "c", next: { name: "d", next: null } } } };
    function f() {
      let names = "";
      for (let link = first; link; link = link.next) names += nameOf(link);
      return names;
    }
    expect(interpret(f)).toBe("abcd");
  });

  test.each([
    ["a number", (n) => spell(n), "its argument 0 cannot be listed: its type is int"],
    ["an object made at run time", (n) => spell(1, { n }), "its argument 1 cannot be listed: its type is { n: int }"],
    ["too many combinations", (n) => spell(n & 255, n & 255), "more than 4096 combinations"],
  ])("refuses %s", (_, f, message) => {
    expect(refusal(f, [int])).toMatchObject({ code: "bad-specialization", message: expect.stringContaining(message) });
  });

  test("what it throws is reported with the arguments", () => {
    const repeat = specialize.memo()((n) => "x".repeat(n));
    expect(refusal(() => repeat(-1)).message).toMatch(/^`repeat\(-1\)` threw at build time: RangeError/);
  });
});

describe("tag and override", () => {
  const tagged = specialize.tag("sign", 0)((n) => n);
  const ask = override("ask")(() => eval("41"));
  const bySign = ({ argTypes, parameters }) => (argTypes[parameters[0]].interval?.[0] >= 0 ? "natural" : undefined);
  const policy = new AnnotatorPolicy({ specializers: { sign: bySign }, overrides: { ask: () => int } });

  test("a named specializer", () => {
    const f = (n) => [tagged(n & 7), tagged(n), tagged(9)];
    const versions = annotate(f, [int], { policy }).versionsOf(tagged);
    expect(versions.map(({ key, returnType }) => `${key} ${returnType}`)).toEqual([
      "natural int(0..9)",
      "undefined int",
    ]);
    expect(interpret(f, [-3], { policy })).toEqual(f(-3));
  });

  test("an override gives the type, but running needs a value", () => {
    expect(annotate(() => ask() | 1, [], { policy }).returnType.kind).toBe("int");
    expect(() => interpret(() => ask(), [], { policy })).toThrow("no code that could compute it");
    const fixed = policy.extend({ overrides: { ask: () => types.constant(1) } });
    expect(interpret(() => ask(), [], { policy: fixed })).toBe(1);
  });

  test("ignore drops the call, but not its arguments", () => {
    const trace = override("ignore")(() => eval("1"));
    const f = (n) => [trace(n++), n];
    expect(annotate(f, [int]).versionsOf(trace)).toEqual([]);
    expect(interpret(f, [1])).toEqual([undefined, 2]);
  });

  test("a default specializer replaces the built-in one, and may defer to it", () => {
    const [same, apply] = [(x) => x, (f, x) => f(x)];
    const defaultSpecializer = (call, inherited) => (call.fn === same ? call.site : inherited(call));
    const f = () => [same(1), same("a"), apply((x) => x, 2), apply((x) => !x, 3)];
    const result = annotate(f, [], { policy: new AnnotatorPolicy({ defaultSpecializer }) });
    expect(String(result.returnType)).toBe('[1, "a", 2, false]');
  });

  test("a policy that reads the items of an array is asked again when they grow", () => {
    const first = specialize.tag("items")((list) => list.length);
    const items = new AnnotatorPolicy({ specializers: { items: ({ argTypes }) => argTypes[0].items[0].kind } });
    const f = (list) => [first(list), list.push("a")];
    expect(annotate(f, [types.array(int)], { policy: items }).versionsOf(first)).toMatchObject([{ key: "union" }]);
  });

  test.each([
    [{}, "`tagged` is marked with the specializer `sign`, which the policy does not have"],
    [
      { specializers: { sign: () => JSON.parse("") } },
      "specializer `sign` failed on this call of `tagged`: SyntaxError",
    ],
    [{ specializers: { sign: ({ refuse }) => refuse("not here") } }, "not here"],
  ])("bad use is reported at the call: %#", (definition, message) => {
    const found = refusal(() => tagged(1), [], { policy: new AnnotatorPolicy(definition) });
    expect([found.code, found.message, found.at]).toEqual([
      "bad-specialization",
      expect.stringContaining(message),
      expect.stringMatching(/^tagged\(1\)/),
    ]);
  });

  test("malformed policies and marks are refused at once", () => {
    expect(() => new AnnotatorPolicy({ specialisers: {} })).toThrow("a policy has no `specialisers`");
    expect(() => new AnnotatorPolicy({ overrides: { a: int } })).toThrow("`a` must be a function");
    expect(() => specialize.arg(() => 1)).toThrow("takes the positions of arguments");
    expect(refusal(() => ask(), [], { policy: policy.extend({ overrides: { ask: () => 1 } }) }).message).toContain(
      "must give a type",
    );
  });
});

test("isTranslated and buildTimeOnly", () => {
  const setUp = buildTimeOnly(() => 1);
  const f = () => (isTranslated() ? 2 : setUp());
  expect([f(), returns(f), interpret(f)]).toEqual([1, "2", 2]);
  expect(refusal(() => setUp()).message).toBe("`setUp` is marked as only for build time");
});

describe("in a file", () => {
  const program = `
    import { buildTimeOnly, isTranslated, override, specialize } from "rtypescript/rlib";
    @specialize.ctrLocation()
    export class Box { constructor(readonly content: unknown) {} }
    export class Tools {
      @specialize.arg(0) static get(name: string, box: any) { return box[name]; }
      @specialize.argOrVar(0) static twice(n: number) { return n * 2; }
      @specialize.argtype(0) wrap(x: unknown) { return [x]; }
      @specialize.callLocation() same(x: unknown) { return x; }
      @specialize.tag("each") tagged(x: unknown) { return typeof x; }
      @specialize.memo() static digits(n: number) { return String(n * 1001).replace(/0/g, ""); }
      @override("ignore") static check() { eval("0"); }
      @override("answer") static answer() { return eval("42"); }
      @buildTimeOnly static never() { return 0; }
    }
    const count = (...items: unknown[]) => items.length;
    export const first = <T>(items: T[]) => items[0];
    export function run(n: number) {
      const tools = new Tools();
      Tools.check();
      return [
        Tools.get("content", new Box(n)), new Box("s").content, Tools.twice(2), Tools.twice(n), tools.wrap(n)[0], tools.wrap("w")[0],
        tools.same(1), tools.same("t"), tools.tagged(n), tools.tagged(""), Tools.digits(n & 31), Tools.digits(n & 1), Tools.answer(),
        isTranslated() ? 0 : Tools.never(), count(), count(n, n), first([n]), first(["f"]),
      ].join();
    }
    export const main = (args: string[]) => console.log(run(args.length));`;
  const policy = `
    import { AnnotatorPolicy, types, type Call } from "rtypescript";
    export default new AnnotatorPolicy({
      specializers: { each: (call: Call) => call.argTypes },
      overrides: { answer: () => types.constant(42) },
    });`;

  test("every mark works as a decorator, on the interpreter and on wasm", async () => {
    const folder = folderWith({ "app.ts": program, "policy.ts": policy });
    const [entry, options] = [join(folder, "app.ts"), { policy: join(folder, "policy.ts") }];
    const module = loadModule(entry);
    const result = module.annotate("run", [int], options);
    const counts = ["Box", "twice", "wrap", "same", "tagged", "first", "digits"].map(
      (name) => result.versionsOf(name).length,
    );
    expect(counts).toEqual([2, 2, 2, 2, 2, 2, 0]);

    const expected = module.exports.run(3);
    expect(module.interpret("run", [3], options)).toBe(expected);
    await translate({ entry, output: join(folder, "app.wasm"), optimize: 0, ...options });
    expect(rts(folder, ["run", "app.wasm", "a", "b", "c"]).stdout).toBe(`${expected}\n`);
  });

  test("a generic function that is fed its own records keeps to a few versions", () => {
    const source = `
      const cons = <T>(head: T, tail: unknown) => ({ head, tail });
      export function build(n: number) { let list = null; while (n-- > 0) list = cons(n, list); return list; }`;
    const result = loadModule(join(folderWith({ "app.ts": source }), "app.ts")).annotate("build", [int]);
    expect(result.versionsOf("cons")).toHaveLength(1);
  });

  test("--policy needs a module that exports one", () => {
    const folder = folderWith({ "app.ts": program, "policy.ts": "export default {};" });
    const { status, stderr } = rts(folder, ["build", "app.ts", "--policy", "policy.ts"]);
    expect([status, stderr]).toEqual([1, expect.stringContaining("policy.ts is not an AnnotatorPolicy")]);
  });
});
