// Names that nothing declares, and that were not globals at build time. A program may make them so.

import { specialize } from "../../rlib.ts";
import { throwReferenceError } from "../errors.ts";

export const requireGlobal = specialize.arg(0)((name: string, message: string): void => {
  if (!(name in globalThis)) throwReferenceError(message);
});
