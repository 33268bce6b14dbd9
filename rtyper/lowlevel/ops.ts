// The one table of low-level operations. The checker, the optimizer, the interpreter and the backends
// all read it; each keeps a `Record<OpName, ...>`, so the type checker lists what a new row still needs.

import type { LowType } from "./program.ts";

export interface Effects {
  /** The result depends on memory or on a global. */
  readonly reads?: true;
  /** Changes memory, a global or the outside world, so it stays even if its result is unused. */
  readonly writes?: true;
  readonly mayThrow?: true;
  /** May run the collector, which moves objects. */
  readonly mayCollect?: true;
  /** Pure, but undefined for some operands, so it must not move above the test that guards it. */
  readonly partial?: true;
}

export interface OpInfo extends Effects {
  /** "callee": as the called function says. "T": any one type, the same throughout the op. */
  readonly args: readonly (LowType | "T")[] | "callee";
  readonly result?: LowType | "T" | "callee";
  /** The field of the instruction that this op needs. */
  readonly immediate?: "access" | "callee" | "global" | "layout" | "imported";
  /** Exists only until the last transforms; backends never see it. */
  readonly abstract?: true;
}

const unary = (from: LowType, result: LowType): OpInfo => ({ args: [from], result });
const binary = (type: LowType): OpInfo => ({ args: [type, type], result: type });
const compare = (type: LowType): OpInfo => ({ args: [type, type], result: "i32" });
const partial = (info: OpInfo): OpInfo => ({ ...info, partial: true });
/** Operands: base and unsigned index. A raw address is an index from base 0. */
const load = (result: LowType): OpInfo => ({ args: ["ref", "i32"], result, immediate: "access", reads: true });
const store = (type: LowType): OpInfo => ({ args: ["ref", "i32", type], immediate: "access", writes: true });
/** The WASI preview 1 function of that name. Returns its errno. */
const wasi = (...args: LowType[]): OpInfo => ({ args, result: "i32", reads: true, writes: true });

