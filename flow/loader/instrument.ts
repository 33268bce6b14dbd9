// Rewrites a module as one function expression, whose closures can be inspected afterwards.
//
// The rewriting is by text edits, guided by the scopes, before TypeScript strips the types. So it needs no
// recursion, and plain JavaScript needs no second pass.
//
// - Each function ends with a marker that names its node. That costs nothing when the function is created.
// - Top-level variables are read through one environment for the whole module. Only a function that captures
//   other variables registers an environment of its own, when it is created.
// - An ES module becomes a generator. Its first step hoists its functions and hands out its environment, and
//   its second runs its body, so cycles and uninitialized variables behave as they do on Node.

import { failWith } from "../diagnostics.ts";
import { type Binding, isWritten, type Scopes, type Unit, unitAround } from "../scopes.ts";
import { functionName, hasModifier, isAwait, isErased, isFunctionWithBody, isStatic, spanOf, walk } from "../syntax.ts";
import ts from "../typescript.cjs";
import { Edits } from "./edits.ts";
import { watchedUse } from "./effects.ts";
import { COMMONJS_NAMES, HOOKS, IMPORTS, marker } from "./hooks.ts";
import { hostUse } from "./host-uses.ts";
import { declaredBy, DEFAULT_LOCAL, exportsType, type Links } from "./links.ts";
import type { Format } from "./resolve.ts";
import type { Skeleton } from "./skeleton.ts";
import { isTypeScript, type Source } from "./source.ts";

export interface Recipe {
  readonly source: Source;
  /** Names the module in markers. */
  readonly key: string;
  readonly format: Format;
  readonly links: Links;
  /** Whether to report effects and throws. Our own runtime is not watched. */
  readonly watched: boolean;
  /** For a script, the part that runs at build time. */
  readonly skeleton?: Skeleton;
  /** The result will only be checked for early errors, so it may `await`. */
  readonly checkOnly?: boolean;
}

/** A `.cts` file may use `import` and `require` side by side. */
export function seesCommonJs(path: string, format: Format): boolean {
  return format === "commonjs" || path.endsWith(".cts");
}

export function instrument(recipe: Recipe): Edits {
  return new Instrumenter(recipe).run();
}

const quote = JSON.stringify;
const brandOf = (node: ts.ClassLikeDeclaration): string => `#${HOOKS}${node.pos}`;

class Instrumenter {
  private readonly edits: Edits;
  private readonly file: ts.SourceFile;
  private readonly scopes: Scopes;
  private readonly imported: Set<string>;
  private readonly importUses: Set<ts.Node>;

  constructor(private readonly recipe: Recipe) {
    ({ file: this.file, scopes: this.scopes } = recipe.source);
    this.edits = new Edits(this.file.text);
    this.imported = new Set(recipe.links.imports.map(([local]) => local));
    const imports = this.scopes.declaredIn(this.file).filter(({ name }) => this.imported.has(name));
    this.importUses = new Set(imports.flatMap(({ references }) => references));
  }

  run(): Edits {
    this.enclose();
    walk(this.file, (node) => this.visit(node));
    return this.edits;
  }

  private enclose(): void {
    const { source, format, skeleton, links, checkOnly } = this.recipe;
    const locals = this.scopes.declaredIn(this.file).filter(({ name }) => !this.imported.has(name));
    const deferred = locals.filter((binding) => skeleton && !skeleton.declared.has(binding));
    const shadows = (name: string): boolean =>
      [...deferred, ...locals.filter(({ kind }) => kind !== "var")].some((binding) => binding.name === name) ||
      this.imported.has(name);
    const commonJs = seesCommonJs(source.path, format) ? COMMONJS_NAMES : [];
    const parameters = [HOOKS, IMPORTS, ...commonJs.map((name) => (shadows(name) ? HOOKS + name : name))];
    const isModule = format === "module";
    const head = `(${checkOnly ? "async " : ""}function${isModule ? "*" : ""} (${parameters.join(", ")}) {`;
    const start = ts.getShebang(source.text)?.length ?? 0;
    this.edits.replace(0, start, head + (isModule || isTypeScript(source.path) ? '"use strict";' : ""));

    const entries = locals.map((binding) => accessors(binding));
    if (links.exports.some(([, local]) => local === DEFAULT_LOCAL)) entries.push(accessors({ name: DEFAULT_LOCAL }));
    const topLevel = `;${HOOKS}.topLevel(() => ({ variables: { ${entries.join(", ")} } }));`;
    this.edits.insert(Math.max(start, afterDirectives(this.file.statements)), topLevel + (isModule ? "yield;" : ""));

    // Never reached. A skeleton that touches a run-time variable throws, and a redeclared import is an early error.
    const unreachable = [...this.imported, ...deferred.map(({ name }) => name)].map((name) => `let ${name};`);
    this.edits.insert(source.text.length, `\n;return; ${unreachable.join(" ")} })`);
  }

