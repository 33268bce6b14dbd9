// The algebra: what an op comes to, given how its operands were made.

import { resultTypeOf } from "../../rtyper/lowlevel/builder.ts";
import { constOfValue, evaluate, valueOfConst } from "../../rtyper/lowlevel/evaluate.ts";
import { isPure, OPS, type OpName } from "../../rtyper/lowlevel/ops.ts";
import { constant, type Const, type Instruction, type Value } from "../../rtyper/lowlevel/program.ts";
import { LENGTH_OFFSET } from "../../runtime/gc/layout.ts";
import { emit } from "../graph/edit.ts";
import { i32, isConstant, sameValue } from "../graph/values.ts";
import { constantOffsetOf, isAllocation, isLoad, widthOf } from "./memory.ts";

/** `outer(inner(x))` is `x`, or the given op of `x`. */
const COMPOSITIONS: Partial<Record<OpName, Partial<Record<OpName, OpName | "same">>>> = {
  "wide.toI32": { "i32.toWide": "same", "i32.toWideUnsigned": "same" },
  "wide.toF64": { "i32.toWide": "i32.toF64" },
  "f64.toI32": { "i32.toF64": "same" },
  "f64.toWide": { "i32.toF64": "i32.toWide" },
  "f64.toBox": { "box.toF64": "same" },
  "box.toF64": { "f64.toBox": "same" },
  "ref.toBox": { "box.toRef": "same" },
  "box.toRef": { "ref.toBox": "same" },
};

const COMMUTATIVE = /\.(add|mul|and|or|xor|eq|ne)$/;
const COMPARISON = /\.(eq|ne|lt|le|ltUnsigned|leUnsigned|below)$/;
const NARROWED: Partial<Record<OpName, OpName>> = {
  "wide.add": "i32.add",
  "wide.sub": "i32.sub",
  "wide.mul": "i32.mul",
};
const MAX_SELECT_DEPTH = 4;

const isComparison = (op: OpName): boolean => COMPARISON.test(op);

const isConst = (value: Value): value is Const => value.kind === "const";

export class Folder {
  /** Where instructions that a simplification needs are appended. */
  output: Instruction[] = [];
  /** That of the last instruction to be simplified, which those in `output` stand for. */
  private position: Instruction["position"];
  private selectDepth = 0;

  constructor(
    private readonly image: Uint8Array,
    private readonly definitions: Map<Value, Instruction>,
  ) {}

  /** A simpler value that the instruction is equal to, if any. */
  simplify(instruction: Instruction): Value | undefined {
    const { op, args } = instruction;
    this.position = instruction.position;
    if (isLoad(instruction)) return this.knownLoad(instruction);
    if (op === "ref.toI32" && isConst(args[0])) return i32(args[0].value);
    if (!isPure(OPS[op])) return undefined;
    if (op === "select") return this.select(args[0], args[1], args[2]);
    if (args.every(isConst)) return this.constantResult(instruction, args);
    const simpler = args.length === 1 ? this.unary(op, args[0]) : this.binary(op, args[0], args[1]);
    return simpler ?? this.throughSelect(op, args) ?? this.pastSwap(op, args);
  }

  build(op: OpName, args: Value[]): Value {
    const { position } = this;
    const simpler = this.simplify({ op, args, position });
    if (simpler) return simpler;
    const result = emit(this.output, op, args, position && { position });
    this.definitions.set(result, this.output.at(-1)!);
    return result;
  }

  /** The operands of `value`, if `op` made it. */
  operandsOf(value: Value, op: OpName): readonly Value[] | undefined {
    const definition = this.definitions.get(value);
    return definition?.op === op ? definition.args : undefined;
  }

  private constantResult(instruction: Instruction, args: Const[]): Value | undefined {
    // A constant `ref` is a frozen object, which never moves.
    if (instruction.op === "i32.toRef" && args[0].value >>> 0 >= this.image.length) return undefined;
    const result = evaluate(instruction.op, args.map(valueOfConst));
    return result === undefined ? undefined : constOfValue(resultTypeOf(instruction)!, result);
  }

  private knownLoad(load: Instruction): Value | undefined {
    const offset = constantOffsetOf(load);
    if (!load.access!.immutable || offset === undefined) return undefined;
    const [base] = load.args;
    if (isConst(base)) return readImage(this.image, base.value + offset, load);
    const allocation = this.definitions.get(base);
    if (!allocation || !isAllocation(allocation)) return undefined;
    if (load.op === "load.u16" && offset === 0) return i32(allocation.layout!.typeId);
    return load.op === "load.i32" && offset === LENGTH_OFFSET ? allocation.args[0] : undefined;
  }

  private isBoolean(value: Value): boolean {
    const op = this.definitions.get(value)?.op;
    return op !== undefined && (isComparison(op) || op === "box.isNumber" || op === "wide.isSafe");
  }

