// The polynomials that several functions share.
//
// All the transcendental functions in this folder use the argument reductions and minimax coefficients that
// were published with Sun's fdlibm, as V8 does. The order of the floating-point operations decides the last
// bit, so an expression that looks as if it could be simpler usually cannot.

/** ln 2, and the same in two parts. The product of the head and any exponent is exact. */
export const LN2 = 0.6931471805599453;
export const LN2_HEAD = 0.6931471803691238;
export const LN2_TAIL = 1.9082149292705877e-10;
export const LOG2_E = 1.4426950408889634;

/** The `c` for which exp(r) = 1 + r + r * c / (2 - c), where |r| is at most ln(2) / 2. */
export function expCorrection(r: number): number {
  const z = r * r;
  const rest = 6.613756321437934e-5 + z * (-1.6533902205465252e-6 + z * 4.1381367970572385e-8);
  return r - z * (0.16666666666666602 + z * (-0.0027777777777015593 + z * rest));
}

export const PI = Math.PI;
export const HALF_PI = PI / 2;
export const QUARTER_PI = PI / 4;
/** What HALF_PI lacks of the true value. */
export const HALF_PI_TAIL = 6.123233995736766e-17;
