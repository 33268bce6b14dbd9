// Writes the guest's side of a library's boundary: a module in the subset, over runtime/lib/boundary/.
//
// `takeN` builds a value of type N from the tape, in the order in which backends/host/library/encoder.ts puts it there.
// Values leave through the one `give`, whatever their declared type, except where that has functions in it: only the
// declaration says what the host may pass to those. So such a type gets a `giveN`.

import type { Crossing, Description, Signature, Slot, TypeId } from "../../backends/host/library/description.ts";
import * as protocol from "../../runtime/lib/boundary/protocol.ts";
import {
  type Category,
  categoryOf,
  containsFunction,
  exportNameOf,
  type Operation,
  operationsOf,
  partsOf,
  structureOf,
} from "./traversal.ts";

const quote = JSON.stringify;

const CATEGORY_TESTS: Record<Category, string> = {
  function: 'typeof value === "function"',
  array: "Array.isArray(value)",
  map: "value instanceof Map",
  set: "value instanceof Set",
  promise: "value instanceof Promise",
  object:
    'typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value) && ' +
    "!(value instanceof Map || value instanceof Set || value instanceof Error || value instanceof Promise) && classIdOf(value) < 0",
};

/** The positions of the parameters that sizes.ts takes for sizes. */
export type SizesOf = (operation: Operation) => readonly number[];

/** It exports `serve`, the library's entry point, and `externals`, which stand for those of the description. */
export function writeGuest(description: Description, entryPath: string, sizesOf: SizesOf): string {
  return new GuestWriter(description, sizesOf).write(entryPath);
}

class GuestWriter {
  private readonly types: readonly Crossing[];
  /** By name. A name is entered before its text is written, which may need it. */
  private readonly declarations = new Map<string, string>();
  private readonly operations: number[] = [];
  private readonly closureTables = new Map<string, string>();

  constructor(
    private readonly description: Description,
    private readonly sizesOf: SizesOf,
  ) {
    this.types = description.types;
  }

  write(entryPath: string): string {
    const { exports, classes, externals } = this.description;
    for (const operation of operationsOf(this.description)) this.addOwnOperation(operation);
    const stubs = externals.map(({ type }, index) => this.hostFunction(String(-1 - index), type));
    const classTests = classes.map((_, id) => `  if (object instanceof ${this.classOf(id)}) return ${id};\n`).reverse();
    const inherited = this.declaredFields().map(
      (key) =>
        `    if (${key} in object && !Object.hasOwn(object, ${key}) && typeof object[${key}] !== "function") ` +
        `boundary.giveEntry(${key}, object[${key}]);\n`,
    );
    return `import * as boundary from "./index.ts";
import { ${exports.map(({ name }) => `${quote(name)} as ${this.exported(name)}`).join(", ")} } from ${quote(entryPath)};

function classIdOf(object) {
${classTests.join("")}  return -1;
}

boundary.setClasses({
  idOf: classIdOf,
  giveInherited(object) {
    if (Object.getPrototypeOf(object) === Object.prototype) return;
${inherited.join("")}  },
});

${[...this.declarations.values()].join("\n")}

function perform(operation) {
  switch (operation) {
${this.operations.map((number) => `    case ${number}: return operation${number}();\n`).join("")}  }
}

export const serve = () => boundary.serve(perform);
export const externals = [${stubs.join(", ")}];
`;
  }

  /** An instance of a class that is not exported may stand for a record, and have getters for some of its fields. */
  private declaredFields(): string[] {
    const slots = this.types.flatMap((type) => (type.kind === "record" ? type.slots : []));
    const names = slots.map(({ name }) => name).filter((name) => !(name in Object.prototype));
    return [...new Set(names)].map((name) => quote(name));
  }

  private exported(name: string): string {
    return `exported${this.description.exports.findIndex((exported) => exported.name === name)}`;
  }

  private classOf(classId: number): string {
    return this.exported(exportNameOf(this.description, classId));
  }

