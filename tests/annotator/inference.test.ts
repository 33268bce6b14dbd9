// One row for each kind of case: a function, the types of its arguments, and what must be inferred for its result.

import { annotate, types } from "rtypescript";
import { describe, expect, test } from "vitest";
import { refusal, returns, signatures } from "./support.ts";

const { int, float, string, boolean, array, map, set, tuple, union, range, instance } = types;
const digit = range(0, 9);

/** A row's expectation is the type as text or, with a leading "~", only its kind. */
function cases(group, rows) {
  describe(group, () =>
    test.each(rows)("%s", (_, fn, argTypes, expected) => {
      const type = annotate(fn, argTypes).returnType;
      expect(expected.startsWith("~") ? `~${type.kind}` : String(type)).toBe(expected);
    }),
  );
}

function fail(): never {
  throw new RangeError("no");
}
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const isEven = (n) => n === 0 || isOdd(n - 1);
const isOdd = (n) => n !== 0 && isEven(n - 1);
const same = (x) => x;

// prettier-ignore
cases("numbers", [
  ["a sum keeps its interval", (a, b) => a + b, [digit, digit], "int(0..18)"],
  ["a sum of int32s is wider", (a) => a + 1, [int], "int(-2147483647..2147483648)"],
  ["counting down", (i) => { while (i > 0) i--; return i; }, [int], "int(-2147483648..0)"],
  ["a total", (i) => { let sum = 0; while (i > 0) sum += i--; return sum; }, [int], "int(0..)"],
  ["a product that may be -0", (a, b) => a * b, [int, int], "float"],
  ["a product of naturals", (a, b) => a * b, [digit, digit], "int(0..81)"],
  ["division in place", (a) => (a /= 2), [int], "float"],
  ["a harmonic sum", (n) => { let s = 0; for (let i = 1; i < n; i++) s += 1 / i; return s; }, [int], "float"],
  ["a power", (a) => a ** 0.5, [float], "float"],
  ["a remainder", (a) => a % 4, [digit], "int(0..3)"],
  ["a mask", (a) => a & 255, [float], "int(0..255)"],
  ["an unsigned value", (a) => a >>> 0, [int], "int(0..4294967295)"],
  ["shifts", (a) => [a >> 1, a << 2], [digit], "[int(0..4), int(0..36)]"],
  ["signed and unsigned merge", (a, f) => (f ? a : a >>> 0), [int, boolean], "int(-2147483648..4294967295)"],
  ["an integer and a float merge", (a, f) => (f ? a : 0.5), [int, boolean], "float"],
  ["a large constant", () => 2 ** 40 + 1, [], "1099511627777"],
  ["a boolean as a number", (f) => f + 1, [boolean], "int(1..2)"],
  ["a comparison proves a sign", (a) => (a >= 0 ? a : 0), [int], "int(0..2147483647)"],
  ["a comparison with a natural proves one too", (a, b) => (a > b ? a : 1), [int, digit], "int(1..2147483647)"],
  ["both bounds", (a) => (0 <= a && a < 8 ? a : 0), [int], "int(0..7)"],
  ["equality", (a, b) => (a === b ? a : 0), [int, digit], "int(0..9)"],
  ["max", (a) => Math.max(a, 0), [int], "int(0..2147483647)"],
  ["abs", (a) => Math.abs(a - 4), [digit], "int(0..5)"],
  ["a decided comparison", (a) => [a < 10, a < 0, a < 5], [digit], "[true, false, boolean]"],
  ["floats compare", (a, b) => a < b, [float, int], "boolean"],
  ["an empty loop", () => { for (let i = 0; i < 0; i++) return "in"; return 1; }, [], "1"],
  ["a loop with a variable step", (n, s) => { let l = 0; for (let i = 0; i < n; i += s) l = i; return l; }, [digit, range(1, 3)], "int(0..255)"],
  ["a loop in reverse", (n) => { let l = 0; for (let i = n; i >= 0; i--) l = i; return l; }, [digit], "int(0..9)"],
]);

