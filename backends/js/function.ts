// Prints one function.
//
// Size matters to speed: V8 gives every variable a slot in the frame, and does not optimize a function with more
// than 60 KB of bytecode. So variables share locals, and a value that is used once is printed where it is used.
// Such values wait on a stack. A statement takes its operands off the top, and first assigns whatever lies below to
// its locals, in order. Hence no expression moves across a write, to memory or to a local that it reads.

import { OPS } from "../../rtyper/lowlevel/ops.ts";
import type { Instruction, LowFunction, Value, Var } from "../../rtyper/lowlevel/program.ts";
import { sourceName } from "../identifiers.ts";
import { assignLocals, type Locals } from "../locals.ts";
import { structure, type Step } from "../structure.ts";
import type { LineMarks } from "./line-marks.ts";
import { Nesting } from "./nesting.ts";
import { asTest, printConst, printOp, repeatedOperands, type Code, type FunctionNames } from "./ops.ts";
import { localViews, register } from "./prelude.ts";

/** Engines parse expressions by recursion. */
const MAX_EXPRESSION_SIZE = 24;
const PREFIXES = { i32: "i", wide: "w", f64: "f", ref: "r", box: "b" };

export function printFunction(fn: LowFunction, names: FunctionNames, marks?: LineMarks): string {
  return new FunctionPrinter(fn, names, marks).print();
}

interface Waiting {
  readonly result: Var;
  readonly code: Code;
  /** How many instructions it stands for. */
  readonly size: number;
  readonly mark: string;
}

class FunctionPrinter {
  private readonly steps: readonly Step[];
  private readonly locals: Locals;
  private readonly useCounts = new Map<Value, number>();
  /** The boxes whose number is asked for. */
  private readonly readAsFloat = new Set<Value>();
  /** What a box's locals hold besides its words. */
  private readonly extras = new Map<Var, Pick<Code, "float" | "isNumber">>();
  private readonly assigned = new Set<string>();
  private readonly waiting: Waiting[] = [];
  private readonly out = new Nesting();

  constructor(
    private readonly fn: LowFunction,
    private readonly names: FunctionNames,
    private readonly marks: LineMarks | undefined,
  ) {
    this.steps = structure(fn);
    this.locals = assignLocals(fn.entry.params, this.steps, 0);
    for (const value of this.steps.flatMap(operandsOf)) this.useCounts.set(value, (this.useCounts.get(value) ?? 0) + 1);
    for (const { op, args } of this.steps.flatMap((step) => (step.kind === "instructions" ? step.instructions : []))) {
      if (op === "box.toF64") this.readAsFloat.add(args[0]);
    }
  }

  print(): string {
    const start = (this.out.mark = this.marks?.mark(this.fn.position) ?? "");
    for (const step of this.steps) this.step(step);
    const params = this.fn.entry.params.map((param) => this.local(param));
    const paramNames = params.flatMap(({ text, high }) => (high ? [text, high] : text));
    for (const name of paramNames) this.assigned.delete(name);
    const named = this.marks?.mark(this.fn.position, sourceName(this.fn.name)) ?? "";
    const head = `function ${this.names.get(this.fn)}(${paramNames.join(", ")}) {${named}\n`;
    const body = this.out.lines.join("\n");
    const declared = [...localViews(body), ...this.assigned];
    return `${head}${declared.length > 0 ? `  var ${declared.join(", ")};${start}\n` : ""}${body}\n}\n`;
  }

