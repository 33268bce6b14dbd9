// Sends each operation of a flow graph to the code that knows its meaning.

import type { BinaryOperator, Operation, UnaryOperator } from "../../flow/graph.ts";
import { captureName, CONTENT } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { specialsIn, TYPEOF_RESULTS, without, withTypeof } from "../types/parts.ts";
import { isNever, NULLISH, Special, union } from "../types/type.ts";
import { arithmetic, bitwise, negate, numeric, plus, toNumber, toPrimitive, toText } from "./arithmetic.ts";
import { ifBigInt, negateBigInt, operate } from "./bigints.ts";
import { argumentsFrom, callSupport } from "./calls.ts";
import { not, order, propertyIs, strictEquals, truthiness } from "./comparisons.ts";
import { construct, instantiate, newTarget } from "./construction.ts";
import { type Elaborator, type Handler, NOTHING } from "./elaborator.ts";
import { stopHere, throwError } from "./failures.ts";
import { hasBrand, instanceOf, instancesIn } from "./instance-of.ts";
import { newFrame, restore, save } from "./frames.ts";
import { iterate, newArray, newClosure, newObject, unpack } from "./literals.ts";
import { callMethod, declareField, getMethod, getProperty, getSuper, setProperty, setSuper } from "./properties.ts";
import { callBorrowed } from "./receivers.ts";
import { spreadObject } from "./spreading.ts";
import { deleteKey, hasKey, readKey, writeKey } from "./symbol-keys.ts";

export function elaborate(cx: Elaborator, operation: Operation, args: Typed[]): Typed {
  const [first, second, third] = args;
  switch (operation.op) {
    case "unary":
      return unary(cx, operation.operator, first);
    case "binary":
      return binary(cx, operation.operator, first, second);
    case "step":
      return ifBigInt(
        cx,
        first,
        (bigint) => operate(cx, operation.operator, bigint, cx.constant(1n)),
        (number) => arithmetic(cx, operation.operator, number, second),
      );
    case "hasBrand":
      return hasBrand(cx, first, second, operation.field);
    case "typeIs":
      return cx.test(first, withTypeof(first.type, operation.type));
    case "propertyIs":
      return propertyIs(cx, third, operation.name, first, second);
    case "cast":
      return cast(cx, first, operation.to, second);
    case "getProperty":
      return getProperty(cx, first, operation.name);
    case "setProperty":
    case "defineProperty":
      return setProperty(cx, first, operation.name, second, operation.op === "defineProperty");
    case "declareField":
      return declareField(cx, first, operation.name);
    case "getSuper":
      return getSuper(cx, first, second, operation.name);
    case "setSuper":
      return setSuper(cx, first, second, operation.name, third);
    case "getElement":
      return readKey(cx, first, second, operation.isListed);
    case "setElement":
      return writeKey(cx, first, second, third);
    case "deleteElement":
      return deleteKey(cx, first, second);
    case "getMethod":
      return getMethod(cx, first, operation.name);
    case "callMethod":
      return callMethod(cx, second, operation.name, first, argumentsFrom(cx, args.slice(2), operation.spread));
    case "call":
      return callBorrowed(cx, first, second, argumentsFrom(cx, args.slice(2), operation.spread));
    case "construct":
      return construct(cx, first, second, argumentsFrom(cx, args.slice(2), operation.spread));
    case "new":
      return instantiate(cx, first, argumentsFrom(cx, args.slice(1), operation.spread));
    case "newTarget":
      return newTarget(cx, first, second);
    case "support":
      return callSupport(cx, operation.name, ...args);
    case "newObject":
      return newObject(cx, operation.keys, args, operation.isBare);
    case "spreadObject":
      return spreadObject(cx, first, second, operation.omit);
    case "newArray":
      return newArray(cx, args, operation.spreads);
    case "newClosure":
      return newClosure(cx, operation.code, args);
    case "getCapture":
      return cx.getField(first, captureName(operation.index));
    case "newCell": {
      const { name } = operation;
      const cls = cx.siteClass("", (depth) => cx.bookkeeper.newClass({ kind: "cell", name, depth }));
      const cell = cx.allocate(cls, [CONTENT]);
      if (!isNever(first.type)) cx.setField(cell, CONTENT, first);
      return cell;
    }
    case "readCell": {
      const content = cx.getField(first, CONTENT);
      const fail = (): never =>
        throwError(cx, "ReferenceError", `Cannot access '${operation.name}' before initialization`);
      return cx.split(content, [[specialsIn(content.type, Special.hole), fail]], (value) => value);
    }
    case "writeCell":
      return cx.setField(first, CONTENT, second);
    case "iterate":
      return iterate(cx, first, operation.closes);
    case "unpack":
      return unpack(cx, first, operation.count, operation.isLazy);
    case "newFrame":
      return newFrame(cx, operation);
    case "save":
      return save(cx, operation, first, second);
    case "restore":
      return restore(cx, operation, first);
    case "suspend":
      throw new Error("a graph was not cut at its suspensions");
    case "byKey":
      return NOTHING;
    case "caught":
      return cx.getField(cx.constant(cx.annotator.thrown), CONTENT);
    case "stop":
      return stopHere(cx, operation.name);
    case "refuse":
      return cx.refuse(operation.code, operation.message, operation.hint);
  }
}

