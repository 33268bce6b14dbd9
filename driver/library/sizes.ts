// A `number` parameter is a double, and so is every index that is computed from it, as in `row * n + column`. That
// makes a numeric kernel several times slower than it would be on integers. So where a parameter looks like a size, the
// glue tests whether it is a small integer, and the function gets a second version for that case.
//
// What looks like a size is a guess from the syntax. A wrong guess costs only time or room.

import { AnnotatorPolicy, type Call } from "../../annotator/policy.ts";
import type { Image } from "../../flow/image.ts";
import type { Binding, Scopes } from "../../flow/scopes.ts";
import { isWrapper, walk } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";

const { SyntaxKind } = ts;
/** These keep an integer an integer, and a double a double. */
const ARITHMETIC = [SyntaxKind.PlusToken, SyntaxKind.MinusToken, SyntaxKind.AsteriskToken, SyntaxKind.PercentToken];
const ASSIGNMENTS = [SyntaxKind.EqualsToken, SyntaxKind.PlusEqualsToken, SyntaxKind.MinusEqualsToken];
const ORDERINGS = [
  SyntaxKind.LessThanToken,
  SyntaxKind.LessThanEqualsToken,
  SyntaxKind.GreaterThanToken,
  SyntaxKind.GreaterThanEqualsToken,
];
/** Up to this many operations, a function may be a helper that computes an index. */
const SMALL_HELPER = 20;

export class SizeParameters {
  private readonly known = new Map<ts.Node, number[]>();
  private isUsed = false;

  constructor(private readonly image: Image) {}

  /** Their positions. */
  of(fn: unknown): number[] {
    const code = typeof fn === "function" ? this.image.codeOf(fn) : undefined;
    const positions = code && ts.isFunctionLike(code.node) ? this.within(code.node, code.module.scopes) : [];
    this.isUsed ||= positions.length > 0;
    return positions;
  }

  /** Keeps the calls with integers apart from those with doubles, if the glue has asked for any. */
  extend(policy = new AnnotatorPolicy()): AnnotatorPolicy {
    if (!this.isUsed) return policy;
    const bySizes = ({ fn, argTypes, size }: Call): boolean[] | undefined => {
      const positions = size <= SMALL_HELPER ? [...argTypes.keys()] : this.of(fn);
      const key = positions.map((position) => argTypes[position]?.kind === "float");
      return key.includes(true) ? key : undefined;
    };
    return policy.extend({ defaultSpecializer: (call, inherited) => inherited(call) ?? bySizes(call) });
  }

  private within(fn: ts.FunctionLikeDeclaration, scopes: Scopes): number[] {
    let positions = this.known.get(fn);
    if (positions) return positions;
    this.known.set(fn, []);
    const sizes = this.sizesIn(fn, scopes);
    const parameters = fn.parameters.filter(({ name }) => name.getText() !== "this");
    positions = parameters.flatMap(({ name }, index) =>
      ts.isIdentifier(name) && sizes.has(scopes.bindingOf(name)) ? index : [],
    );
    this.known.set(fn, positions);
    return positions;
  }

  /** The variables that reach an index or bound a `for` loop. */
  private sizesIn(fn: ts.Node, scopes: Scopes): Set<Binding | undefined> {
    const wanted: ts.Node[] = [];
    const sources = new Map<Binding | undefined, ts.Node[]>();
    const assign = (name: ts.Node, value: ts.Node): void => {
      const binding = ts.isIdentifier(name) && scopes.bindingOf(name);
      if (binding) sources.set(binding, [...(sources.get(binding) ?? []), value]);
    };
    walk(fn, (node) => {
      if (ts.isElementAccessExpression(node)) wanted.push(node.argumentExpression);
      if (ts.isVariableDeclaration(node) && node.initializer) assign(node.name, node.initializer);
      if (isBinary(node, ASSIGNMENTS)) assign(node.left, node.right);
      if (ts.isForStatement(node) && node.condition && isBinary(node.condition, ORDERINGS)) {
        wanted.push(node.condition.left, node.condition.right);
      }
      if (ts.isCallExpression(node)) {
        const callee = declaredFunction(node.expression, scopes);
        if (callee) wanted.push(...this.within(callee, scopes).flatMap((position) => node.arguments[position] ?? []));
      }
    });

    const sizes = new Set<Binding | undefined>();
    for (const node of wanted) {
      if (isBinary(node, ARITHMETIC)) wanted.push(node.left, node.right);
      if (isWrapper(node)) wanted.push(node.expression);
      if (ts.isCallExpression(node) && declaredFunction(node.expression, scopes)) wanted.push(...node.arguments);
      const binding = ts.isIdentifier(node) && scopes.bindingOf(node);
      if (!binding || sizes.has(binding)) continue;
      sizes.add(binding);
      wanted.push(...(sources.get(binding) ?? []));
    }
    return sizes;
  }
}

function isBinary(node: ts.Node, operators: readonly ts.SyntaxKind[]): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && operators.includes(node.operatorToken.kind);
}

/** The function of the same file that a name stands for. */
function declaredFunction(name: ts.Expression, scopes: Scopes): ts.FunctionLikeDeclaration | undefined {
  const declaration = ts.isIdentifier(name) ? scopes.bindingOf(name)?.declaration.parent : undefined;
  const fn = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
  return fn && (ts.isFunctionDeclaration(fn) || ts.isArrowFunction(fn) || ts.isFunctionExpression(fn)) ? fn : undefined;
}
