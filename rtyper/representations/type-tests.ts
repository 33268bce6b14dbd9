// Run-time tests for the parts of a type. Whatever the type rules out need not be told apart, which often
// turns a set of classes into a single comparison.

import { without } from "../../annotator/types/parts.ts";
import { classesOf, intervalOf, type Type } from "../../annotator/types/type.ts";
import { SPECIAL_SIZE, TYPE_LATIN1, TYPE_ROPE, TYPE_TRUE, TYPE_UTF16 } from "../../runtime/gc/layout.ts";
import { HEADER_REGION, type Layouts } from "../layouts.ts";
import type { FunctionBuilder } from "../lowlevel/builder.ts";
import { constant, type Value } from "../lowlevel/program.ts";
import { isSpecial } from "./conversions.ts";
import { firstInteger, type Held, specialIds, STORAGE } from "./representation.ts";

export const int = (value: number): Value => constant("i32", value);
export const negate = (b: FunctionBuilder, condition: Value): Value => b.emit("i32.eq", [condition, int(0)]);

const anyOf = (b: FunctionBuilder, conditions: Value[]): Value =>
  conditions.reduce((either, condition) => b.emit("i32.or", [either, condition]));

const hasPointers = (type: Type): boolean => type.strings !== undefined || type.classes.length > 0;

export function loadTypeId(b: FunctionBuilder, object: Value): Value {
  return b.emit("load.u16", [object, int(0)], {
    access: { offset: 0, scale: 1, region: HEADER_REGION, immutable: true },
  });
}

export function typeIdsOf(layouts: Layouts, type: Type): number[] {
  const strings = type.strings ? [TYPE_LATIN1, TYPE_UTF16, TYPE_ROPE] : [];
  return [...specialIds(type.specials), ...strings, ...classesOf(type).map((cls) => layouts.typeIdOf(cls))];
}

/** Whether a value of `type` is in `part`. Neither `part` nor the rest is empty. */
export function testPart(b: FunctionBuilder, layouts: Layouts, held: Held, type: Type, part: Type): Value {
  const { value, as } = held;
  const rest = without(type, part);
  const byRest = (): Value => negate(b, testPart(b, layouts, held, type, rest));
  const bySpecials = (): Value =>
    anyOf(
      b,
      specialIds(part.specials).map((id) => isSpecial(b, held, id)),
    );
  if (as === "boolean") return part.specials & (1 << TYPE_TRUE) ? value : negate(b, value);
  if (as === "int32" || as === "wide") {
    if (part.number) return byRest();
    if (rest.specials) return bySpecials();
    const limit = (intervalOf(type)?.low ?? 0) >= 0 ? 0 : firstInteger(as);
    return b.emit(as === "wide" ? "wide.lt" : "i32.lt", [value, constant(STORAGE[as].low, limit)]);
  }
  if (as === "ref") return testPointer(b, layouts, value, part, rest);

  const isOnlyNumbers = (some: Type): boolean => !some.specials && !hasPointers(some);
  if (isOnlyNumbers(part)) return b.emit("box.isNumber", [value]);
  if (part.number || isOnlyNumbers(rest)) return byRest();
  if (!hasPointers(part) && (type.number || specialIds(part.specials).length === 1)) return bySpecials();
  const testUnboxed = (): Value => testPointer(b, layouts, b.emit("box.toRef", [value]), part, rest);
  if (!type.number) return testUnboxed();

  const [isPointer, end] = [b.newBlock(), b.newBlock(["i32"])];
  const condition = b.emit("box.isNumber", [value]);
  b.exit({
    kind: "branch",
    condition,
    then: { target: end, args: [int(0)] },
    otherwise: { target: isPointer, args: [] },
  });
  b.current = isPointer;
  b.jump(end, [testUnboxed()]);
  b.current = end;
  return end.params[0];
}

function testPointer(b: FunctionBuilder, layouts: Layouts, pointer: Value, part: Type, rest: Type): Value {
  if (hasPointers(part) && !hasPointers(rest)) return negate(b, testPointer(b, layouts, pointer, rest, part));
  if (!hasPointers(part)) {
    const ids = specialIds(part.specials);
    const limit = Math.max(...ids) + 1;
    const isPrefix = ids.length > 1 && specialIds(rest.specials).every((id) => id >= limit);
    if (isPrefix) return b.emit("ref.below", [pointer, constant("ref", limit * SPECIAL_SIZE)]);
    return anyOf(
      b,
      ids.map((id) => isSpecial(b, { value: pointer, as: "ref" }, id)),
    );
  }
  const [inside, outside] = [typeIdsOf(layouts, part), typeIdsOf(layouts, rest)];
  const [runs, otherRuns] = [runsOf(inside, outside), runsOf(outside, inside)];
  const typeId = loadTypeId(b, pointer);
  const inRun = ([low, high]: [number, number]): Value =>
    low === high
      ? b.emit("i32.eq", [typeId, int(low)])
      : b.emit("i32.leUnsigned", [b.emit("i32.sub", [typeId, int(low)]), int(high - low)]);
  return runs.length <= otherRuns.length ? anyOf(b, runs.map(inRun)) : negate(b, anyOf(b, otherRuns.map(inRun)));
}

/** The fewest ranges that cover `inside` and avoid `outside`. */
function runsOf(inside: number[], outside: number[]): [number, number][] {
  const wanted = new Set(inside);
  const runs: [number, number][] = [];
  let isOpen = false;
  for (const id of [...inside, ...outside].sort((a, b) => a - b)) {
    if (wanted.has(id) && isOpen) runs[runs.length - 1][1] = id;
    else if (wanted.has(id)) runs.push([id, id]);
    isOpen = wanted.has(id);
  }
  return runs;
}
