import type { Operator, Reference, Value } from "../values.ts";
import { StandardSpace } from "./standard.ts";

/** Prints each operation. */
export class TracingSpace extends StandardSpace {
  override operate(operator: Operator, left: Reference, right: Reference): Value {
    const result = super.operate(operator, left, right);
    console.log(`trace: ${this.force(left).show()} ${operator.symbol} ${this.force(right).show()} -> ${result.show()}`);
    return result;
  }
}
