// How a value of the wrong type is reported.

const LONGEST_QUOTE = 40;

export class Mismatch {
  /** From the parameter down to the value, as in `points[2].x`. */
  path = "";

  constructor(readonly problem: string) {}

  /** `step` leads to where the path has started so far. */
  within(step: string): this {
    this.path = step + this.path;
    return this;
  }

  toError(functionName: string): TypeError {
    return new TypeError(`${functionName}: ${this.path} ${this.problem}`);
  }
}

export const wrongType = (expected: string, value: unknown): Mismatch =>
  new Mismatch(`must be of type ${expected}, but is ${describeValue(value)}`);

export const stepToKey = (key: string): string => (/^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${quote(key)}]`);

const quote = (text: string): string =>
  JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text);

function describeValue(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name === "string" && name !== "" && name !== "Object" ? `an instance of ${name}` : "an object";
}
