// Spread, rest, accessors, freezing and objects without a class.
function attempt(label: string, action: () => unknown): void {
  try {
    console.log(label, action());
  } catch (error) {
    console.log(label, "throws", (error as Error).name);
  }
}

interface State {
  count: number;
  label?: string;
  history: number[];
}
type Action = { type: "add"; by: number } | { type: "patch"; patch: Partial<State> } | { type: "strip" };
function reduce(state: State, action: Action): State {
  if (action.type === "add") return { ...state, count: state.count + action.by, history: [...state.history, action.by] };
  if (action.type === "patch") return { ...state, ...action.patch };
  const { label: _, ...rest } = state;
  return rest;
}
let state: State = { count: 0, history: [] };
const actions: Action[] = [{ type: "add", by: 2 }, { type: "patch", patch: { label: "x", count: 5 } }, { type: "add", by: 1 }, { type: "strip" }];
for (const action of actions) console.log((state = reduce(state, action)));

class Point {
  constructor(public x: number, public y: number) {}
  get size(): number {
    return this.x + this.y;
  }
}
const moving = { n: 1, get twice() { return this.n * 2; } };
console.log({ ...moving, m: moving.n++, ...null, ...(state.count > 99 && { big: true }), ...new Point(1, 2), n: moving.n });
const table: Record<string, number> = {};
for (const word of "b a 10 2 \0 b".split(" ")) table[word] = (table[word] ?? 0) + 1;
const key = "a".repeat(state.count - 5);
const { [key]: picked, b, ...others } = { z: 0, ...table, ...["i"], [key + key]: 9 } as Record<string, unknown>;
console.log(picked, b, others, table["\0"], { "\0": 1 }["\0"], { ..."hi" });
attempt("rest of null", () => { const { ...all } = null as unknown as object; return all; });
attempt("nothing of undefined", () => { const {} = undefined as unknown as object; });
const [, ...dense] = [1, , 3];
console.log(dense, [...{ ...{ a: 1 }, [Symbol.iterator]: () => [7].values() }]);

function thermometer(celsius: number) {
  return {
    unit: "F",
    get value(): number { return celsius * 1.8 + 32; },
    set value(degrees: number) { celsius = (degrees - 32) / 1.8; },
    get celsius(): number { return celsius; },
  };
}
const gauge = thermometer(100);
gauge.value -= 180;
console.log(gauge.celsius, Object.entries(gauge), "value" in gauge, Object.hasOwn(gauge, "celsius"), { ...gauge });
attempt("getter only", () => ((gauge as { celsius: number }).celsius = 1));

const make = (frozen: boolean) => {
  const parts = { list: [3, 1, 2], pair: [1, 2], point: new Point(1, 2), record: { a: 1 }, table: { ...table } };
  if (frozen) for (const part of Object.values(parts)) Object.freeze(part);
  return parts;
};
for (const { list, pair, point, record, table } of [make(false), make(true)]) {
  attempt("push", () => list.push(4));
  attempt("sort", () => list.sort());
  attempt("reverse", () => list.reverse());
  attempt("length", () => (list.length = 2));
  attempt("copy", () => list.slice().fill(0));
  attempt("item", () => pair[0]++);
  attempt("field", () => (point.x = 5));
  attempt("property", () => (record.a = 5));
  attempt("entry", () => (table[key] = 5));
  attempt("delete", () => [delete table.absent, delete table.b]);
  console.log(Object.isFrozen(list), Object.isFrozen(1), pair, point, record);
}

const bare: Record<string, number> = Object.create(null);
for (const word of ["constructor", "__proto__", "constructor"]) bare[word] = (bare[word] ?? 0) + 1;
const heir: Point = Object.create(Point.prototype);
heir.x = heir.y = 4;
console.log(bare, "toString" in bare, heir.size, heir instanceof Point, Object.getPrototypeOf(heir) === Point.prototype);

class Reactive {
  $get(): string { return "mine"; }
  $iterate(): string { return "mine"; }
}
attempt("not a list", () => (new Reactive() as unknown as Record<number, string>)[state.count]);
attempt("not iterable", () => [...(new Reactive() as unknown as string[])]);
