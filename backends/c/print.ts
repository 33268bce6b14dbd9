// Prints a lowered program as C: a function for each function, a label for each block.

import { blocksOf } from "../../rtyper/lowlevel/program.ts";
import type {
  Block,
  Exit,
  Instruction,
  Link,
  Located,
  LowFunction,
  LowProgram,
  Value,
  Var,
} from "../../rtyper/lowlevel/program.ts";
import { identifierHint } from "../identifiers.ts";
import { usedImports } from "../imports.ts";
import { movesOf } from "../moves.ts";
import { segmentsOf } from "../segments.ts";
import { usedWasiOps } from "../wasi-calls.ts";
import { printImportHead } from "./externals.ts";
import { DEBUG_PRELUDE, located, quoteBytes, symbolLabels } from "./debug.ts";
import { C_TYPES, printConst, printOp, type FunctionNames } from "./ops.ts";
import { PRELUDE } from "./prelude.ts";
import { printWasiCalls } from "./wasi.ts";

const BYTES_PER_LINE = 64;

export const printC = (program: LowProgram): string => printUnits(program, [program.functions])[0];

/** Gives a file for each list of functions. The first has `main`. */
export function printUnits(program: LowProgram, units: readonly (readonly LowFunction[])[]): string[] {
  const names = new Map(program.functions.map((fn, index) => [fn, identifier(`f${index}`, fn.name)]));
  const printers = units.map((unit) => unit.map((fn) => new FunctionPrinter(fn, names)));
  const imports = usedImports(program);
  const support = [
    ...(units.length > 1 ? ["#define SEVERAL_UNITS"] : []),
    PRELUDE,
    printWasiCalls(usedWasiOps(program)),
    ...imports.map((imported) => `${printImportHead(imported)};`),
  ];
  const definitions = printers.map((unit) => unit.map((printer) => printer.definition()).join("\n"));
  const main = printMain(program, names);
  const labels =
    program.entry.position &&
    symbolLabels(program.functions, [...support, main, ...definitions].join("\n"), imports.length > 0);
  const declarations = printers.flat().map((printer) => `${printer.signature()}${labels?.get(printer.fn) ?? ""};\n`);
  // The definitions come last, since in a debug build they change what line this is.
  const head = [...support, ...(labels ? [DEBUG_PRELUDE] : []), declarations.join("")];
  return definitions.map((text, index) => [...head, ...(index === 0 ? [main] : []), text].join("\n"));
}

/** The prefix makes it unique. The hint, which is any text, only helps the reader. */
function identifier(prefix: string, hint: string | undefined): string {
  return hint ? `${prefix}_${identifierHint(hint)}` : prefix;
}

function printMain({ image, initialMemory, entry }: LowProgram, names: FunctionNames): string {
  const segments = segmentsOf(image);
  const literals = segments.flatMap(({ bytes }) => printBytes(bytes));
  const extents = segments.map(({ address, bytes }) => `  {${address}u, ${bytes.length}u},\n`);
  return `static const char image[] = ""
${literals.join("\n")};

static const struct segment segments[] = {
${extents.join("")}  {0, 0},
};

int main(int argc, char **argv) {
  start(argc, argv, ${initialMemory}ull, image, segments);
  ${names.get(entry)}();
  return 0;
}
`;
}

/** String literals, which compile far faster than a list of numbers. */
function printBytes(bytes: Uint8Array): string[] {
  const lines: string[] = [];
  for (let start = 0; start < bytes.length; start += BYTES_PER_LINE) {
    lines.push(`  ${quoteBytes(bytes.subarray(start, start + BYTES_PER_LINE))}`);
  }
  return lines;
}

class FunctionPrinter {
  private readonly variables = new Map<Var, string>();
  private readonly labels: Map<Block, string>;

  constructor(
    readonly fn: LowFunction,
    private readonly names: FunctionNames,
  ) {
    const isLate = (block: Block): number => Number(block !== fn.entry && block.cold === true);
    const blocks = blocksOf(fn).sort((a, b) => isLate(a) - isLate(b));
    this.labels = new Map(blocks.map((block, index) => [block, `b${index}`]));
  }

  signature(): string {
    const { entry, result, inline } = this.fn;
    const params = entry.params.map((param) => this.declaration(param)).join(", ") || "void";
    const qualifiers = inline === "never" ? "INTERNAL NOINLINE" : "INTERNAL";
    return `${qualifiers} ${result ? C_TYPES[result] : "void"} ${this.names.get(this.fn)}(${params})`;
  }

  definition(): string {
    const signature = this.signature();
    const { position } = this.fn;
    const at = (part: Located, code: string): string => (position ? located(part.position ?? position, code) : code);
    const body = [...this.labels].flatMap(([block, label]) => [
      ...(block === this.fn.entry
        ? []
        : [at(block.instructions[0] ?? block.exit, `${label}:${block.cold ? " COLD_LABEL;" : ""}`)]),
      ...block.instructions.map((instruction) => at(instruction, `  ${this.instruction(instruction)};`)),
      at(block.exit, `  ${this.exit(block.exit)}`),
    ]);
    const locals = [...this.variables.keys()].slice(this.fn.entry.params.length);
    const declarations = locals.map((local) => `  ${this.declaration(local)};`);
    const head = [`${signature} {`, "  u8 *const m = memory;", ...declarations].join("\n");
    return [at(this.fn, head), ...body, at(this.fn, "}"), ""].join("\n");
  }

  private instruction(instruction: Instruction): string {
    const operands = instruction.args.map((arg) => this.value(arg));
    const expression = printOp(instruction, operands, this.names);
    return instruction.result ? `${this.value(instruction.result)} = ${expression}` : expression;
  }

  private exit(exit: Exit): string {
    switch (exit.kind) {
      case "jump":
        return this.jump(exit.link);
      case "branch": {
        const { then, otherwise } = exit;
        let condition = this.value(exit.condition);
        if (!then.target.cold !== !otherwise.target.cold) {
          condition = `${then.target.cold ? "UNLIKELY" : "LIKELY"}(${condition})`;
        }
        return `if (${condition}) ${this.jump(then)} else ${this.jump(otherwise)}`;
      }
      case "switch": {
        const cases = exit.cases.map(({ value, link }) => `    case ${value}: ${this.jump(link)}\n`).join("");
        return `switch ((i32)${this.value(exit.value)}) {\n${cases}    default: ${this.jump(exit.otherwise)}\n  }`;
      }
      case "return":
        return exit.value ? `return ${this.value(exit.value)};` : "return;";
      case "unreachable":
        return "trap();";
      case "raise":
      case "catch":
        throw new Error(`${exit.kind} remains after lowering`);
    }
  }

  private jump(link: Link): string {
    const moves = movesOf(link).map(({ target, source }) => `${this.value(target)} = ${this.value(source)}; `);
    const jump = `goto ${this.labels.get(link.target)};`;
    return moves.length === 0 ? jump : `{ ${moves.join("")}${jump} }`;
  }

  private declaration(declared: Var): string {
    return `${C_TYPES[declared.type]} ${this.value(declared)}`;
  }

  private value(value: Value): string {
    if (value.kind === "const") return printConst(value);
    if (!this.variables.has(value)) this.variables.set(value, identifier(`v${this.variables.size}`, value.name));
    return this.variables.get(value)!;
  }
}
