// Resolves each identifier of a file to its declaration, and finds what every function captures.
//
// A "unit" is code that runs in a frame of its own: a function, the file's top level, or a class, which
// stands for its constructor together with its instance field initializers. Static initializers belong to
// the unit around the class. `this` is a binding like any other, so arrows capture it the same way.

import { blocksOf, exporterOfName, scopeIn } from "./merged-namespaces.ts";
import { isAssignmentOperator, isErased, isFunctionWithBody, isStatic, isWrapper, walk } from "./syntax.ts";
import ts from "./typescript.cjs";

export type Unit = ts.FunctionLikeDeclaration | ts.ClassLikeDeclaration | ts.SourceFile;

export type BindingKind =
  | "var"
  | "let"
  | "const"
  | "function"
  | "class"
  | "enum"
  | "namespace"
  | "parameter"
  | "import"
  | "this"
  | "arguments"
  /** The name by which a function or class expression knows itself. */
  | "self";

export interface Binding {
  readonly name: string;
  readonly kind: BindingKind;
  /** The declaring identifier. For `this`, the function, class or static member that has it. */
  readonly declaration: ts.Node;
  /** The node whose entry creates the binding. */
  readonly scope: ts.Node;
  readonly unit: Unit;
  /** Identifiers, `this`, `super` and `new.target`, in source order. */
  readonly references: ts.Node[];
  /** Written anywhere but in its one declaration. */
  assigned: boolean;
  /** Used from another unit. */
  captured: boolean;
  /** Used by a member of a class that is within its scope. */
  capturedByClass?: boolean;
}

export class Scopes {
  private readonly declared = new Map<ts.Node, Map<string, Binding>>();
  private readonly resolved = new Map<ts.Node, Binding>();
  private readonly classNames = new Set<string>();
  private hasNamespaces = false;
  private readonly members = new Map<ts.Node, Binding>();
  private readonly free = new Map<Unit, Set<Binding>>();
  /** Whether the file declares or mentions a property named `return`, as every generator has. */
  namesReturn = false;

  /** The file must have been parsed with parent pointers. */
  constructor(readonly file: ts.SourceFile) {
    const uses: ts.Node[] = [];
    walk(file, (node) => {
      if (isErased(node) || ts.isTypeOnlyImportOrExportDeclaration(node)) return false;
      this.declareAt(node);
      if (ts.isIdentifier(node) || ts.isStringLiteral(node)) this.namesReturn ||= isReturnKey(node);
      if (node.kind === ts.SyntaxKind.AsteriskToken) this.namesReturn ||= isFunctionWithBody(node.parent);
      if (isUse(node)) uses.push(node);
      return true;
    });
    for (const use of uses) if (ts.isIdentifier(use) && this.classNames.has(use.text)) this.separateClassName(use);
    for (const use of uses) if (!this.resolved.has(use)) this.resolve(use);
    for (const [name, { kind, declaration }] of this.hasNamespaces ? this.resolved : []) {
      if (name === declaration && (kind === "let" || kind === "var")) this.resolveAsMember(name, exporterOfName(name));
    }
  }

  /**
   * What an identifier (used or declared), `this` or `super` refers to. Undefined for a global, and for a
   * member of the enum around it.
   */
  bindingOf(node: ts.Node): Binding | undefined {
    return this.resolved.get(node);
  }

  /**
   * The namespace of which an identifier is really a property: it names a variable that the namespace exports, or
   * what another of its blocks does.
   */
  namespaceOf(node: ts.Node): Binding | undefined {
    return this.members.get(node);
  }

  /** The `this` of a function, class or static member, if anything uses it. */
  thisOf(owner: ts.Node): Binding | undefined {
    return this.declared.get(owner)?.get("this");
  }

  /** The `arguments` of a function or constructor, if anything uses it. */
  argumentsOf(fn: ts.Node): Binding | undefined {
    const binding = this.declared.get(fn)?.get("arguments");
    return binding?.kind === "arguments" ? binding : undefined;
  }

  /** Every binding of this name, in any scope. */
  allNamed(name: string): Binding[] {
    return [...this.declared.values()].flatMap((bindings) => bindings.get(name) ?? []);
  }

  /** A top-level binding of the file. */
  lookUpAtTop(name: string): Binding | undefined {
    return this.declared.get(this.file)?.get(name);
  }

