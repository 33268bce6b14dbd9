// Runs test programs on the interpreter. Their hooks call out to a small generational collector written here,
// which moves every young object at each collection and fills the nursery with garbage.

import { expect } from "vitest";
import { Effects } from "../../../optimizer/analysis/effects.ts";
import { checkProgram } from "../../../rtyper/lowlevel/check.ts";
import { Interpreter } from "../../../rtyper/lowlevel/interpreter.ts";
import { blocksOf, type LowFunction, type LowProgram } from "../../../rtyper/lowlevel/program.ts";
import { BOX_TAG, FIXED_END, FLAG_TRACK_WRITES } from "../../../runtime/gc/layout.ts";
import { parseFunctions } from "./parse.ts";

export const LAYOUTS = {
  /** An i32 at 4, a ref at 8, an i32 at 12 and a box at 16. */
  Node: { typeId: 20, name: "Node", size: 24, itemSize: 0 },
  /** The same fields, and plain ones after them. */
  Big: { typeId: 21, name: "Big", size: 256, itemSize: 0 },
  Refs: { typeId: 22, name: "Refs", size: 8, itemSize: 4 },
};

/** A frozen Node. */
export const FROZEN = FIXED_END;
const SHADOW_BASE = 0x2000;
const NURSERY = 0x100000;
const OLD_SPACE = NURSERY + 0x1000;
const GARBAGE = 0xdb;

const PRELUDE = `
  function print(value: i32): never
    wasi.fd_close value
    return
  function allocateSlow(size: i32, top: i32): i32
    address = wasi.random_get size, top
    return address
  function allocateItemsSlow(fixed: i32, itemSize: i32, length: i32, top: i32): i32
    address = wasi.fd_read fixed, itemSize, length, top
    return address
  function rememberObject(object: i32):
    wasi.args_get object, 0
    return
  function rememberItem(vector: i32, index: i32):
    wasi.args_get vector, index
    return
  function throwStackOverflow():
    raise
`;

/** The entry is the function `main`, from `source` or from what `build` adds. */
export function programOf(source: string, build?: (functions: Map<string, LowFunction>) => void): LowProgram {
  const functions = parseFunctions(PRELUDE + source, LAYOUTS);
  build?.(functions);
  const image = new Uint8Array(FROZEN + LAYOUTS.Node.size);
  for (let special = 0; special < 7; special++) image[special * 8] = special;
  image.set([LAYOUTS.Node.typeId, 0, FLAG_TRACK_WRITES, 0, 42], FROZEN);
  const hookNames = ["allocateSlow", "allocateItemsSlow", "rememberObject", "rememberItem", "throwStackOverflow"];
  const program = {
    functions: [...functions.values()],
    entry: functions.get("main"),
    hooks: Object.fromEntries(hookNames.map((name) => [name, functions.get(name)])),
    image,
    shadowStackBase: SHADOW_BASE,
    initialMemory: 0x400000,
  };
  checkProgram(program);
  return program;
}