  private declare(name: string, write: () => string): string {
    if (!this.declarations.has(name)) this.declarations.set(name, "").set(name, write());
    return name;
  }

  private declareFunction(name: string, parameter: string, writeBody: () => readonly string[]): string {
    return this.declare(
      name,
      () =>
        `function ${name}(${parameter}) {\n${writeBody()
          .map((line) => `  ${line}\n`)
          .join("")}}`,
    );
  }

  private addOwnOperation(operation: Operation): void {
    const { signature, action, exportName, member, receiver } = operation;
    const owner = receiver === undefined ? this.exported(exportName) : "self";
    const target =
      member === undefined ? owner : `${owner}[${member.isSymbol ? `Symbol.${member.name}` : quote(member.name)}]`;
    const expressions: Record<Operation["action"], (args: string) => string> = {
      call: (args) => this.callWithSizes(target, args, signature.params, this.sizesOf(operation)),
      new: (args) => `new ${target}(${args})`,
      get: () => target,
      set: (value) => `${target} = ${value}`,
      dispose: () => "self[Symbol.dispose]()",
    };
    this.addOperation(signature, receiver === undefined ? undefined : this.take(receiver), expressions[action]);
  }

  private callWithSizes(target: string, args: string, params: readonly Slot[], positions: readonly number[]): string {
    const isNumber = (param?: Slot): boolean =>
      param !== undefined && !param.isRest && this.types[param.type].kind === "number";
    const sizes = positions.filter((position) => isNumber(params[position])).map((position) => `a${position}`);
    if (sizes.length === 0) return `${target}(${args})`;
    const test = sizes.map((name) => `boundary.isSize(${name})`).join(" && ");
    const narrowed = args.replace(/a\d+/g, (name) => (sizes.includes(name) ? `boundary.asSize(${name})` : name));
    return `${test} ? ${target}(${narrowed}) : ${target}(${args})`;
  }

  /** All arguments are taken before any of the library's own code runs, which might put others on the tape. */
  private addOperation(signature: Signature, takeSelf: string | undefined, express: (args: string) => string): void {
    const { operation, params, result } = signature;
    const name = `operation${operation}`;
    this.operations.push(operation);
    this.declareFunction(name, "", () => [
      ...(takeSelf ? [`const self = ${takeSelf};`] : []),
      ...params.map((param, index) => `const a${index} = ${this.takeSlot(param)};`),
      `${this.types[result].kind === "void" ? "" : this.giver(result)}(${express(argumentList(params))});`,
    ]);
    // One function with all of them in it would be too large for engines to optimize.
    this.declare(`${name} mark`, () => `boundary.neverInline(${name});`);
  }

  private takeSlot({ type, isOptional, isRest }: Slot): string {
    if (isRest) return `${this.declareFunction(`takeRest${type}`, "", () => this.takeList("[]", type))}()`;
    return isOptional ? `(boundary.takeBoolean() ? ${this.take(type)} : undefined)` : this.take(type);
  }

  private takeList(start: string, item: TypeId): string[] {
    return takeEach(start, `whole.push(${this.take(item)})`);
  }

  /** An expression. */
  private take(id: TypeId): string {
    const type = this.types[id];
    switch (type.kind) {
      case "number":
        return "boundary.takeNumber()";
      case "string":
        return "boundary.takeString()";
      case "boolean":
        return "boundary.takeBoolean()";
      case "bigint":
        return "BigInt(boundary.takeString())";
      case "error":
        return "boundary.takeError()";
      case "thrown":
        return "boundary.takeThrown()";
      case "void":
        return "undefined";
      case "literal":
        return typeof type.value === "string" ? quote(type.value) : String(type.value);
      case "typed":
        return `boundary.takeItems(new ${type.className}(boundary.takeCount()))`;
      case "buffer":
        return "boundary.takeItems(new Uint8Array(boundary.takeCount())).buffer";
      default:
        return `${this.declareFunction(`take${id}`, "", () => this.takeComposite(id, type))}()`;
    }
  }

