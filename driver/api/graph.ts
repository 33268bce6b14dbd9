import { FIRST_ARGUMENT, type FlowGraph as Graph, linksOf, type Variable } from "../../flow/graph.ts";
import { printGraph } from "../../flow/print.ts";
import type { Type } from "../../annotator/view/type.ts";

export interface FlowOperation {
  /** An operator such as "+", or a name such as "call" or "getProperty". */
  readonly name: string;
  /** The type of its result. Undefined before annotation, and where the operation is never completed. */
  readonly type: Type | undefined;
}

export interface FlowBlock {
  readonly operations: readonly FlowOperation[];
  readonly exit: "jump" | "branch" | "return" | "throw" | "unreachable";
  /** Positions in `blocks`. The handler of the block's exceptions, if there is one, is last. */
  readonly successors: readonly number[];
}

export interface FlowGraph {
  readonly name: string;
  readonly parameterCount: number;
  /** The entry block is first. */
  readonly blocks: readonly FlowBlock[];
  /** A listing for people, whose form may change. */
  toString(): string;
}

/** @internal */
export function viewGraph(graph: Graph, name: string, typeOf?: (variable: Variable) => Type | undefined): FlowGraph {
  const positions = new Map(graph.blocks.map((block, index) => [block, index]));
  const blocks = graph.blocks.map((block): FlowBlock => {
    const operations = block.operations.map((operation) =>
      Object.freeze({
        name: "operator" in operation ? operation.operator : operation.op,
        type: typeOf?.(operation.result),
      }),
    );
    const successors = linksOf(block).map(({ target }) => positions.get(target) as number);
    return Object.freeze({
      operations: Object.freeze(operations),
      exit: block.exit.kind,
      successors: Object.freeze(successors),
    });
  });
  return Object.freeze({
    name,
    parameterCount: graph.entry.params.length - FIRST_ARGUMENT,
    blocks: Object.freeze(blocks),
    toString: () => printGraph(graph, (variable) => typeOf?.(variable)?.toString()),
  });
}
