// Operations that are written out once, however many places need them.
//
// Reading `object[key]`, where the key may be any string, takes a case for each name of each class. Written out at
// every such place, that would be most of a program that treats its objects as data. So it goes into a version of a
// library function that all those places call. There is one for each class, which loses nothing, since the result is
// the same wherever it is asked for. Where many classes meet, all sets with the same oldest class share one too.

import type { Typed } from "../steps.ts";
import { callVersion } from "./calls.ts";
import { compilerFunction } from "./compiler-function.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { position } from "./failures.ts";

/** Beyond this many classes, a place does not choose among them itself. */
export const MANY_CLASSES = 8;
/** Beyond this many names, it does not choose among those of one class. */
export const FEW_NAMES = 3;

/** Known by its identity, so it must be made only once. */
export type Operation = (cx: Elaborator, object: Typed, key: Typed, value: Typed) => Typed;

function versionKey(cx: Elaborator, operation: Operation, object: Typed): string {
  const [oldest, other] = cx.classesAt(object);
  return `shared ${cx.bookkeeper.identify(operation)} ${cx.isStrict} #${oldest.id}${other ? "+" : ""}`;
}

/** Whether this is the version that would do the operation for these objects. */
export const isSharedHere = (cx: Elaborator, operation: Operation, object: Typed): boolean =>
  cx.caller !== undefined && cx.state.version.key === versionKey(cx, operation, object);

function asFunction(cx: Elaborator, operation: Operation): unknown {
  const { isStrict } = cx;
  const made = cx.annotator.options.specialization.once([asFunction, operation, isStrict], () =>
    compilerFunction((inner, place, object, key, value) => {
      inner.caller = { place, isStrict };
      return operation(inner, object, key, value);
    }),
  );
  return "value" in made && made.value;
}

/** `object` has nothing but objects. */
export function callShared(cx: Elaborator, operation: Operation, object: Typed, key: Typed, value = NOTHING): Typed {
  const runner = cx.constant(cx.library.support("runShared"));
  const [callee] = runner.type.classes;
  const graph = cx.annotator.graphs.graphOf(callee.code ?? cx.deadEnd());
  const version = cx.annotator.version(callee, graph, versionKey(cx, operation, object), cx.classesAt(object)[0].depth);
  const operands = [cx.constant(asFunction(cx, operation)), position(cx), object, key, value];
  return callVersion(cx, version, [runner, NOTHING, ...operands]);
}
