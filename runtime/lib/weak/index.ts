import { gc } from "../../gc-api.ts";
import { JsWeakMap, JsWeakSet } from "./collections.ts";
import { collect, collectStep, stats } from "./collector.ts";
import { JsFinalizationRegistry } from "./finalization.ts";
import { JsWeakRef } from "./ref.ts";

export const replacements: [object, object][] = [
  [WeakRef, JsWeakRef],
  [WeakMap, JsWeakMap],
  [WeakSet, JsWeakSet],
  [FinalizationRegistry, JsFinalizationRegistry],
  [gc.collect, collect],
  [gc.collectStep, collectStep],
  [gc.stats, stats],
];
