const attempt = (run: () => unknown): unknown => {
  try {
    return run();
  } catch (error) {
    return (error as Error).name;
  }
};

const MASK = (1n << 64n) - 1n;
let state = 0x1234_5678_9abc_def0n;
for (let i = 0n; i < 5; i++) state = (state * 6364136223846793005n + i) & MASK;
console.log(state, state.toString(2).length, -state >> 7n, ~state, state ** 3n % 1000003n, Number(state));
console.log(BigInt.asIntN(64, state << 1n), BigInt("0b101") | BigInt(2 ** 70), BigInt(true), `${state / -7n}`);

const wrapped = { valueOf: () => 7n };
const values: any[] = [0n, -3n, 2n ** 64n, 2, "2", "x", null, undefined, true, wrapped];
for (const a of values) {
  let counter = a;
  counter++;
  console.log(typeof a, !a, -a, ~a, counter, attempt(() => +a), Number(a), attempt(() => BigInt(a)), a instanceof Object);
  console.log(values.map((b) => `${attempt(() => a + b)} ${attempt(() => a & b)} ${attempt(() => a >>> b)}`).join());
  console.log(values.map((b) => `${+(a < b)}${+(a >= b)}${+(a == b)}${+(a === b)}`).join());
}

const large = 2n ** 32n * BigInt(values.length - 6) ** 16n;
const names = new Map<unknown, string>([[2n ** 64n, "large"], [2n, "small"], [2, "number"]]);
console.log(names.get(large), names.get(large >> 63n), values.indexOf(large), Object.is(large, values[2]));
for (const value of [large, large - large, 1n]) {
  switch (value) {
    case 0n:
      console.log("zero", value || "falsy");
      break;
    case 18446744073709551616n:
      console.log("large", value && "truthy");
      break;
    default:
      console.log("%d %s", value, value, { value }, Object.keys(value), Object.prototype.toString.call(value));
  }
}
console.log([10n, 9n, -1n, 100n].sort(), [10n, 9n, large].sort((a, b) => (a < b ? -1 : 1)), names);
console.log(attempt(() => Math.abs(values[1])), attempt(() => new (BigInt as any)(1)), attempt(() => (values[1].x = 1)));
