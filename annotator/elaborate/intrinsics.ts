// Calls to the functions of runtime/intrinsics.

import { FIRST_ARGUMENT, HOLE as HOLE_VALUE } from "../../flow/graph.ts";
import { symbolKey } from "../../flow/keys.ts";
import { IDENTITY_HASH, ITEM } from "../classes.ts";
import type { Typed } from "../steps.ts";
import * as intervals from "../types/intervals.ts";
import { numbersIn, objectsIn, specialsIn, stringsIn, without, withoutSpecials } from "../types/parts.ts";
import {
  BOOLEAN,
  classType,
  constantOf,
  FLOAT,
  type Interval,
  intersect,
  intervalOf,
  intType,
  isNever,
  MISSING,
  NEVER,
  numberType,
  Special,
  specialType,
  type Type,
  UNDEFINED,
  union,
} from "../types/type.ts";
import { numberConstant, toNumber } from "./arithmetic.ts";
import { ATTRIBUTE_INTRINSICS } from "./attributes.ts";
import { argumentsFrom, callValue } from "./calls.ts";
import { copyFields } from "./copying.ts";
import { enumerableParent, prototypeOf } from "./delegation.ts";
import { mayLoseKeys } from "./deletion.ts";
import { type Elaborator, FALSE, NOTHING, TRUE } from "./elaborator.ts";
import { buildTimeOnly } from "./failures.ts";
import { freeze, isFrozen } from "./freezing.ts";
import { callImport } from "./imports.ts";
import { forEachOwn } from "./listing.ts";
import { createObject } from "./literals.ts";
import {
  isMachineIntrinsic,
  MACHINE_INTRINSICS,
  type MachineIntrinsic,
  type OperandKind,
} from "./machine-intrinsics.ts";
import { PARSING_INTRINSICS } from "./parsed.ts";
import { newMatchArray } from "./match-arrays.ts";
import { PRINTING_INTRINSICS } from "./printing.ts";
import { callMethod, getMethod } from "./properties.ts";
import { callBorrowed } from "./receivers.ts";
import { hasKey } from "./symbol-keys.ts";
import { isTuple, mapTuple } from "./tuples.ts";

/** The runtime vouches that the operand is of this kind, so other parts of its type are dropped unchecked. */
function operand(cx: Elaborator, value: Typed, kind: OperandKind): Typed {
  const { type } = value;
  if (kind === "object") return cx.refine(value, union(stringsIn(type), objectsIn(type)));
  if (kind === "number")
    return toNumber(cx, cx.refine(value, { ...numbersIn(type), specials: type.specials & Special.missingNaN }));
  if (type.number?.kind === "float") {
    const { file, start } = { file: cx.node.getSourceFile(), start: cx.node.getStart() };
    const line = file.getLineAndCharacterOfPosition(start).line + 1;
    cx.refuse(
      "not-supported-yet",
      `the run-time library expects an integer at ${file.fileName}:${line}, but may get a float`,
    );
  }
  return cx.refine(value, numbersIn(type));
}

const rangeOf = (cx: Elaborator, value: Typed): Interval => intervalOf(value.type) ?? cx.deadEnd();

function machine(cx: Elaborator, name: MachineIntrinsic, given: Typed[]): Typed {
  const { operands, result } = MACHINE_INTRINSICS[name];
  const args = operands.map((kind, index) => operand(cx, given[index], kind));
  if (name === "vectorLength") cx.classesAt(args[0]);
  return cx.emit({ kind: "primitive", name, args }, result === "bytes" ? classType(cx.bookkeeper.bytesClass) : result);
}

type Intrinsic = (cx: Elaborator, args: Typed[]) => Typed;

const rounding =
  (name: "floor" | "ceil" | "trunc"): Intrinsic =>
  (cx, [given]) => {
    const value = operand(cx, given, "number");
    const known = numberConstant(value);
    if (known !== undefined) return cx.constant(Math[name](known));
    return intervalOf(value.type) ? value : machine(cx, name, [value]);
  };

