// Instances that gain and lose properties outside their constructors, and are then listed.
function Node(start) {
  this.type = "";
  this.start = start;
}
function make(kind, start) {
  const node = new Node(start);
  node.type = kind;
  if (kind === "pair") Object.assign(node, { right: start + 1, left: [start] });
  if (kind === "swap") {
    node.left = [0];
    node.right = 2;
  }
  if (start > 1) node.name = "n" + start;
  return node;
}
const nodes = ["pair", "swap", "leaf"].map(make);
for (const node of nodes) console.log(node, Object.keys(node).join(), Object.values(node).length);
console.log(delete nodes[0].right, delete nodes[0].nothing, "right" in nodes[0], nodes[0].right);
nodes[0].right = 9;
delete nodes[1].type;
nodes[1].type = "again";
console.log(nodes, { ...nodes[0] });

class Settings {
  size = 1;
  colour;
  constructor(text) {
    for (const pair of text.split(",")) this[pair.split("=")[0]] = pair.split("=")[1];
  }
  describe() {
    return `${this.size} ${this.colour} ${this.mood} ${this.absent}`;
  }
}
const settings = new Settings("zeta=1,mood=calm,7=seven,colour=red,2=two");
console.log(settings, settings.describe());
for (const key of "zeta,size,7,other".split(",")) {
  console.log(key, settings[key], key in settings, Object.hasOwn(settings, key), delete settings[key], settings[key]);
}
settings["ze" + "ta".repeat(nodes.length - 2)] = "back";
console.log(Object.entries(settings), settings.propertyIsEnumerable("mood"), settings.propertyIsEnumerable("describe"));

// A helper that the constructor calls gets in before the later fields.
const label = (object) => (object.label = "first");
function Late() {
  this.a = 1;
  label(this);
  this.b = 2;
}
console.log(new Late());

function Stack() {
  this.length = 0;
}
Stack.prototype.push = function (item) {
  this[this.length++] = item;
};
Stack.prototype.kind = "stack";
const stack = new Stack();
for (const word of ["x", "y", "z"]) stack.push(word);
const seen = [];
for (const key in stack) {
  seen.push(key);
  delete stack[2];
}
console.log(seen, stack[0], stack[stack.length - 2], stack[5], stack);

const error = new RangeError("bad");
const fn = function tagged() {};
const list = [1, 2];
for (const target of [error, fn, list]) {
  if (target === fn) target.where = "here";
  target.code = 7;
  if (target !== fn) target.where = "there";
  console.log(Object.keys(target), target["co" + "de".repeat(list.length - 1)]);
}
class Refusal extends Error {
  constructor(first, second) {
    super(first);
    this.status = 400;
    this.message = second;
    this.name = "Refusal";
  }
}
console.log(Object.keys(new Refusal(undefined, "late")), Object.keys(new Refusal("early", "late")));
delete list.code;
console.log(fn, list);

const record = { id: 1, name: "a", get loud() { throw new Error("listing keys runs no getter"); } };
console.log(Object.keys(record));
const plain = { id: 1, tags: ["t"], note: "n" };
delete plain.id;
plain.id = 2;
console.log(plain, plain.tags.length + 1);
