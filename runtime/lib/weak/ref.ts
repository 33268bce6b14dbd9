import { specialize } from "../../rlib.ts";
import { throwTypeError } from "../errors.ts";
import { canBeHeldWeakly, WeakCell } from "./cell.ts";

export class JsWeakRef<T> {
  /** Null if the target died at build time. */
  declare $cell: WeakCell<T, undefined> | null;

  constructor(target: T) {
    if (!canBeHeldWeakly(target)) throwTypeError("WeakRef: invalid target");
    this.$cell = new WeakCell(target, undefined, null);
  }

  static $freeze(host: WeakRef<object>): Partial<JsWeakRef<object>> {
    const target = WeakRef.prototype.deref.call(host);
    return { $cell: target ? new WeakCell(target, undefined, null) : null };
  }

  get [Symbol.toStringTag](): string {
    return "WeakRef";
  }

  deref(): T | undefined {
    return this.$cell?.$key() ?? undefined;
  }
}

specialize.ctrLocation()(JsWeakRef);
