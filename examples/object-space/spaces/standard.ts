import { implementationOf, type Operator, ProgramError, type Reference, type Value } from "../values.ts";

/** Does all that the interpreter wants done to values. The other spaces change one thing each. */
export class StandardSpace {
  /** The value of an argument or a definition. */
  bind(compute: () => Reference): Reference {
    return compute();
  }

  /** Called when a value has to be looked at. */
  force(reference: Reference): Value {
    return reference as Value;
  }

  operate(operator: Operator, leftOperand: Reference, rightOperand: Reference): Value {
    const left = this.force(leftOperand);
    const right = this.force(rightOperand);
    const implementation = implementationOf(operator, left.type, right.type);
    if (!implementation)
      throw new ProgramError(`cannot compute ${left.type.name} ${operator.symbol} ${right.type.name}`);
    return implementation(left, right);
  }
}
