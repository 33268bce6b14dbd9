// What a module imports and exports, read from its syntax. It is plain data, so that it can be cached.

import type { Binding, Scopes } from "../scopes.ts";
import { accessPath, hasModifier, isErased, unwrap, walk } from "../syntax.ts";
import ts from "../typescript.cjs";
import { isTypeScript, type Source } from "./source.ts";

export type Range = readonly [start: number, end: number];

export interface Request {
  readonly specifier: string;
  readonly range: Range;
}

export interface Imported {
  readonly specifier: string;
  /** Absent for the whole namespace. */
  readonly name?: string;
  /** Where to complain if there is no such export. Absent if the name may be a type's. */
  readonly range?: Range;
}

export interface Links {
  /** In the order of their evaluation. */
  readonly requests: Request[];
  readonly imports: [local: string, from: Imported][];
  readonly exports: [exported: string, localOrImported: string | Imported][];
  /** The specifiers of `export * from`. */
  readonly stars: string[];
}

/** The variable that holds a default export that has no name. */
export const DEFAULT_LOCAL = "__rts$default";

const rangeOf = (node: ts.Node): Range => [node.getStart(), node.end];

export function linksOf(source: Source): Links {
  const { file, scopes } = source;
  const typed = isTypeScript(source.path);
  const links: Links = { requests: [], imports: [], exports: [], stars: [] };
  const request = (literal: ts.Expression): string => {
    const specifier = (literal as ts.StringLiteral).text;
    links.requests.push({ specifier, range: rangeOf(literal) });
    return specifier;
  };

  function readImport(statement: ts.ImportDeclaration): void {
    const bindings = declaredBy(statement, scopes).filter((binding) => !typed || binding.references.length > 0);
    // TypeScript drops an import of which only types are used.
    if (typed && statement.importClause && bindings.length === 0) return;
    const specifier = request(statement.moduleSpecifier);
    for (const { name: local, declaration, references } of bindings) {
      const { parent } = declaration;
      const named = ts.isImportSpecifier(parent) ? (parent.propertyName ?? parent.name) : undefined;
      const name = ts.isNamespaceImport(parent) ? undefined : (named?.text ?? "default");
      const mayBeType = typed && references.every((use) => isExportOfName(use.parent));
      links.imports.push([local, { specifier, name, range: mayBeType ? undefined : rangeOf(named ?? declaration) }]);
    }
  }

  function readExport({ exportClause: clause, moduleSpecifier }: ts.ExportDeclaration): void {
    const elements = clause && ts.isNamedExports(clause) ? clause.elements.filter((item) => !item.isTypeOnly) : [];
    if (!moduleSpecifier) {
      for (const { name, propertyName: local = name } of elements) {
        if (scopes.bindingOf(local)) links.exports.push([name.text, local.text]);
      }
    } else if (!clause) {
      links.stars.push(request(moduleSpecifier));
    } else if (ts.isNamespaceExport(clause)) {
      links.exports.push([clause.name.text, { specifier: request(moduleSpecifier) }]);
    } else if (elements.length > 0 || !typed) {
      const specifier = request(moduleSpecifier);
      for (const { name, propertyName: from = name } of elements) {
        links.exports.push([name.text, { specifier, name: from.text, range: typed ? undefined : rangeOf(from) }]);
      }
    }
  }

  for (const statement of file.statements) {
    if (isErased(statement)) continue;
    if (ts.isImportDeclaration(statement)) {
      readImport(statement);
    } else if (ts.isExportDeclaration(statement)) {
      if (!statement.isTypeOnly) readExport(statement);
    } else if (ts.isExportAssignment(statement)) {
      if (!statement.isExportEquals && !exportsType(statement, scopes)) links.exports.push(["default", DEFAULT_LOCAL]);
    } else if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) {
      links.exports.push(["default", declaredBy(statement, scopes)[0]?.name ?? DEFAULT_LOCAL]);
    } else if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) {
      for (const { name } of declaredBy(statement, scopes)) links.exports.push([name, name]);
    }
  }
  return links;
}

function isExportOfName(node: ts.Node): boolean {
  return ts.isExportSpecifier(node) || ts.isExportAssignment(node);
}

/** Whether `export default NAME` names an interface or a type alias. */
export function exportsType({ expression, parent }: ts.ExportAssignment, scopes: Scopes): boolean {
  if (!ts.isIdentifier(expression) || scopes.bindingOf(expression)) return false;
  return parent.statements.some(
    (other) =>
      (ts.isInterfaceDeclaration(other) || ts.isTypeAliasDeclaration(other)) && other.name.text === expression.text,
  );
}

/** The bindings that a declaration makes, leaving out those within its bodies and initializers. */
export function declaredBy(declaration: ts.Node, scopes: Scopes): Binding[] {
  if (ts.isIdentifier(declaration)) {
    const binding = scopes.bindingOf(declaration);
    return binding ? [binding] : [];
  }
  return declaringParts(declaration).flatMap((part) => (part ? declaredBy(part, scopes) : []));
}

function declaringParts(node: ts.Node): readonly (ts.Node | undefined)[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations;
  if (ts.isImportDeclaration(node)) return [node.importClause?.name, node.importClause?.namedBindings];
  if (ts.isNamedImports(node) || ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node))
    return node.elements;
  return [(node as ts.NamedDeclaration).name];
}

/** The specifier, if this is `require("...")` with the `require` of CommonJS. */
export function requiredBy(node: ts.Node, scopes: Scopes): ts.StringLiteralLike | undefined {
  if (ts.isExternalModuleReference(node)) return node.expression as ts.StringLiteral;
  if (!ts.isCallExpression(node) || node.arguments.length !== 1) return undefined;
  const { expression: callee, arguments: operands } = node;
  const isRequire = ts.isIdentifier(callee) && callee.text === "require" && !scopes.bindingOf(callee);
  return isRequire && ts.isStringLiteralLike(operands[0]) ? operands[0] : undefined;
}

/** The names that a CommonJS module visibly exports, and the modules that it exports whole. */
export function commonJsExports({ file, scopes }: Source): { names: string[]; stars: string[] } {
  const names: string[] = [];
  const stars: string[] = [];
  const dotted = (node: ts.Expression): string => {
    const path = accessPath(node);
    if (!ts.isIdentifier(path.root) || scopes.bindingOf(path.root)) return "";
    return [path.root.text, ...path.names].join(".").replace(/^module\.exports/, "exports");
  };
  const exportAll = (value: ts.Expression): void => {
    const required = requiredBy(value, scopes);
    if (required) stars.push(required.text);
    for (const property of ts.isObjectLiteralExpression(value) ? value.properties : []) {
      if (ts.isSpreadAssignment(property)) exportAll(unwrap(property.expression));
      else if (!ts.isComputedPropertyName(property.name)) names.push(property.name.text);
    }
  };
  walk(file, (node) => {
    if (ts.isExportAssignment(node)) {
      exportAll(unwrap(node.expression));
    } else if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      const [object, name, ...deeper] = dotted(node.left).split(".");
      if (object !== "exports" || deeper.length > 0) return;
      if (name === undefined) exportAll(unwrap(node.right));
      else names.push(name);
    } else if (ts.isCallExpression(node) && node.arguments.length > 1 && dotted(node.arguments[0]) === "exports") {
      const [callee, second] = [dotted(node.expression), node.arguments[1]];
      if (callee === "Object.defineProperty" && ts.isStringLiteralLike(second)) names.push(second.text);
      if (callee === "Object.assign") exportAll(second);
    }
  });
  return { names, stars };
}
