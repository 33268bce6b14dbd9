// What WeakMap, WeakSet, WeakRef and FinalizationRegistry do while their keys are alive.

class Key {
  constructor(readonly id: number) {}
}

function attempt(action: () => unknown): string {
  try {
    action();
    return "fine";
  } catch (error) {
    return error instanceof TypeError ? "TypeError" : "other";
  }
}

const keys = Array.from({ length: 3000 }, (_, id) => new Key(id));
const sizes = new WeakMap<object, number>([[keys[0], -1]]);
const notes = new WeakMap<Key, string | number | Key | null>();
const seen = new WeakSet<object>([attempt, keys]);
for (let round = 0; round < 30000; round++) {
  const key = keys[(round * 7) % keys.length];
  sizes.set(new Key(round), round).set(key, (sizes.get(key) ?? 0) + 1);
  notes.set(key, [`note ${round}`, round + 0.5, new Key(round), null][round % 4]);
  if (round % 11 === 0) sizes.delete(key);
  if (round % 5 === 0) seen.add(key).add({ round });
}
console.log(keys.reduce((sum, key) => sum + (sizes.get(key) ?? 100) + Number(seen.has(key)), 0));
for (const key of keys.slice(0, 4)) {
  const note = notes.get(key);
  console.log(note instanceof Key ? note.id : note);
}
console.log(seen.has(attempt), seen.delete(keys), seen.delete(keys), sizes.has(new Key(0)), sizes.get({}));
console.log(`${sizes} ${seen}`, sizes instanceof WeakMap, seen instanceof WeakMap);

const registry = new FinalizationRegistry(() => {});
for (const value of [1, "text", null, keys[1]] as object[]) {
  console.log(
    sizes.has(value),
    seen.delete(value),
    attempt(() => sizes.set(value, 1)),
    attempt(() => seen.add(value)),
    attempt(() => new WeakRef(value).deref()),
    attempt(() => registry.register(value, 1)),
    attempt(() => registry.register(keys[1], value)),
    attempt(() => registry.register(keys[2], 1, value)),
    attempt(() => registry.unregister(value)),
  );
}
registry.register(keys[3], 1, keys[4]);
registry.register(keys[5], 2, keys[4]);
console.log(registry.unregister(keys[4]), registry.unregister(keys[4]), new WeakRef(keys[6]).deref() === keys[6]);

class Cache extends WeakMap<Key, string> {
  nameOf(key: Key): string {
    if (!this.has(key)) this.set(key, `key ${key.id}`);
    return this.get(key)!;
  }
}
const cache = new Cache();
console.log(cache.nameOf(keys[7]), cache.nameOf(keys[7]), cache.has(keys[8]), keys.length);
