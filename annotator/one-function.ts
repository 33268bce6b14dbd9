// Annotates one function rather than a program. A function of the library calls it, so that marks, rest parameters
// and constructors work as at any other call.

import ts from "../flow/typescript.cjs";
import { Cell, type Image } from "../flow/image.ts";
import type { Annotator } from "./annotator.ts";
import { type ClassDef, CONTENT, ENTRIES, type Field, ITEM } from "./classes.ts";
import { callValue } from "./elaborate/calls.ts";
import { compilerFunction, type Elaboration } from "./elaborate/compiler-function.ts";
import { instantiate } from "./elaborate/construction.ts";
import { type Elaborator, NOTHING } from "./elaborate/elaborator.ts";
import { anyValueOf } from "./elaborate/values-of-type.ts";
import { addRoot, type AnnotateOptions, annotateFrom, type Annotation } from "./index.ts";
import type { Typed } from "./steps.ts";
import { fitsInt32 } from "./types/intervals.ts";
import { bigintsIn } from "./types/parts.ts";
import {
  ANY_BOOLEAN,
  BOOLEAN,
  classesOf,
  classType,
  FLOAT,
  INT32,
  NEVER,
  STRING,
  type Type,
  unionOf,
} from "./types/type.ts";
import type { Version } from "./versions.ts";
import { propertyNames } from "./view/inferred.ts";
import type { Type as PublicType } from "./view/type.ts";

function enterThrough(annotator: Annotator, support: string, ...steps: Elaboration[]): Version {
  const args = steps.map((step) => annotator.bookkeeper.typeOf(compilerFunction(step)));
  return addRoot(annotator, annotator.library.support(support), args);
}

/** Problems with the call itself are reported at the function. */
function callFrom(cx: Elaborator, fn: object, makeArguments: () => Typed[]): Typed {
  const node = cx.annotator.graphs.codeOf(fn)?.node;
  cx.node = node ?? cx.node;
  const args = makeArguments();
  return node && ts.isClassLike(node)
    ? instantiate(cx, cx.constant(fn), args)
    : callValue(cx, cx.constant(fn), NOTHING, args);
}

/** The entry returns what the function returns. */
export function annotateFunction(
  image: Image,
  fn: object,
  argTypes: readonly PublicType[],
  options: AnnotateOptions,
): Annotation {
  const call = (cx: Elaborator): Typed =>
    callFrom(cx, fn, () => argTypes.map((type, index) => anyValueOf(cx, type, `${index}.`)));
  return annotateFrom(image, options, "types", (annotator) => enterThrough(annotator, "callRoot", call));
}

/** The entry takes no arguments, and gives `{ returned }` or `{ thrown }` with all their fields kept in the heap. */
export function annotateCall(image: Image, fn: object, args: readonly unknown[], options: AnnotateOptions): Annotation {
  const holders = args.map((value, index) => new Cell(`argument ${index}`, value));
  const call = (cx: Elaborator): Typed =>
    callFrom(cx, fn, () =>
      holders.map((holder) => {
        const cell = cx.constant(holder);
        obscure(cx, cell.type);
        return cx.getField(cell, CONTENT);
      }),
    );
  // The latest analysis is the one that holds.
  let observed: Field[] = [];
  const observe = (cx: Elaborator, outcome: Typed): Typed => {
    observed = [...fieldsBelow(cx, outcome.type, () => true)].filter((field) => field.name !== ITEM);
    return NOTHING;
  };
  const annotation = annotateFrom(image, options, "function", (annotator) => {
    observed = [];
    return enterThrough(annotator, "runEmbedded", call, observe);
  });
  return { ...annotation, observed };
}

/** The fields in which the library keeps the contents of arrays, maps, sets and typed arrays. */
const CONTENT_FIELDS = ["$items", "$start", "$length", "$keys", "$values", "$used", "$bytes"];

const PRIMITIVE_FIELDS = { bigint: ["$head", "$limbs"], symbol: ["$description", "$isRegistered"] };

/** The fields that make up the value of an object of this class. */
function valueFieldNames(cls: ClassDef, isContainer: boolean): string[] {
  if (cls.kind === "function" || cls.kind === "bytes") return [];
  if (cls.primitive) return PRIMITIVE_FIELDS[cls.primitive];
  if (cls.kind === "tuple") return [...cls.keys];
  const only = { cell: CONTENT, vector: ITEM, dictionary: ENTRIES }[cls.kind as string];
  if (only) return [only];
  const own = propertyNames(cls).filter((name) => !isContainer || !name.startsWith("$"));
  return isContainer ? [...own, ...CONTENT_FIELDS, "message", "cause"] : own;
}

function* fieldsBelow(cx: Elaborator, type: Type, enters: (cls: ClassDef) => boolean): Generator<Field> {
  const classes = new Set(classesOf(type));
  for (const cls of classes) {
    cls.watch(cx.state);
    if (!enters(cls)) continue;
    const isBuiltIn = cx.library.convention(cls.prototype, "$freeze") !== undefined;
    for (const name of new Set(valueFieldNames(cls, isBuiltIn))) {
      const field = cx.bookkeeper.field(cls, name);
      for (const inner of classesOf(cx.typeOfField(field))) classes.add(inner);
      yield field;
    }
  }
}

/** Widens the numbers, BigInts, strings and booleans in the arguments, so that the code that runs is not folded away. */
function obscure(cx: Elaborator, holder: Type): void {
  for (const field of fieldsBelow(cx, holder, (cls) => !cls.frozen.some(Object.isFrozen))) {
    const { number, strings, specials } = field.type;
    const wider = unionOf([
      !number ? NEVER : number.kind === "int" && fitsInt32(number) ? INT32 : FLOAT,
      strings ? STRING : NEVER,
      specials & ANY_BOOLEAN ? BOOLEAN : NEVER,
      classType(...bigintsIn(field.type).classes),
    ]);
    if (wider === NEVER || field.name.startsWith("$") || isWrittenByProgram(field)) continue;
    cx.bookkeeper.markWritten(field);
    field.store(wider, undefined, false);
  }
}

const isWrittenByProgram = (field: Field): boolean => field.causes.some((cause) => cause.node !== undefined);
