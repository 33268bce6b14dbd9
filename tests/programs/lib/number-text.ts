// Numbers to text and back. Inputs come out of arrays and loops, so that nothing folds.

const floats = [0, -0, 0.1 + 0.2, 1 / 3, -1.5, 100, 123456.789, 1e-6, 1e-7, 1e21, 1e23, 123456789012345680000, 2 ** 53, 2 ** -44, 5e-324, 2.2250738585072014e-308, 1.7976931348623157e308, 1.005, 2.5, 9.995, NaN, Infinity, -Infinity];
for (const x of floats) {
  console.log(`${x}`, x.toFixed(), x.toFixed(2), x.toFixed(30), x.toPrecision(1), x.toPrecision(21));
  console.log(x.toExponential(), x.toExponential(3), x.toString(2), x.toString(7), x.toString(36), x.valueOf());
  console.log(Number.isInteger(x), Number.isSafeInteger(x), Number.isFinite(x), Number.isNaN(x));
  console.log(x | 0, x >>> 0, x % 7, x % -0.3, 7 % x, Number(String(x)) === x);
}

for (const n of [0, 7, -7, 10, 255, 2147483647, -2147483648]) {
  console.log(`${n}`, n.toString(16), n.toString(2), n.toString(10), n.toFixed(1), n.toPrecision(2), String(n) === "7");
}

// Sums of small steps are kept as wide integers, also beyond 2^53.
let wide = 9007199254000000;
let negative = -4000000000;
for (let i = 0; i < 12; i++) {
  wide += 123456789;
  negative -= 999999999;
  console.log(wide, negative, wide.toString(16), wide.toString(3));
}

let seed = 1;
let roundTrips = 0;
for (let i = 0; i < 600; i++) {
  seed = (seed * 1103515245 + 12345) % 2147483648;
  const x = (seed / 2147483648) * 10 ** (i - 300);
  if (parseFloat(`${x}`) === x) roundTrips++;
  if (i % 25 === 0 || (i > 290 && i < 325)) console.log(x, (seed * 8589934593) | 0, (seed * 2 ** 40) | 0);
}
console.log(roundTrips);

const texts = ["", " \n", "12", " -12.5e1 ", "+.5", "5.", ".", "-0", "1e", "1e+", "12px", "0x1F", "-0x1F", "0o17", "0b101", "0x", "1_000", "Infinity", "-Infinityx", "infinity", "1e400", "1e-400", "9007199254740993", "2.4703282292062328e-324", "0.1000000000000000055511151231257827", "zz", "\u00a07\u2028", "\u0661"];
for (const text of texts) {
  console.log(Number(text), +text, parseFloat(text), parseInt(text), parseInt(text, 16), Number.parseInt(text, 36));
  console.log(isNaN(Number(text)), isFinite(Number(text)));
}
console.log(["10", "10", "10"].map(parseInt).join(), ["1", "2.5"].map(Number).join(), Number());
for (const value of [undefined, null, true, "3", 4]) console.log(Number(value), Number.isInteger(value));

for (const word of ["", "a"]) {
  const code = word.charCodeAt(0);
  console.log(`${code}`, code.toString(16), code.toFixed(1), Number.isInteger(code), Number.isFinite(code), isNaN(code));
}

function attempt(action: () => string): void {
  try {
    console.log(action());
  } catch (error) {
    console.log(error instanceof RangeError);
  }
}

for (const count of [-1, 0, 1, 37, 100, 101]) {
  attempt(() => floats[3].toFixed(count));
  attempt(() => floats[3].toPrecision(count));
  attempt(() => floats[3].toExponential(count));
  attempt(() => floats[3].toString(count));
}

console.log(Number.EPSILON, Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER, Number.MAX_VALUE, Number.MIN_VALUE);
