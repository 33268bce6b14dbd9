// Which declarations make up one TypeScript namespace, and what they export. `namespace A.B {}` is a declaration of
// `A` whose whole body is that of `B`, which it exports.

import { hasModifier, holdsOnlyTypes } from "./syntax.ts";
import ts from "./typescript.cjs";

export function statementsIn({ body }: ts.ModuleDeclaration): readonly ts.Statement[] {
  return !body ? [] : ts.isModuleBlock(body) ? body.statements : ts.isModuleDeclaration(body) ? [body] : [];
}

/** The node that holds the bindings which a namespace declares. */
export const scopeIn = (node: ts.ModuleDeclaration): ts.Node =>
  node.body && ts.isModuleBlock(node.body) ? node.body : node;

/** The namespace that exports this statement, if one does. */
export function exporterOf(statement: ts.Node): ts.ModuleDeclaration | undefined {
  const { parent } = statement;
  if (ts.isModuleDeclaration(parent)) return parent;
  return ts.isModuleBlock(parent) && hasModifier(statement, ts.SyntaxKind.ExportKeyword) ? parent.parent : undefined;
}

/** The namespace that exports what this identifier declares. */
export function exporterOfName(name: ts.Node): ts.ModuleDeclaration | undefined {
  const statement = ts.findAncestor(
    name,
    (node) => ts.isStatement(node) || ts.isParameter(node) || (ts.isExpression(node) && node !== name),
  );
  return statement && exporterOf(statement);
}

/** The declarations that merge with this one and hold values, in source order. */
export function blocksOf(node: ts.ModuleDeclaration): ts.ModuleDeclaration[] {
  const outer = exporterOf(node);
  const candidates: readonly ts.Statement[] = outer
    ? blocksOf(outer).flatMap(statementsIn).filter(exporterOf)
    : ((node.parent as Partial<ts.ModuleBlock>).statements ?? []);
  return candidates
    .filter(ts.isModuleDeclaration)
    .filter((other) => other.name.text === node.name.text && !holdsOnlyTypes(other));
}
