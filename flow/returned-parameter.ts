import { Constant, type FlowGraph, linksOf, type Value } from "./graph.ts";

const isNullish = (value: Value): boolean => value instanceof Constant && (value.value ?? null) === null;

/**
 * The position of the entry's parameter that the function gives back, as in `finish(node)` or `return this`.
 * Undefined if it can return anything else, apart from null and undefined.
 */
export function findReturnedParameter({ entry, blocks }: FlowGraph): number | undefined {
  const received = new Map<Value, Value[]>();
  for (const { params } of blocks.slice(1)) for (const param of params) received.set(param, []);
  for (const { target, args } of blocks.flatMap(linksOf)) {
    target.params.forEach((param, index) => received.get(param)?.push(args[index]));
  }
  const results = new Set(blocks.flatMap(({ exit }) => (exit.kind === "return" ? exit.value : [])));
  for (const value of results) for (const source of received.get(value) ?? []) results.add(source);
  const [origin, other] = [...results].filter((value) => !received.has(value) && !isNullish(value));
  const position = other ? -1 : entry.params.findIndex((param) => param === origin);
  return position < 0 ? undefined : position;
}
