// Objects made at build time, and changed at run time.
const grown = [0, 0];
const emptied = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const nested = [[1], [2], [3, 4]];
const holey = [1, , 3];

export function main(): void {
  for (let i = 0; i < 3; i++) {
    grown.push(i);
    emptied.length -= 2;
    nested[i].push(i);
    holey[2 * i + 2] = i;
    console.log(grown.length, emptied.length, nested[i].length, holey.length, "length" in grown);
  }
}
