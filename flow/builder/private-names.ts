// The fields behind `#names`.

import { brandKey, privateKey } from "../keys.ts";
import { extendsClause, isFunctionWithBody, isStatic, privateOwner } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";

export function privateFieldKey(b: Builder, name: ts.PrivateIdentifier): string {
  const node = privateOwner(name);
  const owner = node && b.graphs.classOf(b.live, node);
  return privateKey(name, owner ? b.graphs.image.evaluationOf(owner) : 0);
}

/** An instance of a derived class gets its `#methods` only when `super(...)` returns, so a field records that. */
export function brandFieldOf(b: Builder, node: ts.ClassLikeDeclaration): string | undefined {
  const methods = extendsClause(node) ? node.members.filter((one) => isFunctionWithBody(one) && !isStatic(one)) : [];
  const name = methods.flatMap((method) => method.name ?? []).find(ts.isPrivateIdentifier);
  return name && brandKey(privateFieldKey(b, name));
}
