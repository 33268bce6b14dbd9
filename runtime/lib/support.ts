// What compiled code calls by name.

export { finishItems, firstItems, itemsFrom, JsArray, protocolCursor } from "./array/index.ts";
export {
  roundWide,
  stopOnBuiltInMember,
  stopOnFalseCast,
  stopOnHiddenMethod,
  stopOnMissing,
  stopOnRefusal,
  stopOnReplacedThis,
  stopOnSecondClass,
} from "./assumptions.ts";
export { argumentsObject, replaceArgument } from "./array/arguments.ts";
export { isItemKey } from "./array/length.ts";
export { looseEquals, relativeIndex, toInteger, toNumber, toText } from "./conversions.ts";
export { toKey, toNumberHinted, toOperand, toPrimitive } from "./conversions.ts";
export { callRoot, runEmbedded } from "./embedded.ts";
export { throwRangeError, throwReferenceError, throwStackOverflow, throwTypeError } from "./errors.ts";
export { throwCannotRead, throwCannotSet } from "./errors.ts";
export { checkNotInherited, checkNotProto, isInheritedName } from "./inherited.ts";
export { fatal } from "./io/fatal.ts";
export { appendValue, formatValue, formatValues, hasSpecifiers } from "./io/format.ts";
export { JsNumber, numberToText, power, remainder, textToNumber, toInt32 } from "./number/index.ts";
export { copyProperties, Dictionary, forInKeys, stillHasKey } from "./object/index.ts";
export { hasAncestor, inheritedClassName, inheritedValue, inheritsKey } from "./object/prototypes.ts";
export { forEachPair } from "./symbol/entries.ts";
export { runCallbacks, safePoint } from "./weak/safe-point.ts";
export { WeakCell } from "./weak/cell.ts";
export { runMain, runScript } from "./start.ts";
export { concat, stringCompare, stringEquals, stringHash } from "./string/core.ts";
export { JsBoolean, JsString } from "./string/index.ts";
export { lastThrow, noteThrowPlace, restoreThrowPlace, throwFrom, throwPlace } from "./throw-place.ts";
