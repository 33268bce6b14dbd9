// What `atob`, `btoa` and `structuredClone` throw.

import { unsupported } from "../intrinsics/index.ts";
import { toText } from "./conversions.ts";
import { JsError } from "./errors.ts";

/** The names that have a `code`, from 1 on. */
const CODED_NAMES = `IndexSize DOMStringSize HierarchyRequest WrongDocument InvalidCharacter NoDataAllowed
NoModificationAllowed NotFound NotSupported InUseAttribute InvalidState Syntax InvalidModification Namespace InvalidAccess
Validation TypeMismatch Security Network Abort URLMismatch QuotaExceeded Timeout InvalidNodeType DataClone`
  .split(/\s/)
  .map((name) => name + "Error");

export class JsDOMException extends JsError {
  static override $unlisted = [...JsError.$unlisted, "name"];

  constructor(message?: unknown, name?: unknown) {
    super(message);
    if (typeof name === "object") unsupported("a DOMException with options");
    this.name = name === undefined ? "Error" : toText(name);
  }

  get [Symbol.toStringTag](): string {
    return "DOMException";
  }

  get code(): number {
    return CODED_NAMES.indexOf(this.name as string) + 1;
  }
}

export const replacements: [object, object][] = [[DOMException, JsDOMException]];
