import assert from "node:assert";
import { EventEmitter } from "node:events";
import path from "node:path";
import util, { types } from "node:util";

function outcome(action) {
  try {
    action();
    return "ok";
  } catch (error) {
    return error.code ?? error.message;
  }
}

const bytes = Buffer.alloc(12, "ab");
console.log(bytes.writeUInt16BE(258, 0), bytes.writeFloatLE(1.5, 2), bytes.writeIntLE(-2, 6, 3), bytes.write("€é", 8));
console.log(bytes.toString("hex"), bytes.readInt16LE(), bytes.readFloatLE(2), bytes.readUIntBE(1, 5), bytes.readBigInt64BE(4));
const text = Buffer.from("one, two, one");
console.log(text.indexOf("one", 1), text.lastIndexOf("o", -4), text.includes(Buffer.from("tw")), text.lastIndexOf(44));
console.log(text.copy(bytes, 9, 5), Buffer.compare(text, bytes), text.subarray(0, 3).equals(text.subarray(10)));
console.log(Buffer.from("é€", "utf16le").toString("ucs2"), bytes.toString("ascii", 8), outcome(() => bytes.readUInt8(12)));
console.log(Buffer.from(text.toJSON()).equals(text), outcome(() => Buffer.from({})), outcome(() => bytes.fill(1, 0.5)));

console.log((1234567.8915).toLocaleString(), [1e3, null, "a"].toLocaleString("en"), (-1000n).toLocaleString());
console.log(path.join("a", "../b", "c.txt"), path.parse("/a/b.c").name, process.platform, process.versions.node);

const started = process.hrtime();
console.log(process.hrtime(started)[0] >= 0, process.hrtime.bigint() > 0n);

const kinds = [new Map(), new Date(0), /a/, bytes, {}];
for (const test of [types.isMap, types.isDate, types.isRegExp, types.isTypedArray]) console.log(kinds.findIndex(test));
const deep = { a: { b: { c: { d: { e: 1 } }, f: [] } } };
console.log(util.inspect(deep, { depth: null }), util.inspect(deep, false, 0), util.format("%d", 1, util.inspect("x")));

class Point {
  x = 1;
}
const [loop, otherLoop] = [{}, {}];
loop.next = loop;
otherLoop.next = otherLoop;
const compare = (a, b) => console.log(util.isDeepStrictEqual(a, b), outcome(() => assert.deepEqual(a, b)));
compare([1, { a: NaN }], [1, { a: NaN }]);
compare({ x: "1" }, new Point());
compare(new Map([[{ x: 1 }, new Set([1, 2])]]), new Map([[{ x: 1 }, new Set([2, 1])]]));
compare(new Date(1), new Date(2));
compare(new Error("a"), new Error("b"));
compare(Float64Array.of(NaN), Float64Array.of(NaN));
compare(loop, otherLoop);
const fail = () => null.x;
console.log(outcome(() => assert(0)), outcome(() => assert.strict.equal(1, "1")), outcome(() => assert.equal(1, "1")));
console.log([TypeError, RangeError, /null/, { name: "TypeError" }].map((kind) => outcome(() => assert.throws(fail, kind))).join());
try {
  assert.throws(() => 1, RangeError, "why");
} catch (error) {
  console.log(error instanceof assert.AssertionError, String(error), Object.keys(error).join());
}
for (const action of [
  () => assert.strictEqual(1, 2, "why"),
  () => assert.strictEqual("a long text", "a long test"),
  () => assert.deepStrictEqual({ z: [1, 2, 3, 4, 5, 6, 7], x: 1 }, { z: [1, 2, 3, 4, 5, 6, 8, 9], x: 1 }),
  () => assert.notEqual(1, "1"),
  () => assert.match("a", /b/),
]) {
  try {
    action();
  } catch (error) {
    console.log(error.message);
  }
}

class Clock extends EventEmitter {
  tick(count) {
    return this.emit("tick", count, "s");
  }
}
const clock = new Clock();
const always = function (count, unit) {
  console.log("always", count, unit, this === clock);
};
clock.on("removeListener", (name) => console.log("removed", name));
clock.on("tick", always).prependOnceListener("tick", (count) => console.log("once", count));
console.log(clock.listenerCount("tick"), clock.tick(1), clock.tick(2), clock.off("tick", always).tick(3));
console.log(clock.eventNames().join(), outcome(() => clock.emit("error", new Error("unheard"))));

const words = new Uint32Array(10);
crypto.getRandomValues(words.subarray(1, 9));
console.log(words[0], words[9], new Set(words).size > 5, crypto.randomUUID() === crypto.randomUUID());
console.log(crypto.randomUUID().split("-").map((part) => part.length), crypto.randomUUID()[14]);
for (const view of [new Float32Array(1), new Uint8Array(65537)]) {
  try {
    crypto.getRandomValues(view);
  } catch (error) {
    console.log(error.name, error.message);
  }
}