  /** For a function, these are its parameters and `var`s; its body is a scope of its own. */
  declaredIn(scope: ts.Node): Binding[] {
    return [...(this.declared.get(scope)?.values() ?? [])];
  }

  /** Bindings of other units that this unit, or one inside it, uses. A class includes its methods. */
  freeIn(unit: Unit): Binding[] {
    return [...(this.free.get(unit) ?? [])];
  }

  private declareAt(node: ts.Node): void {
    if (ts.isVariableDeclaration(node)) {
      if (ts.isCatchClause(node.parent)) return this.declareNames(node.name, "parameter", node.parent);
      const { flags } = node.parent;
      if (!(flags & ts.NodeFlags.BlockScoped)) return this.declareNames(node.name, "var", varScope(node));
      this.declareNames(node.name, flags & ts.NodeFlags.Let ? "let" : "const", blockScope(node));
    } else if (ts.isParameter(node)) {
      this.declareNames(node.name, "parameter", node.parent);
    } else if (ts.isFunctionExpression(node) || ts.isClassExpression(node)) {
      if (node.name) this.declare(node.name, "self", node.name, node);
    } else if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) {
      if (node.name) this.declare(node.name, ts.isClassDeclaration(node) ? "class" : "function", blockScope(node));
      if (node.name && ts.isClassDeclaration(node)) this.classNames.add(node.name.text);
    } else if (ts.isEnumDeclaration(node) || ts.isModuleDeclaration(node)) {
      const kind = ts.isEnumDeclaration(node) ? "enum" : "namespace";
      this.hasNamespaces ||= kind === "namespace";
      const scope = ts.isModuleDeclaration(node.parent) ? node.parent : blockScope(node);
      if (ts.isIdentifier(node.name)) this.declare(node.name, kind, scope);
    } else if (isImportedName(node)) {
      if (node.name) this.declare(node.name, "import", this.file);
    }
  }

  /** Inside a class, its name is a constant of its own. That shows only if something assigns to the name. */
  private separateClassName(use: ts.Identifier): void {
    const binding = isWritten(use) ? this.lookUp(use) : undefined;
    if (binding?.kind !== "class") return;
    const { name, declaration } = binding;
    this.add(name, "self", declaration, declaration, unitOf(declaration.parent));
  }

  private declareNames(name: ts.BindingName, kind: BindingKind, scope: ts.Node): void {
    if (ts.isIdentifier(name)) {
      const body = kind === "var" && isFunctionWithBody(scope) ? (scope.body as ts.Block) : undefined;
      // A `var` is the same variable as a function of its name, which lives in the body's scope.
      const isFunction = body?.statements.some(
        (node) => ts.isFunctionDeclaration(node) && node.name?.text === name.text,
      );
      if (body && isFunction) return this.declare(name, "function", body);
      // `var arguments` starts out as the arguments.
      if (
        body &&
        name.text === "arguments" &&
        !ts.isArrowFunction(scope) &&
        !this.declared.get(scope)?.has(name.text)
      ) {
        this.add(name.text, "arguments", scope, scope, unitOf(scope));
      }
      return this.declare(name, kind, body && isUsedByParameters(name.text, body) ? body : scope);
    }
    for (const element of name.elements) if (ts.isBindingElement(element)) this.declareNames(element.name, kind, scope);
  }

  private declare(name: ts.Identifier, kind: BindingKind, scope: ts.Node, within: ts.Node = scope): void {
    const earlier = this.declared.get(scope)?.get(name.text);
    const binding = earlier ?? this.add(name.text, kind, name, scope, unitOf(within));
    // Enums and namespaces merge with an earlier declaration; others overwrite it.
    if (earlier && kind !== "enum" && kind !== "namespace") binding.assigned = true;
    // A `var` is undefined until its declaration runs, which only at the top level is known to happen once.
    if (kind === "var" && !isTopLevelDeclarator(name.parent)) binding.assigned = true;
    this.resolved.set(name, binding);
  }

  private add(name: string, kind: BindingKind, declaration: ts.Node, scope: ts.Node, unit: Unit): Binding {
    const binding: Binding = { name, kind, declaration, scope, unit, references: [], assigned: false, captured: false };
    this.declared.set(scope, (this.declared.get(scope) ?? new Map<string, Binding>()).set(name, binding));
    return binding;
  }

  private resolve(use: ts.Node): void {
    const binding = ts.isIdentifier(use) ? this.lookUp(use) : this.lookUpThis(use);
    if (this.resolveAsMember(use, this.namespaceWith(use, binding)) || !binding) return;
    this.resolved.set(use, binding);
    if (isWritten(use) && binding.kind !== "self") binding.assigned = true;
    this.addReference(binding, use);
  }

  /** `binding` is what the name would mean otherwise. */
  private namespaceWith(use: ts.Node, binding: Binding | undefined): ts.ModuleDeclaration | undefined {
    if (!this.hasNamespaces || !ts.isIdentifier(use)) return undefined;
    const exports = (block: ts.ModuleDeclaration): boolean => {
      const member = this.declared.get(scopeIn(block))?.get(use.text);
      return member !== undefined && exporterOfName(member.declaration) === block;
    };
    for (let node = use.parent; node && node !== binding?.scope; node = node.parent) {
      if (ts.isModuleDeclaration(node) && blocksOf(node).some(exports)) return node;
    }
    return binding?.kind === "let" || binding?.kind === "var" ? exporterOfName(binding.declaration) : undefined;
  }

  /** The loader reads the namespace by its name, so that must not be hidden. */
  private resolveAsMember(name: ts.Node, namespace: ts.ModuleDeclaration | undefined): boolean {
    const binding = namespace && this.resolved.get(namespace.name);
    if (!binding || this.lookUp(name as ts.Identifier, binding.name) !== binding) return false;
    this.members.set(name, binding);
    this.addReference(binding, name);
    return true;
  }

  private addReference(binding: Binding, use: ts.Node): void {
    binding.references.push(use);
    for (let unit = unitAround(use); unit !== binding.unit; unit = unitAround(unit)) {
      binding.captured = true;
      // A static initializer sees its class's own name, but runs in the unit around the class.
      if (unit.pos <= binding.unit.pos && binding.unit.end <= unit.end) break;
      this.free.set(unit, (this.free.get(unit) ?? new Set<Binding>()).add(binding));
      if (ts.isClassLike(unit)) binding.capturedByClass = true;
      if (ts.isClassLike(unit.parent) && unit.parent !== binding.unit) {
        binding.capturedByClass = true;
        this.free.set(unit.parent, (this.free.get(unit.parent) ?? new Set<Binding>()).add(binding));
      }
    }
  }

  private lookUp(use: ts.Identifier, name = use.text): Binding | undefined {
    for (let child: ts.Node = use, node = use.parent; node; child = node, node = node.parent) {
      // A computed name or a decorator is evaluated outside the method that has it.
      if (ts.isComputedPropertyName(child) || ts.isDecorator(child)) continue;
      if (ts.isEnumDeclaration(node) && enumMember(node, name)) return undefined;
      const self = (ts.isFunctionExpression(node) || ts.isClassLike(node)) && node.name;
      const binding = this.declared.get(node)?.get(name) ?? (self ? this.declared.get(self)?.get(name) : undefined);
      if (binding) return binding;
      if (name === "arguments" && isFunctionWithBody(node) && !ts.isArrowFunction(node)) {
        return this.add("arguments", "arguments", node, node, unitOf(node));
      }
    }
    return undefined;
  }

  private lookUpThis(use: ts.Node): Binding | undefined {
    for (let child = use, node = use.parent; node; child = node, node = node.parent) {
      if (ts.isComputedPropertyName(child) || ts.isDecorator(child) || ts.isArrowFunction(node)) continue;
      if (!isFunctionWithBody(node) && !ts.isPropertyDeclaration(node) && !ts.isClassStaticBlockDeclaration(node))
        continue;
      const owner = isConstructorPart(node) ? node.parent : node;
      return this.thisOf(owner) ?? this.add("this", "this", owner, owner, unitOf(owner));
    }
    return undefined;
  }
}

