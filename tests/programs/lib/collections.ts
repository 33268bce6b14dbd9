// Map and Set: every kind of key, small and indexed, and iteration while the table changes.

class Point {
  x = 0;
}

const point = new Point();
const list = [1];
const action = (): number => 1;
const keys = [0, 1, "1", 1.5, NaN, 2 ** 31, -(2 ** 31), 2 ** 40, "", "é", "😀", true, false, null, undefined];

for (const padding of [0, 100]) {
  const map = new Map<unknown, number>();
  for (let i = 0; i < padding; i++) map.set(i % 2 === 0 ? new Point() : `pad${i}`, i);
  [...keys, point, list, action].forEach((key, index) => map.set(key, index));
  console.log(map.size, keys.map((key) => map.get(key)).join(), map.get(point), map.get(list), map.get(action));
  console.log(map.get(-0), map.get(0.5 + 0.5), map.get("".charCodeAt(padding)), map.get(list[padding + 1]));
  console.log(map.has(new Point()), map.has([1]), map.delete(NaN), map.delete(NaN), map.size);
}

const zeros = new Set([-0, 0]);
for (const zero of zeros) console.log(zeros.size, 1 / zero);

// Integers are looked up with floats, and flat strings with concatenated ones.
const squares = new Map<number, string>();
const names = new Set<string>();
for (let i = 0; i < 5000; i++) {
  squares.set(i * i, `a rather long name, number ${i}`);
  names.add(squares.get(i * i)!);
}
console.log(squares.get(Math.sqrt(256)), squares.get(16.5), names.has("a rather long name, number 4999"));

// Objects keep their hashes when the collector moves them.
const points = Array.from({ length: 20_000 }, () => new Point());
const ids = new Map(points.map((key, id) => [key, id]));
console.log(points.every((key, id) => ids.get(key) === id));

const numbers = new Set(Array(200).keys());
const early = numbers.values();
const late = numbers.entries();
for (let i = 0; i < 150; i++) late.next();
for (let i = 0; i < 200; i++) if (i % 40 !== 0) numbers.delete(i);
console.log(early.next().value, String(late.next().value));
for (let i = 1000; i < 1100; i++) numbers.add(i);
console.log(early.next().value, String(late.next().value));
numbers.clear();
numbers.add(7);
console.log([...early].join(), [...late].join());
numbers.add(8);
console.log(early.next().done, [...numbers].join());

const recent = new Map<number, number>();
let hits = 0;
for (let i = 0; i < 20_000; i++) {
  const key = (i * i) % 211;
  if (recent.delete(key)) hits++;
  recent.set(key, i);
  if (recent.size > 50) recent.delete(recent.keys().next().value!);
}
console.log(hits, [...recent].slice(-3).join(" "));

class Counter extends Map<string, number> {
  override get(key: string): number {
    return super.get(key) ?? 0;
  }
}
const counter = new Counter([["b", 10]]);
for (const letter of new Set("abracadabra")) counter.set(letter, counter.get(letter) + 1);
new Map(counter).forEach((count, letter, owner) => console.log(letter, count, owner.size));
console.log(counter instanceof Map, String(counter), String(numbers), String(early), new Set(null).size);
