// What is peculiar to the JavaScript backend. The other tests in this folder cover it along with the rest.

import { expect, test } from "vitest";
import { printJs } from "../../backends/js/index.ts";
import { FunctionBuilder } from "../../rtyper/lowlevel/builder.ts";
import { boxedRef, constant, type Block, type Value } from "../../rtyper/lowlevel/program.ts";
import { at, i32, link, NULL, programOf, repeat } from "../rtyper/lowlevel/programs.ts";
import { buildJs, interpret, onJs, Reporter, spawn, wordsOf } from "./engines.ts";

function expectAgreement(main: Reporter, image?: Uint8Array) {
  const program = main.finish(image);
  const outcome = onJs(program);
  expect([outcome.status, outcome.stderr]).toEqual([0, ""]);
  expect(wordsOf(outcome)).toEqual(wordsOf(interpret(program)));
}

test("boxes keep every bit through calls, choices and loops", () => {
  const choose = new FunctionBuilder("choose", ["box", "i32", "box"], "box");
  const [first, condition, second] = choose.params;
  choose.exit({ kind: "return", value: choose.emit("select", [condition, first, second]) });
  const bits = BigUint64Array.of(0x7ff0_0000_0000_0001n, 0xfff7_ffff_fff7_ffffn, 0xfffc_0000_8000_0008n, 1n << 63n);
  const main = new Reporter();
  repeat(main, bits.length, (index) => {
    const box = main.emit("load.box", [NULL, index], at(0, 8));
    main.report(main.emit("box.toF64", [box]));
    main.report(main.call(choose.fn, [box, i32(1), boxedRef(8)])!);
    main.report(main.call(choose.fn, [box, index, constant("box", -0)])!);
  });
  expectAgreement(main, new Uint8Array(bits.buffer));
});

test("a wide is never -0", () => {
  const main = new Reporter();
  const wide = (value: number) => constant("wide", value);
  const zeros = [
    main.emit("wide.mul", [wide(0), wide(-1)]),
    main.emit("wide.div", [wide(-1), wide(2)]),
    main.emit("wide.rem", [wide(-(2 ** 40)), wide(2)]),
    main.emit("f64.toWide", [constant("f64", -0.5)]),
  ];
  for (const zero of zeros) main.report(main.emit("wide.toF64", [zero]));
  expectAgreement(main);
});

test("a load that is used later does not move past a store", () => {
  const main = new Reporter();
  const load = () => main.emit("load.i32", [NULL, i32(0)], at(0));
  const before = load();
  main.emitVoid("store.i32", [NULL, i32(0), main.emit("i32.add", [load(), i32(5)])], at(0));
  main.report(main.emit("i32.sub", [load(), before]));
  expectAgreement(main, Uint8Array.of(7));
});

test("10,000 conditionals inside each other parse", () => {
  const nested = new FunctionBuilder("nested", ["i32"], "i32");
  const joins: Block[] = [];
  for (let depth = 0; depth < 10_000; depth++) {
    const [inner, join] = [nested.newBlock(), nested.newBlock(["i32"])];
    const condition = nested.emit("i32.lt", [i32(depth), nested.params[0]]);
    nested.exit({ kind: "branch", condition, then: link(inner), otherwise: link(join, i32(depth)) });
    nested.current = inner;
    joins.push(join);
  }
  let result: Value = i32(-1);
  for (const join of joins.reverse()) {
    nested.jump(join, [result]);
    nested.current = join;
    result = nested.emit("i32.add", [join.params[0], i32(3)]);
  }
  nested.exit({ kind: "return", value: result });
  const main = new Reporter();
  for (const depth of [0, 198, 199, 200, 201, 5000, 10_000]) main.report(main.call(nested.fn, [i32(depth)])!);
  expectAgreement(main);
});

/** Writes the pieces in turn, each to its stream, and exits with 3. */
function writer(pieces: [number, Buffer][]) {
  const main = new FunctionBuilder("main", []);
  let address = 16;
  for (const [fd, { length }] of pieces) {
    main.emitVoid("store.i32", [NULL, i32(0), i32(address)], at(0));
    main.emitVoid("store.i32", [NULL, i32(4), i32(length)], at(0));
    main.emit("wasi.fd_write", [fd, 0, 1, 8].map(i32));
    address += length;
  }
  main.emitVoid("wasi.proc_exit", [i32(3)]);
  return programOf(main.fn, Buffer.concat([Buffer.alloc(16), ...pieces.map(([, bytes]) => bytes)]));
}

/** A realm with only what browsers have, less WebAssembly and BigInt, where an import fails. */
const BROWSER = `
  const vm = require("node:vm");
  const calls = [];
  const record = (method) => (...args) => calls.push([method, ...args]);
  const console = { log: record("log"), error: record("error") };
  const context = vm.createContext({ console, TextEncoder, TextDecoder, atob, crypto, performance });
  vm.runInContext("delete globalThis.WebAssembly; delete globalThis.BigInt", context);
  const page = new vm.SourceTextModule(require("node:fs").readFileSync(process.argv[1], "utf8"), { context });
  page.link(() => {}).then(() => page.evaluate()).then(() => {
    process.stdout.write(JSON.stringify([page.namespace.status, ...calls]));
  });`;

test("without Node, whole lines go to the console", () => {
  const text = Buffer.from("100%d\né\n\nlast");
  const program = writer([
    [1, text.subarray(0, 7)],
    [2, Buffer.from("</script>\n")],
    [1, text.subarray(7)],
  ]);
  const { stdout } = spawn(process.execPath, ["--experimental-vm-modules", "-e", BROWSER, buildJs(program)]);
  const line = (method: string, content: string) => [method, "%s", content];
  const rest = ["é", "", "last"].map((content) => line("log", content));
  expect(JSON.parse(String(stdout))).toEqual([3, line("log", "100%d"), line("error", "</script>"), ...rest]);
});

test("a module that is piped to Node runs on the default stack", () => {
  const main = new Reporter();
  main.report(main.emit("global.get", [], { global: "stackBudget" }));
  const [budget] = wordsOf(spawn(process.execPath, ["--input-type=module"], { input: printJs(main.finish()) }));
  expect(budget).toBeGreaterThan(100_000n);
  expect(budget).toBeLessThan(984_000n);
});

test("the text is deterministic, readable and safe to put in a page", () => {
  const build = () => {
    const main = new Reporter();
    const callee = new FunctionBuilder("Parser.parse</script>\u2028", []);
    callee.exit({ kind: "return" });
    main.call(callee.fn, []);
    return printJs(main.finish(Buffer.from("</script><!--")));
  };
  const text = build();
  expect(build()).toBe(text);
  expect(text).toContain("function Parser_parse_script_$");
  expect(text).not.toMatch(/<\/script|<!--|[^\n -~]|WebAssembly|BigInt|\b\d+n\b/);
});
