// Helpers such as `define(object, "name", value)`, through which compiled packages store every field. One version for
// all callers would give each field the types of all the others, so they get one for each constant name.

import { Constant, type FlowGraph } from "../../flow/graph.ts";
import { isObject } from "../../flow/objects.ts";
import { constantOf, type Type } from "../types/type.ts";
import type { Elaborator } from "./elaborator.ts";

/** In operations. */
const MAX_SIZE = 40;
const MAX_CALL_DEPTH = 2;
const MAX_VERSIONS = 1000;
const TAG = "names:";

const operationsOf = (graph: FlowGraph): FlowGraph["entry"]["operations"] =>
  graph.blocks.length > MAX_SIZE ? [] : graph.blocks.flatMap(({ operations }) => operations);

function storesByKey(cx: Elaborator, graph: FlowGraph, depth = 0): boolean {
  const { graphs } = cx.annotator;
  const operations = operationsOf(graph);
  return (
    operations.length <= MAX_SIZE &&
    operations.some(({ op, args: [first] }) => {
      if (op !== "call" || depth === MAX_CALL_DEPTH) return op === "setElement";
      const code = first instanceof Constant && isObject(first.value) && graphs.codeOf(first.value);
      return code && !code.live.module.runtime && storesByKey(cx, graphs.graphOf(code), depth + 1);
    })
  );
}

/** The key of a version for these names, if the function is such a helper or a small one that it calls. */
export function keyOfNames(
  cx: Elaborator,
  graph: FlowGraph,
  args: readonly Type[],
  versions: number,
): string | undefined {
  const index = args.findIndex((type) => type.strings !== undefined);
  const name = index >= 0 && index <= 1 ? constantOf(args[index])?.value : undefined;
  if (typeof name !== "string" || versions >= MAX_VERSIONS) return undefined;
  const key = TAG + JSON.stringify(name);
  const { version } = cx.state;
  const size = operationsOf(graph).length;
  const passesOn = !graph.code.live.module.runtime && version.key.includes(key) && size > 0 && size <= MAX_SIZE;
  return passesOn || storesByKey(cx, graph) ? key : undefined;
}
