import { blocksOf } from "./program.ts";
import type { Access, Block, Const, Exit, Instruction, Link, LowFunction, LowProgram, Value, Var } from "./program.ts";

export function printProgram(program: LowProgram): string {
  return program.functions.map(printFunction).join("\n");
}

export function printFunction(fn: LowFunction): string {
  return new FunctionPrinter(fn).print();
}

/** Numbers blocks and variables in the order of the listing, so that parts of it can be quoted on their own. */
export class FunctionPrinter {
  private readonly labels: Map<Block, string>;
  private readonly variables = new Map<Var, string>();

  constructor(private readonly fn: LowFunction) {
    this.labels = new Map(blocksOf(fn).map((block, index) => [block, `b${index}`]));
    for (const block of this.labels.keys()) {
      for (const param of block.params) this.value(param);
      for (const { result } of block.instructions) if (result) this.value(result);
    }
  }

  print(): string {
    const { name, entry, result, inline } = this.fn;
    const suffix = (result ? `: ${result}` : "") + (inline ? ` inline ${inline}` : "");
    const lines = [`function ${quoteIfNeeded(name)}(${this.params(entry)})${suffix}`];
    for (const [block, label] of this.labels) {
      const params = block === entry || block.params.length === 0 ? "" : `(${this.params(block)})`;
      lines.push(`  ${label}${params}:${block.cold ? " cold" : ""}`);
      for (const instruction of block.instructions) lines.push(`    ${this.instruction(instruction)}`);
      lines.push(`    ${this.exit(block.exit)}`);
    }
    return lines.join("\n") + "\n";
  }

  label(block: Block): string {
    return this.labels.get(block) ?? "b?";
  }

  value(value: Value): string {
    if (value.kind === "const") return printConst(value);
    let text = this.variables.get(value);
    if (text === undefined) {
      text = `v${this.variables.size}${value.name ? `.${quoteIfNeeded(value.name)}` : ""}`;
      this.variables.set(value, text);
    }
    return text;
  }

  instruction({ op, args, result, access, callee, global, layout, imported }: Instruction): string {
    const assignment = result ? `${this.declaration(result)} = ` : "";
    const operands = args.map((arg) => this.value(arg));
    if (callee) return `${assignment}${op} ${quoteIfNeeded(callee.name)}(${operands.join(", ")})`;
    if (access) operands.splice(0, 2, printAddress(operands[0], operands[1], access));
    if (global) operands.unshift(global);
    if (imported) operands.unshift(`${imported.module}.${imported.name}`);
    if (layout) operands.unshift(`${quoteIfNeeded(layout.name)}#${layout.typeId}`);
    return `${assignment}${op} ${operands.join(", ")}`.trimEnd();
  }

  exit(exit: Exit): string {
    switch (exit.kind) {
      case "jump":
        return `jump ${this.link(exit.link)}`;
      case "branch":
        return `branch ${this.value(exit.condition)} ? ${this.link(exit.then)} : ${this.link(exit.otherwise)}`;
      case "switch": {
        const cases = exit.cases.map(({ value, link }) => `${value}: ${this.link(link)}, `).join("");
        return `switch ${this.value(exit.value)} { ${cases}otherwise: ${this.link(exit.otherwise)} }`;
      }
      case "catch":
        return `catch normal ${this.link(exit.normal)}, handler ${this.link(exit.handler)}`;
      case "return":
        return exit.value ? `return ${this.value(exit.value)}` : "return";
      case "unreachable":
      case "raise":
        return exit.kind;
    }
  }

  private link({ target, args }: Link): string {
    return this.label(target) + (args.length > 0 ? `(${args.map((arg) => this.value(arg)).join(", ")})` : "");
  }

  private params(block: Block): string {
    return block.params.map((param) => this.declaration(param)).join(", ");
  }

  private declaration(declared: Var): string {
    return `${this.value(declared)}: ${declared.type}`;
  }
}

function printConst({ type, value, holdsRef }: Const): string {
  const number = Object.is(value, -0) ? "-0" : String(value);
  if (type === "i32") return number;
  if (type === "ref") return `@${number}`;
  return `${type}(${holdsRef ? "@" : ""}${number})`;
}

function printAddress(base: string, index: string, { offset, scale, region, immutable }: Access): string {
  const terms = [base];
  if (index !== "0") terms.push(scale === 1 ? index : `${index} * ${scale}`);
  if (offset !== 0) terms.push(String(offset));
  return `[${terms.join(" + ")}] r${region}${immutable ? " immutable" : ""}`;
}

function quoteIfNeeded(name: string): string {
  return /^[\w$.#<>]+$/.test(name) ? name : JSON.stringify(name);
}