function unary(cx: Elaborator, operator: UnaryOperator, value: Typed): Typed {
  const byKind = (onBigInt: Handler, otherwise: Handler): Typed =>
    ifBigInt(cx, toPrimitive(cx, value, "toOperand"), onBigInt, otherwise);
  switch (operator) {
    case "-":
      return byKind(
        (bigint) => negateBigInt(cx, bigint),
        (other) => negate(cx, toNumber(cx, other)),
      );
    case "+":
      return toNumber(cx, value);
    case "numeric":
      return byKind(
        (bigint) => bigint,
        (other) => toNumber(cx, other, true),
      );
    case "~":
      return byKind(
        (bigint) => operate(cx, "-", cx.constant(-1n), bigint),
        (other) => bitwise(cx, "^", other, cx.constant(-1)),
      );
    case "!":
      return not(cx, truthiness(cx, value), value);
    case "toText":
      return toText(cx, value);
    case "toKey":
      return toPrimitive(cx, value, "toKey");
    case "isNullish":
      return cx.test(value, specialsIn(value.type, NULLISH));
    case "typeof":
      return cx.split(
        value,
        TYPEOF_RESULTS.map((result) => [withTypeof(value.type, result), () => cx.constant(result)]),
      );
  }
}

function binary(cx: Elaborator, operator: BinaryOperator, left: Typed, right: Typed): Typed {
  switch (operator) {
    case "+":
      return plus(cx, left, right);
    case "<":
    case "<=":
    case ">":
    case ">=":
      return order(cx, operator, left, right);
    case "===":
      return strictEquals(cx, left, right);
    case "==": {
      const isOnly = (kind: string): boolean =>
        [left, right].every(({ type }) => isNever(without(type, withTypeof(type, kind))));
      const areAlike = ["number", "string", "boolean", "bigint", "symbol", "object"].some(isOnly);
      return areAlike ? strictEquals(cx, left, right) : callSupport(cx, "looseEquals", left, right);
    }
    case "instanceof":
      return instanceOf(cx, left, right);
    case "in":
      return hasKey(cx, right, left, false);
    default:
      return numeric(cx, operator, left, right);
  }
}

function cast(cx: Elaborator, value: Typed, to: "number" | "string" | "boolean" | "class", target?: Typed): Typed {
  if (!cx.mayAssume) return value;
  const wanted = target ? instancesIn(cx, value.type, target) : withTypeof(value.type, to);
  const passes = union(wanted, specialsIn(value.type, NULLISH));
  cx.split(value, [[passes, () => NOTHING]], () => stopHere(cx, "stopOnFalseCast"));
  return cx.refine(value, passes);
}
