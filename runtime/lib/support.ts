// What compiled code calls by name.

export { firstItems, JsArray, protocolCursor } from "./array/index.ts";
export { looseEquals, relativeIndex, toInteger, toNumber, toPrimitive, toText } from "./conversions.ts";
export { throwRangeError, throwReferenceError, throwStackOverflow, throwTypeError } from "./errors.ts";
export { fatal } from "./io/fatal.ts";
export { JsNumber, numberToText, power, remainder, textToNumber, toInt32 } from "./number/index.ts";
export { copyProperties, Dictionary, forInKeys } from "./object/index.ts";
export { runMain, runScript } from "./start.ts";
export { concat, stringCompare, stringEquals, stringHash } from "./string/core.ts";
export { JsBoolean, JsString } from "./string/index.ts";
