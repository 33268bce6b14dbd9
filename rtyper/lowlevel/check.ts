// The type checker of low-level programs. A failure is a bug in the stage or pass that ran last.

import { paramsOfImport, resultTypeOf } from "./builder.ts";
import { Dominators } from "./dominators.ts";
import { OPS } from "./ops.ts";
import { FunctionPrinter } from "./print.ts";
import { GLOBALS, linksOf } from "./program.ts";
import type { Block, Const, Instruction, Link, LowFunction, LowProgram, LowType, Value, Var } from "./program.ts";

export interface CheckOptions {
  /** The program is ready for a backend: no abstract ops, `raise` or `catch`. */
  readonly lowered?: boolean;
}

const IMMEDIATES = ["access", "callee", "global", "layout", "imported"] as const;

export function checkProgram(program: LowProgram, { lowered = false }: CheckOptions = {}): void {
  const fail = (problem: string): never => {
    throw new Error(`invalid low-level program: ${problem}`);
  };
  const names = new Set<string>();
  for (const { name } of program.functions) {
    if (names.has(name)) fail(`two functions are named ${name}`);
    names.add(name);
  }
  const listed = new Set(program.functions);
  const { entry } = program;
  if (!listed.has(entry)) fail(`the entry ${entry.name} is not listed`);
  if ((entry.entry.params.length > 0 && !program.isLibrary) || entry.result)
    fail(`the entry ${entry.name} must take and return nothing`);
  if (program.initialMemory % 0x10000 !== 0) fail("the initial memory is not a multiple of 64 KiB");
  if (program.image.length > program.initialMemory) fail("the image does not fit in the initial memory");
  for (const fn of program.functions) new FunctionChecker(fn, listed, lowered).check();
}

/** Parameters are at index -1, and the exit comes after the last instruction. */
interface Place {
  readonly block: Block;
  readonly index: number;
}

class FunctionChecker {
  private readonly dominators: Dominators;
  private readonly definitions = new Map<Var, Place>();
  private readonly linkCounts = new Map<Block, number>();
  private place: Place;

  constructor(
    private readonly fn: LowFunction,
    private readonly listed: ReadonlySet<LowFunction>,
    private readonly lowered: boolean,
  ) {
    this.dominators = new Dominators(fn);
    this.place = { block: fn.entry, index: -1 };
  }

  check(): void {
    for (const block of this.dominators.blocks) {
      for (const param of block.params) this.define(param, { block, index: -1 });
      block.instructions.forEach(({ result }, index) => result && this.define(result, { block, index }));
      for (const { target } of linksOf(block.exit)) this.linkCounts.set(target, (this.linkCounts.get(target) ?? 0) + 1);
    }
    for (const block of this.dominators.blocks) {
      block.instructions.forEach((instruction, index) => {
        this.place = { block, index };
        this.checkInstruction(instruction);
      });
      this.place = { block, index: block.instructions.length };
      this.checkExit(block);
    }
  }

  private define(defined: Var, place: Place): void {
    this.place = place;
    if (this.definitions.has(defined)) this.fail(`${this.show(defined)} is defined twice`);
    this.definitions.set(defined, place);
  }

  private checkInstruction(instruction: Instruction): void {
    const { op, args, callee, imported, access, global, result } = instruction;
    const info = OPS[op] ?? this.fail("unknown op");
    if (this.lowered && info.abstract) this.fail("an abstract op remains after lowering");
    for (const field of IMMEDIATES) {
      const needed = info.immediate === field;
      if (needed !== (instruction[field] !== undefined))
        this.fail(`${op} ${needed ? "needs its" : "takes no"} ${field}`);
    }
    if (callee && !this.listed.has(callee)) this.fail("the callee is not listed in the program");
    if (global && !GLOBALS.includes(global)) this.fail("unknown global");
    if (access && !(Number.isInteger(access.offset) && [1, 2, 4, 8].includes(access.scale))) this.fail("bad access");

    const generic = args[info.args.indexOf("T")]?.type;
    const types = imported
      ? paramsOfImport(imported).slice(0, Math.max(args.length, imported.params.length))
      : info.args === "callee"
        ? callee!.entry.params.map((param) => param.type)
        : info.args.map((type) => (type === "T" ? generic : type));
    this.checkValues(args, types);
    const expected = resultTypeOf(instruction);
    // A result that nothing uses may be left out.
    if (result && result.type !== expected) this.fail(`the result is ${result.type}, expected ${expected ?? "none"}`);
  }

