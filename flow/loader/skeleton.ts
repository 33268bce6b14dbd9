// Chooses the top-level statements of a script that run at build time.
//
// A script's statements are the program, so only those that cannot be told apart from running in their place
// are hoisted: they make functions, classes and primitive constants, and do nothing else. A class must be
// hoisted, since none can be made at run time, so one that needs a run-time value is refused.

import { isBuiltin } from "node:module";
import { failWith, type Span } from "../diagnostics.ts";
import { enumMember, type Binding, type Scopes } from "../scopes.ts";
import {
  accessPath,
  extendsClause,
  holdsOnlyTypes,
  isErased,
  isFunctionWithBody,
  isStatic,
  spanOf,
  unwrap,
  walk,
} from "../syntax.ts";
import ts from "../typescript.cjs";
import { WATCHED_READS } from "./effects.ts";
import { declaredBy, requiredBy } from "./links.ts";
import type { Source } from "./source.ts";

export interface Skeleton {
  readonly hoisted: ReadonlySet<ts.Node>;
  /** The bindings that the hoisted statements initialize. */
  readonly declared: ReadonlySet<Binding>;
}

/** What the skeleton needs to know about other modules. None of them has run yet. */
export interface Surroundings {
  /** The variable behind an import, if it is one of an ES module. */
  originOf(imported: Binding): Binding | undefined;
  isRuntime(specifier: string): boolean;
}

export function planSkeleton(source: Source, surroundings: Surroundings): Skeleton {
  return new Planner(source.file, source.scopes, surroundings).plan();
}

export function failForRunTimeValue(name: string, span: Span | undefined): never {
  return failWith(
    "outside-subset",
    `a class needs '${name}' at build time, but it gets its value only when the script runs`,
    span,
    "Classes are made at build time. Move it to an imported module, or export a main function from this one.",
  );
}

const PURE_OPERATORS: readonly string[] = "+ - * / % << >> >>> & | ^".split(" ");
const GLOBAL_PRIMITIVES: readonly string[] = ["undefined", "NaN", "Infinity"];

class Planner {
  private readonly hoisted = new Set<ts.Node>();
  private readonly declared = new Set<Binding>();
  /** Those of `declared` that hold a primitive, or an enum of them. */
  private readonly primitives = new Set<Binding>();
  /** The variables that the run-time code so far could reach. */
  private readonly observed = new Set<Binding>();
  /** For each variable not yet observed, the statements that build its value. */
  private readonly builders = new Map<Binding, ts.Node[]>();
  /** Whether the run-time code so far could have changed what another module exports. */
  private touchesModules = false;

  constructor(
    private readonly file: ts.SourceFile,
    private readonly scopes: Scopes,
    private readonly surroundings: Surroundings,
  ) {}

  plan(): Skeleton {
    const statements = this.file.statements;
    for (const statement of statements.filter((node) => !isErased(node))) {
      for (const binding of declaredBy(statement, this.scopes)) this.addBuilder(binding, statement);
      if (ts.isFunctionDeclaration(statement) || ts.isImportDeclaration(statement)) this.hoist(statement);
    }
    for (const statement of statements) {
      if (isErased(statement)) this.hoisted.add(statement);
      else if (this.hoisted.has(statement) || this.qualifies(statement)) this.hoist(statement);
      else this.observe(statement);
    }
    return { hoisted: this.hoisted, declared: this.declared };
  }

  private hoist(statement: ts.Statement): void {
    this.hoisted.add(statement);
    for (const binding of declaredBy(statement, this.scopes)) this.declared.add(binding);
    walk(statement, (node) => {
      if (ts.isClassLike(node)) this.admitClass(node);
      return !isFunctionWithBody(node) && !ts.isClassLike(node);
    });
  }

