// Dates in UTC, and structuredClone.
let seed = 1;
const next = (limit: number): number => (seed = (seed * 48271) % 2147483647) % limit;
let sum = 0;
for (let round = 0; round < 3000; round++) {
  const date = new Date((next(2e6) - 1e6) * 10 ** next(11) + next(1000));
  const copy = new Date(date);
  copy.setUTCMonth(next(40) - 20, next(70) - 5);
  copy.setUTCMinutes(next(200) - 100, 1.9);
  const fields = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate(), date.getUTCDay(), date.getUTCHours()];
  const text = `${fields} ${date.toJSON()} ${date.toUTCString()} ${+copy} ${Date.parse(`${copy.toJSON()}`)}`;
  for (let index = 0; index < text.length; index++) sum = (Math.imul(sum, 31) + text.charCodeAt(index)) | 0;
}
console.log(sum, Date.UTC(99), Date.UTC(2000, 1, 29, 25, -1, 0.9, 1), Date.UTC(275760, 8, 13, 0, 0, 0, 1), Date.UTC(2000, NaN));
const texts = ["2020", "2020-02", "2020-02-30", "2020-13-01", "2020-01-01T24:00Z", "2020-01-01T24:01Z", "soon", ""];
texts.push("2020-01-01T24:00:00.0000Z", "2020-01-01T24:00:00.0001Z");
texts.push("2020-06-01T10:20:30.4567-05:30", "2020-06-01 10:20+0100", "-000001-01-01T00:00:00Z", "Tue, 10 Nov 2020 01:02:03 GMT");
for (const text of texts) console.log(new Date(text));

class Deadline extends Date {
  reason = "tax";
}
const invalid = new Date(NaN);
console.log(new Deadline(0), [[[[new Date(1)]]]], `${invalid}`, JSON.stringify([invalid, new Date(5)]), invalid.setUTCFullYear(2001));
console.log(+new Date(5) - +new Date(2), new Date(1) < new Date(2), Object.prototype.toString.call(invalid), Date.now() > 1e12);

class Point {
  x = 1;
  get y(): number {
    return 2;
  }
}
const bytes = new Uint8Array([1, 2, 3, 4]);
const original = {
  point: new Point(),
  list: [1, , "two"],
  pair: [new Date(7), 1n] as const,
  map: new Map([[{ key: 1 }, new Set([bytes])]]),
  words: new Uint16Array(bytes.buffer, 2),
  self: undefined as unknown,
};
original.self = original;
const clone = structuredClone(original);
clone.words[0] = 0;
clone.point.x++;
console.log(clone, clone.self === clone, [...[...clone.map.values()][0]], bytes, original.point);
try {
  structuredClone([() => 1]);
} catch (error) {
  console.log((error as Error).name, error instanceof DOMException, error instanceof Error);
}
