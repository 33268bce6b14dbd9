// Our WASI host and the C prelude must behave alike, so most tests here run on both, as real processes.

import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { compileNative, findCompiler } from "../../backends/c/index.ts";
import { emitWasm } from "../../backends/wasm/index.ts";
import { runWasm } from "../../driver/host.ts";
import { TranslationError } from "../../flow/diagnostics.ts";
import { FunctionBuilder } from "../../rtyper/lowlevel/builder.ts";
import { constant, type LowProgram } from "../../rtyper/lowlevel/program.ts";
import { ERRNOS } from "../../rtyper/lowlevel/wasi.ts";
import { buildJs, buildNative, directory, Reporter, saveFile, spawn, wordsOf } from "../backends/engines.ts";
import { at, i32, link, NULL, programOf, recursiveFunction } from "../rtyper/lowlevel/programs.ts";

const wide = (value: number) => constant("wide", value);
const word = (builder: FunctionBuilder, address: number) => builder.emit("load.i32", [NULL, i32(address)], at(0));

/** Builds the host and what it imports where there are no packages, so it cannot load the toolchain. */
function buildHost(): string {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  const compilerOptions = { module: "esnext", target: "es2022", rewriteRelativeImportExtensions: true };
  const files = new Set(["driver/host.ts", "driver/host/optimized.ts"]);
  for (const file of files) {
    const { outputText } = ts.transpileModule(readFileSync(join(root, file), "utf8"), { compilerOptions });
    for (const [, path] of outputText.matchAll(/from "(\..*)\.js"/g)) files.add(join(dirname(file), `${path}.ts`));
    mkdirSync(join(directory, dirname(file)), { recursive: true });
    writeFileSync(join(directory, file.replace(/ts$/, "js")), outputText);
  }
  copyFileSync(join(root, "dist/driver/host/worker.cjs"), join(directory, "driver/host/worker.cjs"));
  writeFileSync(join(directory, "package.json"), '{ "type": "module" }');
  return saveFile(`
    import { readFileSync } from "node:fs";
    import { runWasm } from "./driver/host.js";
    const [file, ...args] = process.argv.slice(2);
    process.exitCode = await runWasm(readFileSync(file), args, file);`);
}

let host: string;
beforeAll(() => void (host = buildHost()));

/** Copies standard input to standard output, and exits with the first errno. */
function cat(): LowProgram {
  const main = new FunctionBuilder("main", []);
  const [read, check, write] = [main.newBlock(), main.newBlock(), main.newBlock()];
  const exit = main.newBlock(["i32"]);
  main.jump(read);
  main.current = read;
  main.emitVoid("store.i32", [NULL, i32(0), i32(64)], at(0));
  main.emitVoid("store.i32", [NULL, i32(4), i32(1 << 20)], at(0));
  const readError = main.emit("wasi.fd_read", [0, 0, 1, 4].map(i32));
  main.exit({ kind: "branch", condition: readError, then: link(exit, readError), otherwise: link(check) });
  main.current = check;
  main.exit({ kind: "branch", condition: word(main, 4), then: link(write), otherwise: link(exit, i32(0)) });
  main.current = write;
  const writeError = main.emit("wasi.fd_write", [1, 0, 1, 8].map(i32));
  main.exit({ kind: "branch", condition: writeError, then: link(exit, writeError), otherwise: link(read) });
  main.current = exit;
  main.emitVoid("wasi.proc_exit", [exit.params[0]]);
  return programOf(main.fn);
}