  private takeComposite(id: TypeId, type: Crossing): string[] {
    switch (type.kind) {
      case "array":
        return this.takeList("[]", type.item);
      case "set":
        return takeEach("new Set()", `whole.add(${this.take(type.item)})`);
      case "map":
        return takeEach("new Map()", `whole.set(${this.take(type.key)}, ${this.take(type.item)})`);
      case "dictionary":
        return takeEach("{}", `whole[boundary.takeString()] = ${this.take(type.item)}`);
      case "tuple":
      case "record":
        return this.takeSlots(type.kind, type.slots);
      case "union":
        return [
          "switch (boundary.host.takeInt()) {",
          ...type.members.map(
            (member, index) => `  ${index > 0 ? `case ${index}` : "default"}: return ${this.take(member)};`,
          ),
          "}",
        ];
      case "promise":
        // The host cannot be called while the rest of its message is still on the tape.
        return [
          `const subscribe = ${this.take(type.proxy)};`,
          "return Promise.resolve().then(() => new Promise(subscribe));",
        ];
      case "instance":
        return takeInstance(this.classOf(type.classId));
      case "function": {
        const closures = this.closureTable(id);
        return [
          "const token = boundary.takeToken();",
          `const known = ${closures}.get(token);`,
          "if (known) return known;",
          `const closure = ${this.hostFunction("token.slot", id)};`,
          `${closures}.set(token, closure);`,
          "return closure;",
        ];
      }
      default:
        throw new Error(`${type.text} cannot be taken`);
    }
  }

  private takeSlots(kind: "tuple" | "record", slots: readonly Slot[]): string[] {
    const required = slots.filter((slot) => !slot.isOptional && !slot.isRest);
    const items = required.map(({ name, type }) => `${kind === "record" ? `${quote(name)}: ` : ""}${this.take(type)}`);
    const additions = slots.slice(required.length).map(({ name, type, isRest }, index) => {
      if (isRest) return `for (let count = boundary.takeCount(); count > 0; count--) whole.push(${this.take(type)});`;
      const key = kind === "record" ? quote(name) : required.length + index;
      return `if (boundary.takeBoolean()) whole[${key}] = ${this.take(type)};`;
    });
    const literal = kind === "record" ? `{ ${items.join(", ")} }` : `[${items.join(", ")}]`;
    return [`const whole = ${literal};`, ...additions, "return whole;"];
  }

  /** Types that are written alike share one, so that `off(listener)` finds what `on(listener)` was given. */
  private closureTable(id: TypeId): string {
    const key = structureOf(this.types, id);
    const name = this.closureTables.get(key) ?? `closures${id}`;
    this.closureTables.set(key, name);
    return this.declare(name, () => `const ${name} = new WeakMap();`);
  }

  /** An expression for a function that calls the host's. */
  private hostFunction(slot: string, id: TypeId): string {
    const { params, result } = (this.types[id] as Crossing & { kind: "function" }).signature;
    const gifts = params.map(({ type, isRest }, index) =>
      isRest ? `for (const item of a${index}) ${this.giver(type)}(item);` : `${this.giver(type)}(a${index});`,
    );
    const call = `boundary.callHost(${slot}, ${id}, () => { ${gifts.join(" ")} });`;
    return `(${argumentList(params)}) => { ${call} return ${this.take(result)}; }`;
  }

  /** The name of a function. */
  private giver(id: TypeId): string {
    if (!containsFunction(this.types, id)) return "boundary.give";
    const type = this.types[id];
    return this.declareFunction(`give${id}`, "value", () => {
      if (type.kind !== "union") {
        return [
          `if (!(${CATEGORY_TESTS[categoryOf(type)!]})) return boundary.give(value);`,
          ...this.giveParts(id, type),
        ];
      }
      const cases = type.members
        .filter((member) => containsFunction(this.types, member))
        .map(
          (member) => `if (${CATEGORY_TESTS[categoryOf(this.types[member])!]}) return ${this.giver(member)}(value);`,
        );
      return [...cases, "boundary.give(value);"];
    });
  }

