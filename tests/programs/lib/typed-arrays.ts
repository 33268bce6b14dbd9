// The nine typed arrays and ArrayBuffer.

const values = [0, -0, 1.5, 2.5, -1, 127.9, 128, 255.5, 256, 65537, 2 ** 31, 2 ** 32 + 3, -1e20, 0.1, NaN, Infinity];
const arrays = [
  new Int8Array(values),
  new Uint8Array(values),
  new Uint8ClampedArray(values),
  new Int16Array(values),
  new Uint16Array(values),
  new Int32Array(values),
  new Uint32Array(values),
  new Float32Array(values),
  new Float64Array(values),
];
for (const array of arrays) {
  console.log(array.join(" "), array.length, array.byteLength, array.BYTES_PER_ELEMENT, array instanceof Uint8Array);
  for (const index of [-1, -0, 0.5, 15, 16, NaN]) {
    array[index] = 300;
    console.log(array[index], index in array);
  }
  console.log(array.slice(2, -9).toString(), array.subarray(-3).byteOffset, array.toSorted().join(" "));
}

const clamped = new Uint8ClampedArray(3);
for (let i = 0; i < 3; i++) clamped[i] = i * 200 - 100;
clamped[1]++;
console.log(`${clamped}`, clamped[3], Int16Array.BYTES_PER_ELEMENT);

// Views of one buffer see each other's writes.
const buffer = new ArrayBuffer(16);
const bytes = new Uint8Array(buffer);
const words = new Uint32Array(buffer, 4, 2);
const doubles = new Float64Array(buffer, 8);
words[0] = 0xdeadbeef;
doubles[0] = -1.5;
console.log(bytes.join(), words[0], words[1], words[2], words.byteOffset, doubles.length, words.buffer === buffer);
bytes.fill(255, 8);
const mixed: (number | string)[] = ["a", doubles[0]];
console.log(mixed[1], typeof mixed[1], new Int8Array(buffer.slice(4, -8)).join(), ArrayBuffer.isView(words), ArrayBuffer.isView(buffer));
new Uint16Array(buffer, 4).set(bytes.subarray(4, 8));
console.log(bytes.join());

const numbers = Int32Array.from({ length: 10 }, (_, i) => (i * 7) % 10);
const middle = numbers.subarray(2, 8);
console.log(middle.buffer === numbers.buffer, numbers.slice().buffer === numbers.buffer, middle.subarray(4, 1).length);
console.log(middle.at(-1), middle.at(6), middle.indexOf(8), middle.lastIndexOf(0), middle.includes(5));
console.log(middle.map((n, i) => n / 2 + i).join(), middle.filter((n) => n % 2 === 0).join());
console.log(middle.reduce((sum, n) => sum + n), middle.reduceRight((text, n) => text + n, ""));
console.log(middle.find((n) => n > 4), middle.findLast((n) => n > 9), middle.findIndex((n) => n > 4), middle.findLastIndex((n) => n < 4));
console.log(middle.some((n) => n > 8), middle.every((n) => n > 1), middle.with(-1, 77).join(), middle.toReversed().join());
console.log(middle.sort((a, b) => b - a).join(), middle.reverse().copyWithin(1, 0, 4).join(), numbers.join());
numbers.set(middle, 3);
numbers.set([1.9, -1.9]);
numbers.forEach((n, i) => console.log(i, n));
for (const n of middle) console.log(n);
for (const [i, n] of middle.entries()) console.log(i, n);
const [first, second] = middle;
console.log(first, second, [...middle.keys()].join(), [...middle.values()].join(), Array.from(middle).join());

console.log(Float64Array.of(3, NaN, 0, -0, -Infinity).sort().map((x) => 1 / x).join());
console.log(new Float32Array(new Set([0.1, 2])).join(), new Int8Array(Uint8Array.of(200)).join(), new Uint8Array().length);
console.log(new Float64Array(1000).fill(0.5, 1, -1).reduce((sum, x) => sum + x, 0));

function attempt(action: () => number): void {
  try {
    console.log(action());
  } catch (error) {
    console.log(error instanceof RangeError);
  }
}

for (const size of [-1, 0, 2, 4, 20]) {
  attempt(() => new Int32Array(size).length);
  attempt(() => new ArrayBuffer(size).byteLength);
  attempt(() => new Int32Array(buffer, size).length);
  attempt(() => new Int32Array(buffer, 4, size).length);
  attempt(() => numbers.with(size, 1).length);
  attempt(() => {
    middle.set([1, 2, 3], size);
    return middle[2];
  });
}
