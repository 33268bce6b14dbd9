// The low-level program: what the rtyper produces, the optimizer rewrites and the backends print.
//
// Functions are in SSA form with block parameters. A variable is visible in every block that its
// definition dominates. Control flow is reducible. All data lives in one linear memory of at most
// 4 GiB, which starts as a copy of `image`; runtime/gc/layout.ts says what objects look like there.

import type { Position } from "../../flow/positions.ts";
import { reversePostorder } from "../../flow/traversal.ts";
import type { ImportedFunction } from "../../runtime/intrinsics/imports.ts";
import type { OpName } from "./ops.ts";

/**
 * - `i32`: 32 bits, signed unless an op says otherwise. Booleans are 0 and 1.
 * - `wide`: a signed 64-bit integer.
 * - `ref`: the address of an object. The collector may move the object and must see the variable.
 * - `box`: 64 bits that hold either a double or, under BOX_TAG, a `ref`.
 */
export type LowType = "i32" | "wide" | "f64" | "ref" | "box";

/** Compared by identity. Printers number variables themselves, so passes can make them freely. */
export interface Var {
  readonly kind: "var";
  readonly type: LowType;
  /** The source variable's name, if any. Only a hint for readers: any text, and not unique. */
  readonly name?: string;
}

export interface Const {
  readonly kind: "const";
  readonly type: LowType;
  /** Signed for `i32`. For `ref`, the address of a frozen object. A `wide` is always a double's value. */
  readonly value: number;
  /** Set on a `box` that holds the `ref` in `value` rather than a number. */
  readonly holdsRef?: true;
}

export type Value = Var | Const;

/** The fixed part of a load or store, which touches `base + index * scale + offset`. */
export interface Access {
  readonly offset: number;
  readonly scale: 1 | 2 | 4 | 8;
  /** Accesses in different regions never overlap. RAW_REGION overlaps every region. */
  readonly region: number;
  /** Never written after allocation, like a type id or a vector's length. */
  readonly immutable?: true;
  /** Bounds on the integer or the address that a load gives. */
  readonly range?: { readonly low: number; readonly high: number };
}

export const RAW_REGION = 0;

/**
 * Only a debug build has positions. A pass need not give one to what it makes: optimizer/spread-positions.ts fills
 * the gaps at the end.
 */
export interface Located {
  position?: Position;
}

export interface Instruction extends Located {
  op: OpName;
  args: Value[];
  result?: Var;
  /** Each op's row in the table names which one of these it carries. */
  access?: Access;
  callee?: LowFunction;
  global?: GlobalName;
  layout?: Layout;
  imported?: ImportedFunction;
}

export interface Link {
  target: Block;
  args: Value[];
}

export type Exit = Located & Transfer;

type Transfer =
  | { kind: "jump"; link: Link }
  /** Takes `then` if the `i32` condition is not zero. */
  | { kind: "branch"; condition: Value; then: Link; otherwise: Link }
  /** On an `i32`. Case values are distinct. */
  | { kind: "switch"; value: Value; cases: { value: number; link: Link }[]; otherwise: Link }
  | { kind: "return"; value?: Value }
  | { kind: "unreachable" }
  /** Leaves the function by exception. The thrown value is already stored in the heap. */
  | { kind: "raise" }
  /**
   * Takes `handler` if the block's last instruction throws; its result exists only on `normal`. Any
   * other instruction that throws leaves the function. The exception transform removes `raise` and `catch`.
   */
  | { kind: "catch"; normal: Link; handler: Link };

export interface Block {
  params: Var[];
  instructions: Instruction[];
  exit: Exit;
  /** Rarely reached: not worth inlining into, and best placed out of line. */
  cold?: boolean;
}

export interface LowFunction extends Located {
  /** Unique in the program, but any text: backends must escape it. */
  readonly name: string;
  /** Its parameters are the function's. No link leads to it. */
  entry: Block;
  result?: LowType;
  /** The source's wish, from a mark. */
  inline?: "always" | "never";
  /** From the run-time library, whose invariants may not hold at a safe point. */
  isRuntime?: boolean;
}

