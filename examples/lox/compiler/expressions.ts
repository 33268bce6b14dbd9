// Expressions, by Pratt parsing: the two tables say what a token means at the start of an
// expression and after one. A rule is called with its token already consumed.

import { Op } from "../opcodes.ts";
import { type Context, EnclosingClass, MAX_ARITY } from "./context.ts";
import { TokenKind } from "./tokens.ts";

const enum Precedence {
  Assignment,
  Or,
  And,
  Equality,
  Comparison,
  Sum,
  Product,
  Unary,
  Postfix,
}

type Rule = (context: Context, mayAssign: boolean) => void;

interface InfixRule {
  readonly precedence: Precedence;
  readonly compile: Rule;
}

const PREFIX_RULES = new Map<TokenKind, Rule>([
  [TokenKind.LeftParen, grouping],
  [TokenKind.Minus, unary(Op.Negate)],
  [TokenKind.Bang, unary(Op.Not)],
  [TokenKind.Nil, literal(Op.Nil)],
  [TokenKind.True, literal(Op.True)],
  [TokenKind.False, literal(Op.False)],
  [TokenKind.Number, numberLiteral],
  [TokenKind.String, stringLiteral],
  [TokenKind.Identifier, variable],
  [TokenKind.This, thisExpression],
  [TokenKind.Super, superExpression],
]);

const INFIX_RULES = new Map<TokenKind, InfixRule>([
  [TokenKind.Or, shortCircuit(Precedence.Or, Op.Or)],
  [TokenKind.And, shortCircuit(Precedence.And, Op.And)],
  [TokenKind.EqualEqual, binary(Precedence.Equality, Op.Equal)],
  [TokenKind.BangEqual, binary(Precedence.Equality, Op.NotEqual)],
  [TokenKind.Less, binary(Precedence.Comparison, Op.Less)],
  [TokenKind.LessEqual, binary(Precedence.Comparison, Op.LessEqual)],
  [TokenKind.Greater, binary(Precedence.Comparison, Op.Greater)],
  [TokenKind.GreaterEqual, binary(Precedence.Comparison, Op.GreaterEqual)],
  [TokenKind.Plus, binary(Precedence.Sum, Op.Add)],
  [TokenKind.Minus, binary(Precedence.Sum, Op.Subtract)],
  [TokenKind.Star, binary(Precedence.Product, Op.Multiply)],
  [TokenKind.Slash, binary(Precedence.Product, Op.Divide)],
  [TokenKind.LeftParen, { precedence: Precedence.Postfix, compile: call }],
  [TokenKind.Dot, { precedence: Precedence.Postfix, compile: property }],
]);

/** Compiles an expression whose operators bind at least as tightly as `lowest`. */
export function expression(context: Context, lowest = Precedence.Assignment): void {
  const { parser } = context;
  const prefix = PREFIX_RULES.get(parser.advance().kind);
  if (prefix === undefined) {
    parser.error("Expect expression.");
    return;
  }
  const mayAssign = lowest === Precedence.Assignment;
  prefix(context, mayAssign);
  for (;;) {
    const infix = INFIX_RULES.get(parser.current.kind);
    if (infix === undefined || infix.precedence < lowest) break;
    parser.advance();
    infix.compile(context, mayAssign);
  }
  // A valid target would have consumed the sign.
  if (mayAssign && parser.accept(TokenKind.Equal)) parser.error("Invalid assignment target.");
}

function literal(op: Op): Rule {
  return ({ emitter }) => emitter.emit(op);
}

function unary(op: Op): Rule {
  return (context) => operation(context, Precedence.Unary, op);
}

function binary(precedence: Precedence, op: Op): InfixRule {
  return { precedence, compile: (context) => operation(context, precedence + 1, op) };
}

/** Compiles the last operand of an operator, then the operator. */
function operation(context: Context, operandPrecedence: Precedence, op: Op): void {
  const { line } = context.parser.previous;
  expression(context, operandPrecedence);
  context.emitter.emitOnLine(line, op);
}

function shortCircuit(precedence: Precedence, op: Op): InfixRule {
  const compile: Rule = (context) => {
    const skip = context.emitter.emitJump(op);
    expression(context, precedence);
    context.emitter.land(skip);
  };
  return { precedence, compile };
}

function grouping(context: Context): void {
  expression(context);
  context.parser.expect(TokenKind.RightParen, "Expect ')' after expression.");
}

function numberLiteral({ parser, emitter, program }: Context): void {
  emitter.emit(Op.Constant, program.constants.intern(Number(parser.previous.text)));
}

function stringLiteral({ parser, emitter, program }: Context): void {
  emitter.emit(Op.Constant, program.constants.intern(parser.previous.text.slice(1, -1)));
}

function variable(context: Context, mayAssign: boolean): void {
  const { parser, emitter } = context;
  const { get, set, operand } = context.resolve(parser.previous.text);
  if (mayAssign && parser.accept(TokenKind.Equal)) {
    expression(context);
    emitter.emitAssignment(set, operand);
  } else {
    emitter.emit(get, operand);
  }
}

function thisExpression(context: Context): void {
  if (context.enclosingClass === EnclosingClass.None) context.parser.error("Can't use 'this' outside of a class.");
  context.emitLoad("this");
}

function superExpression(context: Context): void {
  const { parser, emitter, program, enclosingClass } = context;
  if (enclosingClass === EnclosingClass.None) parser.error("Can't use 'super' outside of a class.");
  if (enclosingClass === EnclosingClass.Base) parser.error("Can't use 'super' in a class with no superclass.");
  parser.expect(TokenKind.Dot, "Expect '.' after 'super'.");
  const name = program.names.intern(parser.expectName("Expect superclass method name."));
  context.emitLoad("this");
  if (parser.accept(TokenKind.LeftParen)) {
    const count = argumentList(context);
    context.emitLoad("super");
    emitter.emit(Op.InvokeSuper, name, count);
  } else {
    context.emitLoad("super");
    emitter.emit(Op.GetSuper, name);
  }
}

function call(context: Context): void {
  context.emitter.emit(Op.Call, argumentList(context));
}

function property(context: Context, mayAssign: boolean): void {
  const { parser, emitter, program } = context;
  const name = program.names.intern(parser.expectName("Expect property name after '.'."));
  if (mayAssign && parser.accept(TokenKind.Equal)) {
    expression(context);
    emitter.emitAssignment(Op.SetProperty, name);
  } else if (parser.accept(TokenKind.LeftParen)) {
    emitter.emit(Op.Invoke, name, argumentList(context));
  } else {
    emitter.emit(Op.GetProperty, name);
  }
}

/** Compiles arguments up to the closing parenthesis, and counts them. */
function argumentList(context: Context): number {
  const { parser } = context;
  let count = 0;
  if (!parser.at(TokenKind.RightParen)) {
    do {
      expression(context);
      if (++count > MAX_ARITY) parser.error(`Can't have more than ${MAX_ARITY} arguments.`);
    } while (parser.accept(TokenKind.Comma));
  }
  parser.expect(TokenKind.RightParen, "Expect ')' after arguments.");
  return count;
}
