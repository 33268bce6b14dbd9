// The Math object. Its members convert their arguments and leave the work to the other files here.

import { abs, ceil, clz32, floor, fround, imul, isKnownInt, sqrt, trunc } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { toNumber } from "../conversions.ts";
import { acos, asin, atan, atan2 } from "./arcs.ts";
import { hasSign } from "./bits.ts";
import { exp, expm1 } from "./exponential.ts";
import { acosh, asinh, atanh, cosh, sinh, tanh } from "./hyperbolic.ts";
import { log, log10, log1p, log2 } from "./logarithm.ts";
import { power } from "./power.ts";
import { random } from "./random.ts";
import { cbrt, hypotOfMany, hypotOfTwo } from "./roots.ts";
import { cos, sin, tan } from "./trigonometry.ts";

// `perCall` lets the range of an integer result follow the arguments of each call.

const numeric = perCall((value: unknown): number => (typeof value === "number" ? value : toNumber(value)));

// Even a known integer may be the NaN of `charCodeAt`.

const smaller = perCall((a: number, b: number): number => {
  if (isKnownInt(a) && isKnownInt(b)) return a !== a ? a : b !== b ? b : a < b ? a : b;
  return a < b ? a : b < a ? b : a !== b ? NaN : hasSign(a) ? a : b;
});

const larger = perCall((a: number, b: number): number => {
  if (isKnownInt(a) && isKnownInt(b)) return a !== a ? a : b !== b ? b : a > b ? a : b;
  return a > b ? a : b > a ? b : a !== b ? NaN : hasSign(a) ? b : a;
});

function min(...values: unknown[]): number {
  let result = Infinity;
  for (const value of values) result = smaller(result, toNumber(value));
  return result;
}

function max(...values: unknown[]): number {
  let result = -Infinity;
  for (const value of values) result = larger(result, toNumber(value));
  return result;
}

const round = perCall((value: unknown): number => {
  const x = numeric(value);
  if (isKnownInt(x)) return x;
  // Unlike floor(x + 0.5), this keeps -0 and never rounds in the sum.
  const above = ceil(x);
  return above - +(above - 0.5 > x);
});

const sign = perCall((value: unknown): number => {
  const x = numeric(value);
  return x > 0 ? 1 : x < 0 ? -1 : x;
});

function hypot(...values: unknown[]): number {
  const numbers: number[] = [];
  for (const value of values) numbers.push(toNumber(value));
  return hypotOfMany(numbers);
}

export const jsMath = {
  E: Math.E,
  LN10: Math.LN10,
  LN2: Math.LN2,
  LOG10E: Math.LOG10E,
  LOG2E: Math.LOG2E,
  PI: Math.PI,
  SQRT1_2: Math.SQRT1_2,
  SQRT2: Math.SQRT2,

  abs: perCall((x: unknown): number => abs(numeric(x))),
  ceil: perCall((x: unknown): number => ceil(numeric(x))),
  floor: perCall((x: unknown): number => floor(numeric(x))),
  trunc: perCall((x: unknown): number => trunc(numeric(x))),
  round,
  sign,
  min,
  min$2: perCall((a: unknown, b: unknown): number => smaller(numeric(a), numeric(b))),
  min$3: perCall((a: unknown, b: unknown, c: unknown): number => smaller(smaller(numeric(a), numeric(b)), numeric(c))),
  max,
  max$2: perCall((a: unknown, b: unknown): number => larger(numeric(a), numeric(b))),
  max$3: perCall((a: unknown, b: unknown, c: unknown): number => larger(larger(numeric(a), numeric(b)), numeric(c))),

  clz32: (x: unknown): number => clz32((x as number) | 0),
  imul: (a: unknown, b: unknown): number => imul((a as number) | 0, (b as number) | 0),
  fround: (x: unknown): number => fround(toNumber(x)),
  random,

  pow: (base: unknown, exponent: unknown): number => power(toNumber(base), toNumber(exponent)),
  sqrt: (x: unknown): number => sqrt(toNumber(x)),
  cbrt: (x: unknown): number => cbrt(toNumber(x)),
  hypot,
  hypot$2: (x: unknown, y: unknown): number => hypotOfTwo(toNumber(x), toNumber(y)),
  exp: (x: unknown): number => exp(toNumber(x)),
  expm1: (x: unknown): number => expm1(toNumber(x)),
  log: (x: unknown): number => log(toNumber(x)),
  log1p: (x: unknown): number => log1p(toNumber(x)),
  log2: (x: unknown): number => log2(toNumber(x)),
  log10: (x: unknown): number => log10(toNumber(x)),
  sin: (x: unknown): number => sin(toNumber(x)),
  cos: (x: unknown): number => cos(toNumber(x)),
  tan: (x: unknown): number => tan(toNumber(x)),
  asin: (x: unknown): number => asin(toNumber(x)),
  acos: (x: unknown): number => acos(toNumber(x)),
  atan: (x: unknown): number => atan(toNumber(x)),
  atan2: (y: unknown, x: unknown): number => atan2(toNumber(y), toNumber(x)),
  sinh: (x: unknown): number => sinh(toNumber(x)),
  cosh: (x: unknown): number => cosh(toNumber(x)),
  tanh: (x: unknown): number => tanh(toNumber(x)),
  asinh: (x: unknown): number => asinh(toNumber(x)),
  acosh: (x: unknown): number => acosh(toNumber(x)),
  atanh: (x: unknown): number => atanh(toNumber(x)),
};

Object.defineProperty(jsMath, Symbol.toStringTag, { value: "Math" });

export const replacements: [object, object][] = [[Math, jsMath]];
