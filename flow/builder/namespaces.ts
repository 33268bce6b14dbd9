// A namespace in a script is a block that runs at run time, and an object of what it exports.

import type { Value } from "../graph.ts";
import { declaredBy } from "../loader/links.ts";
import { blocksOf, exporterOf, scopeIn, statementsIn } from "../merged-namespaces.ts";
import type { Binding } from "../scopes.ts";
import { holdsOnlyTypes } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { execute } from "./statements.ts";
import { enterScope, initializeVariable, leaveScope, readVariable } from "./variables.ts";

/** What must be copied to the object after the statement. An exported variable is a property from the start. */
function exportsOf(b: Builder, statement: ts.Statement): Binding[] {
  if (holdsOnlyTypes(statement) || !exporterOf(statement)) return [];
  const bindings = declaredBy(statement, b.scopes).filter(
    ({ declaration, references }) => references.length > 0 || !b.scopes.namespaceOf(declaration),
  );
  for (const { kind, name, declaration } of bindings) {
    if (kind === "enum" && b.scopes.allNamed(name).length > 1) {
      b.notYet(`exporting \`${name}\` from several blocks of a namespace`, declaration, "Join the blocks.");
    } else if (kind === "let" || kind === "var") {
      b.notYet("a variable that a namespace exports, where the namespace's name is hidden,", declaration);
    }
  }
  return bindings;
}

export function executeNamespace(b: Builder, node: ts.ModuleDeclaration): void {
  const binding = b.scopes.bindingOf(node.name);
  if (holdsOnlyTypes(node) || !binding) return;

  const siblings = (node.parent as Partial<ts.ModuleBlock>).statements ?? [node];
  const declaresSame = (other: ts.Statement): boolean =>
    !holdsOnlyTypes(other) && declaredBy(other, b.scopes).includes(binding);
  const isFirstHere = siblings.find(declaresSame) === node;
  const isFirst = isFirstHere && blocksOf(node)[0] === node;
  const make = (exported: readonly Binding[]): void => {
    const values = exported.map((member) => readVariable(b, member, node.name));
    const object = b.emit({ op: "newObject", keys: exported.map(({ name }) => name) }, values, node.name);
    initializeVariable(b, binding, object, node.name);
  };
  // Made at the end, the object has all its properties from the start, which keeps `undefined` out of their types.
  const isMadeLast = isFirst && binding.references.every((use) => use.pos >= node.end);
  if (isFirst && !isMadeLast) make([]);
  const exporter = exporterOf(node);
  const outer = exporter && b.scopes.bindingOf(exporter.name);
  if (isFirstHere && !isFirst && outer) {
    const earlier = b.emit({ op: "getProperty", name: binding.name }, [readVariable(b, outer, node.name)], node.name);
    initializeVariable(b, binding, earlier, node.name);
  }
  const object: Value | undefined = isMadeLast ? undefined : readVariable(b, binding, node.name);

  enterScope(b, scopeIn(node));
  const exported: Binding[] = [];
  for (const statement of statementsIn(node)) {
    execute(b, statement);
    for (const member of exportsOf(b, statement)) {
      exported.push(member);
      if (object)
        b.emit({ op: "setProperty", name: member.name }, [object, readVariable(b, member, statement)], statement);
    }
  }
  if (isMadeLast) make([...new Set(exported)]);
  leaveScope(b, scopeIn(node));
}