  private qualifies(statement: ts.Statement): boolean {
    if (ts.isVariableStatement(statement)) return this.areConstants(statement.declarationList);
    if (ts.isEnumDeclaration(statement)) return this.isConstantEnum(statement);
    if (ts.isExportAssignment(statement)) return !statement.isExportEquals && this.isConstant(statement.expression);
    if (ts.isModuleDeclaration(statement)) return holdsOnlyTypes(statement);
    if (ts.isImportEqualsDeclaration(statement)) {
      return (
        ts.isExternalModuleReference(statement.moduleReference) || !this.bindingOf(statement.name)?.references.length
      );
    }
    if (ts.isExpressionStatement(statement)) {
      const { expression } = statement;
      return ts.isStringLiteral(expression) || this.isRequire(expression) || this.setsUpPrototype(statement);
    }
    return ts.isClassDeclaration(statement) || ts.isExportDeclaration(statement) || ts.isEmptyStatement(statement);
  }

  private areConstants({ declarations, flags }: ts.VariableDeclarationList): boolean {
    const added: Binding[] = [];
    const all = declarations.every((declaration) => {
      const { name, initializer } = declaration;
      const bindings = declaredBy(declaration, this.scopes);
      if (!initializer || flags & ts.NodeFlags.Using || bindings.some(({ assigned }) => assigned)) return false;
      if (!this.isConstantRequire(name, initializer)) {
        if (!ts.isIdentifier(name) || !this.isConstant(initializer)) return false;
        // Earlier code would find a `var` undefined.
        if (bindings[0].kind === "var" && this.observed.has(bindings[0])) return false;
        if (this.isPrimitive(initializer)) this.primitives.add(bindings[0]);
      }
      for (const binding of bindings) this.declared.add(binding);
      added.push(...bindings);
      return true;
    });
    if (!all) for (const binding of added) this.declared.delete(binding);
    return all;
  }

  private isConstantEnum(node: ts.EnumDeclaration): boolean {
    const binding = this.bindingOf(node.name) as Binding;
    // A second declaration adds members to the first, which must not happen out of order.
    if (binding.declaration !== node.name && (!this.declared.has(binding) || this.observed.has(binding))) return false;
    if (!node.members.every(({ initializer }) => !initializer || this.isPrimitive(initializer, node))) return false;
    this.primitives.add(binding);
    return true;
  }

  private bindingOf(node: ts.Node): Binding | undefined {
    return this.scopes.bindingOf(node);
  }

  private isConstantName(name: ts.Identifier): boolean {
    const binding = this.bindingOf(name);
    if (!binding) return GLOBAL_PRIMITIVES.includes(name.text);
    if (!this.declared.has(binding) || binding.assigned) return false;
    return binding.kind !== "import" || !this.surroundings.originOf(binding)?.assigned;
  }

  private isConstant(expression: ts.Expression): boolean {
    const node = unwrap(expression);
    if (ts.isIdentifier(node)) return this.isConstantName(node);
    if (ts.isFunctionExpression(node) || ts.isArrowFunction(node) || ts.isClassExpression(node)) return true;
    if (!ts.isCallExpression(node)) return this.isPrimitive(node);
    if (["Symbol", "Symbol.for"].includes(this.globalPath(node.expression))) {
      return node.arguments.every((operand) => this.isPrimitive(operand));
    }
    const isFactory = ts.isIdentifier(node.expression) && this.isClassFactory(node.expression);
    return (isFactory || this.isMark(node)) && node.arguments.every((operand) => this.isArgument(operand));
  }

  /** A constant, or a global class such as `Error`. */
  private isArgument(node: ts.Expression): boolean {
    return this.isConstant(node) || typeof Reflect.get(globalThis, this.globalPath(node)) === "function";
  }

  private isPrimitive(expression: ts.Expression, within?: ts.EnumDeclaration): boolean {
    let primitive = true;
    walk(expression, (node) => {
      if (ts.isExpression(node) && unwrap(node) !== node) return true;
      if (isErased(node) || node === (node.parent as ts.BinaryExpression).operatorToken) return false;
      const isOperation = ts.isBinaryExpression(node)
        ? PURE_OPERATORS.includes(node.operatorToken.getText())
        : ts.isPrefixUnaryExpression(node);
      if (!isOperation) primitive &&= this.isPrimitiveOperand(node as ts.Expression, within);
      return isOperation;
    });
    return primitive;
  }

