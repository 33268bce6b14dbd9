// Math on floats, integers and other values. Inputs come out of arrays and loops, so that nothing folds.

/** The last bit of a transcendental function depends on the machine that Node runs on. */
const near = (x: number): string => (x === 0 ? `${1 / x}` : x.toPrecision(12));

const floats = [0, -0, 0.2, -0.5, 0.49999999999999994, 0.75, 1, -1, 1.5, -2.5, 27, 710, -745, 1e-10, 1e22, 1e300, 5e-324, 4503599627370497, NaN, Infinity, -Infinity];
for (const x of floats) {
  console.log(Math.floor(x), Math.ceil(x), Math.trunc(x), Math.round(x), Math.abs(x), Math.sign(x));
  console.log(Math.sqrt(x), Math.fround(x), Math.clz32(x), Math.imul(x, 3), Math.min(x, 0), Math.max(x, -0));
  console.log(near(Math.exp(x)), near(Math.expm1(x)), near(Math.cbrt(x)), near(Math.hypot(x, 2)));
  console.log(near(Math.log(x)), near(Math.log1p(x)), near(Math.log2(x)), near(Math.log10(x)));
  console.log(near(Math.sin(x)), near(Math.cos(x)), near(Math.tan(x)));
  console.log(near(Math.asin(x)), near(Math.acos(x)), near(Math.atan(x)), near(Math.atan2(x, -1)), near(Math.atan2(-0, x)));
  console.log(near(Math.sinh(x)), near(Math.cosh(x)), near(Math.tanh(x)));
  console.log(near(Math.asinh(x)), near(Math.acosh(x)), near(Math.atanh(x)));
  console.log(near(x ** 2), near(x ** 0.5), near(x ** -3), near(Math.pow(2, x)), near((-1) ** x), near(0 ** x));
}

const letters = "abcdefg";
for (let n = -3; n <= 3; n++) {
  console.log(Math.floor(n), Math.ceil(n), Math.trunc(n), Math.round(n), Math.abs(n), Math.sign(n), Math.ceil(n / 4));
  console.log(letters[Math.min(Math.max(n, 0), 2)], Math.min(n, 1, 0 - n), Math.max(n, -1, 0 - n), Math.max(n, 1, 2, n * n));
  console.log(2 ** n, n ** 2, n ** 3, Math.cbrt(n * n * n), Math.log2(2 ** n), Math.log10(10 ** (n + 3)), Math.hypot(3 * n, 4 * n));
  console.log(near(Math.sin(n)), near(Math.exp(n)), near(Math.atan2(n, n)), Math.hypot(n, 2 * n, 2 * n));
}

// What is missing counts as NaN.
const integers = [4, -2147483648, 9];
for (let i = 0; i <= integers.length; i++) {
  const item = integers[i];
  const code = "abc".charCodeAt(i);
  console.log(Math.abs(item), Math.floor(item), Math.min(item, 5), Math.max(5, item), Math.sign(item), Math.imul(item, 2));
  console.log(Math.abs(code), Math.floor(code), Math.min(code, 98), Math.max(98, code), Math.sign(code), Math.sqrt(code));
}

for (const value of [undefined, null, true, " 2.5 ", "x"]) {
  // @ts-expect-error Math converts whatever it is given.
  console.log(Math.round(value), Math.max(value, 1), Math.sqrt(value), Math.clz32(value));
}
console.log(Math.min(), Math.max(), Math.hypot(), Math.min(...integers), Math.max(...floats), floats.map(Math.round).join());
console.log(Math.PI, Math.E, Math.LN2, Math.LN10, Math.LOG2E, Math.LOG10E, Math.SQRT2, Math.SQRT1_2);

const tenths = new Int32Array(10);
for (let i = 0; i < 20000; i++) tenths[Math.floor(Math.random() * 10)]++;
console.log(tenths.reduce((sum, count) => sum + count, 0), tenths.every((count) => count > 1500 && count < 2500));