  private giveParts(id: TypeId, type: Crossing): string[] {
    const building = (what: number, ...lines: string[]): string[] => [
      "const start = boundary.host.height();",
      ...lines,
      `boundary.buildFrom(start, ${what});`,
    ];
    switch (type.kind) {
      case "function": {
        const holder = this.declare(`Holder${id}`, () => `class Holder${id} { constructor(fn) { this.fn = fn; } }`);
        const takeSelf = `${this.declareFunction(`takeHolder${id}`, "", () => takeInstance(holder))}().fn`;
        this.addOperation(type.signature, takeSelf, (args) => `self(${args})`);
        return [`boundary.host.giveFunction(boundary.slotOf(new ${holder}(value)), ${id});`];
      }
      case "promise":
        return building(
          protocol.BUILD_PROMISE,
          // The host subscribes a little later.
          "value.catch(() => {});",
          `${this.giver(type.proxy)}((resolve, reject) => void value.then(resolve).catch(reject));`,
        );
      case "iterator":
        return building(
          protocol.BUILD_ITERATOR,
          "const iterator = Symbol.iterator in value ? value[Symbol.iterator]() : value;",
          `${this.giver(type.proxy)}((isClosing) => {`,
          "  const next = isClosing ? void iterator.return?.() : iterator.next();",
          "  return next && !next.done ? [next.value] : null;",
          "});",
        );
      case "array":
      case "set":
        return building(
          type.kind === "set" ? protocol.BUILD_SET : protocol.BUILD_ARRAY,
          `for (const item of value) ${this.giver(type.item)}(item);`,
        );
      case "map":
        return building(
          protocol.BUILD_MAP,
          `for (const [key, item] of value) { ${this.giver(type.key)}(key); ${this.giver(type.item)}(item); }`,
        );
      case "dictionary":
        return building(
          protocol.BUILD_RECORD,
          `for (const key of Object.keys(value)) { boundary.give(key); ${this.giver(type.item)}(value[key]); }`,
        );
      case "tuple":
        return building(protocol.BUILD_ARRAY, ...type.slots.map((slot, index) => this.giveItem(slot, index)));
      case "record":
        return building(protocol.BUILD_RECORD, ...type.slots.map((slot) => this.giveField(slot)));
      default:
        throw new Error(`${type.text} has no parts`);
    }
  }

  private giveItem({ type, isRest }: Slot, index: number): string {
    const give = this.giver(type);
    if (isRest) return `for (let index = ${index}; index < value.length; index++) ${give}(value[index]);`;
    return `if (value.length > ${index}) ${give}(value[${index}]);`;
  }

  /** A method is called on the record that it came from. */
  private giveField({ name, type }: Slot): string {
    const field = `value[${quote(name)}]`;
    const candidates = [
      type,
      ...(this.types[type].kind === "union" ? partsOf(this.types[type]).map((part) => part.type) : []),
    ];
    const method = candidates.map((id) => this.types[id]).find((each) => each.kind === "function");
    const args = method && argumentList(method.signature.params);
    const given = method ? `typeof ${field} === "function" ? (${args}) => ${field}(${args}) : ${field}` : field;
    return `if (${quote(name)} in value) { boundary.give(${quote(name)}); ${this.giver(type)}(${given}); }`;
  }
}

const argumentList = (params: readonly Slot[]): string =>
  params.map(({ isRest }, index) => `${isRest ? "..." : ""}a${index}`).join(", ");

const takeEach = (start: string, step: string): string[] => [
  `const whole = ${start};`,
  `for (let count = boundary.takeCount(); count > 0; count--) ${step};`,
  "return whole;",
];

const takeInstance = (className: string): string[] => [
  "const object = boundary.takeHandle();",
  `return object instanceof ${className} ? object : boundary.failOnProtocol();`,
];
