// Seeded random programs in the naive style of the rtyper: every variable passes through every block.

import { FunctionBuilder } from "../../../rtyper/lowlevel/builder.ts";
import { boxedRef, constant, type LowProgram } from "../../../rtyper/lowlevel/program.ts";
import { FROZEN, LAYOUTS, programOf } from "./machine.ts";

const TYPES = ["i32", "i32", "wide", "f64", "ref", "ref", "ref", "box"] as const;
const CONSTANTS = {
  i32: [0, 0, 1, 1, 2, 3, 5, -1, 255, -(2 ** 31), 2 ** 31 - 1],
  wide: [0, 1, 2, 3, -1, 2 ** 31, 2 ** 32 + 1, 2 ** 53, -(2 ** 63), -(2 ** 63) + 1024],
  f64: [0, -0, 1, 2, 3, 0.5, -4, NaN, 2 ** 31, Infinity],
  ref: [0, 8, 16, 24, FROZEN],
};
const BINARY = {
  i32: ["add", "sub", "mul", "and", "or", "xor", "shl", "shr", "shrUnsigned"],
  wide: ["add", "sub", "mul"],
  f64: ["add", "mul", "div"],
};
const COMPARISONS = {
  i32: ["eq", "ne", "lt", "le", "ltUnsigned", "leUnsigned"],
  wide: ["eq", "ne", "lt", "le", "ltUnsigned"],
  f64: ["eq", "ne", "lt", "le"],
  ref: ["eq"],
  box: ["eq"],
};
const CONVERSIONS = {
  i32: ["wide.toI32"],
  wide: ["i32.toWide", "i32.toWide", "i32.toWideUnsigned"],
  f64: ["i32.toF64", "wide.toF64", "f64.floor"],
  box: ["ref.toBox", "ref.toBox", "f64.toBox"],
};
const FIELDS = [
  { load: "load.i32", store: "store.i32", type: "i32", offset: 4 },
  { load: "load.ref", store: "store.ref", type: "ref", offset: 8 },
  { load: "load.ref", store: "store.ref", type: "ref", offset: 8 },
  { load: "load.u8", store: "store.i8", type: "i32", offset: 12 },
  { load: "load.i16", store: "store.i16", type: "i32", offset: 14 },
  { load: "load.box", store: "store.box", type: "box", offset: 16 },
];
const i32 = (value) => constant("i32", value);
/** These hide values from the optimizer, and make objects escape. */
const OPAQUE = [...new Set(TYPES)].map((type) => `function ${type}(x: ${type}): ${type} never\nreturn x\n`).join("");
const accessTo = ({ offset }) => ({ access: { offset, scale: 1, region: offset } });

export function randomProgram(seed: number): LowProgram {
  let state = seed * 2654435761 + 1;
  const below = (limit) => {
    state = (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39) >>> 0;
    return (state >>> 8) % limit;
  };
  return programOf(OPAQUE, (functions) => {
    const callees = [];
    for (let index = 0; index < 6; index++) {
      const params = Array.from({ length: below(4) }, () => TYPES[below(TYPES.length)]);
      const builder = new FunctionBuilder(`f${index}`, ["i32", ...params], TYPES[below(TYPES.length)]);
      builder.fn.inline = [undefined, undefined, "always", "never"][below(4)];
      new Writer(builder, below, [...callees], functions).writeFunction(1 + below(2 * index + 1));
      callees.push(builder.fn);
      functions.set(builder.fn.name, builder.fn);
    }
    const main = new FunctionBuilder("main", []);
    new Writer(main, below, callees, functions).writeMain();
    functions.set("main", main.fn);
  });
}

class Writer {
  constructor(builder, below, callees, functions) {
    Object.assign(this, { builder, below, callees, functions, print: functions.get("print") });
    this.vars = TYPES.map((type) => builder.params.findLast((param) => param.type === type) ?? this.fresh(type));
  }

