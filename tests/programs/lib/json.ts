// JSON.parse and JSON.stringify, and parsed values used as the interfaces that they are cast to.
interface Page {
  id: number;
  link: string;
  values: number[];
  tags?: string[];
  search: { big: boolean; keys: string[] };
  counts: Record<string, number>;
  length?: number;
  note?: string;
}

const attempt = (action: () => unknown): unknown => {
  try {
    return action();
  } catch (error) {
    return `${(error as Error).name}: ${(error as Error).message.split("\n")[0]}`;
  }
};

const record = (id: number): string =>
  `{"id":${id},"link":"/p/${id}","values":[3,1.5,${id}],"search":{"big":true,"keys":["k"]},"counts":{"b":1,"7":2}}`;
const pages = JSON.parse(`[${[1, 2, 3].map(record)}]`) as Page[];
pages.push({ id: 4, link: "own", values: [9], search: { big: false, keys: [] }, counts: {}, tags: ["t"] });
for (const page of pages) {
  const { id, link, values, search, tags = [], ...rest } = page;
  const [first, ...others] = values;
  page.note = link.toUpperCase();
  page.tags = [...tags, "seen"];
  page.counts[link] = (page.counts[link] ?? 0) + id;
  for (const key in page.counts) page.counts[key]++;
  page.values.sort((a, b) => a - b).push(Math.max(...values));
  page.search.keys.unshift(`${id}`);
  console.log(first.toFixed(1), others, search.big, rest, "tags" in page, page.length, Object.keys(page.search));
}
delete pages[1].counts.b;
delete (pages[2] as Partial<Page>).link;
console.log(pages.slice(1), { ...pages[0], id: 0 }.id, new Map(Object.entries(pages[0].counts)));
console.log(JSON.stringify(pages.filter((page) => page.id % 2).map((page) => page.counts), null, 1));

const wide = `{${[..."abcdefghijkl"].map((key, index) => `"${key}":${index}`)}}`;
const [one, two, three] = JSON.parse(`[${wide},${wide},${wide}]`);
two.m = 12;
delete three.c;
console.log(one.l, two.m, three.m, three.d, Object.values(three).join(""), Object.keys(JSON.parse(wide)).length);

const odd = JSON.parse('{"__proto__":{"a":1},"b":1,"1":0,"b":2,"é\\n€":"\\ud83d\\ude00\\ud800\\b\\/"}');
console.log(odd, odd.a, JSON.stringify(odd));
console.log(JSON.parse("[-0,1e2,0.30000000000000004,9007199254740993,123456789012345678901234,5e-324,1.7976931348623159e308]"));
let depth = 0;
for (let level = JSON.parse("[".repeat(200_000) + "]".repeat(200_000)); level; level = level[0]) depth++;
console.log(depth);

const bad = ["", "[1,]", "[1 2]", '{"a":1,}', '{"a" 1}', '{"a":1,"b" 1}', '{"a":1 "b"}', "{a}", "-", "-01", "1.e3", "1e+"];
bad.push("tru", "nul1", '"a', '"\\', '"\\q"', '"\\u12g4"', '"\n"', "1 1", "undefined", `[${"1,".repeat(20)}x${",1".repeat(20)}]`);
for (const text of bad) console.log(attempt(() => JSON.parse(text)));

class Stamp {
  constructor(readonly at: number) {}
  toJSON(key: string): string {
    return `${key}@${this.at}`;
  }
}
const revived = JSON.parse('{"a":[1,"x@2",null],"gone":0}', function (key, value) {
  if (key === "gone" || value === null) return undefined;
  return typeof value === "string" ? new Stamp(Array.isArray(this) ? +value.slice(2) : 0) : value;
});
console.log(revived, JSON.stringify(revived));

class Tree {
  #hidden = 1;
  children: Tree[] = [];
  pair: [number, string] = [this.#hidden, "é"];
  skipped = undefined;
  method = (): number => 1;
  get size(): number {
    return this.children.length;
  }
}
const tree = new Tree();
tree.children.push(new Tree());
console.log(JSON.stringify(tree, null, "\t"), JSON.stringify(tree, ["size", "children", "size"]), JSON.stringify([], null, 20));
console.log(JSON.stringify([new Map([[1, 2]]), new Float32Array([0.5, NaN]), new Error("e"), , () => 1, -0, 1e21, Math]));
console.log(JSON.stringify({ get now() { return 1; }, toJSON: 2 }), JSON.stringify(undefined), JSON.stringify(new Stamp(1)));
console.log(JSON.stringify({ a: 1, b: [2] }, function (key, value) {
  return typeof value === "number" ? `${Object.keys(this)}:${key}:${JSON.stringify([value])}` : value;
}));
tree.children[0].children.push(tree);
console.log(attempt(() => JSON.stringify(tree)));