  private isPrimitiveOperand(node: ts.Expression, within?: ts.EnumDeclaration): boolean {
    if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) return true;
    if ([ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword].includes(node.kind))
      return true;
    const { root, names } = accessPath(node);
    if (!ts.isIdentifier(root)) return false;
    const binding = this.bindingOf(root);
    if (!binding)
      return names.length === 0 && (this.isConstantName(root) || (!!within && !!enumMember(within, root.text)));
    if (within && binding === this.bindingOf(within.name)) return names.length === 1;
    if (!this.isConstantName(root)) return false;
    const origin = (binding.kind === "import" && this.surroundings.originOf(binding)) || binding;
    if (origin.kind === "enum") return names.length === 1;
    // An enum's members are numbers or strings, so any constant that one names is primitive too.
    return names.length === 0 && (this.primitives.has(binding) || within !== undefined);
  }

  /** "Object.create" for that expression, and "" for one that does not start with a global. */
  private globalPath(node: ts.Expression): string {
    const { root, names } = accessPath(node);
    return ts.isIdentifier(root) && !this.bindingOf(root) ? [root.text, ...names].join(".") : "";
  }

  private isRequire(node: ts.Expression): boolean {
    const { root, names } = accessPath(node);
    return requiredBy(root, this.scopes) !== undefined && !names.some((name) => WATCHED_READS.includes(name));
  }

  /** Reading an export early is safe only while no earlier statement can have changed it. */
  private isConstantRequire(name: ts.BindingName, initializer: ts.Expression): boolean {
    const readsExport = !ts.isIdentifier(name) || accessPath(initializer).names.length > 0;
    return this.isRequire(initializer) && isPlainPattern(name) && !(readsExport && this.touchesModules);
  }

  /** `mark(target)` or `specialize.arg(0)(target)`, with a mark from our runtime. */
  private isMark(call: ts.CallExpression): boolean {
    const maker = ts.isCallExpression(call.expression) ? call.expression : undefined;
    const { root, names } = accessPath(maker?.expression ?? call.expression);
    const binding = ts.isIdentifier(root) && this.isConstantName(root) && this.bindingOf(root);
    const specifier = binding && this.specifierOf(binding);
    if (!specifier || !this.surroundings.isRuntime(specifier) || call.arguments.length !== 1) return false;
    if (this.isPrimitive(call.arguments[0])) return false;
    return maker ? maker.arguments.every((operand) => this.isPrimitive(operand)) : names.length === 0;
  }

  private specifierOf({ declaration }: Binding): string | undefined {
    for (let node = declaration; node !== this.file; node = node.parent) {
      if (ts.isImportDeclaration(node)) return (node.moduleSpecifier as ts.StringLiteral).text;
      if (ts.isImportEqualsDeclaration(node)) return requiredBy(node.moduleReference, this.scopes)?.text;
      if (ts.isVariableDeclaration(node) && node.initializer) {
        return requiredBy(accessPath(node.initializer).root, this.scopes)?.text;
      }
    }
    return undefined;
  }

  private isClassFactory(name: ts.Identifier): boolean {
    const local = this.bindingOf(name);
    if (!local || !this.isConstantName(name)) return false;
    const declaration = (local.kind === "import" ? this.surroundings.originOf(local) : local)?.declaration.parent;
    if (!declaration) return false;
    const isVariable = ts.isVariableDeclaration(declaration);
    const fn = isVariable ? declaration.initializer && unwrap(declaration.initializer) : declaration;
    return !!fn && isFunctionWithBody(fn) && onlyMakesClass(fn.body as ts.ConciseBody);
  }

  /** Hoists `X.prototype.m = ...` and its relatives, if no run-time code before it can reach X. */
  private setsUpPrototype(statement: ts.ExpressionStatement): boolean {
    const { expression } = statement;
    let operands: readonly ts.Expression[] = [];
    if (ts.isBinaryExpression(expression) && expression.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      operands = [expression.left, expression.right];
    } else if (ts.isCallExpression(expression)) {
      if (["Object.setPrototypeOf", "Object.assign"].includes(this.globalPath(expression.expression))) {
        operands = expression.arguments;
      }
    }
    if (operands.length !== 2 || !this.isPrototypePart(operands[1])) return false;
    const { root, names } = accessPath(operands[0]);
    const owner = ts.isIdentifier(root) && this.isConstantName(root) && this.bindingOf(root);
    if (!owner || owner.kind === "import" || this.observed.has(owner)) return false;
    if (names[0] !== "prototype" || names.length > 2) return false;
    this.addBuilder(owner, statement);
    return true;
  }

  private isPrototypePart(expression: ts.Expression): boolean {
    const node = unwrap(expression);
    if (ts.isCallExpression(node) && this.globalPath(node.expression) === "Object.create") {
      return node.arguments.length === 1 && this.isPrototypePart(node.arguments[0]);
    }
    if (ts.isObjectLiteralExpression(node)) {
      return node.properties.every((member) => {
        if (ts.isSpreadAssignment(member) || ts.isComputedPropertyName(member.name)) return false;
        if (ts.isShorthandPropertyAssignment(member)) return this.isConstant(member.name);
        return !ts.isPropertyAssignment(member) || this.isConstant(member.initializer);
      });
    }
    const { root, names } = accessPath(node);
    if (names[0] !== "prototype") return this.isConstant(node);
    // The run-time code so far may have changed a method that is borrowed here.
    const lender = this.bindingOf(root);
    return (
      this.isArgument(root) && (names.length === 1 || (names.length === 2 && !(lender && this.observed.has(lender))))
    );
  }

  /** Checks that a class's shape needs only constants. Its static initializers count as run-time code. */
  private admitClass(node: ts.ClassLikeDeclaration): void {
    const shape = [
      extendsClause(node),
      ...[node, ...node.members].flatMap((part) => (ts.canHaveDecorators(part) ? (ts.getDecorators(part) ?? []) : [])),
      ...node.members.map(({ name }) => name).filter((name) => name && ts.isComputedPropertyName(name)),
    ];
    for (const part of shape) {
      if (!part) continue;
      walk(part, (use) => {
        const binding = this.bindingOf(use);
        if (binding?.scope === this.file && ts.isIdentifier(use) && !this.isConstantName(use)) {
          failForRunTimeValue(binding.name, spanOf(use));
        }
        if (ts.isClassLike(use)) this.admitClass(use);
        return !isFunctionWithBody(use) && !ts.isClassLike(use);
      });
    }
    const statics = node.members.filter((member) => isStatic(member) && !isFunctionWithBody(member));
    if (statics.length > 0) this.observe(node);
  }

  private addBuilder(binding: Binding, statement: ts.Node): void {
    const statements = this.builders.get(binding);
    if (statements) statements.push(statement);
    else this.builders.set(binding, [statement]);
  }

  private observe(code: ts.Node): void {
    const pending = [code];
    for (let next = pending.pop(); next; next = pending.pop()) {
      walk(next, (node) => {
        const binding = this.bindingOf(node);
        const specifier = requiredBy(node, this.scopes)?.text;
        if (binding?.kind === "import" || (specifier && !isBuiltin(specifier))) this.touchesModules = true;
        if (binding?.scope !== this.file || this.observed.has(binding)) return;
        this.observed.add(binding);
        pending.push(...(this.builders.get(binding) ?? []).filter((builder) => builder !== next));
      });
    }
  }
}

function isPlainPattern(name: ts.BindingName): boolean {
  if (!ts.isObjectBindingPattern(name)) return ts.isIdentifier(name);
  return name.elements.every(
    ({ name: target, propertyName: key, initializer }) =>
      !initializer && !(key && ts.isComputedPropertyName(key)) && isPlainPattern(target),
  );
}

/** A body that is `class {...}`, or declares classes and functions and returns one of the classes. */
function onlyMakesClass(body: ts.ConciseBody): boolean {
  if (!ts.isBlock(body)) return ts.isClassExpression(unwrap(body));
  const [last, ...others] = body.statements
    .filter((node) => !isErased(node) && !ts.isFunctionDeclaration(node))
    .reverse();
  if (!last || !ts.isReturnStatement(last) || !last.expression || !others.every(ts.isClassDeclaration)) return false;
  const result = unwrap(last.expression);
  return (
    ts.isClassExpression(result) || (ts.isIdentifier(result) && others.some(({ name }) => name?.text === result.text))
  );
}