describe.each(["wasm", "native", "js"])("%s", (target) => {
  async function build(program: LowProgram): Promise<string[]> {
    if (target === "native") return [await buildNative(program)];
    if (target === "js") return [process.execPath, buildJs(program)];
    return [process.execPath, host, saveFile(await emitWasm(program, { level: 1 }))];
  }

  async function run(program: LowProgram, args: string[] = [], options = {}) {
    const [command, ...rest] = await build(program);
    return spawn(command, [...rest, ...args], options);
  }

  test("gives arguments and environment", async () => {
    const main = new Reporter();
    for (const kind of ["args", "environ"] as const) {
      main.emit(`wasi.${kind}_sizes_get`, [i32(0), i32(12)]);
      main.emit(`wasi.${kind}_get`, [i32(64), i32(1024)]);
      // From the last string on: its pointer is at 64 + 4 * (count - 1).
      const last = main.emit("load.i32", [NULL, word(main, 0)], at(60, 4));
      const length = main.emit("i32.sub", [main.emit("i32.add", [word(main, 12), i32(1024)]), last]);
      main.emitVoid("store.i32", [NULL, i32(16), last], at(0));
      main.emitVoid("store.i32", [NULL, i32(20), length], at(0));
      main.emit("wasi.fd_write", [2, 16, 1, 24].map(i32));
      main.report(word(main, 0));
    }
    const outcome = await run(main.finish(), ["", "é x"], { env: { A: "1", NAME: "ü=" } });
    expect([wordsOf(outcome), outcome.stderr]).toEqual([[3n, 2n], "é x\0NAME=ü=\0"]);
  });

  test("gives clocks, random bytes and preopens", async () => {
    const main = new Reporter();
    const reportLong = (address: number) => main.report(main.emit("load.box", [NULL, i32(address)], at(0)));
    for (const clock of [0, 1, 1]) {
      main.emit("wasi.clock_time_get", [i32(clock), wide(1), i32(0)]);
      reportLong(0);
    }
    main.emit("wasi.random_get", [i32(1024), i32(100_000)]);
    reportLong(1024 + 100_000 - 8);
    reportLong(1024 + 100_000);
    main.report(main.emit("wasi.clock_time_get", [i32(9), wide(1), i32(0)]));
    for (const fd of [3, 4, 5]) {
      main.report(main.emit("wasi.fd_prestat_get", [i32(fd), i32(0)]));
      main.emit("wasi.fd_prestat_dir_name", [i32(fd), i32(16), word(main, 4)]);
      if (fd < 5) main.report(word(main, 16));
    }
    const before = BigInt(Date.now()) * 1_000_000n;
    const [now, earlier, later, random, ...rest] = wordsOf(await run(main.finish()));
    expect(now).toBeGreaterThanOrEqual(before);
    expect(now).toBeLessThan(BigInt(Date.now() + 1) * 1_000_000n);
    expect(later).toBeGreaterThanOrEqual(earlier);
    expect(random).not.toBe(0n);
    expect(rest.map(Number)).toEqual([0, ERRNOS.EINVAL, 0, "/".charCodeAt(0), 0, ".".charCodeAt(0), ERRNOS.EBADF]);
  });

  test("opens, writes and reads files", async () => {
    const main = new Reporter();
    const image = Buffer.alloc(16_384);
    image.set(new Uint8Array(Uint32Array.of(32, 0, 32, 3, 35, 1).buffer));
    image.write("abcd", 32);
    const expected: number[] = [];
    let end = 64;
    const check = (value: ReturnType<typeof word>, wanted: number) => (main.report(value), expected.push(wanted));
    function open(preopen: number, path: string, how: number, rights: number, errno: number, fdFlags = 0) {
      const length = image.write(path, end);
      const operands = [...[preopen, 1, end, length, how].map(i32), wide(rights), wide(0), i32(fdFlags), i32(24)];
      check(main.emit("wasi.path_open", operands), errno);
      end += length;
    }
    const name = `é-${target}`;
    for (const [how, fdFlags] of [
      [9, 0],
      [9, 0],
      [1, 1],
    ]) {
      open(4, name, how, 64, 0, fdFlags);
      check(word(main, 24), 5);
      check(main.emit("wasi.fd_write", [5, 0, 3, 28].map(i32)), 0);
      check(word(main, 28), 4);
      check(main.emit("wasi.fd_read", [5, 0, 3, 28].map(i32)), ERRNOS.EBADF);
      check(main.emit("wasi.fd_close", [i32(5)]), 0);
    }
    check(main.emit("wasi.fd_close", [i32(5)]), ERRNOS.EBADF);
    open(3, join(directory, name).slice(1), 0, 2, 0);
    for (const length of [3, 3, 2, 0]) {
      check(main.emit("wasi.fd_read", [5, 0, 3, 28].map(i32)), 0);
      check(word(main, 28), length);
    }
    open(4, "absent", 0, 2, ERRNOS.ENOENT);
    open(4, "", 0, 2, ERRNOS.ENOENT);
    open(4, name, 5, 64, ERRNOS.EEXIST);
    open(4, `${name}/x`, 0, 2, ERRNOS.ENOTDIR);
    open(4, ".", 0, 64, ERRNOS.EISDIR);
    open(4, `${name}\0`, 0, 2, ERRNOS.EINVAL);
    open(4, "x".repeat(5000), 0, 2, ERRNOS.ENAMETOOLONG);
    open(7, name, 0, 2, ERRNOS.EBADF);
    expect(wordsOf(await run(main.finish(image), [], { cwd: directory })).map(Number)).toEqual(expected);
    expect(readFileSync(join(directory, name), "utf8")).toBe("abcdabcd");
  });

  test("waits on non-blocking pipes, and reports a closed one quietly", async () => {
    const command = await build(cat());
    const input = Buffer.from(Uint32Array.from({ length: 300_000 }, (_, index) => index).buffer);
    // Node makes its pipes non-blocking on first use. Killed, it does not undo that.
    const unblock = `("${process.execPath}" -e 'process.stdin, process.stdout, process.kill(process.pid, 9)'; true) 2>/dev/null`;
    const slow = spawn("sh", ["-c", `(sleep 0.5; cat) | (${unblock}; "$@") | (sleep 1; cat)`, "sh", ...command], {
      input,
    });
    expect([slow.stderr, Buffer.compare(slow.stdout, input)]).toEqual(["", 0]);
    const closed = spawn("sh", ["-c", `("$@" < "${saveFile(input)}"; echo $? >&2) | true`, "sh", ...command]);
    expect(closed.stderr).toBe(`${ERRNOS.EPIPE}\n`);
  });

  test("has the stack that its budget promises", async () => {
    const main = new Reporter();
    const budget = main.emit("global.get", [], { global: "stackBudget" });
    main.report(budget);
    main.call(recursiveFunction(), [main.emit("i32.div", [budget, i32(48)])]);
    const outcome = await run(main.finish());
    expect(outcome.status).toBe(0);
    expect(wordsOf(outcome)[0]).toBeGreaterThan(2_000_000n);
  });

  test.each([
    [/stack/, (main: FunctionBuilder) => main.call(recursiveFunction(), [i32(2 ** 31 - 1)])],
    [/unreachable/, () => {}],
    // JavaScript reserves all of memory at the start, and so has no access that is out of bounds.
    ...(target === "js"
      ? []
      : [
          [
            /out of bounds/,
            (main: FunctionBuilder) => main.emitVoid("store.i32", [NULL, i32(2 ** 30), i32(1)], at(0)),
          ] as const,
        ]),
  ])("stops loudly with %s", async (message, body) => {
    const main = new FunctionBuilder("main", []);
    body(main);
    const { status, stderr } = await run(programOf(main.fn));
    expect(status).toBe(134);
    expect(stderr).toMatch(/^fatal: .*\n$/);
    expect(stderr).toMatch(message);
  });
});

