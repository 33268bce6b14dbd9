// The I/O code runs on simulated memory, against node:wasi and a directory of its own.

import fc from "fast-check";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { format } from "node:util";
import { afterAll, beforeEach, describe, expect, test, vi } from "vitest";
import { JsBuffer } from "../../../../runtime/lib/io/buffer.ts";
import { decode, encode } from "../../../../runtime/lib/io/encodings.ts";
import { jsConsole } from "../../../../runtime/lib/io/console.ts";
import { currentTime } from "../../../../runtime/lib/io/clocks.ts";
import { fatal } from "../../../../runtime/lib/io/fatal.ts";
import { jsFs } from "../../../../runtime/lib/io/files.ts";
import { flush } from "../../../../runtime/lib/io/output.ts";
import { jsProcess } from "../../../../runtime/lib/io/process.ts";
import { EAGAIN, EPIPE } from "../../../../runtime/lib/io/wasi.ts";
import { Bytes, textOf } from "../string/simulated.ts";

const host = vi.hoisted(() => ({ directory: "", written: [], errnos: [] }));

vi.mock("../../../../runtime/lib/number/index.ts", () => ({ numberToText: String, textToNumber: Number }));
vi.mock("../../../../runtime/intrinsics/index.ts", async (original) => {
  const { intrinsics, memory } = await import("../string/simulated.ts");
  const { WASI } = await import("node:wasi");
  host.directory = fs.mkdtempSync(join(tmpdir(), "rts-io-"));
  const [here, root, data] = ["here", "root", "data"].map((name) => join(host.directory, name));
  for (const directory of [here, root, data]) fs.mkdirSync(directory);
  const wasi = new WASI({
    version: "preview1",
    args: ["app", "", "é Ω"],
    env: { NAME: "a=é", EMPTY: "" },
    preopens: { ".": here, "/": root, "/data": data },
  });
  wasi.initialize({ exports: { memory } });
  const calls = wasi.wasiImport;
  return {
    ...(await original()),
    ...intrinsics,
    ...calls,
    clock_time_get: (clock, precision, time) => calls.clock_time_get(clock, BigInt(precision), time),
    path_open: (...args) => calls.path_open(...args.with(5, BigInt(args[5])).with(6, BigInt(args[6]))),
    proc_exit(status) {
      throw new Error(`exit ${status}`);
    },
    // The standard streams take at most 1000 bytes at a time.
    fd_write(fd, vector, count, moved) {
      if (fd > 2) return calls.fd_write(fd, vector, count, moved);
      if (host.errnos.length > 0) return host.errnos.shift();
      const size = Math.min(intrinsics.load32(vector + 4), 1000);
      host.written.push([fd, Buffer.from(new Uint8Array(memory.buffer, intrinsics.load32(vector), size))]);
      intrinsics.store32(moved, size);
      return 0;
    },
  };
});

afterAll(() => fs.rmSync(host.directory, { recursive: true }));
beforeEach(() => void (host.written = []));

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 1000 });
const writes = () => host.written.map(([fd, bytes]) => `${fd}:${bytes}`);

function printed(run) {
  host.written = [];
  run();
  flush();
  return Buffer.concat(host.written.map(([, bytes]) => bytes));
}

describe("encodings", () => {
  const EDGES = [
    0, 0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
  ];
  const units = fc.array(fc.constantFrom(0, 0x7f, 0x80, 0xff, 0x7ff, 0x800, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xffff));

  test.each(["utf8", "latin1"])("%s matches Node's, on malformed input too", (encoding) => {
    check(fc.array(fc.constantFrom(...EDGES)), units, (bytes, codes) => {
      const text = String.fromCharCode(...codes);
      expect(textOf(decode(new Bytes(bytes), 0, bytes.length, encoding))).toBe(Buffer.from(bytes).toString(encoding));
      expect([...encode(text, encoding).data]).toEqual([...Buffer.from(text, encoding)]);
    });
  });
});

test("a Buffer slices, joins, searches and decodes as Node's does", () => {
  const index = fc.oneof(fc.integer({ min: -14, max: 14 }), fc.constantFrom(undefined, NaN, 1.5));
  check(index, index, fc.nat(30), (start, end, total) => {
    const facts = (Class) => {
      const buffer = Class.from("aé€😀z");
      const joined = Class.concat([buffer.slice(start, end), Class.alloc(2, 300), buffer], total);
      return textOf([buffer.toString("utf8", start, end), joined.toString("latin1"), buffer.indexOf(0x82, start)]);
    };
    expect(facts(JsBuffer)).toEqual(facts(Buffer));
  });
});

