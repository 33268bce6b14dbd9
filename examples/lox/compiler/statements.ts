// Declarations and statements, by recursive descent. Code is emitted as they are read: there is no syntax tree.

import { Op } from "../opcodes.ts";
import { type CompiledFunction, FunctionKind, INITIALIZER_NAME, type Program } from "../program.ts";
import { Context, EnclosingClass, MAX_ARITY } from "./context.ts";
import { expression } from "./expressions.ts";
import { Parser } from "./parser.ts";
import { TokenKind } from "./tokens.ts";

export interface Compilation {
  /** The top-level code. It must not be run if there are errors. */
  readonly script: CompiledFunction;
  readonly errors: readonly string[];
}

/** Adds the code for `source` to a program. */
export function compile(source: string, program: Program): Compilation {
  const parser = new Parser(source);
  const context = new Context(parser, program, FunctionKind.Script, null);
  try {
    while (!parser.at(TokenKind.End)) declaration(context);
  } catch (error) {
    // Only the depth of our own stack limits nesting.
    if (!(error instanceof RangeError)) throw error;
    parser.errors.push(`[line ${parser.previous.line}] Error: Too much nesting.`);
  }
  return { script: context.finish("script", 0), errors: parser.errors };
}

function declaration(context: Context): void {
  const { parser } = context;
  if (parser.accept(TokenKind.Class)) classDeclaration(context);
  else if (parser.accept(TokenKind.Fun)) functionDeclaration(context);
  else if (parser.accept(TokenKind.Var)) variableDeclaration(context);
  else statement(context);
  parser.recover();
}

function declareName(context: Context, messageIfAbsent: string): string {
  const name = context.parser.expectName(messageIfAbsent);
  context.declare(name);
  return name;
}

function variableDeclaration(context: Context): void {
  const { parser, emitter } = context;
  const name = declareName(context, "Expect variable name.");
  if (parser.accept(TokenKind.Equal)) expression(context);
  else emitter.emit(Op.Nil);
  parser.expect(TokenKind.Semicolon, "Expect ';' after variable declaration.");
  context.define(name);
}

function functionDeclaration(context: Context): void {
  const name = declareName(context, "Expect function name.");
  context.allowUse(); // It may call itself.
  closure(context, FunctionKind.Function, name);
  context.define(name);
}

/** Compiles parameters and a body, and leaves a closure on the stack. */
function closure(outer: Context, kind: FunctionKind, name: string): void {
  const { parser, program } = outer;
  const context = new Context(parser, program, kind, outer);
  context.beginScope();
  const arity = parameterList(context);
  parser.expect(TokenKind.LeftBrace, "Expect '{' before function body.");
  blockContents(context);
  outer.emitter.emit(Op.Closure, program.functions.length);
  program.functions.push(context.finish(name, arity));
}

function parameterList(context: Context): number {
  const { parser } = context;
  let count = 0;
  parser.expect(TokenKind.LeftParen, "Expect '(' after function name.");
  if (!parser.at(TokenKind.RightParen)) {
    do {
      if (++count > MAX_ARITY) parser.error(`Can't have more than ${MAX_ARITY} parameters.`, parser.current);
      context.define(declareName(context, "Expect parameter name."));
    } while (parser.accept(TokenKind.Comma));
  }
  parser.expect(TokenKind.RightParen, "Expect ')' after parameters.");
  return count;
}

function classDeclaration(context: Context): void {
  const { parser, emitter, program, enclosingClass } = context;
  const name = declareName(context, "Expect class name.");
  emitter.emit(Op.Class, program.names.intern(name));
  context.define(name);

  context.beginScope();
  const isDerived = parser.accept(TokenKind.Less);
  if (isDerived) superclassClause(context, name);
  context.enclosingClass = isDerived ? EnclosingClass.Derived : EnclosingClass.Base;

  context.emitLoad(name);
  parser.expect(TokenKind.LeftBrace, "Expect '{' before class body.");
  while (parser.insideBraces()) method(context);
  parser.expect(TokenKind.RightBrace, "Expect '}' after class body.");
  emitter.emit(Op.Pop);

  context.enclosingClass = enclosingClass;
  context.endScope();
}

