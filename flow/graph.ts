// Flow graphs: a function as blocks of JavaScript operations, with no types yet.
//
// Blocks are closed: an operation uses only constants, its block's parameters and earlier results of that
// block, and links pass on everything that is needed later. So a test can narrow a variable's type simply
// by giving the parameters on its two links different types.

import type { Node } from "typescript";
import type { DiagnosticCode } from "./diagnostics.ts";
import type { LiveCode } from "./image.ts";
import type { Binding, Unit } from "./scopes.ts";
import { reversePostorder } from "./traversal.ts";

export class Variable {
  /** The first of the variables that pass one value from block to block. */
  readonly origin: Variable;

  constructor(
    public name?: string,
    origin?: Variable,
  ) {
    this.origin = origin ?? this;
  }
}

/** Any build-time value, objects and functions included. */
export class Constant {
  constructor(readonly value: unknown) {}
}

export type Value = Variable | Constant;

/** An elided array item, or a variable whose declaration has not run yet. */
export const HOLE = Symbol("hole");
/** The content of a cell that is certain to be written before it is read. */
export const UNWRITTEN = Symbol("unwritten");

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "**";
export type BitOperator = "&" | "|" | "^" | "<<" | ">>" | ">>>";
export type OrderOperator = "<" | "<=" | ">" | ">=";
export type BinaryOperator = ArithmeticOperator | BitOperator | OrderOperator | "===" | "==" | "instanceof" | "in";
/** "numeric" is the conversion that `++` and `--` apply to their operand. */
export type UnaryOperator = "-" | "+" | "~" | "!" | "typeof" | "numeric" | "toText" | "toKey" | "isNullish";

/** With `spread`, the call's arguments are the items of one array, which is the last operand. */
interface CallShape {
  readonly spread: boolean;
}

/** What an operation does. The comments list its operands. */
export type Action =
  | { readonly op: "unary"; readonly operator: UnaryOperator }
  | { readonly op: "binary"; readonly operator: BinaryOperator }
  /** value, 1: what `++` or `--` stores. Beside a BigInt the 1 means 1n. */
  | { readonly op: "step"; readonly operator: "+" | "-" }
  /** value, class: whether the value has the class's `#methods`. If there is a `field`, an instance needs that too. */
  | { readonly op: "hasBrand"; readonly field: string | undefined }
  /** `typeof value === type` */
  | { readonly op: "typeIs"; readonly type: string }
  /** value, other, object: `value === other`, where the value was read from this property of the object. */
  | { readonly op: "propertyIs"; readonly name: string }
  /** value, and for "class" the class: an `as` cast. */
  | { readonly op: "cast"; readonly to: "number" | "string" | "boolean" | "class" }
  /** object */
  | { readonly op: "getProperty"; readonly name: string }
  /** object, value. "define" ignores setters, as a class field does. */
  | { readonly op: "setProperty" | "defineProperty"; readonly name: string }
  /** object: a class field without an initializer. */
  | { readonly op: "declareField"; readonly name: string }
  /** prototype, receiver */
  | { readonly op: "getSuper"; readonly name: string }
  /** prototype, receiver, value */
  | { readonly op: "setSuper"; readonly name: string }
  /** object, key, and for "setElement" the value. */
  /** `isListed` is set if the key seems to come from listing the same object. */
  | { readonly op: "getElement"; readonly isListed?: boolean }
  | { readonly op: "setElement" | "deleteElement" }
  /** In a function that is no class. Takes the function and `this`. */
  | { readonly op: "newTarget" }
  /** object. The first half of `object.name(...)`, which comes before the arguments are evaluated. */
  | { readonly op: "getMethod"; readonly name: string }
  /** method, object, arguments */
  | ({ readonly op: "callMethod"; readonly name: string } & CallShape)
  /** callee, `this`, arguments. "construct" runs a base class's constructor on an existing object. */
  | ({ readonly op: "call" | "construct" } & CallShape)
  /** class, arguments */
  | ({ readonly op: "new" } & CallShape)
  /** The arguments of a function in runtime/lib/support.ts. */
  | { readonly op: "support"; readonly name: string }
  /** A value for each key. That of an accessor is unused: its functions have keys of their own. */
  | { readonly op: "newObject"; readonly keys: readonly string[]; readonly isBare?: boolean }
  /** object, source: a literal that nothing else has seen, with the source's properties, apart from `omit`, added. */
  | { readonly op: "spreadObject"; readonly omit: readonly string[] }
  /** The items. `spreads` says which operands are spread. */
  | { readonly op: "newArray"; readonly spreads: readonly boolean[] }
  /** What `code.captures` lists: values, or cells for shared variables. */
  | { readonly op: "newClosure"; readonly code: Code }
  /** The running closure. */
  | { readonly op: "getCapture"; readonly index: number }
  /** The first value, which may be HOLE or UNWRITTEN. */
  | { readonly op: "newCell"; readonly name: string }
  /** cell. Throws a ReferenceError on a HOLE. */
  | { readonly op: "readCell"; readonly name: string }
  /** cell, value */
  | { readonly op: "writeCell" }
  /** iterable: a cursor for `for...of`. `closes` says that the loop has code to close it. */
  | { readonly op: "iterate"; readonly closes: boolean }
  /** iterable: something whose first `count` items (-1: all) can be read by index. */
  | { readonly op: "unpack"; readonly count: number; readonly isLazy: boolean }
  /** The frame of a generator or an async function. Calling it runs `code`. flow/resumable/ fills in the fields. */
  | { readonly op: "newFrame"; readonly code: Code; fields: readonly string[] }
  /** frame, what to return meanwhile. It ends its block, and only flow/resumable/ ever sees it. */
  | { readonly op: "suspend"; readonly resumesAtOnce: boolean }
  /** frame, value: what a field holds at a suspension point. Without `stores`, it is in the field already. */
  | { readonly op: "save"; readonly name: string; readonly point: number; readonly stores: boolean }
  /** frame */
  | { readonly op: "restore"; readonly name: string; readonly point?: number }
  /** target, key, and the object whose `for...in` gave the key, if one did. See builder/keyed-copies.ts. */
  | { readonly op: "byKey" }
  /** The exception that led to this handler. */
  | { readonly op: "caught" }
  /** A fatal stop that names its place, by a function of runtime/lib/assumptions.ts. */
  | { readonly op: "stop"; readonly name: "stopOnSecondClass" }
  /** Code that we cannot compile. It is an error only if the annotator finds it reachable. */
  | { readonly op: "refuse"; readonly code: DiagnosticCode; readonly message: string; readonly hint?: string };

