// `using` and `await using`. The scope that has them is built as if it were in a `try` that disposes at its end.

import { Constant, type Value } from "../graph.ts";
import { isAwait } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { awaitValue } from "./coroutines.ts";
import { Label } from "./emitter.ts";
import { guarded } from "./exits.ts";

function isUsing(node: ts.Node): node is ts.VariableDeclarationList {
  return ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.Using) !== 0;
}

/** Builds a scope, of which `parts` are the statements, or the head of a loop. */
export function withDisposal(b: Builder, parts: readonly ts.Node[], body: () => void): void {
  const lists = parts.map((part) => (ts.isVariableStatement(part) ? part.declarationList : part)).filter(isUsing);
  const [node] = lists;
  if (!node) return body();
  const { Resources } = b.graphs.image.runtimeModule("lib/disposal.ts");
  const resources = b.emit({ op: "new", spread: false }, [new Constant(Resources)], node);
  const dispose = (): void => {
    if (!lists.some(isAwait)) return void b.invoke(resources, "dispose", [], node);
    const pending = b.invoke(resources, "disposeAsync", [], node);
    b.require(pending, false, node, () => awaitValue(b, pending, node));
  };

  for (const list of lists) b.resources.set(list, resources);
  const end = new Label();
  const handler = guarded(b, dispose, body);
  b.jump(end);
  b.place(handler);
  // Disposing throws it again.
  b.invoke(resources, "fail", [b.emit({ op: "caught" }, [], node), b.support("throwPlace", [], node)], node);
  dispose();
  b.finish({ kind: "unreachable" });
  b.place(end);
  dispose();
}

/** Gives the value of a declaration in this list, which is disposed of later if it is a `using`. */
export function acquire(b: Builder, list: ts.Node, value: Value): Value {
  if (!isUsing(list)) return value;
  const resources = b.resources.get(list);
  if (!resources) return b.notYet("`using` in this place", list, "Put it in a block of its own.");
  b.invoke(resources, isAwait(list) ? "addAsync" : "add", [value], list);
  return value;
}
