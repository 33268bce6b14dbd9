// A string that equals a constant is not the frozen copy of it, and so cannot be compared by address.
function equalToOptional(text: string | null, other: "abc" | null): void {
  if (text === other) console.log(text === "abc", text === null);
}
function equalToMixed(value: string | number, other: "abc" | number): void {
  if (value === other) console.log(value === "abc", value === 1);
}
for (let i = 0; i < 4; i++) {
  const built = "a" + "xbc".slice(i);
  equalToOptional(i & 1 ? built : null, i & 2 ? null : "abc");
  equalToMixed(i & 1 ? built : 1, i & 2 ? i / 2 : "abc");
}