export type Operation = Action & { args: Value[]; result: Variable; readonly node: Node };

export interface Link {
  target: Block;
  args: Value[];
}

export type Exit =
  | { kind: "jump"; link: Link }
  /** On the truthiness of the condition. */
  | { kind: "branch"; condition: Value; then: Link; otherwise: Link }
  /** In a guard, `witnesses` are the function's arguments, whose types here tell callers what the result implies. */
  | { kind: "return"; value: Value; witnesses: Value[] }
  | { kind: "throw"; value: Value }
  | { kind: "unreachable" };

export interface Block {
  params: Variable[];
  operations: Operation[];
  exit: Exit;
  /** Where an exception from this block goes, if not to the caller. It passes only parameters and constants. */
  handler?: Link;
  isLoopHeader?: boolean;
  /** Part of an assignment that follows a "byKey". */
  isPerKey?: boolean;
  /** The source that ends the block. */
  node?: Node;
}

/** Something that can be called: a live function, or a function expression inside one. A class is its constructor. */
export interface Code {
  readonly name: string;
  readonly node: Unit;
  /** The live function that is or contains `node`. */
  readonly live: LiveCode;
  /** The variables that a closure made at run time carries. */
  readonly captures: readonly Binding[];
}

export interface FlowGraph {
  readonly code: Code;
  /** Takes the callee itself, `this`, and then one value for each declared parameter. */
  readonly entry: Block;
  /** In reverse postorder. */
  readonly blocks: readonly Block[];
  /** Whether the last parameter is an array of the remaining arguments. */
  readonly hasRest: boolean;
  /** Whether returns carry witnesses. */
  readonly isGuard: boolean;
}

/** The position of the first declared parameter among the entry block's. */
export const FIRST_ARGUMENT = 2;

export function exitLinks(exit: Exit): Link[] {
  return exit.kind === "jump" ? [exit.link] : exit.kind === "branch" ? [exit.then, exit.otherwise] : [];
}

export const newBlock = (params: Variable[] = [], exit: Exit = { kind: "unreachable" }): Block => ({
  params,
  operations: [],
  exit,
});

export function linksOf(block: Block): Link[] {
  return block.handler ? [...exitLinks(block.exit), block.handler] : exitLinks(block.exit);
}

/** What the exit uses, apart from its links' arguments. */
export function exitOperands(exit: Exit): Value[] {
  if (exit.kind === "return") return [exit.value, ...exit.witnesses];
  return exit.kind === "branch" ? [exit.condition] : exit.kind === "throw" ? [exit.value] : [];
}

export function reachableBlocks(entry: Block): Block[] {
  return reversePostorder(entry, (block) => linksOf(block).map((link) => link.target));
}