// prettier-ignore
cases("calls", [
  ["recursion", factorial, [int], "float"],
  ["mutual recursion", isEven, [int], "boolean"],
  ["a constant result decides a branch", () => (same(42) === 42 ? "yes" : 0), [], '"yes"'],
  ["callers share a version", () => [same(5), same(6)], [], "[int(5..6), int(5..6)]"],
  ["a function that only throws", () => fail(), [], "never"],
  ["one of two functions only throws", (f) => (f ? fail : same)(1), [boolean], "1"],
  ["one of two functions", (f) => (f ? () => 1 : () => "a")(), [boolean], '1 | "a"'],
  ["a function as a value", () => same, [], "typeof same"],
  ["a function or null", (g, f) => { const h = f ? g : null; return h ? h(1) : 2; }, [types.constant(same), boolean], "int(1..2)"],
  ["defaults", () => ((a, b = [a]) => b)(3), [], "[3]"],
  ["missing and extra arguments", () => [((a, b) => b)(1), (() => 0)(1, 2)], [], "[undefined, 0]"],
  ["a spread tuple", (t) => ((a, b) => [b, a])(...t), [tuple(int, string)], "[string, int]"],
  ["rest parameters", (a) => ((...all) => all)(a, "x"), [digit], '[int(0..9), "x"]'],
  ["a closure's variable", (a) => { let x = 1; (() => (x = a))(); return x; }, [string], "1 | string"],
  ["a callback's types are kept apart", () => { const run = (g) => g(); return [run(() => 1), run(() => "a")]; }, [], '[1, "a"]'],
  ["calling what is not a function", (a) => a(), [int], "never"],
]);

// prettier-ignore
cases("narrowing", [
  ["typeof", (x) => (typeof x === "number" ? x : x.length > 0), [union(digit, string)], "int(0..9) | boolean"],
  ["typeof keeps a sign", (x) => (typeof x === "number" ? x : -1), [digit], "int(0..9)"],
  ["not null", (x) => (x !== null ? x : "none"), [union(string, types.null)], "string"],
  ["null", (x) => (x === null ? x : null), [union(string, types.null)], "null"],
  ["a truthy string is not null", (x) => x || "empty", [union(string, types.null)], "string"],
  ["??", (x) => x ?? 0, [union(digit, types.undefined)], "int(0..9)"],
  ["?.", (x) => x?.a, [union(types.object({ a: digit }), types.null)], "int(0..9) | undefined"],
  ["a stored condition", (x) => { const is = typeof x === "string"; return is ? 1 : 2; }, [string], "1"],
  ["&& and ||", (a, b) => (a < 0 || b < 0 || a > 3 || b > 3 ? 0 : a + b), [int, int], "int(0..6)"],
  ["an assertion", (a) => { if (!(a > 0)) fail(); return a; }, [int], "int(1..2147483647)"],
  ["a guard function", (x) => (((v) => typeof v === "string")(x) ? x : "other"), [union(int, string)], "string"],
  ["a discriminant", (f) => { const n = f ? { kind: "a", a: 1 } : { kind: "b", b: 2 }; return n.kind === "a" ? n.a : n.b; }, [boolean], "int(1..2)"],
  ["in", (f) => { const n = f ? { a: 1 } : { b: 2 }; return "a" in n ? n.a : n.b; }, [boolean], "int(1..2)"],
  ["Array.isArray", (x) => (Array.isArray(x) ? x : null), [union(array(int), string)], "int[] | null"],
  ["using null never returns", () => { const [a] = null; return a; }, [], "never"],
]);

// prettier-ignore
cases("strings", [
  ["constants merge", (f) => (f ? "a" : "b"), [boolean], '"a" | "b"'],
  ["concatenation and templates", (n) => [n + "", `${n}`], [int], "[string, string]"],
  ["split and join", (s) => [s.split(","), [s].join()], [string], "[string[], string]"],
  ["trim, repeat and slice", (s, n) => s.trim().repeat(n).slice(-2), [string, digit], "string"],
  ["tests", (s) => s.startsWith("a") && s.endsWith("b"), [string], "boolean"],
  ["a search may give -1", (s) => s.indexOf("a") >= -1, [string], "true"],
  ["a character may be missing", (s) => s[0], [string], "string | undefined"],
  ["a code may be missing", (s) => s.charCodeAt(0), [string], "int(0..65535) | NaN"],
  ["iteration", (s) => { for (const c of s) return c; return ""; }, [string], "string"],
  ["the length of a constant", () => "four".length, [], "4"],
]);

const TABLE = new Map([
  ["one", 1],
  ["two", 2],
]);
const LOOP = [];
LOOP.push(LOOP);

