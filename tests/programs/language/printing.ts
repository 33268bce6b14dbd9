// console.log of everything that is not a primitive.

// A translated program has no stack frames to show.
Error.stackTraceLimit = 0;

class Account {
  #pin = 1;
  tags = new Set<string>();
  constructor(
    readonly owner: string,
    public balance = 0,
  ) {}
  get pin(): number {
    return this.#pin;
  }
  static opened = 0;
}
class Savings extends Account {
  rate?: number;
}
class Tagged {
  get [Symbol.toStringTag](): string {
    return "tag";
  }
  toString(): string {
    return "tagged!";
  }
}
class Stack extends Array<number> {}
class Registry extends Map<string, number> {}
class HttpError extends Error {
  constructor(readonly status: number) {
    super(`status ${status}`, { cause: "timeout" });
    this.name = "HttpError";
  }
}
class Unnamed extends RangeError {}
const upTo = (length: number): number[] => Array.from({ length }, (_, i) => i);

console.log([], {}, [[], {}], new Tagged(), new Map(), new Set(), Object.create(null), [undefined, null, -0, NaN]);
console.log(new Savings("Ada", 12.5), Account, Savings, upTo, [function () {}], Math.max, Map);
console.log(["it's", `"'`, "\"'`", "\0\t\x7f\\", "\ud800", "é😀"], { 2: "b", 1: "a", "a-b": 1, "": 2, $x: 3, _y: 4 });
console.log({ a: { b: { c: { d: 1 }, e: [1], f: {}, g: new Account("x"), h: new Map([[1, 2]]), i: upTo } } });
console.log(new Map([[{ id: 1 }, new Set([[1, 2]])]]), new Registry([["a", 1]]), new Stack(), new Float32Array(2));
console.log(Buffer.from("hi"), Buffer.alloc(0), [Buffer.alloc(52)], [1, , , 4, ,], new Array(200));
for (const length of [6, 7, 26, 101, 150]) console.log(upTo(length).map((i) => i * i));
console.log(upTo(17).map((i) => "ab".repeat(i % 5)), upTo(8).map((i) => ["語", "да", "😀"][i % 3].repeat(i)));
console.log({ rows: upTo(3).map((r) => upTo(9).map((c) => r / (c + 1))) }, new Set(upTo(102)).add(-1).size);
for (const width of [55, 56, 57, 58]) console.log({ w: width, s: "x".repeat(width) });
console.log(["first line\n".repeat(8)], { short: "a\nb" });

interface Link {
  name: string;
  next?: Link;
  all?: Link[];
}
const head: Link = { name: "head" };
const tail: Link = { name: "tail", next: head };
head.all = [head, tail];
head.next = tail;
console.log(head, [tail.name, tail.name]);


console.log({ get a() { return 1; }, set a(_) {}, set b(_: number) {}, get c() { return 1; }, m() {} });
console.log(new Error("plain"), new HttpError(404), [new Unnamed("two\nlines")], { error: new TypeError() });
console.log("%s|%s|%s|%O|%d%%", new Tagged(), { a: { b: 1 } }, [1, [2]], { a: [1] }, "7", { extra: true });
console.log(1, "%s", [`${upTo(1)}%`], 2);
console.log(`${upTo(2).length}%s`, head.name, [1]);
