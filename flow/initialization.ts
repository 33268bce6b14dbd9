// Finds the variables that might be used before their declaration has run. Only those pay for a check.
//
// Within one list of statements, a statement's "time" is the index of the first statement during which its
// code can run. Most run where they stand. One that only declares functions or a class cannot run until
// something that has run mentions one of its names.

import { type Binding, type Scopes, unitAround } from "./scopes.ts";
import { extendsClause, isStatic, unwrap } from "./syntax.ts";
import ts from "./typescript.cjs";

function statementsOf(scope: ts.Node): readonly ts.Node[] {
  if (ts.isCaseBlock(scope)) return scope.clauses.flatMap((clause) => [...clause.statements]);
  return ts.isBlock(scope) || ts.isModuleBlock(scope) || ts.isSourceFile(scope) ? scope.statements : [];
}

/** The index of the statement that contains the node, or -1. */
function indexIn(statements: readonly ts.Node[], node: ts.Node): number {
  let [low, high] = [0, statements.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (statements[middle].end < node.end) low = middle + 1;
    else high = middle;
  }
  return statements[low]?.pos <= node.pos ? low : -1;
}

const isFunctionValue = (node: ts.Expression | undefined): boolean =>
  node !== undefined && (ts.isArrowFunction(unwrap(node)) || ts.isFunctionExpression(unwrap(node)));

/** Whether evaluating the expression certainly runs none of the program's code and reads none of its variables. */
function isInertValue(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isPrefixUnaryExpression(node)) return ts.isNumericLiteral(node.operand);
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isInertValue);
  const keywords = [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword];
  return ts.isLiteralExpression(node) || keywords.includes(node.kind) || isFunctionValue(node);
}

function onlyDeclaresCode(statement: ts.Node): boolean {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.every(({ initializer }) => isFunctionValue(initializer));
  }
  if (!ts.isClassDeclaration(statement)) return ts.isFunctionDeclaration(statement);
  return statement.members.every(
    (member) =>
      !ts.isClassStaticBlockDeclaration(member) &&
      !(
        isStatic(member) &&
        ts.isPropertyDeclaration(member) &&
        member.initializer &&
        !isInertValue(member.initializer)
      ),
  );
}

/** The end of the declarator, class or parameter that initializes a binding. */
function initializedAt({ declaration }: Binding): number {
  const declarator = ts.findAncestor(declaration, (node) => !ts.isIdentifier(node) && !isPatternPart(node));
  // A class can use its own name as soon as its body starts.
  return declarator && ts.isClassLike(declarator) ? declarator.members.pos : (declarator ?? declaration).end;
}

const isPatternPart = (node: ts.Node): boolean =>
  ts.isBindingElement(node) || ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);

export class Initialization {
  private readonly times = new Map<ts.Node, number[]>();
  private readonly early = new Map<Binding, boolean>();

  /** Whether a use of this binding may find it uninitialized. */
  mayBeUsedEarly(binding: Binding, scopes: Scopes): boolean {
    if (!["let", "const", "class", "var", "namespace", "this"].includes(binding.kind)) return false;
    if (!this.early.has(binding)) this.early.set(binding, this.findEarlyUse(binding, scopes));
    return this.early.get(binding) === true;
  }

  /** Whether a closure that uses this binding may be made before the binding has its value. */
  isCapturedEarly(binding: Binding): boolean {
    if (["this", "arguments", "self"].includes(binding.kind)) return false;
    const statements = statementsOf(binding.scope);
    return binding.references.some((use) => unitAround(use) !== binding.unit && !follows(use, binding, statements));
  }

  private findEarlyUse(binding: Binding, scopes: Scopes): boolean {
    if (binding.kind === "this") return isCapturedBeforeSuper(binding);
    const { scope, declaration, references } = binding;
    if (ts.isCaseBlock(scope)) {
      // Another clause can be entered without passing the declaration.
      const clause = indexIn(scope.clauses, declaration);
      if (references.some((use) => indexIn(scope.clauses, use) !== clause)) return true;
    }
    const statements = statementsOf(scope);
    const declaredAt = indexIn(statements, declaration);
    return references.some((use) => {
      if (follows(use, binding, statements)) return false;
      const index = indexIn(statements, use);
      if (index < 0 || unitAround(use) === binding.unit) return true;
      return this.timesIn(scope, statements, scopes)[index] <= declaredAt;
    });
  }

  private timesIn(scope: ts.Node, statements: readonly ts.Node[], scopes: Scopes): number[] {
    const known = this.times.get(scope);
    if (known) return known;
    const mentions = statements.map((): number[] => []);
    for (const { declaration, references } of scopes.declaredIn(scope)) {
      const declaredAt = indexIn(statements, declaration);
      if (declaredAt >= 0) for (const use of references) mentions[indexIn(statements, use)]?.push(declaredAt);
    }
    const waits = statements.map(onlyDeclaresCode);
    const times = statements.map(() => Infinity);
    for (let now = 0; now < statements.length; now++) {
      if (waits[now]) continue;
      const reached = [now];
      for (const index of reached) {
        if (times[index] <= now) continue;
        times[index] = now;
        for (const mentioned of mentions[index]) if (waits[mentioned]) reached.push(mentioned);
      }
    }
    this.times.set(scope, times);
    return times;
  }
}

/** Whether the use comes after the declaration, and is not hoisted above it with a function. */
function follows(use: ts.Node, binding: Binding, statements: readonly ts.Node[]): boolean {
  const statement = statements[indexIn(statements, use)];
  if (statement && ts.isFunctionDeclaration(statement)) return false;
  return binding.kind === "function" || use.pos >= initializedAt(binding);
}

/** Whether a derived constructor makes an arrow function that uses `this` before `super(...)` is sure to be done. */
function isCapturedBeforeSuper({ scope, unit, references }: Binding): boolean {
  if (!ts.isClassLike(scope) || !extendsClause(scope)) return false;
  const constructor = scope.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  if (!constructor) return false;
  const callsSuper = (statement: ts.Statement): boolean =>
    ts.isExpressionStatement(statement) &&
    ts.isCallExpression(statement.expression) &&
    statement.expression.expression.kind === ts.SyntaxKind.SuperKeyword;
  const { end } = constructor.body?.statements.find(callsSuper) ?? constructor;
  return references.some(
    (use) => !ts.isMetaProperty(use) && constructor.pos <= use.pos && use.end <= end && unitAround(use) !== unit,
  );
}
