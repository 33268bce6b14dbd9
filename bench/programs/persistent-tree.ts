// A persistent sorted map: a generic AVL tree of immutable nodes, ordered by a comparator.

type Comparator<T> = (a: T, b: T) => number;
type Tree<K, V> = Branch<K, V> | undefined;

interface Branch<K, V> {
  readonly key: K;
  readonly value: V;
  readonly left: Tree<K, V>;
  readonly right: Tree<K, V>;
  readonly height: number;
  readonly size: number;
}

const heightOf = <K, V>(tree: Tree<K, V>): number => tree?.height ?? 0;
const sizeOf = <K, V>(tree: Tree<K, V>): number => tree?.size ?? 0;

function branch<K, V>({ key, value }: Branch<K, V>, left: Tree<K, V>, right: Tree<K, V>): Branch<K, V> {
  const height = 1 + Math.max(heightOf(left), heightOf(right));
  return { key, value, left, right, height, size: 1 + sizeOf(left) + sizeOf(right) };
}

function balance<K, V>(top: Branch<K, V>, left: Tree<K, V>, right: Tree<K, V>): Branch<K, V> {
  if (left && left.height > heightOf(right) + 1) {
    const inner = left.right;
    if (!inner || inner.height <= heightOf(left.left)) return branch(left, left.left, branch(top, inner, right));
    return branch(inner, branch(left, left.left, inner.left), branch(top, inner.right, right));
  }
  if (right && right.height > heightOf(left) + 1) {
    const inner = right.left;
    if (!inner || inner.height <= heightOf(right.right)) return branch(right, branch(top, left, inner), right.right);
    return branch(inner, branch(top, left, inner.left), branch(right, inner.right, right.right));
  }
  return branch(top, left, right);
}

function insert<K, V>(tree: Tree<K, V>, key: K, value: V, compare: Comparator<K>): Branch<K, V> {
  if (!tree) return { key, value, left: undefined, right: undefined, height: 1, size: 1 };
  const order = compare(key, tree.key);
  if (order < 0) return balance(tree, insert(tree.left, key, value, compare), tree.right);
  if (order > 0) return balance(tree, tree.left, insert(tree.right, key, value, compare));
  return { ...tree, value };
}

function remove<K, V>(tree: Tree<K, V>, key: K, compare: Comparator<K>): Tree<K, V> {
  if (!tree) return undefined;
  const order = compare(key, tree.key);
  if (order < 0) return balance(tree, remove(tree.left, key, compare), tree.right);
  if (order > 0) return balance(tree, tree.left, remove(tree.right, key, compare));
  if (!tree.right) return tree.left;
  let next = tree.right;
  while (next.left) next = next.left;
  return balance(next, tree.left, remove(tree.right, next.key, compare));
}

function fold<K, V, R>(tree: Tree<K, V>, start: R, step: (result: R, key: K, value: V) => R): R {
  return tree ? fold(tree.right, step(fold(tree.left, start, step), tree.key, tree.value), step) : start;
}

class SortedMap<K, V> {
  constructor(private readonly compare: Comparator<K>, private readonly root?: Branch<K, V>) {}

  get size(): number {
    return sizeOf(this.root);
  }

  get(key: K): V | undefined {
    let tree = this.root;
    while (tree) {
      const order = this.compare(key, tree.key);
      if (order === 0) return tree.value;
      tree = order < 0 ? tree.left : tree.right;
    }
    return undefined;
  }

  set(key: K, value: V): SortedMap<K, V> {
    return new SortedMap(this.compare, insert(this.root, key, value, this.compare));
  }

  update(key: K, change: (old: V | undefined) => V): SortedMap<K, V> {
    return this.set(key, change(this.get(key)));
  }

  delete(key: K): SortedMap<K, V> {
    return new SortedMap(this.compare, remove(this.root, key, this.compare));
  }

  reduce<R>(start: R, step: (result: R, key: K, value: V) => R): R {
    return fold(this.root, start, step);
  }
}

interface Point {
  readonly x: number;
  readonly y: number;
}

const byNumber: Comparator<number> = (a, b) => a - b;
const byText: Comparator<string> = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const by = <T>(measure: (item: T) => number): Comparator<T> => (a, b) => measure(a) - measure(b);
const thenBy = <T>(first: Comparator<T>, second: Comparator<T>): Comparator<T> => (a, b) => first(a, b) || second(a, b);

let seed = 99;
function random(limit: number): number {
  seed = (seed * 48271) % 2147483647;
  return seed % limit;
}

const mix = (hash: number, value: number): number => (hash * 31 + value) % 1000000007;

/** Edits a map while it keeps old versions, and now and then returns to one. */
function editWithUndo(steps: number): string {
  let map = new SortedMap<number, number>(byNumber);
  const history = [map];
  let found = 0;
  for (let step = 1; step <= steps; step++) {
    const key = random(20000);
    map = step % 3 === 0 ? map.delete(key) : map.set(key, step);
    if (history[random(history.length)].get(key) !== undefined) found++;
    if (step % 500 === 0) history.push(map);
    if (step % 7000 === 0) map = history[history.length - 3];
    if (history.length > 32) history.shift();
  }
  return `${map.size} keys, ${found} found, hash ${map.reduce(0, (hash, key, value) => mix(hash, key + value))}`;
}

function countNames(steps: number): string {
  const names = Array.from({ length: 2000 }, () => `user-${random(1000000).toString(36)}`);
  let counts = new SortedMap<string, number>(byText);
  for (let step = 0; step < steps; step++) counts = counts.update(names[random(names.length)], (old = 0) => old + 1);
  return `${counts.size} keys, hash ${counts.reduce(0, (hash, name, count) => mix(hash, name.length * count))}`;
}

function togglePoints(steps: number): string {
  let grid = new SortedMap<Point, boolean>(thenBy(by((point) => point.y), by((point) => point.x)));
  for (let step = 0; step < steps; step++) {
    const point = { x: random(80), y: random(80) };
    grid = grid.get(point) ? grid.delete(point) : grid.set(point, true);
  }
  return `${grid.size} keys, hash ${grid.reduce(0, (hash, { x, y }) => mix(hash, x * y))}`;
}

function main(thousands: number): void {
  console.log(`numbers: ${editWithUndo(thousands * 2000)}`);
  console.log(`strings: ${countNames(thousands * 1000)}`);
  console.log(`points: ${togglePoints(thousands * 1000)}`);
}

const n = process.argv.length > 2 ? parseInt(process.argv[2], 10) : 20;
main(n);