  private step(step: Step): void {
    const { out } = this;
    if (step.kind === "instructions") {
      for (const each of step.instructions) this.instruction(each);
      if (this.marks) out.mark = this.marks.mark(step.exitPosition);
      return;
    }
    if (step.kind === "moves") {
      return step.moves.forEach(({ target, source }) => this.assign(target, this.takeForStatement([source])[0]));
    }
    // Entering a block does nothing, so values can go on waiting for the test that usually comes next.
    if (step.kind === "block") return out.openBlock(step.label);
    const [operand] = this.takeForStatement(operandsOf(step));
    switch (step.kind) {
      case "loop":
        return out.open(`loop${step.label}: for (;;)`);
      case "break":
        return out.leaveBlock(step.label);
      case "continue":
        return out.line(`continue loop${step.label};`);
      case "if":
        return out.open(`if (${step.negated ? "!" : ""}${asTest(operand)})`);
      case "switch":
        return out.open(`switch (${operand.text})`);
      case "case":
        return out.line(step.values.map((value) => `case ${value}:`).join(" "));
      case "end":
        return out.close();
      case "return":
        if (operand?.high) out.line(`${register("returnedHigh")} = ${operand.high};`);
        return out.line(operand ? `return ${operand.text};` : "return;");
      case "unreachable":
        return out.line("trap();");
    }
  }

  private instruction(instruction: Instruction): void {
    const { op, args, result } = instruction;
    if (this.marks) this.out.mark = this.marks.mark(instruction.position);
    if (op === "load.wide") this.assigned.add("low").add("high");
    const { operands, size } = this.take(args, repeatedOperands(instruction));
    const code = printOp(instruction, operands, this.names);
    if (result && !OPS[op].writes && this.useCounts.get(result) === 1 && size < MAX_EXPRESSION_SIZE) {
      this.waiting.push({ result, code, size, mark: this.out.mark });
      return;
    }
    this.settle(this.waiting.length);
    if (result) this.define(result, code);
    else if (code.text) this.out.line(`${code.text};`);
  }

  private take(values: readonly Value[], repeated: number): { operands: Code[]; size: number } {
    const { waiting } = this;
    const isFoldable = ({ result }: Waiting): boolean => values.indexOf(result) >= repeated;
    const taken = waiting.splice(waiting.findLastIndex((each) => !isFoldable(each)) + 1);
    this.settle(waiting.findLastIndex(({ result }) => values.includes(result)) + 1);
    if (waiting.length > MAX_EXPRESSION_SIZE) this.settle(1);
    return {
      operands: values.map((value) => taken.find(({ result }) => result === value)?.code ?? this.read(value)),
      size: taken.reduce((sum, { size }) => sum + size, 1),
    };
  }

  private takeForStatement(values: readonly Value[]): Code[] {
    const { operands } = this.take(values, 0);
    this.settle(this.waiting.length);
    return operands;
  }

  /** Assigns the values that have waited longest. */
  private settle(count: number): void {
    const current = this.out.mark;
    for (const { result, code, mark } of this.waiting.splice(0, count)) {
      this.out.mark = mark;
      this.define(result, code);
    }
    this.out.mark = current;
  }

  /** Unlike a block's parameter, a result has one assignment, so what is known there holds at every use. */
  private define(result: Var, code: Code): void {
    if (code.float && (code.isNumber || this.readAsFloat.has(result))) {
      const float = `${this.local(result).text}f`;
      this.set(float, code.float);
      this.extras.set(result, { float, isNumber: code.isNumber });
    }
    this.assign(result, code);
  }

  private assign(target: Var, code: Code): void {
    const { text, high } = this.local(target);
    this.set(text, code.text);
    if (high) this.set(high, code.high!);
  }

  private set(name: string, expression: string): void {
    this.assigned.add(name);
    if (name !== expression) this.out.line(`${name} = ${expression};`);
  }

  private read(value: Value): Code {
    return value.kind === "const" ? printConst(value) : { ...this.local(value), ...this.extras.get(value) };
  }

  private local(variable: Var): Code {
    const text = `${PREFIXES[variable.type]}${this.locals.indexes.get(variable)}`;
    return variable.type === "box" ? { text, high: `${text}h` } : { text };
  }
}

function operandsOf(step: Step): readonly Value[] {
  switch (step.kind) {
    case "instructions":
      return step.instructions.flatMap(({ args }) => args);
    case "moves":
      return step.moves.map(({ source }) => source);
    case "if":
      return [step.condition];
    case "switch":
    case "return":
      return step.value ? [step.value] : [];
    default:
      return [];
  }
}