  /** Returns false if the node is gone, children and all. */
  private visit(node: ts.Node): boolean {
    if (this.isDropped(node)) {
      this.edits.replaceNode(node, ";");
      return false;
    }
    if (isErased(node)) return false;
    // What we put at the end of one statement or the start of the next must not join the two.
    if (endsWithSemicolon(node) && this.file.text[node.end - 1] !== ";") this.edits.close(node.end, ";");
    if (node.parent === this.file) this.rewriteModuleSyntax(node);
    if (this.recipe.watched) this.watch(node);

    if (ts.isIdentifier(node)) this.rewriteReference(node);
    else if (isFunctionWithBody(node)) this.markFunction(node);
    else if (ts.isClassLike(node)) this.registerClass(node);
    else if (ts.isObjectLiteralExpression(node)) this.registerMethods(node);
    else if (ts.isBlock(node) || ts.isModuleBlock(node)) this.registerDeclarations([node]);
    else if (ts.isCaseBlock(node)) this.registerDeclarations(node.clauses);
    else if (ts.isComputedPropertyName(node) && ts.isClassLike(node.parent.parent)) {
      this.edits.wrap(node.expression, `${HOOKS}.computedKey(${node.expression.pos}, `, ")");
    } else if (
      ts.isMetaProperty(node) &&
      node.keywordToken === ts.SyntaxKind.ImportKeyword &&
      node.name.text === "meta"
    ) {
      this.edits.replaceNode(node, `${HOOKS}.meta`);
    } else if (isImportCallee(node)) this.edits.replaceNode(node, `${HOOKS}.import`);
    else if (isAwait(node) && !this.recipe.checkOnly && unitAround(node) === this.file) {
      const hint = "Modules are loaded synchronously. Use a synchronous call, or a static import.";
      failWith("not-supported-yet", "top-level await cannot run at build time", spanOf(node), hint);
    }
    return !this.deferStatic(node);
  }