/** The member that a bare name stands for within an enum's initializers. */
export function enumMember(node: ts.EnumDeclaration, name: string): ts.EnumMember | undefined {
  return node.members.find((member) => !ts.isComputedPropertyName(member.name) && member.name.text === name);
}

/** The defaults of parameters do not see the body's `var`s, so a `var` whose name they use belongs to the body. */
function isUsedByParameters(name: string, body: ts.Block): boolean {
  let isUsed = false;
  for (const parameter of (body.parent as ts.FunctionLikeDeclaration).parameters) {
    if (ts.isIdentifier(parameter.name) && !parameter.initializer) continue;
    walk(parameter, (node) => {
      isUsed ||= ts.isIdentifier(node) && node.text === name && isUse(node);
      return !isErased(node);
    });
  }
  return isUsed;
}

function isReturnKey(node: ts.Identifier | ts.StringLiteral): boolean {
  return node.text === "return" && (node.parent as ts.NamedDeclaration).name === node;
}

function isTopLevelDeclarator(node: ts.Node): boolean {
  return ts.isVariableStatement(node.parent.parent) && ts.isSourceFile(node.parent.parent.parent);
}

function isConstructorPart(node: ts.Node): boolean {
  return ts.isConstructorDeclaration(node) || (ts.isPropertyDeclaration(node) && !isStatic(node));
}

