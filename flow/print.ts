import { Constant, type Exit, type FlowGraph, type Link, type Operation, type Value, type Variable } from "./graph.ts";
import { Cell } from "./image.ts";
import { HIDDEN_KEY } from "./syntax.ts";

/** A property key as the user wrote it. */
export function describeKey(key: string): string {
  if (!key.startsWith(HIDDEN_KEY)) return key;
  return key[1] === "@" ? `[Symbol.${key.slice(2)}]` : key.slice(1).split(" ")[0];
}

export function describeConstant(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "symbol") return `<${value.description}>`;
  if (typeof value === "function") return `<function ${value.name}>`;
  if (value instanceof Cell) return `<cell ${value.name}>`;
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "<array>" : "<object>";
  return Object.is(value, -0) ? "-0" : String(value);
}

function describeAction(operation: Operation): string {
  if ("operator" in operation) return operation.operator;
  const details: string[] = [];
  if ("name" in operation) details.push(describeKey(operation.name));
  if ("keys" in operation) details.push(...operation.keys.map(describeKey));
  if ("spread" in operation && operation.spread) details.push("...");
  if (operation.op === "typeIs") details.push(operation.type);
  if (operation.op === "cast") details.push(operation.to);
  if (operation.op === "getCapture") details.push(String(operation.index));
  if (operation.op === "newClosure") details.push(operation.code.name);
  if (operation.op === "refuse") details.push(operation.message);
  return details.length > 0 ? `${operation.op}[${details.join(" ")}]` : operation.op;
}

/** The graph as text. `typeOf` may give a type to show beside each definition. */
export function printGraph(graph: FlowGraph, typeOf?: (variable: Variable) => string | undefined): string {
  const names = new Map<Variable, string>();
  const labels = new Map(graph.blocks.map((block, index) => [block, `block${index}`]));
  const show = (value: Value): string => {
    if (value instanceof Constant) return describeConstant(value.value);
    const name = names.get(value) ?? `${value.origin.name ?? "v"}_${names.size}`;
    names.set(value, name);
    return name;
  };
  const define = (variable: Variable): string => [show(variable), typeOf?.(variable)].filter(Boolean).join(": ");
  const list = (values: Value[]): string => values.map(show).join(", ");
  const link = ({ target, args }: Link): string => `${labels.get(target)}(${list(args)})`;
  const showExit = (exit: Exit): string => {
    if (exit.kind === "jump") return `jump ${link(exit.link)}`;
    if (exit.kind === "branch")
      return `if ${show(exit.condition)} then ${link(exit.then)} else ${link(exit.otherwise)}`;
    return exit.kind === "unreachable" ? exit.kind : `${exit.kind} ${show(exit.value)}`;
  };

  const lines = [`function ${graph.code.name}`];
  for (const block of graph.blocks) {
    lines.push(`${labels.get(block)}(${block.params.map(define).join(", ")}):`);
    for (const operation of block.operations) {
      const operands = list(operation.args);
      lines.push(`  ${define(operation.result)} = ${describeAction(operation)} ${operands}`.trimEnd());
    }
    lines.push(`  ${showExit(block.exit)}`);
    if (block.handler) lines.push(`  on exception ${link(block.handler)}`);
  }
  return lines.join("\n");
}
