// Integer division, in each spelling, at the edges of the ranges where it stays on integers.
const one = process.argv.length > 100 ? 2 : 1;
const show = (...values: number[]): void => console.log(values.map((v) => (Object.is(v, -0) ? "-0" : v)).join(" "));

for (const seed of [0, 1, -1, 5, -5, 6, -6, 2147483647, -2147483648]) {
  const a = (seed * one) | 0;
  const b = (one & 7) + 2;
  show(Math.floor(a / 2), Math.floor(a / b), Math.trunc(a / b), (a / b) | 0, Math.floor((a >>> 0) / b), ~~(a / 4));
  show(Math.floor(a / (b - 3)), Math.floor(a / -b), Math.trunc((a >>> 0) / 7), ((a >>> 0) / one) | 0);
}

for (let wide = 2 ** 53 - 4 * one, i = 0; i < 6; i++, wide += 3) {
  show(Math.floor(wide / 2), Math.floor(wide / 3), Math.floor((one - wide) / 8), (wide / 1024) | 0);
}

function search(sorted: number[], wanted: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low <= high) {
    const middle = Math.floor((low + high) / 2);
    if (sorted[middle] === wanted) return middle;
    if (sorted[middle] < wanted) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}
show(...[0, 1, 9, 10, 49].map((wanted) => search([1, 4, 9, 16, 25, 36, 49], wanted)));