/** One kind of heap object. The collector's own table of these is already in the image. */
export interface Layout {
  readonly typeId: number;
  readonly name: string;
  /** Bytes before the items. For an object without items, its whole size: a multiple of 8. */
  readonly size: number;
  /** 0 for an object without items. Otherwise the item count is stored at LENGTH_OFFSET. */
  readonly itemSize: number;
}

/**
 * `i32` variables outside the linear memory, all 0 at the start, except `stackBudget`: the bytes of
 * machine stack that the program may use, which the backend sets, to at most MAX_STACK_BUDGET.
 */
export const GLOBALS = ["nurseryFree", "nurseryTop", "exceptionPending", "stackBudget"] as const;
export type GlobalName = (typeof GLOBALS)[number];

/** Runtime functions to which the last passes add calls. runtime/gc/entry.ts describes the collector's. */
export interface Hooks {
  /** `(size: i32, shadowTop: i32) => i32` */
  readonly allocateSlow: LowFunction;
  /** `(fixedSize: i32, itemSize: i32, length: i32, shadowTop: i32) => i32` */
  readonly allocateItemsSlow: LowFunction;
  /** `(object: i32) => void` */
  readonly rememberObject: LowFunction;
  /** `(vector: i32, index: i32) => void` */
  readonly rememberItem: LowFunction;
  /** `() => void`. Always throws, and neither allocates nor recurses. */
  readonly throwStackOverflow: LowFunction;
  /** `(sum: wide, place: ref) => wide`: does all that `wide.round` does. */
  readonly roundWide: LowFunction;
}

export interface LowProgram {
  /** Every function that the entry or a hook can reach, in a deterministic order. */
  functions: LowFunction[];
  /** Takes and returns nothing, and lets no exception out. */
  readonly entry: LowFunction;
  /**
   * The host calls the entry again and again, also from within an import that `reenters`. So the last passes give it
   * the two hidden parameters like any other function, and the host passes them: the stack budget and the shadow stack's top.
   */
  readonly isLibrary?: boolean;
  readonly hooks: Hooks;
  /** `() => void`. Runs the program's GC hooks and finalizers. Only the pass that adds calls to it looks here. */
  readonly safePoint?: LowFunction;
  /** The first bytes of memory: the frozen objects. */
  readonly image: Uint8Array;
  /** The strings in the image that code finds only by their own addresses. */
  readonly frozenStrings?: readonly { readonly start: number; readonly end: number }[];
  /** The shadow stack grows upwards from here, past the image, for at most SHADOW_STACK_SIZE bytes. */
  readonly shadowStackBase: number;
  /** Zeroed memory that must exist at the start, image and shadow stack included. A multiple of 64 KiB. */
  readonly initialMemory: number;
}

export const variable = (type: LowType, name?: string): Var => ({ kind: "var", type, name });
export const constant = (type: LowType, value: number): Const => ({ kind: "const", type, value });
export const boxedRef = (address: number): Const => ({ kind: "const", type: "box", value: address, holdsRef: true });

export function linksOf(exit: Exit): Link[] {
  switch (exit.kind) {
    case "jump":
      return [exit.link];
    case "branch":
      return [exit.then, exit.otherwise];
    case "switch":
      return [...exit.cases.map((entry) => entry.link), exit.otherwise];
    case "catch":
      return [exit.normal, exit.handler];
    case "return":
    case "unreachable":
    case "raise":
      return [];
  }
}

/** The reachable blocks in reverse postorder: each comes after those that dominate it. */
export function blocksOf(fn: LowFunction): Block[] {
  return reversePostorder(fn.entry, successorsOf);
}

function successorsOf({ exit }: Block): Block[] {
  if (exit.kind === "jump") return [exit.link.target];
  if (exit.kind === "branch") return [exit.then.target, exit.otherwise.target];
  return linksOf(exit).map((link) => link.target);
}