/** The unit in whose frame the bindings of this scope live. */
function unitOf(scope: ts.Node): Unit {
  if (isConstructorPart(scope)) return scope.parent as ts.ClassLikeDeclaration;
  return ts.isSourceFile(scope) || ts.isClassLike(scope) || isFunctionWithBody(scope) ? scope : unitAround(scope);
}

/** The unit that evaluates this node. */
export function unitAround(inner: ts.Node): Unit {
  for (let child = inner, node = inner.parent; ; child = node, node = node.parent) {
    if (ts.isSourceFile(node)) return node;
    if (ts.isComputedPropertyName(child) || ts.isDecorator(child)) continue;
    if (isConstructorPart(node)) return node.parent as ts.ClassLikeDeclaration;
    if (isFunctionWithBody(node)) return node;
  }
}

function blockScope(declaration: ts.Node): ts.Node {
  const isScope = (node: ts.Node): boolean =>
    ts.isBlock(node) || ts.isCaseBlock(node) || ts.isModuleBlock(node) || ts.isIterationStatement(node, false);
  return ts.findAncestor(declaration.parent, isScope) ?? declaration.getSourceFile();
}

function varScope(declaration: ts.Node): ts.Node {
  const isScope = (node: ts.Node): boolean =>
    isFunctionWithBody(node) || ts.isModuleBlock(node) || ts.isClassStaticBlockDeclaration(node);
  return ts.findAncestor(declaration, isScope) ?? declaration.getSourceFile();
}

function isImportedName(
  node: ts.Node,
): node is ts.ImportClause | ts.ImportSpecifier | ts.NamespaceImport | ts.ImportEqualsDeclaration {
  return (
    ts.isImportClause(node) ||
    ts.isImportSpecifier(node) ||
    ts.isNamespaceImport(node) ||
    ts.isImportEqualsDeclaration(node)
  );
}

/** Whether the node reads or writes a variable, rather than naming a property, a label or a declaration. */
export function isUse(node: ts.Node): boolean {
  if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) return true;
  if (ts.isMetaProperty(node)) return node.keywordToken === ts.SyntaxKind.NewKeyword;
  if (!ts.isIdentifier(node)) return false;
  const parent = node.parent as ts.Node & { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node; right?: ts.Node };
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) {
    return !parent.parent.parent.moduleSpecifier && node === (parent.propertyName ?? parent.name);
  }
  if (ts.isQualifiedName(parent)) return parent.left === node;
  return parent.name !== node && parent.propertyName !== node && parent.label !== node;
}

/** Whether a variable or a property is the target of an assignment. */
export function isWritten(use: ts.Node): boolean {
  for (let node = use, parent = use.parent; ; node = parent, parent = parent.parent) {
    if (ts.isBinaryExpression(parent)) return parent.left === node && isAssignmentOperator(parent.operatorToken.kind);
    if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
    if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
      return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
    }
    const mayBePattern =
      isWrapper(parent) ||
      ts.isArrayLiteralExpression(parent) ||
      ts.isObjectLiteralExpression(parent) ||
      ts.isSpreadElement(parent) ||
      ts.isSpreadAssignment(parent) ||
      (ts.isPropertyAssignment(parent) && parent.initializer === node) ||
      (ts.isShorthandPropertyAssignment(parent) && parent.name === node);
    if (!mayBePattern) return false;
  }
}