/** The superclass stays on the stack as a variable named `super`, for methods to capture. */
function superclassClause(context: Context, className: string): void {
  const name = context.parser.expectName("Expect superclass name.");
  if (name === className) context.parser.error("A class can't inherit from itself.");
  context.emitLoad(name);
  context.declare("super");
  context.define("super");
  context.emitLoad(className);
  context.emitter.emit(Op.Inherit);
}

function method(context: Context): void {
  const name = context.parser.expectName("Expect method name.");
  closure(context, name === INITIALIZER_NAME ? FunctionKind.Initializer : FunctionKind.Method, name);
  context.emitter.emit(Op.Method, context.program.names.intern(name));
}

function statement(context: Context): void {
  const { parser } = context;
  if (parser.accept(TokenKind.Print)) printStatement(context);
  else if (parser.accept(TokenKind.Return)) returnStatement(context);
  else if (parser.accept(TokenKind.If)) ifStatement(context);
  else if (parser.accept(TokenKind.While)) whileStatement(context);
  else if (parser.accept(TokenKind.For)) forStatement(context);
  else if (parser.accept(TokenKind.LeftBrace)) block(context);
  else expressionStatement(context);
}

function block(context: Context): void {
  context.beginScope();
  blockContents(context);
  context.endScope();
}

function blockContents(context: Context): void {
  while (context.parser.insideBraces()) declaration(context);
  context.parser.expect(TokenKind.RightBrace, "Expect '}' after block.");
}

function expressionStatement(context: Context): void {
  expression(context);
  context.parser.expect(TokenKind.Semicolon, "Expect ';' after expression.");
  context.emitter.emitDiscard();
}

function printStatement(context: Context): void {
  expression(context);
  context.parser.expect(TokenKind.Semicolon, "Expect ';' after value.");
  context.emitter.emit(Op.Print);
}

function returnStatement(context: Context): void {
  const { parser, emitter, kind } = context;
  if (kind === FunctionKind.Script) parser.error("Can't return from top-level code.");
  if (parser.accept(TokenKind.Semicolon)) {
    context.emitDefaultReturn();
    return;
  }
  if (kind === FunctionKind.Initializer) parser.error("Can't return a value from an initializer.");
  expression(context);
  parser.expect(TokenKind.Semicolon, "Expect ';' after return value.");
  emitter.emit(Op.Return);
}

/** Compiles a condition in parentheses, and returns the jump taken when it is false. */
function condition(context: Context, keyword: string): number {
  context.parser.expect(TokenKind.LeftParen, `Expect '(' after '${keyword}'.`);
  expression(context);
  context.parser.expect(TokenKind.RightParen, "Expect ')' after condition.");
  return context.emitter.emitJump(Op.JumpIfFalse);
}

function ifStatement(context: Context): void {
  const { parser, emitter } = context;
  const skipThen = condition(context, "if");
  statement(context);
  if (parser.accept(TokenKind.Else)) {
    const skipElse = emitter.emitJump(Op.Jump);
    emitter.land(skipThen);
    statement(context);
    emitter.land(skipElse);
  } else {
    emitter.land(skipThen);
  }
}

function whileStatement(context: Context): void {
  const { emitter } = context;
  const start = emitter.label();
  const exit = condition(context, "while");
  statement(context);
  emitter.emitLoop(start);
  emitter.land(exit);
}

function forStatement(context: Context): void {
  const { parser, emitter } = context;
  context.beginScope();
  parser.expect(TokenKind.LeftParen, "Expect '(' after 'for'.");
  if (parser.accept(TokenKind.Var)) variableDeclaration(context);
  else if (!parser.accept(TokenKind.Semicolon)) expressionStatement(context);

  const start = emitter.label();
  if (parser.at(TokenKind.Semicolon)) emitter.emit(Op.True);
  else expression(context);
  parser.expect(TokenKind.Semicolon, "Expect ';' after loop condition.");
  const exit = emitter.emitJump(Op.JumpIfFalse);

  // The increment is written before the body but runs after it, so its code is moved there.
  const incrementStart = emitter.label();
  if (!parser.at(TokenKind.RightParen)) {
    expression(context);
    emitter.emitDiscard();
  }
  parser.expect(TokenKind.RightParen, "Expect ')' after for clauses.");
  const increment = emitter.cut(incrementStart);

  statement(context);
  emitter.paste(increment);
  emitter.emitLoop(start);
  emitter.land(exit);
  context.endScope();
}