/** Gives what the program printed, and how many roots each collection saw. */
export function run(program: LowProgram, { nurserySize = 64, stackBudget = 800_000 } = {}) {
  const output: number[] = [];
  const rootCounts: number[] = [];
  const remembered = new Set<number>();
  let oldFree = OLD_SPACE;
  let nurseryEnd = NURSERY;
  const host = {
    fd_close: (value) => (output.push(value), 0),
    args_get: (object) => {
      remembered.add(object);
      view.setUint16(object + 2, 0, true);
      return 0;
    },
    random_get: (size, top) => {
      collect(top);
      machine.globals.nurseryFree = NURSERY + size;
      machine.globals.nurseryTop = nurseryEnd = NURSERY + Math.max(size, nurserySize);
      bytes.fill(GARBAGE, NURSERY, nurseryEnd);
      return NURSERY;
    },
    fd_read: (fixed, itemSize, length, top) => {
      collect(top);
      const object = allocateOld(fixed + itemSize * length);
      view.setUint16(object + 2, FLAG_TRACK_WRITES, true);
      return object;
    },
  };
  const machine = new Interpreter(program, () => host);
  machine.globals.stackBudget = stackBudget;
  const bytes = machine.memory.bytes(0, program.initialMemory);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const word = (address) => view.getUint32(address, true);

  function allocateOld(size) {
    oldFree += Math.ceil(size / 8) * 8;
    return oldFree - Math.ceil(size / 8) * 8;
  }

  function collect(top) {
    const moved = new Map();
    const trace = (slot) => {
      const object = word(slot);
      if (object > oldFree) throw new Error(`the slot at ${slot} holds garbage`);
      if (object < NURSERY || object >= OLD_SPACE) return;
      if (!moved.has(object)) {
        const layout = Object.values(LAYOUTS).find(({ typeId }) => typeId === word(object));
        if (!layout) throw new Error(`the slot at ${slot} holds a stale pointer`);
        const size = layout.size + layout.itemSize * word(object + 4);
        moved.set(object, allocateOld(size));
        bytes.copyWithin(moved.get(object), object, object + size);
        remembered.add(moved.get(object));
      }
      view.setUint32(slot, moved.get(object), true);
    };
    const traceBox = (slot) => word(slot + 4) >= BOX_TAG && trace(slot);
    rootCounts.push((top - SHADOW_BASE) / 8);
    for (let slot = SHADOW_BASE; slot < top; slot += 8) traceBox(slot);
    for (const object of remembered) {
      view.setUint16(object + 2, FLAG_TRACK_WRITES, true);
      if (bytes[object] === LAYOUTS.Refs.typeId) {
        for (let index = 0; index < word(object + 4); index++) trace(object + 8 + 4 * index);
      } else {
        trace(object + 8);
        traceBox(object + 16);
      }
    }
    remembered.clear();
    bytes.fill(GARBAGE, NURSERY, nurseryEnd);
    machine.globals.nurseryFree = NURSERY;
    // Whatever lies above the top now looks like a pointer to garbage.
    bytes.fill(0xff, top, top + 256);
  }

  machine.run();
  return { output, rootCounts };
}

export const functionOf = (program: LowProgram, name: string) => program.functions.find((fn) => fn.name === name);

/** The ops and exit kinds of a function. A call appears as "call name". */
export function shapeOf(program: LowProgram, name: string, { hotOnly = false } = {}): string[] {
  return blocksOf(functionOf(program, name))
    .filter((block) => !(hotOnly && block.cold))
    .flatMap(({ instructions, exit }) => [
      ...instructions.map(({ op, callee }) => (callee ? `call ${callee.name}` : op)),
      exit.kind,
    ]);
}

export const count = (shape: string[], op: string) => shape.filter((each) => each === op).length;

/** Applies `transform`, and checks that the program is still valid and still prints `expected`. */
export function transformed(source: string, expected: number[], transform: (program: LowProgram) => unknown) {
  const program = programOf(source);
  expect(run(program).output).toEqual(expected);
  transform(program);
  checkProgram(program);
  expect(run(program).output).toEqual(expected);
  return program;
}

/** Runs passes on the function `f`, and gives its shape. */
export const optimized = (source: string, expected: number[], ...passes) =>
  shapeOf(afterPasses(source, expected, passes), "f");

/** The same, without its cold blocks. */
export const hotPath = (source: string, expected: number[], ...passes) =>
  shapeOf(afterPasses(source, expected, passes), "f", { hotOnly: true });

function afterPasses(source: string, expected: number[], passes) {
  return transformed(source, expected, (input) => {
    const context = { program: input, effects: new Effects(input) };
    for (const pass of passes) pass(functionOf(input, "f"), context);
  });
}

/** A `main` that prints what `f` gives for each list of arguments. */
export function callingF(...argumentLists: (string | number)[]) {
  const calls = argumentLists.map((args, index) => `r${index} = call f ${args}\ncall print r${index}`);
  return `\nfunction main():\n${calls.join("\n")}\nreturn`;
}