  private isDropped(node: ts.Node): boolean {
    if (node.parent !== this.file || !ts.isStatement(node)) return false;
    if (isErased(node) || ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return true;
    if (ts.isExportAssignment(node) && exportsType(node, this.scopes)) return true;
    if (ts.isImportEqualsDeclaration(node) && !hasModifier(node, ts.SyntaxKind.ExportKeyword)) {
      if (!this.scopes.bindingOf(node.name)?.references.length) return true;
    }
    return this.recipe.skeleton?.hoisted.has(node) === false;
  }

  /** Leaves out a static initializer or block of a class that a script's top level makes. */
  private deferStatic(node: ts.Node): boolean {
    if (!this.isDeferred(node)) return false;
    const name = ts.isPropertyDeclaration(node) ? node.name : undefined;
    if (name && ts.isComputedPropertyName(name)) {
      // The key is part of the class's shape, so it is still computed now.
      this.edits.replace(node.getStart(), name.expression.pos, "static { ");
      walk(name, (part) => this.visit(part));
      this.edits.replace(name.expression.end, node.end, " }");
    } else {
      // The methods that use a private field need its declaration.
      this.edits.replaceNode(node, name && ts.isPrivateIdentifier(name) ? `static ${name.text};` : ";");
    }
    return true;
  }

  private isDeferred(node: ts.Node): boolean {
    if (!this.recipe.skeleton || !(ts.isPropertyDeclaration(node) || ts.isClassStaticBlockDeclaration(node)))
      return false;
    return isStatic(node) && !isErased(node) && unitAround(node.parent) === this.file;
  }

  private rewriteModuleSyntax(node: ts.Node): void {
    // The object literal gives an anonymous function or class the name "default".
    const [asDefault, endDefault] = [`const ${DEFAULT_LOCAL} = { default: `, " }.default;"];
    if (ts.isExportAssignment(node)) {
      this.edits.replace(node.getStart(), node.expression.pos, node.isExportEquals ? "module.exports = " : asDefault);
      if (!node.isExportEquals) this.edits.close(node.expression.end, endDefault);
    } else if (ts.isImportEqualsDeclaration(node)) {
      this.edits.replace(node.getStart(), node.name.pos, "const ");
    } else if (hasModifier(node, ts.SyntaxKind.ExportKeyword)) {
      const anonymous = hasModifier(node, ts.SyntaxKind.DefaultKeyword) && declaredBy(node, this.scopes).length === 0;
      if (anonymous) this.edits.wrap(node, asDefault, endDefault);
      for (const modifier of ts.getModifiers(node as ts.HasModifiers) ?? []) {
        if (
          modifier.kind !== ts.SyntaxKind.AsyncKeyword &&
          (anonymous || modifier.kind !== ts.SyntaxKind.AbstractKeyword)
        ) {
          this.edits.replaceNode(modifier, "");
        }
      }
    }
  }

  private reference(name: ts.Identifier): string {
    return this.importUses.has(name) ? `${IMPORTS}.${name.text}` : name.text;
  }

  private rewriteReference(name: ts.Identifier): void {
    const text = this.reference(name);
    if (text === name.text) return;
    const { parent } = name;
    const isCallee =
      (ts.isCallExpression(parent) && parent.expression === name && !ts.isDecorator(parent.parent)) ||
      ts.isTaggedTemplateExpression(parent);
    const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === name;
    this.edits.replaceNode(name, isCallee ? `(0, ${text})` : isShorthand ? `${name.text}: ${text}` : text);
  }

  private watch(node: ts.Node): void {
    if (ts.isThrowStatement(node)) {
      this.edits.wrap(node.expression, ` ${HOOKS}.throwing(${node.getStart()}, ${node.end}, (`, "))");
    }
    const user = ts.isIdentifier(node) && hostUse(node, this.scopes);
    if (user) this.edits.wrap(user, `(${HOOKS}.usingHost(), `, ")");
    const use = watchedUse(node, this.scopes);
    if (!use) return;
    const root = ts.isIdentifier(use.root) ? this.reference(use.root) : use.root.getText();
    const operands = [use.whole.getStart(), use.whole.end, use.argumentCount, root, ...use.names.map((n) => quote(n))];
    this.edits.wrap(node, `(${HOOKS}.using(${operands.join(", ")}), `, ")");
  }

  private markFunction(node: ts.FunctionLikeDeclaration): void {
    if (ts.isConstructorDeclaration(node)) return;
    const environment = ts.isExpression(node) && this.environmentOf([node]);
    if (environment) {
      const name = node.name ? "" : `, ${quote(functionName(node))}`;
      this.edits.wrap(node, `(${HOOKS}.closure(`, `, ${environment}${name}))`);
    }
    const body = node.body as ts.ConciseBody;
    const text = marker(this.recipe.key, node.pos);
    if (ts.isBlock(body)) this.edits.insert(body.end - 1, text);
    else this.edits.wrap(body, "{ return (", `)${text} }`);
  }

  /** The lists share one scope. Any clause of a `switch` may be the one by which that scope is entered. */
  private registerDeclarations(lists: readonly { statements: ts.NodeArray<ts.Statement> }[]): void {
    const functions = lists
      .flatMap(({ statements }) => statements.filter(ts.isFunctionDeclaration))
      .filter((f) => f.body);
    const environment = this.environmentOf(functions);
    if (!environment) return;
    const call = `;${HOOKS}.members([${functions.map(({ name }) => name?.text).join(", ")}], ${environment});`;
    for (const { statements } of lists) this.edits.insert(afterDirectives(statements), call);
  }

  private registerMethods(node: ts.ObjectLiteralExpression): void {
    const environment = this.environmentOf(node.properties.filter((member) => isFunctionWithBody(member)) as Unit[]);
    if (environment) this.edits.wrap(node, `(${HOOKS}.members(`, `, ${environment}))`);
  }

  private registerClass(node: ts.ClassLikeDeclaration): void {
    const lastDecorator = ts.getDecorators(node)?.at(-1);
    if (lastDecorator) this.edits.close(lastDecorator.end, ` @${HOOKS}.undecorated(${node.pos}) `);

    const fields = node.members.filter(ts.isPropertyDeclaration);
    const readers = fields
      .filter((field) => !this.isDeferred(field) && !hasModifier(field, ts.SyntaxKind.AccessorKeyword))
      .flatMap(({ name }) => (ts.isPrivateIdentifier(name) ? [name.text] : []))
      .map((name) => `${quote(name)}: (object) => ${name} in object ? [object.${name}] : []`);
    const deferred = fields
      .filter((field) => this.isDeferred(field))
      .flatMap(({ name }) => (ts.isComputedPropertyName(name) || ts.isPrivateIdentifier(name) ? [] : [name.text]));
    const environment = this.environmentOf([node]) ?? "() => ({ variables: {} })";
    const calls = [`${HOOKS}.classDefined(this, ${node.pos}, ${environment}, { ${readers.join(", ")} });`];
    if (deferred.length > 0) calls.push(`${HOOKS}.deferred(this, ${quote(deferred)});`);
    const brand = isRepeatable(node) ? `static ${brandOf(node)};` : "";
    this.edits.insert(node.members.pos, `${brand} static { ${calls.join(" ")} }`);
  }

  /** One environment for units that stand in the same scope. Undefined if the module's own is enough. */
  private environmentOf(units: readonly Unit[]): string | undefined {
    if (units.length === 0) return undefined;
    const free = new Set(units.flatMap((unit) => this.scopes.freeIn(unit)).filter(({ scope }) => scope !== this.file));
    const [first] = units;
    const self = ts.isClassExpression(first) && first.name && this.scopes.bindingOf(first.name);
    if (self) free.add(self);
    const classes = repeatableClassesAround(first).map((node) => `${node.pos}: (c) => ${brandOf(node)} in c`);
    if (free.size === 0 && classes.length === 0) return undefined;
    return `() => ({ variables: { ${[...free].map(accessors).join(", ")} }, classes: { ${classes.join(", ")} } })`;
  }
}

function accessors({ name, kind, assigned }: Pick<Binding, "name"> & Partial<Binding>): string {
  const writable = assigned && kind !== "const" && kind !== "self" && kind !== "this";
  // A computed key, because a plain `__proto__` would set the prototype.
  return `[${quote(name)}]: [() => ${name}${writable ? `, (${HOOKS}value) => { ${name} = ${HOOKS}value; }` : ""}]`;
}

/** Whether one load of the module may evaluate the class more than once. */
function isRepeatable(node: ts.ClassLikeDeclaration): boolean {
  return (
    !ts.isSourceFile(unitAround(node)) ||
    ts.findAncestor(node, (up) => ts.isIterationStatement(up, false)) !== undefined
  );
}

/** Those that are the node, or have it in their bodies. */
function repeatableClassesAround(inner: ts.Node): ts.ClassLikeDeclaration[] {
  const classes = ts.isClassLike(inner) ? [inner] : [];
  for (let node = inner; node.parent; node = node.parent) {
    if (ts.isClassLike(node.parent) && ts.isClassElement(node)) classes.push(node.parent);
  }
  return classes.filter(isRepeatable);
}

function afterDirectives(statements: ts.NodeArray<ts.Statement>): number {
  const first = statements.find((node) => !(ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression)));
  return first?.getStart() ?? statements.end;
}

function endsWithSemicolon(node: ts.Node): boolean {
  return (
    ts.isExpressionStatement(node) ||
    ts.isVariableStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isThrowStatement(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isImportEqualsDeclaration(node) ||
    ts.isExportAssignment(node)
  );
}

/** An `import` that is misused stays as it is, for V8 to report. */
function isImportCallee({ kind, parent }: ts.Node): boolean {
  if (kind !== ts.SyntaxKind.ImportKeyword || !ts.isCallExpression(parent)) return false;
  const { arguments: args } = parent;
  return args.length >= 1 && args.length <= 2 && !args.some(ts.isSpreadElement) && !isWritten(parent);
}
