import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { translate } from "rtypescript";
import ts from "typescript";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { diagonal } from "./sample.ts";

const entry = fileURLToPath(new URL("sample.ts", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "rts library-"));
afterAll(() => rmSync(folder, { recursive: true }));

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- The tests pass it values of the wrong types.
type Library = Record<string, any>;

function thrownBy(action: () => unknown): unknown {
  try {
    action();
  } catch (thrown) {
    return thrown;
  }
  return "nothing was thrown";
}

const raise = (value: unknown) => () => {
  throw value;
};

describe.each(["wasm", "js"] as const)("%s", (target) => {
  const output = join(folder, `${target} é.mjs`);
  const url = pathToFileURL(output).href;
  let lib: Library;

  /** Runs a module that has the library as `lib`, and gives what it prints. */
  function onNode(code: string, env = {}) {
    const args = ["--expose-gc", "--input-type=module", "-e", `import * as lib from ${JSON.stringify(url)};\n${code}`];
    const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", env: { ...process.env, ...env } });
    return stdout + stderr;
  }

  beforeAll(async () => {
    // One build is optimized, and the other runs the checkers, which prove that its roots are saved across callbacks.
    const effort = target === "js" ? ({ optimize: 1 } as const) : ({ optimize: 0, check: true } as const);
    await translate({ entry, lib: true, target, output, ...effort });
    // Small enough that objects move during most calls.
    vi.stubEnv("RTS_GC_NURSERY", "16K").stubEnv("RTS_GC_DEBUG", "1");
    lib = await import(output);
    vi.unstubAllEnvs();
  });

  test("primitives, optional parameters and every form of export", () => {
    expect([lib.add(0.1, 0.2), lib["add up"](-0, -0), lib.delete(NaN, 1)]).toEqual([0.1 + 0.2, -0, NaN]);
    for (const value of [true, false, null, undefined]) expect(lib.default(value)).toBe(value);
    expect([lib.pad("a"), lib.pad("a", 2), lib.pad("a", undefined, "-")]).toEqual(["a   ", "a ", "a---"]);
    expect(lib.LIMITS).toStrictEqual({ sizes: [1, 2], name: "limits" });
    expect(lib.tools.twice(4)).toBe(8);
    expect(lib.paint(lib.Colour.Blue, lib.Access.Read | lib.Access.Write)).toBe("blue 3");
    expect([lib.size("abc"), lib.size([1], 2)]).toEqual([3, "3"]);
    expect(lib.square(-(2n ** 40n))).toBe(2n ** 80n);
  });

  test("a size may be any number, though small integers take a path of their own", () => {
    const cells = Float64Array.of(1, 2, 3, 4, 5, 6);
    for (const width of [2, 0, -0, -1, 1.5, 2 ** 26, 2 ** 26 + 1, 2 ** 32, NaN, Infinity, -Infinity]) {
      expect(lib.diagonal(cells, width)).toEqual(diagonal(cells, width));
    }
  });

  test("strings of every form and length", () => {
    for (const unit of ["", "a", "\0", "é", "Ã©", "\ufeff", "€", "\ud800", "😀", "\ufffd", "\x80"]) {
      for (const count of [1, 47, 48, 20_000]) expect(lib.echo(unit.repeat(count))).toBe(unit.repeat(count));
    }
  });

  test("containers and unions", () => {
    const json = { a: [1, "two", null, { b: [true, []], constructor: {} }], 0: 0.5 };
    expect(JSON.stringify(lib.copyJson(json))).toBe(JSON.stringify(json));
    expect([lib.loosely(""), lib.loosely("ab")]).toEqual([[1, { text: "" }], 2]);
    expect(() => lib.loosely("date")).toThrow(new TypeError("this kind of object cannot leave the library"));
    const list = { value: 1, weight: 2, next: { value: 2, note: "n", next: null } };
    expect(lib.copyList({ ...list, undeclared: 1 })).toStrictEqual(list);
    expect([lib.unwrap({ ok: true, value: 1 }), lib.unwrap({ ok: false, reason: "no" })]).toEqual([1, "no"]);
    expect([lib.widest({ width: 1 }), lib.widest({ width: 1, height: 2 })]).toEqual([["width"], ["width", "height"]]);
    expect([lib.swap([1]), lib.swap([1, "b", true, false])]).toEqual([
      [undefined, 1, 0],
      ["b", 1, 2],
    ]);
    expect(lib.invert(new Map(Object.entries({ a: 1, b: 2 })), new Set([1]))).toEqual(new Map([[2, "b"]]));
    expect(lib.firstBytes(Uint8Array.of(1, 2, 3).buffer)).toEqual(Uint8Array.of(1, 2).buffer);
    expect(lib.measured(3)).toStrictEqual({ side: 3, area: 9 });
  });

  test("a wrong argument is a TypeError that names it, and leaves the library as it was", () => {
    const cyclic: Library = { value: 1 };
    cyclic.next = { value: 2, next: cyclic };
    const label = new lib.Label("a");
    const cases: [() => unknown, string][] = [
      [() => lib.add(1, "2"), 'add: b must be of type number, but is "2"'],
      [() => lib.add(1), "add: b must be of type number, but is undefined"],
      [() => lib.pad("a", null), "pad: width must be of type number, but is null"],
      [() => lib.paint("green", 1), 'paint: colour must be of type Colour, but is "green"'],
      [
        () => lib.copyList({ value: 1, next: { value: 2n } }),
        "copyList: list.next.value must be of type number, but is 2n",
      ],
      [() => lib.copyList(cyclic), "copyList: list.next.next contains itself"],
      [
        () => lib.copyJson({ "a b": [0, new Date()] }),
        'copyJson: value["a b"][1] must be of type Json, but is an instance of Date',
      ],
      [() => lib.copyJson(JSON.parse('{ "__proto__": 1 }')), "copyJson: value.__proto__ is not allowed as a key"],
      [() => lib.unwrap({ ok: true }), "unwrap: result.value must be of type number, but is undefined"],
      [() => lib.swap([]), "but is an array of length 0"],
      [() => lib.fillFirst(new Uint16Array(1)), "but is an instance of Uint16Array"],
      [() => label.append({ text: "a" }), "Label.append: other must be of type Label, but is an object"],
      [() => label.append(new lib.File()), "Label.append: other must be of type Label, but is an instance of File"],
      [() => label.append.call(Object.create(label), label), "Label.append: this must be of type Label"],
      [() => (label.text = 1), "Label.text: value must be of type string, but is 1"],
      [() => lib.Label("a"), "Class constructor Label cannot be invoked without 'new'"],
      [() => lib.visit({ see: () => 1 }), "callback see: the result must be of type string, but is 1"],
    ];
    for (const [action, message] of cases) {
      expect(thrownBy(action)).toMatchObject({ name: "TypeError", message: expect.stringContaining(message) });
    }
    expect(label.append(label)).toBe("aa");
  });

  test("a getter among the arguments may call the library, throw, or dispose of another argument", () => {
    const [first, second] = [new lib.Label("a"), new lib.Label("b")];
    const getting = (get: () => unknown) => Object.defineProperty({}, "text", { get });
    expect(
      first.append(
        second,
        getting(() => second.append(first, { text: lib.echo("c") })),
      ),
    ).toBe("abbac");
    expect(thrownBy(() => first.append(second, getting(raise(7))))).toBe(7);
    expect(() =>
      first.append(
        second,
        getting(() => (second[Symbol.dispose](), new lib.Label("x").text)),
      ),
    ).toThrow("was disposed of while it was being passed");
    expect(() => first.append(second)).toThrow(new TypeError("Label.append: other has been disposed of"));
  });

  test("typed arrays are copied back without undoing other writes", () => {
    const items = Int16Array.of(1, 2);
    lib.fillFirst(items, items);
    expect([...items]).toEqual([7, 2]);
    lib.fillFirst(items.fill(0), new Int16Array(0), () => (items[1] = 9));
    expect([...items]).toEqual([7, 9]);
    lib.fillFirst(items, items, () => structuredClone(items, { transfer: [items.buffer] }));
    expect(items).toHaveLength(0);
  });

  test("statics, disposal and subclasses", () => {
    const { made, EMPTY } = lib.Label;
    expect([new lib.Label("a").text, lib.Label.made, lib.Label.EMPTY === EMPTY]).toEqual(["a", made + 1, true]);
    const file = new lib.File();
    file[Symbol.dispose]();
    file[Symbol.dispose]();
    expect(lib.closedFiles()).toBe(1);
    expect([inspect(EMPTY), inspect(file)]).toEqual(["Label { text: '' }", "File [disposed]"]);
    class Loud extends lib.Label {
      shout = () => this.text.toUpperCase();
    }
    expect(new Loud("a").shout()).toBe("A");
    expect(
      () =>
        new (class extends lib.Label {
          append() {}
        })("a"),
    ).toThrow("Label.append is compiled, and cannot be overridden");
  });

  test("functions cross both ways, and a callback keeps its identity and its `this`", () => {
    const counter = lib.counter(10);
    expect([counter.start, counter.next(), counter.next(5)]).toEqual([10, 11, 16]);
    const listener = () => {};
    expect([lib.on(listener), lib.on(listener), lib.off(() => {}), lib.off(listener)]).toEqual([1, 1, false, true]);
    const visitor = {
      prefix: ">",
      see(...args: unknown[]) {
        return this.prefix + args.join();
      },
    };
    expect(lib.visit(visitor)).toBe(">a,1,2");
  });

  test("calls nest with collections in between, and running out of stack can be caught", () => {
    const inner = (depth: number): string => lib.nest(depth, inner);
    const expected = (depth: number): string => (depth === 0 ? "" : `<${depth}${expected(depth - 1)}${depth}>`);
    for (const endless of [() => inner(1e9), () => lib.descend(1e9)]) {
      expect(thrownBy(endless)).toStrictEqual(new RangeError("Maximum call stack size exceeded"));
    }
    expect(() => lib.ring()).toThrow(
      new TypeError("a value that contains itself, or is nested too deeply, cannot leave the library"),
    );
    expect([inner(50), lib.descend(1000)]).toEqual([expected(50), 1000]);
  });

  test("exceptions cross both ways", () => {
    const named = Object.assign(new RangeError("far"), { name: "Named" });
    expect([named, "text", 1, null].map((value) => lib.attempt(raise(value)))).toEqual([
      "Named far true",
      "text",
      "1",
      "Error null false",
    ]);
    for (const value of [named, null, undefined, Object.create(null)])
      expect(thrownBy(() => lib.nest(1, raise(value)))).toBe(value);
    const hidden = thrownBy(() => lib.fail("hidden"));
    expect(hidden).toBeInstanceOf(TypeError);
    expect(hidden).toMatchObject({ name: "Hidden", message: "from inside", code: 42, cause: new Error("the cause") });
    expect([thrownBy(() => lib.fail("text")), thrownBy(() => lib.fail("record"))]).toEqual([
      "plain",
      { how: "record" },
    ]);
    expect(() => lib.fail("function")).toThrow("the library threw a value that cannot leave it");
  });

  test("promises cross both ways, and timers use the host's event loop", async () => {
    const error = new Error("no more");
    expect(await lib.total(Promise.resolve(3), async (page: number) => Array(page).fill(0))).toBe(3);
    await expect(lib.total(Promise.resolve(1), () => Promise.reject(error))).rejects.toBe(error);
    await expect(lib.total(Promise.resolve("1"), () => [])).rejects.toThrow(
      new TypeError('Promise<number>: value must be of type number, but is "1"'),
    );
  });

  test("iterators come out lazily, and are closed", () => {
    const endless = new lib.Countdown(Infinity);
    const [first] = endless;
    expect([first, endless.isClosed, ...new lib.Countdown(2)]).toEqual([Infinity, true, 2, 1]);
  });

  test("an external is found when it is called", () => {
    expect(() => lib.askHost("a")).toThrow("nothing supplies the external 'lookUpInHost'");
    onTestFinished(() => void vi.unstubAllGlobals());
    vi.stubGlobal("lookUpInHost", (keys: string[]) => ({ found: lib.size(keys.join()) }));
    expect(lib.askHost("abc")).toBe(7);
  });

  test("output is in order, and a fatal stop ends the library but not the host", () => {
    const printed = onNode(`
      console.error = console.log;
      console.log("before");
      lib.say("%s!", () => console.log("between"));
      const report = (action) => { try { action(); } catch (error) { console.log(error.message.split("\\n")[0]); } };
      console.error = () => {};
      report(() => lib.attempt(() => report(() => lib.readPastEnd(2))));
      report(() => lib.add(1, 2));`);
    const stop = expect.stringMatching(
      /é\.mjs has stopped: fatal: .*sample\.ts:\d+:\d+: arithmetic on a missing value/,
    );
    const dead = `${target} é.mjs cannot be used after its fatal stop`;
    expect(printed.split("\n")).toEqual(["before", "[ 1 ]!", "between", "done", stop, stop, dead, ""]);
  });

  test("a million calls that pass strings and drop handles leave both heaps flat", () => {
    const printed = onNode(`
      const sizes = [];
      const turn = () => new Promise((resolve) => setTimeout(resolve, 1));
      for (let round = 0; round < 10; round++) {
        for (let call = 0; call < 100_000; call += 4) {
          const label = new lib.Label("label " + call);
          label.append(label, { text: lib.echo("round " + round) });
          if (call % 8 === 0) label[Symbol.dispose]();
          if (call % 40 === 0) lib.attempt(() => { throw new Error(label.text); }); else lib.echo("é€");
        }
        // Node runs finalizers in later tasks.
        for (let pass = 0; pass < 3; pass++) await turn().then(gc);
        sizes.push([lib.liveBytes(), process.memoryUsage().heapUsed]);
      }
      console.log(JSON.stringify(sizes));`);
    const sizes: [number, number][] = JSON.parse(printed);
    // Keeping as little as 8 bytes for each handle would add 1.6 MB.
    expect(sizes[9][0] - sizes[1][0]).toBeLessThan(500_000);
    expect(sizes[9][1] - sizes[1][1]).toBeLessThan(1_000_000);
  });
});

test("the declarations accept right uses and refuse wrong ones", () => {
  const user = join(folder, "user.mts");
  writeFileSync(
    user,
    `import same, { Colour, Label, copyJson, counter, pad, paint, size, unwrap, Access } from "./js é.mjs";
    import type { Json, Link, Result } from "./js é.mjs";
    const json: Json = copyJson({ a: [null] });
    const list: Link = { value: 1, next: null };
    const result: Result<number> = { ok: true, value: counter(1).next() + size("a") };
    using label = new Label(paint(Colour.Red, Access.Read) + pad("a") + same(null) + unwrap(result));
    // @ts-expect-error
    label.append({ text: "", append: label.append, [Symbol.dispose]() {} });
    // @ts-expect-error
    pad("a", 1, "+");
    // @ts-expect-error
    Label.EMPTY = label;`,
  );
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2022.d.ts"],
    types: [],
    skipDefaultLibCheck: true,
  };
  const problems = ts.getPreEmitDiagnostics(ts.createProgram([user], options));
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))).toEqual([]);
});