test("a native program makes do with little address space", async () => {
  const main = new Reporter();
  main.report(main.emit("memory.grow", [i32(0x4000)]));
  main.report(main.emit("memory.grow", [i32(16)]));
  const outcome = spawn("sh", ["-c", 'ulimit -v 200000; "$0"', await buildNative(main.finish(), 0)]);
  if (process.platform === "linux") expect(wordsOf(outcome)).toEqual([-1n, 64n]);
  expect(outcome.status).toBe(0);
});

describe("refusals", () => {
  afterEach(() => void vi.unstubAllEnvs());
  const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

  test.each([
    [[...Buffer.from("text")], /expected magic word/],
    [HEADER, /does not export the function _start/],
    [[...HEADER, 2, 8, 1, 1, 0x61, 1, 0x62, 2, 0, 0], /imports "a.b"/],
  ])("a foreign module %#", async (bytes, reason) => {
    const error = await runWasm(Uint8Array.from(bytes), [], "x.wasm").catch((error) => error);
    expect(error).toBeInstanceOf(TranslationError);
    expect(error.message).toMatch(/^x\.wasm is not a WebAssembly module built by rts/);
    expect(error.message).toMatch(reason);
  });

  test("CC may hold flags, and must exist", () => {
    vi.stubEnv("CC", `"${process.execPath}" -g '-DA=b c'`);
    expect(findCompiler()).toEqual({ command: process.execPath, flags: ["-g", "-DA=b c"] });
    vi.stubEnv("CC", "no-such-compiler -g");
    expect(findCompiler).toThrow(TranslationError);
    expect(findCompiler).toThrow(/"no-such-compiler" \(from CC\) was not found/);
  });

  test("a failing compiler is quoted and leaves no files", async () => {
    const scratch = join(directory, "scratch");
    mkdirSync(scratch);
    vi.stubEnv("TMPDIR", scratch);
    vi.stubEnv("CC", saveFile("#!/bin/sh\necho broken >&2; exit 1"));
    await expect(compileNative(cat(), { level: 2 })).rejects.toThrow(/failed:\nbroken/);
    expect(readdirSync(scratch)).toEqual([]);
  });
});