// prettier-ignore
cases("containers", [
  ["a list that is filled", (n) => { const l = []; for (let i = 0; i < n; i++) l.push(i); return l; }, [digit], "int(0..255)[]"],
  ["a list that stays empty", () => { const l = []; l.reverse(); return l; }, [], "never[]"],
  ["nothing comes out of an empty one", () => { for (const x of new Set()) return x; return 0; }, [], "0"],
  ["an item may be missing", (l) => l[0], [array(digit)], "int(0..9) | undefined"],
  ["that is still an int", (l) => l.pop(), [array(int)], "~int"],
  ["a callee's store reaches the caller", (l) => { ((m) => m.push("a"))(l); return l; }, [array(digit)], '(int(0..9) | "a")[]'],
  ["separate lists stay apart", (a, b) => [a.slice(1), b.slice(1)], [array(int), array(string)], "[int[], string[]]"],
  ["lists that meet are unified", (a, b, f) => { (f ? a : b).pop(); return a; }, [array(digit), array(string), boolean], "(int(0..9) | string)[]"],
  ["a list or null", (l, f) => (f ? l : null), [array(int), boolean], "int[] | null"],
  ["map and filter", (l) => l.filter((x) => x > 0).map((x) => x / 2), [array(int)], "float[]"],
  ["splice", (l) => { l.splice(0, 1, 0.5); return l; }, [array(int)], "float[]"],
  ["entries", (l) => { for (const [, x] of l.entries()) return x; return ""; }, [array(string)], "string"],
  ["a list that holds itself", () => { const l = []; l.push(l); return l; }, [], "...[]"],
  ["a frozen one that does", () => LOOP[0][0] === LOOP, [], "true"],
  ["a tuple keeps its items apart", (t) => { const [a, b] = t; return [b, a]; }, [tuple(int, string)], "[string, int]"],
  ["tuples of two sizes", (f) => (f ? [1] : [1, 2]).length, [boolean], "int(1..2)"],
  ["a tuple becomes a list", (t, i) => t[i], [tuple(digit, string), int], "int(0..9) | string | undefined"],
  ["a map", (k, v) => new Map().set(k, v), [string, int], "Map<string, int>"],
  ["a copy of a map", (m) => new Map(m), [map(string, int)], "Map<string, int>"],
  ["keys and values", (m) => [[...m.keys()], [...m.values()]], [map(string, int)], "[string[], int[]]"],
  ["a default for a key", (m) => m.get("a") ?? 0.5, [map(string, int)], "float"],
  ["a frozen map", (k) => TABLE.get(k), [string], "int(1..2) | undefined"],
  ["a set", (s) => s.add("a"), [set(digit)], 'Set<int(0..9) | "a">'],
  ["a dictionary", (k) => { const d = {}; d[k] = 1; return d; }, [string], "Record<string, 1>"],
  ["a typed array", (b) => b[0], [instance(Uint8Array)], "int(0..255) | undefined"],
  ["a weak reference", () => new WeakRef({ a: 1 }).deref()?.a, [], "1 | undefined"],
]);

class Animal {
  static count = 3;
  static make() {
    return new this(1);
  }
  constructor(public legs) {}
  speak() {
    return "...";
  }
  get double() {
    return this.legs * 2;
  }
  set double(value) {
    this.legs = value / 2;
  }
}
class Dog extends Animal {
  #tricks = 2;
  constructor() {
    super(4);
  }
  override speak() {
    return this.#tricks > 1 ? "woof" : super.speak();
  }
}
class Bird extends Animal {}
const flying = (Base) =>
  class Flying extends Base {
    fly() {
      return this.legs;
    }
  };
const Bat = flying(Dog);
class Link {
  static END = new Link(null);
  constructor(readonly next) {}
}
class Countdown {
  [Symbol.iterator]() {
    let left = 3;
    return { next: () => ({ done: left-- === 0, value: "tick" }) };
  }
}
const [REX, TWEETY] = [new Dog(), new Bird(2)];
const LONG = Array.from({ length: 20_000 }).reduce((next) => new Link(next), null);
const pet = union(instance(Dog), instance(Bird, [digit]));