  private select(condition: Value, then: Value, otherwise: Value): Value | undefined {
    if (isConst(condition)) return condition.value ? then : otherwise;
    if (sameValue(then, otherwise)) return then;
    const negated = this.negated(condition);
    if (negated) return this.build("select", [negated, otherwise, then]);
    if (then.type !== "i32") return undefined;
    if (isConstant(then, 1) && isConstant(otherwise, 0)) return this.build("i32.ne", [condition, i32(0)]);
    if (isConstant(then, 0) && isConstant(otherwise, 1)) return this.build("i32.eq", [condition, i32(0)]);
    return undefined;
  }

  /** `x`, if `condition` is `x == 0`. */
  negated(condition: Value): Value | undefined {
    const operands = this.operandsOf(condition, "i32.eq");
    return operands && isConstant(operands[1], 0) ? operands[0] : undefined;
  }

  private unary(op: OpName, operand: Value): Value | undefined {
    const inner = this.definitions.get(operand);
    if (!inner) return undefined;
    const composed = COMPOSITIONS[op]?.[inner.op];
    if (composed) return composed === "same" ? inner.args[0] : this.build(composed, [inner.args[0]]);
    switch (op) {
      case "box.isNumber":
        return inner.op === "f64.toBox" ? i32(1) : inner.op === "ref.toBox" ? i32(0) : undefined;
      case "f64.floor":
      case "f64.ceil":
      case "f64.trunc":
        return inner.op === "i32.toF64" || inner.op === "wide.toF64" ? operand : undefined;
      case "wide.toI32": {
        // The low bits of a sum or product depend only on the low bits of the operands.
        const narrow = NARROWED[inner.op];
        const args = narrow && this.withoutNewCode(() => inner.args.map((arg) => this.build(op, [arg])));
        return args && this.build(narrow, args);
      }
      default:
        return undefined;
    }
  }

  private binary(op: OpName, a: Value, b: Value): Value | undefined {
    if (isConst(a) && COMMUTATIVE.test(op)) return this.build(op, [b, a]);
    if (isComparison(op)) return this.compare(op, a, b);
    if (!isConst(b)) return undefined;
    switch (op) {
      case "i32.sub":
        return this.build("i32.add", [a, i32(-b.value)]);
      case "i32.add": {
        const [start, step] = this.operandsOf(a, op) ?? [];
        if (step && isConst(step)) return this.build(op, [start, i32(step.value + b.value)]);
        return b.value === 0 ? a : undefined;
      }
      case "i32.xor":
        if (b.value === 1 && this.isBoolean(a)) return this.build("i32.eq", [a, i32(0)]);
        return b.value === 0 ? a : undefined;
      case "wide.add":
      case "wide.sub":
      case "i32.or":
      case "i32.shl":
      case "i32.shr":
      case "i32.shrUnsigned":
        return b.value === 0 ? a : undefined;
      case "i32.and":
        return b.value === 0 ? b : b.value === -1 ? a : undefined;
      case "i32.mul":
      case "wide.mul":
        return b.value === 0 ? b : b.value === 1 ? a : undefined;
      case "f64.div": {
        // The reciprocal of a power of two is exact.
        const exponent = Math.log2(b.value);
        const exact = Number.isInteger(exponent) && Math.abs(exponent) <= 64 && 2 ** exponent === b.value;
        return exact ? this.build("f64.mul", [a, constant("f64", 1 / b.value)]) : undefined;
      }
      default:
        return undefined;
    }
  }

  private compare(op: OpName, a: Value, b: Value): Value | undefined {
    const relation = op.slice(op.indexOf(".") + 1);
    if (a === b && a.type !== "f64") return i32(relation === "eq" || relation.startsWith("le") ? 1 : 0);
    switch (a.type) {
      case "i32":
        if (!isConst(b) || !this.isBoolean(a)) return undefined;
        if ((op === "i32.ne" && b.value === 0) || (op === "i32.eq" && b.value === 1)) return a;
        return undefined;
      case "wide":
      case "f64":
        return this.compareNumbers(op, relation, a, b);
      case "ref": {
        const allocation = this.definitions.get(a);
        return allocation && isAllocation(allocation) && isConst(b) && (op === "ref.eq" || b.value <= this.image.length)
          ? i32(0)
          : undefined;
      }
      case "box": {
        const [x, y] = [a, b].map((box) => this.unboxedRef(box));
        if (x && y) return this.build("ref.eq", [x, y]);
        return (x || y) && this.operandsOf(x ? b : a, "f64.toBox") ? i32(0) : undefined;
      }
    }
  }

  private unboxedRef(box: Value): Value | undefined {
    if (isConst(box)) return box.holdsRef && constant("ref", box.value);
    return this.operandsOf(box, "ref.toBox")?.[0];
  }

