// The intrinsic that calls an imported function.

import type { ImportedFunction } from "../../runtime/intrinsics/imports.ts";
import type { Typed } from "../steps.ts";
import { numbersIn } from "../types/parts.ts";
import { constantOf, FLOAT, INT32, Special, UNDEFINED } from "../types/type.ts";
import { toNumber } from "./arithmetic.ts";
import type { Elaborator } from "./elaborator.ts";

const RESULT_TYPES = { i32: INT32, f64: FLOAT };

export function callImport(cx: Elaborator, [description, ...given]: Typed[]): Typed {
  const imported = constantOf(description.type)?.value as ImportedFunction | undefined;
  if (!imported) return cx.notYet("a call to an import that is not a constant");
  const operands = given.map((value) =>
    toNumber(cx, cx.refine(value, { ...numbersIn(value.type), specials: value.type.specials & Special.missingNaN })),
  );
  const result = imported.result ? RESULT_TYPES[imported.result] : UNDEFINED;
  return cx.emit({ kind: "primitive", name: "callImport", args: [description, ...operands] }, result);
}
