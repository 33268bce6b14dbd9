// A namespace in a script is a block that runs at run time, and an object of what it exports.

import type { Value } from "../graph.ts";
import { declaredBy } from "../loader/links.ts";
import type { Binding } from "../scopes.ts";
import { hasModifier, holdsOnlyTypes } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { execute } from "./statements.ts";
import { enterScope, initializeVariable, leaveScope, readVariable } from "./variables.ts";

function exportsOf(b: Builder, statement: ts.Statement): Binding[] {
  if (holdsOnlyTypes(statement) || !hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return [];
  const bindings = declaredBy(statement, b.scopes);
  for (const { kind, name, declaration } of bindings) {
    const mayMerge = (kind === "namespace" || kind === "enum") && b.scopes.allNamed(name).length > 1;
    if (mayMerge) b.notYet(`exporting \`${name}\` from several blocks of a namespace`, declaration, "Join the blocks.");
    if (kind !== "let" && kind !== "var") continue;
    b.notYet("a variable that a namespace exports", declaration, "Export a `const` object that holds it.");
  }
  return bindings;
}

export function executeNamespace(b: Builder, node: ts.ModuleDeclaration): void {
  const binding = b.scopes.bindingOf(node.name);
  const { body } = node;
  if (holdsOnlyTypes(node) || !binding || !body) return;
  if (!ts.isModuleBlock(body)) return void b.notYet("a namespace with a dotted name", node.name, "Nest the blocks.");

  const siblings: readonly ts.Statement[] = (node.parent as ts.ModuleBlock).statements;
  const declaresSame = (other: ts.Statement): boolean =>
    !holdsOnlyTypes(other) && declaredBy(other, b.scopes).includes(binding);
  const isFirst = siblings.find(declaresSame) === node;
  const make = (exported: readonly Binding[]): void => {
    const values = exported.map((member) => readVariable(b, member, node.name));
    const object = b.emit({ op: "newObject", keys: exported.map(({ name }) => name) }, values, node.name);
    initializeVariable(b, binding, object, node.name);
  };
  // Made at the end, the object has all its properties from the start, which keeps `undefined` out of their types.
  const isMadeLast = isFirst && binding.references.every((use) => use.pos >= node.end);
  if (isFirst && !isMadeLast) make([]);
  const object: Value | undefined = isMadeLast ? undefined : readVariable(b, binding, node.name);

  enterScope(b, body);
  const exported: Binding[] = [];
  for (const statement of body.statements) {
    execute(b, statement);
    for (const member of exportsOf(b, statement)) {
      exported.push(member);
      if (object)
        b.emit({ op: "setProperty", name: member.name }, [object, readVariable(b, member, statement)], statement);
    }
  }
  if (isMadeLast) make([...new Set(exported)]);
  leaveScope(b, body);
}
