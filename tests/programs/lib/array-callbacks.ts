// The array methods that search, call back, sort, flatten and join.

function gappy(): (number | undefined)[] {
  const items = [3, 0, undefined, NaN, 10, 3];
  delete items[1];
  return items;
}

for (const wanted of [3, undefined, NaN, 4]) {
  const items = gappy();
  console.log(items.indexOf(wanted), items.lastIndexOf(wanted), items.includes(wanted));
  for (const from of [undefined, -99, -2, 1, 99]) {
    console.log(items.indexOf(wanted, from), items.lastIndexOf(wanted, from), items.includes(wanted, from));
  }
}

type Visit = (item: number | undefined, index: number, all: (number | undefined)[]) => boolean;

function trace(name: string, run: (items: (number | undefined)[], visit: Visit) => unknown): void {
  for (const change of ["none", "pop", "push"]) {
    let seen = "";
    const result = run(gappy(), (item, index, all) => {
      seen += `${index}:${item} `;
      if (change === "pop") all.pop();
      if (change === "push") all.push(1);
      return item === 10;
    });
    console.log(name, change, seen, String(result));
  }
}

trace("forEach", (items, visit) => items.forEach(visit));
trace("map", (items, visit) => Object.keys(items.map(visit)));
trace("filter", (items, visit) => items.filter(visit));
trace("flatMap", (items, visit) => items.flatMap((item, i, all) => (visit(item, i, all) ? [i, i] : i)));
trace("some", (items, visit) => items.some(visit));
trace("every", (items, visit) => items.every((item, i, all) => !visit(item, i, all)));
trace("find", (items, visit) => items.find(visit));
trace("findIndex", (items, visit) => items.findIndex(visit));
trace("findLast", (items, visit) => items.findLast(visit));
trace("findLastIndex", (items, visit) => items.findLastIndex(visit));
trace("reduce", (items, visit) => items.reduce((text, item, i, all) => text + visit(item, i, all), ""));
trace("reduceRight", (items, visit) => items.reduceRight((last, item, i, all) => (visit(item, i, all) ? i : last)));
try {
  new Array<number>(3).reduce((a, b) => a + b);
} catch (error) {
  console.log((error as Error).name);
}

function scale(this: { factor: number }, item: number): number {
  return item * this.factor;
}
console.log([1, 2].map(scale, { factor: 3 }).join(), Array.from([1, 2], scale, { factor: 0.5 }).join());

const sorted = gappy().sort();
console.log(sorted.join("|"), Object.keys(sorted).join(), Object.keys(gappy().toSorted()).join());
let seed = 1;
let comparisons = 0;
const shuffled = Array.from({ length: 3000 }, (_, id) => ({ id, rank: (seed = (seed * 48271) % 2147483647) % 9 }));
shuffled.sort((a, b) => (comparisons++, a.rank - b.rank));
const order = shuffled.reduce((hash, { id }) => (hash * 31 + id) | 0, 0);
console.log(comparisons, order);

type Nested = number | null | Nested[];
const nested: Nested[] = [1, [2, [3, [null, 4]], []], 5];
for (const depth of [-1, 0, 1, 1.5, 2, Infinity]) console.log(depth, (nested as unknown[]).flat(depth).length);
console.log(nested.join(" "), String(nested), gappy().flat().length, [[1], [2, 3]].flat().join(""));
(nested[1] as Nested[]).push(nested, 6);
console.log(nested.join("-"), [{}, { toString: () => "own" }, true].join());

const growing = ["a", "b", "c"];
const values = growing.values();
for (const value of values) if (value === "a") break;
console.log(values.next().value, [...values].join());
growing.push("d");
console.log(values.next().done, [...gappy().keys()].join(), [...gappy().entries()].join(";"));
const [first, second, ...others] = growing.keys();
console.log(first, second, others.join());