// prettier-ignore
cases("objects", [
  ["an instance", () => new Dog(), [], "Dog"],
  ["a set of classes, not their base", (f) => (f ? new Dog() : new Bird(2)), [boolean], "Dog | Bird"],
  ["fields are typed by class", (a) => [new Bird(a).legs, new Dog().legs], [string], "[string, 4]"],
  ["stores merge", (f) => { const b = new Bird(1); if (f) b.legs = 3; return b.legs; }, [boolean], "int(1..3)"],
  ["a field that may be absent", (f) => { const b = new Bird(1); if (f) b.name = "a"; return b.name; }, [boolean], '"a" | undefined'],
  ["a field that nothing sets", () => new Dog().wings, [], "undefined"],
  ["a call reaches only the methods that it can", (d) => d.speak(), [instance(Dog)], '"woof"'],
  ["a virtual call", (a) => a.speak(), [pet], '"..." | "woof"'],
  ["instanceof", (a) => (a instanceof Dog ? a : null), [pet], "Dog | null"],
  ["instanceof of a base changes nothing", (a) => (a instanceof Animal ? a : null), [instance(Dog)], "Dog"],
  ["a constructor and its name", (a) => a.constructor.name, [pet], '"Bird" | "Dog"'],
  ["one of two classes", (f) => new (f ? Dog : Bird)(1), [boolean], "Dog | Bird"],
  ["statics", () => [Bird.make(), Dog.count], [], "[Bird, 3]"],
  ["a getter", () => new Dog().double, [], "8"],
  ["a setter", (x) => { const d = new Dog(); d.double = x; return d.legs; }, [int], "float"],
  ["a mixin", () => new Bat().fly(), [], "4"],
  ["a bound method that is stored", (d) => ({ say: d.speak.bind(d) }).say(), [instance(Dog)], '"woof"'],
  ["a frozen object's field is a constant", () => REX.legs, [], "4"],
  ["unless it is written", (n) => { TWEETY.legs = n; return TWEETY.legs; }, [digit], "int(0..9)"],
  ["one of two frozen objects", (f) => (f ? REX : TWEETY).legs, [boolean], "int(2..4)"],
  ["identity of frozen objects", () => [REX === REX, REX === TWEETY], [], "[true, false]"],
  ["a static that is an instance of its class", () => Link.END.next, [], "null"],
  ["a recursive field", (n) => { let l = null; while (n-- > 0) l = new Link(l); return l?.next; }, [int], "Link | null | undefined"],
  ["literals that hold each other", (n) => { let t = null; while (n-- > 0) t = same(n > 5 ? { l: t, r: t } : n > 2 ? { l: t, r: null } : { l: null, r: t }); return t; }, [int], "{ l: ... | null, r: ... | null } | null"],
  ["a long frozen list", () => { let l = LONG; while (l.next) l = l.next; return l; }, [], "Link"],
  ["an iterator of one's own", () => { for (const x of new Countdown()) return x ?? 0; return 0; }, [], '0 | "tick"'],
  ["a computed name", (f) => new Dog()[f ? "legs" : "double"], [boolean], "int(4..8)"],
]);

class Refused extends Error {
  code = 7;
}

// prettier-ignore
cases("exceptions", [
  ["what is caught", () => { try { fail(); } catch (e) { return e instanceof RangeError ? e : null; } }, [], "RangeError"],
  ["a field of one's own error", () => { try { throw new Refused(); } catch (e) { return e instanceof Refused ? e.code : 7; } }, [], "7"],
  ["any value can be thrown", (n) => { try { throw n; } catch (e) { return typeof e === "number" ? e : 0; } }, [digit], "int(0..9)"],
  ["a handler that nothing reaches", () => { try { return 1; } catch { return "a"; } }, [], "1"],
  ["an implicit exception", (x) => { try { return x.a; } catch { return "none"; } }, [types.null], '"none"'],
  ["throwing again", (f) => { try { if (f) fail(); return 1; } catch (e) { if (f) throw e; return 2; } }, [boolean], "1"],
  ["nested handlers", () => { try { try { fail(); } catch { throw new Refused(); } } catch { return 3; } }, [], "3"],
  ["finally", (f) => { let x = 0; try { if (f) fail(); } finally { x = 5; } return x; }, [boolean], "5"],
]);

test("the fields of each class, and the versions of each method", () => {
  const result = annotate((n) => [new Bird(n), new Dog().speak()], [digit]);
  const fields = [
    [Bird, "legs"],
    [Dog, "legs"],
    [Dog, "#tricks"],
    [Animal, "legs"],
    [Dog, "wings"],
  ];
  expect(fields.map(([cls, name]) => String(result.fieldType(cls, name)))).toEqual([
    "int(0..9)",
    "4",
    "2",
    "int(0..9)",
    "undefined",
  ]);
  expect([Dog, Animal].map((cls) => signatures(result, cls.prototype.speak))).toEqual([['() => "woof"'], []]);
});

test("code outside the subset is refused only if it can be reached", () => {
  const f = (flag) => (flag ? eval("1") : 2);
  expect(returns(f, types.constant(false))).toBe("2");
  expect(refusal(f, [boolean])).toMatchObject({ code: "outside-subset", at: 'eval("1") : 2);' });
});

test("with exact, a missing operand gives NaN", () => {
  const f = (list) => list[0] + 1;
  expect([false, true].map((exact) => annotate(f, [array(int)], { exact }).returnType.kind)).toEqual(["int", "float"]);
});