  /** Compares widened integers as they were before. */
  private compareNumbers(op: OpName, relation: string, a: Value, b: Value): Value | undefined {
    const widening = a.type === "wide" ? "i32.toWide" : "i32.toF64";
    const narrow = (value: Value, by: OpName): Value | undefined => this.operandsOf(value, by)?.[0];
    const asI32 = (value: Value, by: OpName, bits: (value: number) => number): Value | undefined =>
      isConst(value) && bits(value.value) === value.value ? i32(value.value) : narrow(value, by);

    // Sign extension keeps the unsigned order too.
    const [x, y] = [a, b].map((value) => asI32(value, widening, (number) => number | 0));
    if (x && y) return this.build(`i32.${relation}` as OpName, [x, y]);
    if ((x ?? y) && isConst(x ? b : a) && relation !== "ltUnsigned") {
      // If both ends of the range give one answer against a constant that is no i32, so does every i32.
      const [low, high] = [-(2 ** 31), 2 ** 31 - 1].map((end) => {
        const args = x ? [constant(a.type, end), b] : [a, constant(a.type, end)];
        return this.build(op, args);
      });
      if (sameValue(low, high)) return low;
    }
    if (a.type === "wide") {
      const [u, v] = [a, b].map((value) => asI32(value, "i32.toWideUnsigned", (number) => number >>> 0));
      const unsigned = relation === "lt" || relation === "le" ? `${relation}Unsigned` : relation;
      return u && v && this.build(`i32.${unsigned}` as OpName, [u, v]);
    }
    // Rounding cannot take an integer to, or across, a safe one.
    const asSafe = (value: Value): Value | undefined => {
      if (isConst(value)) return Number.isSafeInteger(value.value) ? constant("wide", value.value + 0) : undefined;
      const small = narrow(value, "i32.toF64");
      return small && this.build("i32.toWide", [small]);
    };
    const left = narrow(a, "wide.toF64");
    const right = narrow(b, "wide.toF64");
    const safe = (left ?? right) && asSafe(left ? b : a);
    return safe && this.build(`wide.${relation}` as OpName, left ? [left, safe] : [safe, right!]);
  }

  /** Applies the op to both sides of a `select`, if that costs nothing. */
  private throughSelect(op: OpName, args: readonly Value[]): Value | undefined {
    const position = args.findIndex((arg) => !isConst(arg));
    const choice = this.operandsOf(args[position], "select");
    if (!choice || !args.slice(position + 1).every(isConst) || this.selectDepth === MAX_SELECT_DEPTH) return undefined;
    this.selectDepth++;
    const apply = (side: Value): Value => this.build(op, args.with(position, side));
    const sides = this.withoutNewCode(() => [apply(choice[1]), apply(choice[2])], "select");
    this.selectDepth--;
    return sides && this.build("select", [choice[0], ...sides]);
  }

  /** A test that treats two constants alike need not wait for a `select` that swaps one for the other. */
  private pastSwap(op: OpName, [operand, ...others]: readonly Value[]): Value | undefined {
    const [condition, replacement, original] = this.operandsOf(operand, "select") ?? [];
    const swap = condition && this.definitions.get(condition);
    if (!swap?.op.endsWith(".eq") || swap.args[0] !== original || original.type === "f64") return undefined;
    const constants = [replacement, swap.args[1]];
    if (![...constants, ...others].every(isConst)) return undefined;
    const [one, other] = constants.map((value) =>
      this.simplify({ op, args: [value, ...others], position: this.position }),
    );
    return one && other && sameValue(one, other) ? this.build(op, [original, ...others]) : undefined;
  }

  /** Gives up the attempt if it needs any instruction but those of the `allowed` op. */
  private withoutNewCode<Result>(attempt: () => Result, allowed?: OpName): Result | undefined {
    const start = this.output.length;
    const result = attempt();
    if (this.output.slice(start).every(({ op }) => op === allowed)) return result;
    this.output.length = start;
    return undefined;
  }
}

const READERS: Partial<Record<OpName, (view: DataView) => number | bigint>> = {
  "load.u8": (view) => view.getUint8(0),
  "load.i8": (view) => view.getInt8(0),
  "load.u16": (view) => view.getUint16(0, true),
  "load.i16": (view) => view.getInt16(0, true),
  "load.i32": (view) => view.getInt32(0, true),
  "load.wide": (view) => view.getBigInt64(0, true),
  "load.f64": (view) => view.getFloat64(0, true),
  "load.ref": (view) => view.getUint32(0, true),
  "load.box": (view) => view.getBigUint64(0, true),
};

function readImage(image: Uint8Array, address: number, load: Instruction): Const | undefined {
  const width = widthOf(load);
  if (address < 0 || address + width > image.length) return undefined;
  const value = READERS[load.op]?.(new DataView(image.buffer, image.byteOffset + address, width));
  if (value === undefined) return undefined;
  // A constant cannot keep a NaN's payload.
  return Number.isNaN(value) ? undefined : constOfValue(resultTypeOf(load)!, value);
}
