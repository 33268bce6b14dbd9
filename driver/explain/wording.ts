// What `rts explain` says about each way in which a value becomes a float or a mixed union.

interface Wording {
  says(detail: string | undefined): string;
  readonly hint?: string;
  /** The program means to have fractions here, so there is nothing to fix. */
  readonly isFraction?: true;
}

const of = (operands: string | undefined): string => (operands ? ` of ${operands}` : "");
const growing = (operands: string | undefined): string => (operands ? ` of ${operands}` : " feeds itself, and so");

const unbounded = (noun: string): Wording => ({
  says: (operands) => `this ${noun}${growing(operands)} may pass 2^53`,
  hint: `Unless the build is exact, a ${noun} stays an integer if one side is within 32 bits, which \`x | 0\` ensures.`,
});

const KEEP_APART =
  "Keep numbers apart from other values, or use a number such as -1 for 'none'. If the mix is needed, test `typeof` once and go on with the number.";

const WORDING = {
  division: {
    says: (operands) => `this division${of(operands)} may give a fraction`,
    hint: "For a whole quotient within 32 bits, write `(a / b) | 0`, or `a >> 1` to halve.",
  },
  product: {
    says: (operands) => `this product${growing(operands)} may pass 2^53, or be -0`,
    hint: "If 32 bits are enough, write `Math.imul(a, b)`. Otherwise bound the operands, as with `x & 0xffff`.",
  },
  sum: unbounded("sum"),
  difference: unbounded("difference"),
  remainder: {
    says: (operands) => `this remainder${of(operands)} may be -0 or NaN: the left side may be negative, or the right 0`,
    hint: "If the result fits in 32 bits, write `(a % b) | 0`. For a power of two, use a mask.",
  },
  negation: {
    says: (operands) => `this negation${of(operands)} may give -0`,
    hint: "Write `0 - x`, which never does.",
  },
  power: {
    says: (operands) => `this power${of(operands)} may be a fraction, or pass 2^53`,
    hint: "For small powers of two, write `1 << n`. For a square, multiply.",
  },
  unusualConstant: {
    says: (value) => `${value} can only be held in a float`,
    hint: "If it stands for 'none' or 'no limit', use an integer such as -1 or `2 ** 31 - 1`.",
  },
  undefinedOperand: {
    says: () => "an operand here may be `undefined` or missing, which gives NaN",
    hint: "Test for that first, or give a default with `?? 0`.",
  },
  fraction: { says: (value) => `${value} is a fraction`, isFraction: true },
  builtIn: {
    says: () => "this built-in operation gives a float",
    hint: "If it is always a whole number within 32 bits, add `| 0`.",
    isFraction: true,
  },
  frozenFloat: { says: (place) => `build-time code left a float in ${place ?? "a table"}`, isFraction: true },

  joins: { says: (kind) => `${kind} comes in here`, hint: KEEP_APART },
  builtInMixture: { says: (kind) => `this built-in operation may give ${kind}`, hint: KEEP_APART },
  frozenMixture: { says: (what) => `build-time code left ${what}`, hint: KEEP_APART },
  unsetField: {
    says: () => "this property may not have been set, which gives `undefined`",
    hint: "Give the property a number in its declaration, at the start of the constructor, or in every literal.",
  },
} as const satisfies Record<string, Wording>;

export type Reason = keyof typeof WORDING;

export const wordingOf = (reason: Reason): Wording => WORDING[reason];
export const isFraction = (reason: Reason): boolean => wordingOf(reason).isFraction === true;
