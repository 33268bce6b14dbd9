import { mayHaveMember } from "../../intrinsics/index.ts";
import type { JsDate } from "./index.ts";

/** Unlike `instanceof Date` alone, it does not make the compiler load that class. */
export const isDate = (value: unknown): value is JsDate => mayHaveMember(value, "$inspect") && value instanceof Date;
