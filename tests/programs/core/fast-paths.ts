// Places where the compiler or the library takes a short cut, at the edges of each.

// A table finds the text of a number without making it.
const table: Record<string | number, number> = {};
const keys = [0, -0, 7, -7, 1.5, 999_999_999, 1_000_000_000, 2 ** 32, NaN, 12, 13, 14, 15, 16, 17];
for (const [index, key] of keys.entries()) {
  table[key] = index;
  console.log(table[key], table[String(key)], key in table, table[key + 100], table[`0${key}`]);
}
for (const text of ["21", "021", "2" + String(keys.length), "", " 3"]) table[text] = text.length;
console.log(table[21], table[215], table[3], table[keys[99]], delete table[keys[2]], "7" in table);
console.log(Object.keys(table).join());

// A search steps over four characters at a time.
for (let length = 0; length < 14; length++) {
  const text = "\x80a".repeat(9).slice(0, length);
  const found = [0, 1, 4, 5].map((from) => `${text}\x00ÿ`.indexOf("\x00ÿ", from));
  console.log(found.join(), `${text}ÿ`.indexOf("ÿ"), text.indexOf("ā"), `${text}\x01`.indexOf("ā"));
}

// A NaN whose bits look like a boxed pointer stays a number, however it gets out of its buffer.
const floats = new Float64Array(3);
new Uint32Array(floats.buffer).set([8, 0xfffc0000, 8, 0x7ffc0000, 8, 0xfff40000]);
const mixed: (number | string)[] = ["text"];
const holder = { value: 0.5 };
let sum = 0;
for (let index = 0; index < floats.length; index++) {
  sum += floats[index];
  holder.value = -floats[index];
  mixed.push(floats[index], -floats[index], floats[index] * 2, sum, holder.value);
}
console.log(mixed.map((value) => `${typeof value} ${value}`).join());

// A small recursive function is inlined into itself.
function depth(n: number): number {
  if (n === 0) throw new Error("bottom");
  try {
    return depth(n - 1) + 1;
  } catch (error) {
    if (n < 3) throw error;
    return 0;
  }
}
console.log([3, 4, 5, 8].map(depth).join());

console.log([-0.5, -0.2, 0.49999999999999994, 0.5, 2.5, -2.5, 2 ** 53 - 1].map(Math.round));