/** The one vector class that these values share from now on. */
function itemsOf(cx: Elaborator, ...vectors: Typed[]): ReturnType<Elaborator["fieldsOf"]>[number] {
  const type = vectors.map((vector) => objectsIn(vector.type, (cls) => cls.kind === "vector")).reduce(union);
  return cx.fieldsOf({ type }, ITEM)[0] ?? cx.deadEnd();
}

function keyNamedBy(cx: Elaborator, name: Typed): string {
  const { value } = constantOf(name.type) ?? cx.deadEnd();
  return typeof value === "string" ? value : symbolKey(cx.library.primitiveOf(value) as symbol);
}

const mayHoldPointers = (type: Type): boolean => type.strings === "any" || type.classes.length > 0;

const INTRINSICS: Record<string, Intrinsic> = {
  floor: rounding("floor"),
  ceil: rounding("ceil"),
  trunc: rounding("trunc"),
  abs(cx, [given]) {
    const value = operand(cx, given, "number");
    const range = intervalOf(value.type);
    if (range && range.low >= 0) return value;
    return cx.compute("abs", [value], range ? numberType(intervals.absolute(range)) : FLOAT);
  },
  quotient(cx, given) {
    const [a, b] = given.map((value) => operand(cx, value, "int"));
    return cx.compute("quotient", [a, b], numberType(intervals.quotient(rangeOf(cx, a), rangeOf(cx, b))));
  },
  assumeInt(cx, [given, low, high]) {
    const [from, to] = [low, high].map(
      (bound) => numberConstant(bound) ?? cx.notYet("`assumeInt` with a variable bound"),
    );
    const value = cx.refine(given, numbersIn(given.type));
    if (intervalOf(value.type)) return cx.refine(value, intersect(value.type, intType(from, to)));
    const known = numberConstant(value);
    if (known !== undefined) return known >= from && known <= to ? cx.constant(Math.trunc(known) + 0) : cx.deadEnd();
    return cx.compute("truncate", [value], intType(from, to));
  },
  isKnownInt: (_, [{ type }]) => (type.number?.kind === "float" ? FALSE : TRUE),
  isListed: (_, [{ type }]) => (type.strings === "any" ? FALSE : TRUE),
  newMatchArray: (cx, args) => newMatchArray(cx, args),
  inBounds(cx, [index, given]) {
    const length = operand(cx, given, "int");
    const [range, limit] = [intervalOf(index.type), rangeOf(cx, length)];
    const valid = intersect(
      numbersIn(range ? index.type : { ...index.type, number: index.type.number && FLOAT.number }),
      intType(0, limit.high - 1),
    );
    if (isNever(valid)) return FALSE;
    const always = range && range.low >= 0 && range.high < limit.low && isNever(without(index.type, valid));
    return cx.compute("inBounds", [index, length], always ? TRUE.type : BOOLEAN, (holds) =>
      holds ? [[index, valid]] : [],
    );
  },
  stringLength(cx, args) {
    const known = constantOf(args[0].type)?.value;
    return typeof known === "string" ? cx.constant(known.length) : machine(cx, "stringLength", args);
  },

  newVector(cx, [length]) {
    const cls = cx.siteClass("vector", (depth) => cx.bookkeeper.newVectorClass(depth));
    cx.bookkeeper.allocate(cls, new Set());
    return cx.emit({ kind: "primitive", name: "newVector", args: [operand(cx, length, "int")] }, classType(cls));
  },
  vectorGet(cx, [vector, index]) {
    const type = cx.typeOfField(itemsOf(cx, vector));
    if (isNever(type)) return cx.deadEnd();
    return cx.compute("vectorGet", [operand(cx, vector, "object"), operand(cx, index, "int")], type);
  },
  vectorSet(cx, [vector, index, item]) {
    const args = [operand(cx, vector, "object"), operand(cx, index, "int"), item];
    itemsOf(cx, vector).store(item.type, cx.node);
    return cx.emit({ kind: "primitive", name: "vectorSet", args }, UNDEFINED);
  },
  vectorCopy(cx, given) {
    const args = given.map((value, index) => operand(cx, value, index === 0 || index === 2 ? "object" : "int"));
    const [target, at, source, , count] = args;
    if (mayHoldPointers(cx.typeOfField(itemsOf(cx, target, source)))) {
      const barrier = cx.constant(cx.library.collector("beforeBulkCopy"));
      callValue(cx, barrier, NOTHING, [machine(cx, "addressOf", [target]), at, count]);
    }
    return cx.emit({ kind: "primitive", name: "vectorCopy", args }, UNDEFINED);
  },
  vectorForget(cx, [vector, index]) {
    if (!mayHoldPointers(cx.typeOfField(itemsOf(cx, vector)))) return NOTHING;
    const args = [operand(cx, vector, "object"), operand(cx, index, "int")];
    return cx.emit({ kind: "primitive", name: "vectorForget", args }, UNDEFINED);
  },

  missing: () => ({ type: MISSING }),
  missingNaN: () => ({ type: specialType(Special.missingNaN) }),
  unwritten: () => ({ type: NEVER }),
  isTuple,
  mapTuple,
  hole: (cx) => cx.constant(HOLE_VALUE),
  isHole: (cx, [value]) => cx.test(value, specialsIn(value.type, Special.hole)),
  holeAsMissing(cx, [item]) {
    if (!(item.type.specials & Special.hole)) return item;
    return cx.compute("holeAsMissing", [item], union(withoutSpecials(item.type, Special.hole), MISSING));
  },
  identityHash: (cx, [object]) => cx.getField(cx.refine(object, objectsIn(object.type)), IDENTITY_HASH),
  setIdentityHash: (cx, [object, hash]) => cx.setField(cx.refine(object, objectsIn(object.type)), IDENTITY_HASH, hash),
  forEachOwn: (cx, [object, visit]) => forEachOwn(cx, object, visit),
  copyFields: (cx, [target, source]) => copyFields(cx, target, source),
  hasOwn: (cx, [object, key]) => hasKey(cx, object, key, true),
  applyFunction: (cx, [callee, receiver, args]) => callBorrowed(cx, callee, receiver, argumentsFrom(cx, [args], true)),
  readMethod: (cx, [object, name]) => getMethod(cx, object, keyNamedBy(cx, name)),
  callMethod: (cx, [object, name, method, args]) =>
    callMethod(cx, object, keyNamedBy(cx, name), method, argumentsFrom(cx, [args], true)),
  isFrozen: (cx, [value]) => isFrozen(cx, value),
  freeze: (cx, [value]) => freeze(cx, value),
  createObject: (cx, [prototype]) => createObject(cx, prototype),
  prototypeOf: (cx, [object]) => prototypeOf(cx, object),
  enumerableParent: (cx, [value]) => enumerableParent(cx, value),
  mayLoseKeys: (cx, [value]) =>
    cx.test(
      value,
      objectsIn(value.type, (cls) => mayLoseKeys(cx, cls)),
    ),
  takesArguments(cx, [fn]) {
    const code = cx.classesAt(fn)[0].code;
    return code && cx.annotator.graphs.graphOf(code).entry.params.length === FIRST_ARGUMENT ? FALSE : TRUE;
  },
  outsideSubset: (cx, [what]) => buildTimeOnly(cx, String(constantOf(what.type)?.value)),
  unsupported: (cx, [what]) => cx.notYet(String(constantOf(what.type)?.value ?? "this use of a built-in")),
  callImport,
};

export function callIntrinsic(cx: Elaborator, name: string, args: Typed[]): Typed {
  if (Object.hasOwn(INTRINSICS, name)) return INTRINSICS[name](cx, args);
  if (Object.hasOwn(PRINTING_INTRINSICS, name)) return PRINTING_INTRINSICS[name](cx, args);
  if (Object.hasOwn(ATTRIBUTE_INTRINSICS, name)) return ATTRIBUTE_INTRINSICS[name](cx, args);
  if (Object.hasOwn(PARSING_INTRINSICS, name)) return PARSING_INTRINSICS[name](cx, args);
  if (isMachineIntrinsic(name)) return machine(cx, name, args);
  throw new Error(`the annotator does not know the intrinsic ${name}`);
}