  opaque(value) {
    return this.builder.call(this.functions.get(value.type), [value]);
  }

  fresh(type) {
    return this.builder.fn.result && this.below(2) ? this.constant(type) : this.opaque(this.constant(type));
  }

  writeFunction(length) {
    this.statements(length, 2);
    this.leave();
  }

  writeMain() {
    for (let round = 0; round < 8; round++) {
      this.tryCatch(() => {
        this.assign(this.opaque(this.allocate()));
        for (let calls = 0; calls < 3; calls++) this.call();
        this.statements(4, 2);
      });
      for (const value of this.vars) this.observe(value);
    }
    this.builder.exit({ kind: "return" });
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  emit(op, ...args) {
    return this.builder.emit(op, args);
  }

  constant(type) {
    if (type !== "box") return constant(type, this.pick(CONSTANTS[type]));
    return this.below(2) ? boxedRef(this.pick(CONSTANTS.ref)) : constant("box", this.pick([0, 1.5]));
  }

  variable(type) {
    return this.pick(this.vars.filter((each) => each.type === type));
  }

  value(type, depth = 2) {
    const choice = this.below(depth === 0 ? 3 : 9);
    if (choice === 0) return this.constant(type);
    const operand = (of) => this.value(of, depth - 1);
    if (choice === 3) return this.emit("select", this.condition(depth - 1), operand(type), operand(type));
    if (choice === 4 && type === "i32") return this.condition(depth - 1);
    if ((choice === 5 || choice === 6) && BINARY[type]) {
      return this.emit(`${type}.${this.pick(BINARY[type])}`, operand(type), operand(type));
    }
    if (choice > 6 && CONVERSIONS[type]) {
      const op = this.pick(CONVERSIONS[type]);
      // The bits of a computed NaN are not defined, so only integers are boxed.
      return this.emit(op, op === "f64.toBox" ? this.emit("i32.toF64", operand("i32")) : operand(op.split(".")[0]));
    }
    return this.variable(type);
  }

  condition(depth = 1) {
    const type = this.pick(TYPES);
    const left = this.value(type, depth);
    if (this.below(3) === 0) {
      if (type === "ref") return this.emit("ref.below", left, constant("ref", this.pick([8, 16, 32])));
      if (type === "box") return this.emit("box.isNumber", left);
      if (type === "wide") return this.emit("wide.isSafe", left);
      if (type === "i32") return left;
    }
    const right = this.below(2) ? this.constant(type) : this.value(type, depth);
    return this.emit(`${type}.${this.pick(COMPARISONS[type])}`, left, right);
  }

  assign(value) {
    this.vars[this.pick([...TYPES.keys()].filter((index) => TYPES[index] === value.type))] = value;
  }

  link(target) {
    return { target, args: [...this.vars] };
  }

  enter(block) {
    this.builder.current = block;
    this.vars = block.params.slice(0, TYPES.length);
  }

  ifElse(condition, then, otherwise = () => {}) {
    const [yes, no, join] = [0, 1, 2].map(() => this.builder.newBlock(TYPES));
    yes.cold = this.below(8) === 0;
    this.builder.exit({ kind: "branch", condition, then: this.link(yes), otherwise: this.link(no) });
    for (const [block, write] of [
      [yes, then],
      [no, otherwise],
    ]) {
      this.enter(block);
      write();
      this.builder.jump(join, this.vars);
    }
    this.enter(join);
  }

  loop(body) {
    const header = this.builder.newBlock([...TYPES, "i32"]);
    const [inside, done] = [0, 1].map(() => this.builder.newBlock(TYPES));
    const round = header.params.at(-1);
    this.builder.jump(header, [...this.vars, i32(0)]);
    this.enter(header);
    const condition = this.emit("i32.lt", round, i32(this.below(4)));
    this.builder.exit({ kind: "branch", condition, then: this.link(inside), otherwise: this.link(done) });
    this.enter(inside);
    this.assign(round);
    body();
    this.builder.jump(header, [...this.vars, this.emit("i32.add", round, i32(1))]);
    this.enter(done);
  }

  tryCatch(body) {
    const outer = this.handler;
    const [handler, join] = [0, 1].map(() => this.builder.newBlock(TYPES));
    this.handler = handler;
    body();
    this.handler = outer;
    this.builder.jump(join, this.vars);
    this.enter(handler);
    this.builder.call(this.print, [i32(-77)]);
    this.builder.jump(join, this.vars);
    this.enter(join);
  }

  /** Follows an instruction that may throw. */
  guard(result) {
    if (!this.handler) return result;
    const normal = this.builder.newBlock();
    this.builder.exit({ kind: "catch", normal: { target: normal, args: [] }, handler: this.link(this.handler) });
    this.builder.current = normal;
    return result;
  }

  leave(throwing = false) {
    if (!throwing) this.builder.exit({ kind: "return", value: this.value(this.builder.fn.result, 1) });
    else if (this.handler) this.builder.jump(this.handler, this.vars);
    else this.builder.exit({ kind: "raise" });
    this.builder.current = this.builder.newBlock();
  }

  allocate() {
    const object = this.guard(this.builder.emit("gc.new", [], { layout: this.below(8) ? LAYOUTS.Node : LAYOUTS.Big }));
    for (let stores = this.below(4); stores > 0; stores--) this.store(object);
    return object;
  }

  store(object, field = this.pick(FIELDS), value = this.value(field.type, 1)) {
    if (field.type !== "i32") this.builder.emitVoid("gc.barrier", [object]);
    this.builder.emitVoid(field.store, [object, i32(0), value], accessTo(field));
  }

  load(object, field = this.pick(FIELDS)) {
    return this.builder.emit(field.load, [object, i32(0)], accessTo(field));
  }

  ifObject(object, write) {
    this.ifElse(this.emit("ref.below", object, constant("ref", 64)), () => {}, write);
  }

  /** The first parameter is fuel, which bounds recursion. */
  call() {
    const [fuel] = this.builder.params;
    const invoke = (callee, first) => {
      const rest = callee.entry.params.slice(1).map((param) => this.value(param.type, 1));
      this.assign(this.guard(this.builder.call(callee, [first, ...rest])));
    };
    if (!fuel) return invoke(this.pick(this.callees), i32(1 + this.below(2)));
    if (this.callees.length > 0 && this.below(5)) return invoke(this.pick(this.callees), i32(this.below(2)));
    this.ifElse(this.emit("i32.lt", i32(0), fuel), () => invoke(this.builder.fn, this.emit("i32.sub", fuel, i32(1))));
  }

  observe(value) {
    const print = (number) => this.builder.call(this.print, [number]);
    if (value.type === "i32") print(value);
    else if (value.type === "wide") print(this.emit("wide.toI32", value));
    else if (value.type === "f64") print(this.emit("f64.lt", this.emit("f64.div", constant("f64", 1), value), value));
    else if (value.type === "ref") {
      print(
        this.builder.emit("load.u16", [value, i32(0)], {
          access: { ...accessTo({ offset: 0 }).access, immutable: true },
        }),
      );
      this.ifObject(value, () => print(this.load(value, FIELDS[0])));
    } else {
      const number = () => print(this.emit("f64.highWord", this.emit("box.toF64", value)));
      this.ifElse(this.emit("box.isNumber", value), number, () => this.observe(this.emit("box.toRef", value)));
    }
  }

  vector() {
    const length = this.below(2)
      ? i32(this.pick([2, 3, 600]))
      : this.emit("select", this.condition(), i32(5), i32(511));
    const vector = this.guard(this.builder.emit("gc.newItems", [length], { layout: LAYOUTS.Refs }));
    const access = { offset: 8, scale: 4, region: 30 };
    const index = () => (this.below(2) ? i32(this.below(2)) : this.emit("i32.and", this.value("i32", 1), i32(1)));
    for (let stores = this.below(3); stores > 0; stores--) {
      const [item, at] = [this.below(2) ? this.allocate() : this.variable("ref"), index()];
      this.builder.emitVoid("gc.itemBarrier", [vector, at]);
      this.builder.emitVoid("store.ref", [vector, at, item], { access });
    }
    if (this.below(2)) this.call();
    this.assign(this.builder.emit("load.ref", [vector, index()], { access }));
  }

  /** Interleaves accesses to one field of two pointers, which may be equal. */
  aliases() {
    const first = this.opaque(this.below(3) ? this.allocate() : constant("ref", FROZEN));
    const objects = [first, this.opaque(this.below(2) ? first : this.allocate())];
    const field = this.pick(FIELDS);
    const loaded = [];
    for (let steps = 0; steps < 6; steps++) {
      const choice = this.below(6);
      if (choice === 0) this.store(this.pick(objects), FIELDS[1], this.allocate());
      else if (choice === 1) this.call();
      else if (choice < 4) this.store(this.pick(objects), field);
      else loaded.push(this.load(this.pick(objects), field));
    }
    this.assign(this.opaque(this.allocate()));
    for (const value of [...loaded, this.load(first, FIELDS[1])]) this.observe(value);
  }

  /** Tests one value against neighbouring constants, each test under or after the one before. */
  nestedTests() {
    const type = this.pick(["i32", "wide"]);
    const near = () => constant(type, this.below(3) - 1);
    const subject = this.opaque(near());
    const test = (depth) => {
      if (depth === 0) return this.assign(near());
      const operands = this.below(2) ? [subject, near()] : [near(), this.below(2) ? subject : this.variable(type)];
      const condition = this.emit(`${type}.${this.pick(COMPARISONS[type])}`, ...operands);
      const sides = [() => test(depth - 1), () => (this.below(2) ? test(depth - 1) : this.observe(i32(depth)))];
      this.ifElse(condition, ...(this.below(2) ? sides : sides.reverse()));
    };
    test(3);
    test(1);
  }

  chain(subject, remaining) {
    if (remaining === 0) return;
    const matches = this.emit(`${subject.type}.eq`, subject, this.constant(subject.type));
    this.ifElse(
      matches,
      () => this.observe(i32(remaining)),
      () => this.chain(subject, remaining - 1),
    );
  }

  statements(length, depth) {
    const nested = () => this.statements(1 + this.below(3), depth - 1);
    const withObject = (write) => {
      const object = this.variable("ref");
      this.ifObject(object, () => Array.from({ length: 1 + this.below(3) }, () => write(object)));
    };
    const simple = [
      () => this.assign(this.value(this.pick(TYPES))),
      () => this.assign(this.fresh(this.pick(TYPES))),
      () => this.assign(this.opaque(this.allocate())),
      () => this.aliases(),
      () => this.nestedTests(),
      () => this.assign(this.load(this.allocate())),
      () => withObject((object) => (this.below(2) ? this.store(object) : this.assign(this.load(object)))),
      () => (this.below(2) ? this.store(constant("ref", FROZEN)) : this.assign(this.load(constant("ref", FROZEN)))),
      () => this.call(),
      () => this.observe(this.value(this.pick(TYPES))),
      () => this.ifElse(this.condition(), () => this.leave(!this.builder.fn.result || this.below(2) === 0)),
    ];
    const compound = [
      () => this.ifElse(this.condition(), nested, nested),
      () => this.ifElse(this.condition(0), nested),
      () => this.loop(nested),
      () => this.tryCatch(nested),
      () => this.vector(),
      () => this.chain(this.value(this.pick(TYPES)), 7),
      () => {
        const object = this.allocate();
        nested();
        this.ifElse(this.condition(), () => this.store(object));
        this.assign(this.load(object));
      },
    ];
    for (let index = 0; index < length; index++) this.pick(depth > 0 ? [...simple, ...compound] : simple)();
  }
}
