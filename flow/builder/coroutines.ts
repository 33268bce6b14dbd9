// Generators and async functions: `yield`, `await` and how the body starts and ends.
//
// Each is a few calls to the library around a `suspend`, at which flow/resumable/ later cuts the graph. The
// "driver" is the object that the caller gets: a generator, an async generator or a promise.

import { functionPrototype, isAsyncFunction, isGeneratorFunction } from "../function-kinds.ts";
import { Constant, type Value } from "../graph.ts";
import { awaitsAtTopLevel } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { Label, UNDEFINED } from "./emitter.ts";
import { guarded, rethrowAfter, returnValue } from "./exits.ts";
import { evaluate } from "./expressions.ts";

export interface Coroutine {
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
  readonly frame: Value;
  readonly driver: Value;
}

/** What a frame returns, to say whether it can be resumed. */
const [SUSPENDED, FINISHED] = [new Constant(true), new Constant(false)];

const fromLibrary = (b: Builder, name: string): Value =>
  new Constant(b.graphs.image.runtimeModule("lib/async/index.ts")[name]);

/** Calls a function of the part of the library that only programs with coroutines load. */
export function callLibrary(b: Builder, name: string, args: Value[], node: ts.Node): Value {
  return b.emit({ op: "call", spread: false }, [fromLibrary(b, name), UNDEFINED, ...args], node);
}

/** Builds a function or a script, of whichever kind it is. */
export function buildBody(
  b: Builder,
  node: ts.FunctionLikeDeclaration | ts.SourceFile,
  body: () => void,
  bindParameters?: () => void,
): void {
  const isAsync = ts.isSourceFile(node) ? awaitsAtTopLevel(node) : isAsyncFunction(node);
  const isGenerator = isGeneratorFunction(node);
  // What the parameters of an async function throw rejects its promise.
  if (isGenerator || !isAsync) bindParameters?.();
  if (!isAsync && !isGenerator) return body();

  const code = { ...b.code, name: `${b.code.name || "(anonymous)"} (resumed)`, captures: [] };
  const frame = b.emit({ op: "newFrame", code, fields: [] }, [], node);
  // The library replaces the prototypes of generator functions with its classes of generator.
  const operands = isGenerator
    ? [new Constant(functionPrototype(node)), frame]
    : [new Constant(Promise), fromLibrary(b, "noExecutor")];
  const driver = b.emit({ op: "new", spread: false }, operands, node);
  const coroutine = (b.coroutine = { isAsync, isGenerator, frame, driver });
  b.suspend(frame, driver, !isGenerator, node);

  const handler = guarded(b, undefined, () => {
    if (isGenerator) returnIfInterrupted(b, coroutine, node);
    else bindParameters?.();
    body();
    returnValue(b, UNDEFINED, node);
  });
  b.place(handler);
  if (!isAsync) return rethrowAfter(b, () => b.invoke(driver, "$end", [], node), node);
  b.invoke(driver, "$reject", [b.emit({ op: "caught" }, [], node), b.support("throwPlace", [], node)], node);
  b.finish({ kind: "return", value: FINISHED, witnesses: [] }, node);
}

/** Hands the function's result to the driver. Gives what the frame returns. */
export function complete(b: Builder, { driver }: Coroutine, value: Value, node: ts.Node): Value {
  b.invoke(driver, "$resolve", [value], node);
  return FINISHED;
}

/** What is waited for stays live, so that each `await` has the type of its own promise. */
export function awaitValue(b: Builder, value: Value, node: ts.Node): Value {
  if (!b.coroutine?.isAsync) return b.refuse("syntax-error", "`await` is only valid in an async function", node);
  const { frame } = b.coroutine;
  const awaited = callLibrary(b, "waitFor", [value, frame], node);
  b.suspend(frame, SUSPENDED, false, node);
  return callLibrary(b, "outcomeOf", [awaited], node);
}

/** Carries out a call of the generator's `throw` or `return`. */
function returnIfInterrupted(b: Builder, { driver }: Coroutine, node: ts.Node): void {
  b.require(b.invoke(driver, "$isInterrupted", [], node), false, node, () =>
    returnValue(b, b.invoke(driver, "$takeInterruption", [], node), node),
  );
}

/** An async generator goes straight on if another request is waiting. */
function handOut(b: Builder, { driver, frame, isAsync }: Coroutine, value: Value, node: ts.Node): void {
  const mustSuspend = b.invoke(driver, "$yield", [value], node);
  const suspend = (): void => b.suspend(frame, SUSPENDED, false, node);
  if (isAsync) b.require(mustSuspend, false, node, suspend);
  else suspend();
}

export function evaluateYield(b: Builder, node: ts.YieldExpression): Value {
  const { coroutine } = b;
  if (!coroutine?.isGenerator) return b.refuse("syntax-error", "`yield` is only valid in a generator", node);
  const value = node.expression ? evaluate(b, node.expression) : UNDEFINED;
  if (node.asteriskToken) return delegate(b, coroutine, value, node);
  handOut(b, coroutine, coroutine.isAsync ? awaitValue(b, value, node) : value, node);
  returnIfInterrupted(b, coroutine, node);
  return b.emit({ op: "getProperty", name: "$sent" }, [coroutine.driver], node);
}

/** `yield*`, by the protocol of runtime/lib/generators/delegation.ts. */
function delegate(b: Builder, coroutine: Coroutine, source: Value, node: ts.Node): Value {
  const { driver, isAsync } = coroutine;
  const inner = callLibrary(b, isAsync ? "delegateAsync" : "delegate", [driver, source], node);
  const [more, end] = [new Label(), new Label()];
  const loop = b.beginLoop(node);
  const step = b.invoke(inner, "$send", [driver], node);
  b.branch(b.invoke(inner, "$receive", [driver, isAsync ? awaitValue(b, step, node) : step], node), more, end, node);
  b.place(more);
  handOut(b, coroutine, b.invoke(inner, "$item", [], node), node);
  b.repeat(loop, node);
  b.place(end);
  returnIfInterrupted(b, coroutine, node);
  return b.invoke(inner, "$outcome", [], node);
}