describe("output", () => {
  test("console.log formats primitives as Node does", () => {
    const pattern = fc.array(fc.constantFrom("%", "%", "%s", "%d", "%i", "%f", "%c", "%x", "s", " "));
    const value = fc.constantFrom(-0, 1.5, -0.5, 1e21, NaN, "", "12.5px", "0x10", "%s", true, null, undefined);
    const first = fc.oneof(
      pattern.map((parts) => parts.join("")),
      value,
    );
    check(first, fc.array(value, { maxLength: 4 }), (head, rest) => {
      expect(String(printed(() => jsConsole.log(head, ...rest)))).toBe(`${format(head, ...rest)}\n`);
    });
  });

  test("long text survives a full buffer, short writes and a busy host", () => {
    const text = "aé€😀\ud800".repeat(5000);
    host.errnos = [EAGAIN];
    expect(printed(() => jsProcess.stdout.write(text)).equals(Buffer.from(text))).toBe(true);
  });

  test("the two streams keep their order, and an exit flushes", () => {
    jsConsole.log("a");
    jsConsole.log("b");
    jsConsole.error("c");
    jsConsole.log("d");
    jsProcess.exitCode = 3;
    expect(() => jsProcess.exit()).toThrow("exit 3");
    expect(writes()).toEqual(["1:a\nb\n", "2:c\n", "1:d\n"]);
  });

  test("a fatal stop comes after the output so far", () => {
    jsConsole.log("a");
    expect(() => fatal("why")).toThrow("exit 134");
    expect(writes()).toEqual(["1:a\n", "2:fatal: why\n"]);
  });

  test.each([
    [EPIPE, "exit 0", []],
    [51, "exit 134", ["2:fatal: the output cannot be written\n"]],
  ])("errno %i ends the program", (errno, ending, message) => {
    jsConsole.log("a");
    host.errnos = [errno];
    expect(flush).toThrow(ending);
    expect(writes()).toEqual(message);
  });
});

test("arguments, environment and clock come from the host", () => {
  expect(textOf(jsProcess.argv)).toEqual(["app", "app", "", "é Ω"]);
  expect(jsProcess.env).toEqual({ NAME: "a=é", EMPTY: "" });
  const before = Date.now();
  expect(currentTime()).toSatisfy((now) => now >= before - 1 && now <= Date.now() + 1);
});

describe("files", () => {
  test.each([
    ["a.txt", "here/a.txt"],
    ["./b.txt", "here/b.txt"],
    ["/c.txt", "root/c.txt"],
    ["/data/é.txt", "data/é.txt"],
    ["/database", "root/database"],
  ])("%s is %s on the host", (path, actual) => {
    const text = `${path} é😀\n`.repeat(2000);
    expect(jsFs.existsSync(path)).toBe(false);
    jsFs.writeFileSync(path, `${text}longer`);
    jsFs.writeFileSync(path, text);
    jsFs.appendFileSync(path, "end");
    expect(jsFs.existsSync(path)).toBe(true);
    expect(fs.readFileSync(join(host.directory, actual), "utf8")).toBe(`${text}end`);
    expect(textOf(jsFs.readFileSync(path, { encoding: "utf8" }))).toBe(`${text}end`);
  });

  test("reading fills part of a view, after flushing the output", () => {
    jsFs.writeFileSync("parts", "abcdef");
    const view = Object.assign(new Uint8Array(), { $bytes: new Bytes(Buffer.from("......")), $start: 1, $length: 4 });
    const fd = jsFs.openSync("parts");
    jsProcess.stdout.write("> ");
    expect([jsFs.readSync(fd, view, 2, 2, null), jsFs.readSync(fd, view, { length: 1 })]).toEqual([2, 1]);
    expect([String(Buffer.from(view.$bytes.data)), writes()]).toEqual([".c.ab.", ["1:> "]]);
    expect(() => jsFs.readSync(fd, view, 2, 3)).toThrow(RangeError);
    jsFs.closeSync(fd);
  });

  test("errors are Node's", () => {
    const failure = (run) => {
      try {
        return run();
      } catch (error) {
        return { ...error, message: error.message, name: error.constructor.name };
      }
    };
    const absent = "absent-directory/file";
    expect(failure(() => jsFs.readFileSync(absent))).toEqual(failure(() => fs.readFileSync(absent)));
    expect(failure(() => jsFs.closeSync(987))).toEqual(failure(() => fs.closeSync(987)));
    jsFs.writeFileSync("taken", "");
    expect(failure(() => jsFs.openSync("taken", "wx")).code).toBe("EEXIST");
  });
});
