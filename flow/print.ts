import { Constant, type Exit, type FlowGraph, type Link, type Operation, type Value, type Variable } from "./graph.ts";
import { Cell } from "./image.ts";
import { describeKey } from "./keys.ts";

export { describeKey };

export function describeConstant(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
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

/** May give a type to show beside each definition. */
type TypeOf = (variable: Variable) => string | undefined;

/** For each block: its heading, a line for each operation, its exit, and its handler if it has one. */
export function printBlocks(graph: FlowGraph, typeOf?: TypeOf): string[][] {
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

  const showOperation = (operation: Operation): string => {
    const operands = list(operation.args);
    return `  ${define(operation.result)} = ${describeAction(operation)} ${operands}`.trimEnd();
  };
  return graph.blocks.map((block) => [
    `${labels.get(block)}(${block.params.map(define).join(", ")}):`,
    ...block.operations.map(showOperation),
    `  ${showExit(block.exit)}`,
    ...(block.handler ? [`  on exception ${link(block.handler)}`] : []),
  ]);
}

export function printGraph(graph: FlowGraph, typeOf?: TypeOf): string {
  return [`function ${graph.code.name}`, ...printBlocks(graph, typeOf).flat()].join("\n");
}
