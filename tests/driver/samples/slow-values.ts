// One function for each way in which a value becomes a float or a mixed union.

function division(n: number) {
  const half = n / 2;
  return half;
}

function flooredDivision(n: number) {
  const middle = Math.floor((n - 1) / n);
  return middle;
}

function product(n: number) {
  let hash = 7;
  for (let i = 0; i < n; i++) hash = hash * 31 + i;
  return hash;
}

function productBesideMissing(text: string) {
  let hash = 7;
  for (let i = 0; i < 9; i++) hash = hash * 33 + text.charCodeAt(i);
  return hash;
}

function undefinedOperand(n: number, step?: number) {
  const next = n + step!;
  return next;
}

function sum(n: number) {
  let a = 0;
  let b = 1;
  for (let i = 0; i < n; i++) {
    const before = b;
    b = a + b;
    a = before;
  }
  return b * 2;
}

function sumThroughItems(n: number) {
  const table = [0, 1];
  for (let i = 2; i < n; i++) table.push(table[i - 1] + table[i - 2]);
  const last = table[n];
  return last;
}

function recursiveSum(n: number): number {
  if (n <= 0) return 0;
  const left = recursiveSum(n - 1);
  const right = recursiveSum(n - 2);
  const total = 1 + left + right;
  return total;
}

function remainder(n: number) {
  const rest = (n - 5) % 3;
  return rest;
}

function negation(n: number) {
  const minus = -n;
  return minus;
}

function infinity(n: number) {
  let best = Infinity;
  for (let i = 0; i < n; i++) if (i < best) best = i;
  return best;
}

function literal(n: number) {
  let level = n;
  if (n > 3) level = 0.5;
  return level + 1;
}

function builtIn(n: number) {
  const root = Math.sqrt(n);
  return root;
}

function storedByBuiltIn(text: string) {
  const numbers = text.split(",").map(Number);
  const first = numbers[0];
  return first;
}

const RATES = [1, 2.5, 3];

function frozen(n: number) {
  const rate = RATES[n];
  return rate;
}

const third = (n: number) => n / 3;

class Meter {
  value = 0;
  set(value: number) {
    this.value = value;
  }
  read() {
    const reading = this.value;
    return reading;
  }
}

function stringBesideNumbers(n: number) {
  const items: (number | string)[] = [];
  items.push(n);
  items.push("end");
  const item = items[n];
  return item;
}

function arrayWithHoles(n: number) {
  const items = new Array<number | boolean>(n + 3);
  items[1] = n;
  items[2] = true;
  const item = items[n];
  return item;
}

function unassigned(n: number) {
  let found: number | undefined;
  if (n > 3) found = n / 7;
  return found === undefined;
}

class Box {
  declare weight?: number;
}

function unsetField(n: number) {
  const box = new Box();
  if (n > 3) box.weight = n / 9;
  const weight = box.weight;
  return weight;
}

function repaired(n: number) {
  const half = (n / 2) | 0;
  const rest = ((n - 5) % 3) | 0;
  const minus = 0 - n;
  let hash = 7;
  let best = 2 ** 31 - 1;
  let total = 1;
  for (let i = 0; i < n; i++) {
    hash = Math.imul(hash, 31) + i;
    total += total | 0;
    if (i < best) best = i;
  }
  return half + rest + minus + hash + best + (total | 0);
}

function nested(text: string) {
  let length = 0;
  for (let i = 0; i < text.length; i++) for (let j = 0; j < i; j++) if (text[j / 4]) length++;
  return length;
}

const calledInLoop = (n: number) => n / 5;
const identity = <T>(value: T) => value;

export function main(args: string[]) {
  const n = args.length;
  division(n);
  flooredDivision(n);
  product(n);
  productBesideMissing(args.join());
  undefinedOperand(n, n > 1 ? n : undefined);
  sum(n);
  sumThroughItems(n);
  recursiveSum(n);
  remainder(n);
  negation(n);
  infinity(n);
  literal(n);
  builtIn(n);
  storedByBuiltIn(args.join());
  frozen(n);
  const meter = new Meter();
  meter.set(third(n));
  meter.read();
  stringBesideNumbers(n);
  arrayWithHoles(n);
  unassigned(n);
  unsetField(n);
  repaired(n);
  nested(args.join());
  args.forEach((arg) => calledInLoop(arg.length));
  identity("a");
  identity(true);
}
