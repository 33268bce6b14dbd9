// Helpers for writing low-level programs by hand.

import { FunctionBuilder } from "../../../rtyper/lowlevel/builder.ts";
import { blocksOf, constant, RAW_REGION } from "../../../rtyper/lowlevel/program.ts";
import type { Block, LowFunction, LowProgram, Value } from "../../../rtyper/lowlevel/program.ts";

export const i32 = (value: number) => constant("i32", value | 0);
export const NULL = constant("ref", 0);
export const link = (target: Block, ...args: Value[]) => ({ target, args });
export const at = (offset: number, scale: 1 | 2 | 4 | 8 = 1) => ({ access: { offset, scale, region: RAW_REGION } });

export const MEMORY_SIZE = 4 << 20;

/** Lists every function that the entry reaches. */
export function programOf(entry: LowFunction, image: Uint8Array = new Uint8Array(0)): LowProgram {
  const functions = new Set([entry]);
  for (const fn of functions) {
    for (const block of blocksOf(fn)) for (const { callee } of block.instructions) if (callee) functions.add(callee);
  }
  const hook = new FunctionBuilder("hook", []);
  hook.exit({ kind: "raise" });
  const { fn } = hook;
  return {
    functions: [...functions],
    entry,
    hooks: { allocateSlow: fn, allocateItemsSlow: fn, rememberObject: fn, rememberItem: fn, throwStackOverflow: fn },
    image,
    shadowStackBase: MEMORY_SIZE,
    initialMemory: MEMORY_SIZE,
  };
}

/** Emits a loop that runs `body` for each index below `count`, which is at least 1. */
export function repeat(builder: FunctionBuilder, count: number, body: (index: Value) => void) {
  const loop = builder.newBlock(["i32"]);
  const after = builder.newBlock();
  builder.jump(loop, [i32(0)]);
  builder.current = loop;
  body(loop.params[0]);
  const next = builder.emit("i32.add", [loop.params[0], i32(1)]);
  const condition = builder.emit("i32.lt", [next, i32(count)]);
  builder.exit({ kind: "branch", condition, then: link(loop, next), otherwise: link(after) });
  builder.current = after;
}

/** `depth(n)` makes `n` nested calls and gives a hash of them, so no compiler can make a loop of it. */
export function recursiveFunction(): LowFunction {
  const builder = new FunctionBuilder("depth", ["i32"], "i32");
  const [deeper, bottom] = [builder.newBlock(), builder.newBlock()];
  builder.branch(builder.params[0], deeper, bottom);
  builder.current = bottom;
  builder.exit({ kind: "return", value: i32(0) });
  builder.current = deeper;
  const below = builder.call(builder.fn, [builder.emit("i32.sub", [builder.params[0], i32(1)])])!;
  builder.emitVoid("store.i32", [NULL, i32(0), below], at(0));
  builder.exit({ kind: "return", value: builder.emit("i32.xor", [below, builder.params[0]]) });
  return builder.fn;
}