  private checkExit(block: Block): void {
    const { exit } = block;
    if (this.lowered && (exit.kind === "raise" || exit.kind === "catch"))
      this.fail(`${exit.kind} remains after lowering`);
    switch (exit.kind) {
      case "branch":
        this.checkValues([exit.condition], ["i32"]);
        break;
      case "switch": {
        this.checkValues([exit.value], ["i32"]);
        const values = exit.cases.map((entry) => entry.value);
        if (values.some((value) => value !== (value | 0))) this.fail("a case is not an i32");
        if (new Set(values).size !== values.length) this.fail("cases are not distinct");
        break;
      }
      case "return":
        this.checkValues(exit.value ? [exit.value] : [], this.fn.result ? [this.fn.result] : []);
        break;
      case "catch": {
        const last = block.instructions.at(-1);
        if (!last || !OPS[last.op].mayThrow) this.fail("catch does not follow an instruction that may throw");
        if (last.result && exit.handler.args.includes(last.result)) this.fail("the result is passed to the handler");
        break;
      }
    }
    for (const link of linksOf(exit)) this.checkLink(block, link);
  }

  private checkLink(source: Block, { target, args }: Link): void {
    if (target === this.fn.entry) this.fail("a link leads to the entry block");
    const goesBack = this.dominators.position(target) <= this.dominators.position(source);
    if (goesBack && !this.dominators.dominates(target, source)) this.fail("control flow is irreducible");
    this.checkValues(
      args,
      target.params.map((param) => param.type),
    );
  }

  private checkValues(values: readonly Value[], types: readonly LowType[]): void {
    if (values.length !== types.length) this.fail(`got ${values.length} values, expected ${types.length}`);
    values.forEach((value, index) => {
      if (value.type !== types[index]) this.fail(`${this.show(value)} is ${value.type}, expected ${types[index]}`);
      if (value.kind === "var") this.checkVisible(value);
      else if (!isWellFormed(value)) this.fail(`${this.show(value)} is not a valid ${value.type} constant`);
    });
  }

  private checkVisible(used: Var): void {
    const { block, index } = this.definitions.get(used) ?? this.fail(`${this.show(used)} is not defined`);
    const here = this.place;
    const dominated = block === here.block ? index < here.index : this.dominators.dominates(block, here.block);
    if (!dominated) this.fail(`the definition of ${this.show(used)} does not dominate this use`);
    const { exit } = block;
    if (exit.kind === "catch" && block !== here.block && used === block.instructions.at(-1)?.result) {
      if (!this.isOnlyWayTo(exit.normal, here.block)) this.fail(`${this.show(used)} exists only on the normal link`);
    }
  }

  /** Whether every path to `block` takes `link`. */
  private isOnlyWayTo(link: Link, block: Block): boolean {
    const { dominators } = this;
    const { target } = link;
    if (!dominators.dominates(target, block)) return false;
    if (this.linkCounts.get(target) === 1) return true;
    // Any other link to the target must close a loop.
    const outside = dominators.blocks.filter((source) => !dominators.dominates(target, source));
    const entering = outside.flatMap((source) => linksOf(source.exit)).filter((other) => other.target === target);
    return entering.length === 1 && entering[0] === link;
  }

  private show(value: Value): string {
    return new FunctionPrinter(this.fn).value(value);
  }

  private fail(problem: string): never {
    const printer = new FunctionPrinter(this.fn);
    const { block, index } = this.place;
    let text = "parameters";
    if (index === block.instructions.length) text = printer.exit(block.exit);
    else if (index >= 0) text = printer.instruction(block.instructions[index]);
    throw new Error(`invalid low-level function ${this.fn.name}, at ${printer.label(block)} \`${text}\`: ${problem}`);
  }
}

function isWellFormed({ type, value, holdsRef }: Const): boolean {
  if (holdsRef && type !== "box") return false;
  if (type === "ref" || holdsRef) return value === value >>> 0;
  if (type === "i32") return value === (value | 0);
  if (type === "wide") return Number.isInteger(value) && value >= -(2 ** 63) && value < 2 ** 63;
  return typeof value === "number";
}
