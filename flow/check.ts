import { exitLinks, exitOperands, type FlowGraph, linksOf, type Value, Variable } from "./graph.ts";

/** Throws if the graph breaks a rule of graph.ts. That is always a bug in the builder. */
export function checkGraph({ code, entry, blocks }: FlowGraph): void {
  const everywhere = new Set<Variable>();
  const known = new Set(blocks);
  blocks.forEach((block, index) => {
    const expect = (holds: boolean, problem: string): void => {
      if (!holds) throw new Error(`flow graph of ${code.name}, block ${index}: ${problem}`);
    };
    const local = new Set<Variable>();
    const define = (variable: Variable): void => {
      expect(!everywhere.has(variable), "a variable is defined twice");
      everywhere.add(variable);
      local.add(variable);
    };
    const use = (value: Value): void =>
      expect(!(value instanceof Variable) || local.has(value), "a variable is used where it is not defined");

    block.params.forEach(define);
    block.handler?.args.forEach(use);
    for (const { args, result } of block.operations) {
      args.forEach(use);
      define(result);
    }
    exitOperands(block.exit).forEach(use);
    for (const link of exitLinks(block.exit)) link.args.forEach(use);
    for (const { target, args } of linksOf(block)) {
      expect(known.has(target) && target !== entry, "a link leads to the entry or out of the graph");
      expect(args.length === target.params.length, "a link passes the wrong number of values");
    }
  });
}
