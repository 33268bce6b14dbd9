// Emits JavaScript's operators, and folds them when their operands are primitive constants.

import { power } from "../../runtime/lib/math/power.ts";
import { type BinaryOperator, Constant, type UnaryOperator, type Value } from "../graph.ts";
import { isObject } from "../objects.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";

const K = ts.SyntaxKind;

/** Each operator's token, and that of its compound assignment. */
const TOKENS: [BinaryOperator, ...ts.SyntaxKind[]][] = [
  ["+", K.PlusToken, K.PlusEqualsToken],
  ["-", K.MinusToken, K.MinusEqualsToken],
  ["*", K.AsteriskToken, K.AsteriskEqualsToken],
  ["/", K.SlashToken, K.SlashEqualsToken],
  ["%", K.PercentToken, K.PercentEqualsToken],
  ["**", K.AsteriskAsteriskToken, K.AsteriskAsteriskEqualsToken],
  ["&", K.AmpersandToken, K.AmpersandEqualsToken],
  ["|", K.BarToken, K.BarEqualsToken],
  ["^", K.CaretToken, K.CaretEqualsToken],
  ["<<", K.LessThanLessThanToken, K.LessThanLessThanEqualsToken],
  [">>", K.GreaterThanGreaterThanToken, K.GreaterThanGreaterThanEqualsToken],
  [">>>", K.GreaterThanGreaterThanGreaterThanToken, K.GreaterThanGreaterThanGreaterThanEqualsToken],
  ["<", K.LessThanToken],
  ["<=", K.LessThanEqualsToken],
  [">", K.GreaterThanToken],
  [">=", K.GreaterThanEqualsToken],
  ["===", K.EqualsEqualsEqualsToken, K.ExclamationEqualsEqualsToken],
  ["==", K.EqualsEqualsToken, K.ExclamationEqualsToken],
  ["instanceof", K.InstanceOfKeyword],
  ["in", K.InKeyword],
];

export const OPERATOR_OF_TOKEN: ReadonlyMap<ts.SyntaxKind, BinaryOperator> = new Map(
  TOKENS.flatMap(([operator, ...tokens]) => tokens.map((token) => [token, operator] as const)),
);

export const isNegatedToken = (token: ts.SyntaxKind): boolean =>
  token === K.ExclamationEqualsEqualsToken || token === K.ExclamationEqualsToken;

// Typed as numbers to please the checker. They apply the real operator to any primitive.
export const FOLD_BINARY: Partial<Record<BinaryOperator, (a: number, b: number) => unknown>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => power(+a, +b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "===": (a, b) => a === b,
  "==": (a, b) => a == b,
};

const FOLD_UNARY: Record<UnaryOperator, (a: number) => unknown> = {
  "-": (a) => -a,
  "+": (a) => +a,
  "~": (a) => ~a,
  "!": (a) => !a,
  typeof: (a) => typeof a,
  numeric: (a) => +a,
  toText: (a) => `${a}`,
  toKey: (a) => a,
  isNullish: (a) => a === null || a === undefined,
};

const PRIMITIVES = new Set(["undefined", "boolean", "number", "string"]);

function isFoldable(value: Value): value is Constant & { value: number } {
  return value instanceof Constant && (value.value === null || PRIMITIVES.has(typeof value.value));
}

export function unary(b: Builder, operator: UnaryOperator, operand: Value, node: ts.Node): Value {
  if (isFoldable(operand)) return new Constant(FOLD_UNARY[operator](operand.value));
  if (operand instanceof Constant && operator === "typeof") return new Constant(typeof operand.value);
  if (operand instanceof Constant && operator === "toKey" && !isObject(operand.value)) return operand;
  const result = b.emit({ op: "unary", operator }, [operand], node);
  if (operator === "typeof" && !b.isDead) b.provenance.set(result, { kind: "typeof", subject: operand });
  return result;
}

export function binary(b: Builder, operator: BinaryOperator, left: Value, right: Value, node: ts.Node): Value {
  const fold = FOLD_BINARY[operator];
  if (fold && isFoldable(left) && isFoldable(right)) return new Constant(fold(left.value, right.value));
  const special = operator === "===" || operator === "==";
  return (
    (special && (equality(b, operator, left, right, node) ?? equality(b, operator, right, left, node))) ||
    b.emit({ op: "binary", operator }, [left, right], node)
  );
}

/** Adds or subtracts the 1 or 1n that suits the value. */
export function step(b: Builder, operator: "+" | "-", value: Value, node: ts.Node): Value {
  const one = new Constant(1);
  return isFoldable(value)
    ? binary(b, operator, value, one, node)
    : b.emit({ op: "step", operator }, [value, one], node);
}

/** The forms of comparison that tell the annotator more than their result. */
function equality(b: Builder, operator: "===" | "==", value: Value, other: Value, node: ts.Node): Value | undefined {
  const known = other instanceof Constant ? other : undefined;
  if (operator === "==" && known && (known.value ?? null) === null) return unary(b, "isNullish", value, node);
  const source = b.provenance.get(value);
  if (source?.kind === "typeof" && typeof known?.value === "string") {
    return b.emit({ op: "typeIs", type: known.value }, [source.subject], node);
  }
  if (source?.kind === "property" && operator === "===") {
    return b.emit({ op: "propertyIs", name: source.name }, [value, other, source.subject], node);
  }
  return undefined;
}
