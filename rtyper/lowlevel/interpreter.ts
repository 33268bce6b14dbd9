// Runs a low-level program directly, before or after the exception and GC transforms. It is the
// reference for the backends, and it faults wherever their behaviour would be undefined.

import { EFFECTS, type Machine } from "./effects.ts";
import { EVALUATORS, valueOfConst, type RuntimeValue } from "./evaluate.ts";
import { Fault, Memory } from "./memory.ts";
import { FunctionPrinter } from "./print.ts";
import type { Block, Exit, GlobalName, Instruction, Link, LowFunction, LowProgram, Value, Var } from "./program.ts";
import { DEFAULT_STACK_BUDGET, ProgramExit, type WasiCalls, type WasiHost } from "./wasi.ts";

/** An exception left the function given to `call`. The thrown value is in the program's memory. */
export class UncaughtException extends Error {
  override readonly name = "UncaughtException";
}

/** Stands in for the stack checks that the last transforms add. With those, the budget runs out first. */
const MAX_DEPTH = 120_000;
const FRAMES_IN_FAULT = 8;

interface Frame {
  readonly fn: LowFunction;
  readonly values: Map<Var, RuntimeValue>;
  block: Block;
  /** The instruction being run, or the instruction count at the exit. */
  index: number;
}

export class Interpreter implements Machine {
  readonly memory: Memory;
  readonly globals: Record<GlobalName, number> = {
    nurseryFree: 0,
    nurseryTop: 0,
    exceptionPending: 0,
    stackBudget: DEFAULT_STACK_BUDGET,
  };
  readonly wasi?: WasiCalls;

  constructor(
    private readonly program: LowProgram,
    host?: WasiHost,
  ) {
    this.memory = new Memory(program.image, program.initialMemory);
    this.wasi = host?.(this.memory);
  }

  /** Runs the entry, and gives the exit status. */
  run(): number {
    try {
      this.call(this.program.entry, []);
      return 0;
    } catch (error) {
      if (error instanceof ProgramExit) return error.status;
      throw error;
    }
  }

  /** Throws UncaughtException, ProgramExit or Fault if the function does not return. */
  call(fn: LowFunction, args: readonly RuntimeValue[]): RuntimeValue | undefined {
    const stack = [newFrame(fn, args)];
    try {
      return this.execute(stack);
    } catch (error) {
      if (error instanceof Fault) throw new Fault([error.message, ...describeStack(stack)].join("\n"));
      throw error;
    }
  }

  private execute(stack: Frame[]): RuntimeValue | undefined {
    for (;;) {
      const frame = stack[stack.length - 1];
      const { instructions, exit } = frame.block;
      if (frame.index < instructions.length) {
        this.step(stack, frame, instructions[frame.index]);
      } else if (exit.kind === "return") {
        if (stack.length === MAX_DEPTH + 1) throw new Fault("stack overflow");
        const result = exit.value && read(frame, exit.value);
        stack.pop();
        if (stack.length === 0) return result;
        complete(stack[stack.length - 1], result);
      } else if (exit.kind === "raise") {
        unwind(stack);
      } else {
        follow(frame, chooseLink(frame, exit));
      }
    }
  }

  private step(stack: Frame[], frame: Frame, instruction: Instruction): void {
    const { op, args, callee } = instruction;
    const operands = args.map((arg) => read(frame, arg));
    const evaluator = EVALUATORS[op];
    if (evaluator) {
      const result = evaluator(...operands);
      if (result !== undefined) complete(frame, result);
      else if (op === "wide.round") stack.push(newFrame(this.program.hooks.roundWide, operands));
      else throw new Fault(`${op} is undefined for ${operands.join(", ")}`);
    } else if (callee) {
      if (stack.length >= 2 * MAX_DEPTH) throw new Fault("stack overflow");
      const overflows = stack.length === MAX_DEPTH;
      stack.push(overflows ? newFrame(this.program.hooks.throwStackOverflow, []) : newFrame(callee, operands));
    } else {
      const effect = EFFECTS[op as keyof typeof EFFECTS];
      complete(frame, effect(this, operands as number[], instruction) ?? undefined);
    }
  }
}

function newFrame(fn: LowFunction, args: readonly RuntimeValue[]): Frame {
  const { params } = fn.entry;
  if (args.length !== params.length) throw new Fault(`${fn.name} takes ${params.length} arguments, not ${args.length}`);
  const frame: Frame = { fn, values: new Map(), block: fn.entry, index: 0 };
  enter(frame, fn.entry, args);
  return frame;
}

function read(frame: Frame, value: Value): RuntimeValue {
  const found = value.kind === "const" ? valueOfConst(value) : frame.values.get(value);
  if (found === undefined) throw new Fault("a variable is used before it has a value");
  return found;
}

/** Ends the instruction being run. */
function complete(frame: Frame, value: RuntimeValue | undefined): void {
  const { result } = frame.block.instructions[frame.index++];
  if (result && value !== undefined) frame.values.set(result, value);
}

function enter(frame: Frame, block: Block, args: readonly RuntimeValue[]): void {
  for (let index = 0; index < args.length; index++) frame.values.set(block.params[index], args[index]);
  frame.block = block;
  frame.index = 0;
}

function follow(frame: Frame, { target, args }: Link): void {
  const passed = args.map((arg) => read(frame, arg));
  enter(frame, target, passed);
}

function chooseLink(frame: Frame, exit: Exclude<Exit, { kind: "return" | "raise" }>): Link {
  switch (exit.kind) {
    case "jump":
      return exit.link;
    case "branch":
      return read(frame, exit.condition) !== 0 ? exit.then : exit.otherwise;
    case "switch": {
      const value = read(frame, exit.value);
      return exit.cases.find((entry) => entry.value === value)?.link ?? exit.otherwise;
    }
    case "catch":
      return exit.normal;
    case "unreachable":
      throw new Fault("reached unreachable code");
  }
}

function unwind(stack: Frame[]): void {
  const thrower = stack.pop()!;
  for (; stack.length > 0; stack.pop()) {
    const frame = stack[stack.length - 1];
    const { exit, instructions } = frame.block;
    if (exit.kind === "catch" && frame.index === instructions.length - 1) return follow(frame, exit.handler);
  }
  throw new UncaughtException(`nothing catches the exception raised in ${thrower.fn.name}`);
}

function describeStack(stack: readonly Frame[]): string[] {
  return stack
    .slice(-FRAMES_IN_FAULT)
    .reverse()
    .map(({ fn, block, index }) => {
      const printer = new FunctionPrinter(fn);
      const instruction = block.instructions.at(index);
      const text = instruction ? printer.instruction(instruction) : printer.exit(block.exit);
      return `  in ${fn.name}, at ${printer.label(block)} \`${text}\``;
    });
}