const CONCRETE_OPS = {
  // Integer arithmetic wraps around. Shift counts are taken modulo 32. Division truncates.
  "i32.add": binary("i32"),
  "i32.sub": binary("i32"),
  "i32.mul": binary("i32"),
  "i32.div": partial(binary("i32")),
  "i32.rem": partial(binary("i32")),
  "i32.and": binary("i32"),
  "i32.or": binary("i32"),
  "i32.xor": binary("i32"),
  "i32.shl": binary("i32"),
  "i32.shr": binary("i32"),
  "i32.shrUnsigned": binary("i32"),
  "i32.clz": unary("i32", "i32"),
  "i32.eq": compare("i32"),
  "i32.ne": compare("i32"),
  "i32.lt": compare("i32"),
  "i32.le": compare("i32"),
  "i32.ltUnsigned": compare("i32"),
  "i32.leUnsigned": compare("i32"),
  "i32.toWide": unary("i32", "wide"),
  "i32.toWideUnsigned": unary("i32", "wide"),
  "i32.toF64": unary("i32", "f64"),
  "i32.toRef": unary("i32", "ref"),

  "wide.add": binary("wide"),
  "wide.sub": binary("wide"),
  "wide.mul": binary("wide"),
  "wide.div": partial(binary("wide")),
  "wide.rem": partial(binary("wide")),
  "wide.eq": compare("wide"),
  "wide.ne": compare("wide"),
  "wide.lt": compare("wide"),
  "wide.le": compare("wide"),
  "wide.ltUnsigned": compare("wide"),
  /** Whether the magnitude is below 2^53, where every integer is a double. */
  "wide.isSafe": unary("wide", "i32"),
  /** The low 32 bits. */
  "wide.toI32": unary("wide", "i32"),
  /** Rounds to nearest, ties to even. */
  "wide.toF64": unary("wide", "f64"),

  "f64.add": binary("f64"),
  "f64.sub": binary("f64"),
  "f64.mul": binary("f64"),
  "f64.div": binary("f64"),
  "f64.neg": unary("f64", "f64"),
  "f64.abs": unary("f64", "f64"),
  "f64.sqrt": unary("f64", "f64"),
  "f64.floor": unary("f64", "f64"),
  "f64.ceil": unary("f64", "f64"),
  "f64.trunc": unary("f64", "f64"),
  "f64.fround": unary("f64", "f64"),
  "f64.eq": compare("f64"),
  "f64.ne": compare("f64"),
  "f64.lt": compare("f64"),
  "f64.le": compare("f64"),
  /** These two truncate. Out of range or on NaN they give some integer, and never trap. */
  "f64.toI32": unary("f64", "i32"),
  "f64.toWide": unary("f64", "wide"),
  "f64.highWord": unary("f64", "i32"),
  "f64.lowWord": unary("f64", "i32"),
  /** Operands: high word, low word. */
  "f64.fromWords": { args: ["i32", "i32"], result: "f64" },
  /** Keeps the bits. The operand is never a NaN with a payload. */
  "f64.toBox": unary("f64", "box"),

  "ref.eq": compare("ref"),
  /** Whether the first address is below the second, a constant among the fixed objects. No move changes that. */
  "ref.below": compare("ref"),
  /** Valid only until the next collection, hence not pure. */
  "ref.toI32": { ...unary("ref", "i32"), reads: true },
  "ref.toBox": unary("ref", "box"),

  /** Whether the bits, unsigned, are below BOX_TAG in the high word. */
  "box.isNumber": unary("box", "i32"),
  /** Compares the bits. */
  "box.eq": compare("box"),
  /** Keeps the bits, so a boxed ref gives a NaN. */
  "box.toF64": unary("box", "f64"),
  "box.toRef": partial(unary("box", "ref")),

  /** Operands: condition, value if not zero, value if zero. */
  select: { args: ["i32", "T", "T"], result: "T" },

  // Memory is little-endian, and accesses are aligned.
  "load.u8": load("i32"),
  "load.i8": load("i32"),
  "load.u16": load("i32"),
  "load.i16": load("i32"),
  "load.i32": load("i32"),
  "load.wide": load("wide"),
  "load.f32": load("f64"),
  "load.f64": load("f64"),
  "load.ref": load("ref"),
  "load.box": load("box"),
  "store.i8": store("i32"),
  "store.i16": store("i32"),
  "store.i32": store("i32"),
  "store.wide": store("wide"),
  "store.f32": store("f64"),
  "store.f64": store("f64"),
  "store.ref": store("ref"),
  "store.box": store("box"),
  /** Operands: target, its byte offset, source, its byte offset, byte count. The ranges may overlap. */
  "memory.copy": { args: ["ref", "i32", "ref", "i32", "i32"], reads: true, writes: true },
  /** Operands: target, byte offset, byte value, byte count. */
  "memory.fill": { args: ["ref", "i32", "i32", "i32"], writes: true },
  /** Adds that many zeroed 64 KiB pages. Gives the earlier page count, or -1 if there is no more memory. */
  "memory.grow": { args: ["i32"], result: "i32", writes: true },
  /** Operands: address, byte count. The contents are no longer needed: the host may take the pages back. */
  "memory.discard": { args: ["i32", "i32"], writes: true },

  "global.get": { args: [], result: "i32", immediate: "global", reads: true },
  "global.set": { args: ["i32"], immediate: "global", writes: true },

  /** These effects are the worst case. The optimizer works out each callee's own. */
  call: {
    args: "callee",
    result: "callee",
    immediate: "callee",
    reads: true,
    writes: true,
    mayThrow: true,
    mayCollect: true,
  },

  /** It may collect only if the import `reenters`. The last passes then add its two hidden operands. */
  "call.import": {
    args: "callee",
    result: "callee",
    immediate: "imported",
    reads: true,
    writes: true,
    mayCollect: true,
  },

  "wasi.args_sizes_get": wasi("i32", "i32"),
  "wasi.args_get": wasi("i32", "i32"),
  "wasi.environ_sizes_get": wasi("i32", "i32"),
  "wasi.environ_get": wasi("i32", "i32"),
  "wasi.poll_oneoff": wasi("i32", "i32", "i32", "i32"),
  "wasi.clock_time_get": wasi("i32", "wide", "i32"),
  "wasi.random_get": wasi("i32", "i32"),
  "wasi.fd_read": wasi("i32", "i32", "i32", "i32"),
  "wasi.fd_write": wasi("i32", "i32", "i32", "i32"),
  "wasi.fd_close": wasi("i32"),
  "wasi.fd_prestat_get": wasi("i32", "i32"),
  "wasi.fd_prestat_dir_name": wasi("i32", "i32", "i32"),
  "wasi.path_open": wasi("i32", "i32", "i32", "i32", "i32", "wide", "wide", "i32", "i32"),
  "wasi.proc_exit": { args: ["i32"], reads: true, writes: true },
} satisfies Record<string, OpInfo>;

const allocation = { result: "ref", immediate: "layout", mayThrow: true, mayCollect: true, abstract: true } as const;

const ABSTRACT_OPS = {
  /**
   * Rounds an exact sum to a double's value. At 2^62 it stops the program instead, naming the place in the second
   * operand. It counts as pure: a stop that is moved or lost only lets the program go on with the right value.
   */
  "wide.round": { args: ["wide", "ref"], result: "wide", abstract: true },
  /** A new object: zero but for its header. Removable if unused. */
  "gc.new": { ...allocation, args: [] },
  /** The same with that many items, from 0 to 2^31 - 1. Also stores the count. */
  "gc.newItems": { ...allocation, args: ["i32"] },
  /** Calls the collector. What it does is seen at once, unlike what it does during an allocation. */
  "gc.run": { args: [], reads: true, writes: true, mayThrow: true, mayCollect: true, abstract: true },
  /** Comes just before a store of a pointer into this object's field, with nothing that may collect between. */
  "gc.barrier": { args: ["ref"], writes: true, abstract: true },
  /** The same before a store into a vector. Operands: vector, index. */
  "gc.itemBarrier": { args: ["ref", "i32"], writes: true, abstract: true },
} satisfies Record<string, OpInfo>;

export type ConcreteOpName = keyof typeof CONCRETE_OPS;
export type OpName = ConcreteOpName | keyof typeof ABSTRACT_OPS;

export const OPS: Readonly<Record<OpName, OpInfo>> = { ...CONCRETE_OPS, ...ABSTRACT_OPS };

/** The same operands always give the same result, and nothing else happens. */
export function isPure({ reads, writes, mayThrow, mayCollect }: Effects): boolean {
  return !(reads || writes || mayThrow || mayCollect);
}
