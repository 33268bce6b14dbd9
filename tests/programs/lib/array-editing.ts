// Array construction, indexing, holes and the methods that edit in place.

function show<T>(items: T[]): string {
  let text = "";
  for (let i = 0; i < items.length; i++) text += i in items ? `${items[i]} ` : "_ ";
  return `[${text}]`;
}

function errorOf(action: () => unknown): string {
  try {
    action();
    return "none";
  } catch (error) {
    return (error as Error).name;
  }
}

const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

function gappy(): number[] {
  const items = range(5);
  delete items[1];
  items[6] = 6;
  return items;
}

// eslint-disable-next-line @typescript-eslint/no-array-constructor
console.log(show(new Array<string>(2)), show(new Array("2")), show(new Array(2, 3)), show(Array(3)), show(Array.of(3)));
for (const length of [0, -0, -1, 1.5, NaN, 2 ** 32]) {
  const made = errorOf(() => new Array(length));
  const resized = errorOf(() => (range(2).length = length));
  console.log(made, resized);
}
console.log(show([1, , 3, ,]), show([0, ...gappy(), ...range(2)]), show([..."a😀b"]));
console.log(show(Array.from({ length: 2 })), show(Array.from({ length: 3, 1: "b" })), show(Array.from(gappy())));

const indexed = range(3);
for (const key of [-1, -0, 0.5, 2, 3, NaN, Infinity]) console.log(indexed[key], key in indexed, indexed.at(key));
const named = indexed as unknown as Record<string, number>;
for (const key of ["0", "2", "7", "length"]) console.log(named[key], key in named);
for (const key of ["1", "5"]) named[key] = 9;
console.log(show(indexed));
indexed.length = 1;
indexed.length = 3;
console.log(show(indexed), indexed.pop(), indexed.shift(), indexed.shift(), indexed.shift(), indexed.pop());
console.log(indexed.push(), indexed.push(1), indexed.push(2, 3), indexed.push(...indexed), indexed.unshift(-2, -1));
console.log(show(indexed));

for (const start of [-99, -2, 0, 1.9, 7, 99, NaN]) {
  for (const count of [-1, 0, 2, Infinity]) {
    const items = gappy();
    console.log(show(items.toSpliced(start, count, 8)), show(items.splice(start, count, 8, 9)), show(items));
    console.log(show(gappy().slice(start, count)), show(gappy().fill(7, start, count)));
    console.log(show(gappy().copyWithin(start, count)), show(gappy().copyWithin(count, 0, start)));
  }
  const replaced = errorOf(() => gappy().with(start, 0));
  console.log(show(gappy().splice(start)), show(gappy().splice(start, undefined)), replaced);
}
console.log(show(gappy().reverse()), show(gappy().toReversed()), show(gappy().with(-1, 0)));
console.log(show(gappy().concat(gappy())), show(gappy().concat(1, [], [2, 3])), show(gappy().concat()));

// Every method must also work once shift has moved the start.
const queue = range(40);
for (let i = 0; i < 35; i++) queue.shift();
queue[1] = -1;
queue.unshift(50);
queue.splice(3, 1, 60, 61);
console.log(show(queue.slice(1)), show(queue.copyWithin(0, 5)), show(queue.sort((a, b) => b - a)), queue.pop());
let checksum = 0;
for (let i = 0; i < 300_000; i++) queue.push(i);
while (queue.length > 0) {
  const item = queue.shift()!;
  if (item > 0 && item % 2 === 0) queue.push(item + 1);
  checksum = (checksum * 31 + item) | 0;
}
console.log(checksum);
