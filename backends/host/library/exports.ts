// Makes the functions, classes and constants that a library's module exports.

import { ERROR_CLASSES } from "../../../runtime/lib/boundary/protocol.ts";
import { type Boundary, type HostFunction, NO_RECEIVER } from "./boundary.ts";
import { defineValue } from "./building.ts";
import type { ClassDescription, Description, Signature, TypeId } from "./description.ts";
import { handleOf } from "./handles.ts";

/** Where an engine lacks the symbol, compilers of `using` fall back on this one. */
const DISPOSE = (Symbol as { dispose?: symbol }).dispose ?? Symbol.for("Symbol.dispose");

const INSPECT = Symbol.for("nodejs.util.inspect.custom");
const DEEPEST_INSPECTION = 8;

interface HostClass {
  readonly constructor: HostFunction;
  /** Those of its bases too. */
  readonly fields: PropertyDescriptorMap;
  readonly errorClass?: ErrorConstructor;
}

/** In the order of `description.exports`. */
export function makeExports(boundary: Boundary, description: Description): unknown[] {
  const classes: HostClass[] = [];
  for (const cls of description.classes) {
    classes.push(makeClass(boundary, cls, cls.base === undefined ? undefined : classes[cls.base]));
  }
  return description.exports.map((exported) => {
    const { name } = exported;
    if (exported.kind === "class") return classes[exported.classId].constructor;
    if (exported.kind === "constant") return boundary.call(name, [exported.get], NO_RECEIVER, undefined, []);
    return makeFunction(boundary, name, name, exported.overloads, NO_RECEIVER);
  });
}

function makeFunction(
  boundary: Boundary,
  name: string,
  fullName: string,
  overloads: readonly Signature[],
  receiver: TypeId,
): HostFunction {
  const { fn } = {
    fn(...args: unknown[]): unknown {
      return boundary.call(fullName, overloads, receiver, this, args);
    },
  };
  return withNameAndLength(fn, name, overloads);
}

function withNameAndLength(fn: HostFunction, name: string, overloads: readonly Signature[]): HostFunction {
  const length = overloads[0]?.params.filter((param) => !param.isOptional && !param.isRest).length ?? 0;
  return Object.defineProperties(fn, { name: { value: name }, length: { value: length } });
}

function makeClass(boundary: Boundary, cls: ClassDescription, base: HostClass | undefined): HostClass {
  const constructor = makeConstructor(boundary, cls);
  const prototype = constructor.prototype as object;
  const errorClass =
    cls.errorBase === undefined ? base?.errorClass : (ERROR_CLASSES[cls.errorBase] as ErrorConstructor);
  const parent = base?.constructor ?? errorClass;
  if (parent) {
    Object.setPrototypeOf(constructor, parent);
    Object.setPrototypeOf(prototype, parent.prototype);
  }

  const fields = { ...base?.fields };
  for (const member of cls.members) {
    const { name, kind, isStatic } = member;
    const holder = isStatic ? constructor : prototype;
    const calling = (overloads: readonly Signature[]): HostFunction =>
      makeFunction(boundary, name, `${cls.name}.${name}`, overloads, isStatic ? NO_RECEIVER : cls.type);
    if (kind === "method") {
      defineValue(
        holder,
        member.isSymbol ? (Reflect.get(Symbol, name) as symbol) : name,
        calling(member.overloads),
        false,
      );
      continue;
    }
    const [get, set] = [member.get, member.set].map((signature) => signature && calling([signature]));
    const descriptor = { get, set, enumerable: kind === "field", configurable: true };
    if (kind === "field" && !isStatic) fields[name] = descriptor;
    else Object.defineProperty(holder, name, descriptor);
  }
  if (!errorClass) defineValue(prototype, INSPECT, inspectHandle, false);
  defineValue(prototype, DISPOSE, makeDispose(boundary, cls), false);

  const fieldList = Object.entries(fields);
  boundary.wrapperMakers.push(() => {
    const wrapper = (errorClass ? Reflect.construct(errorClass, [], constructor) : Object.create(prototype)) as object;
    for (const [name, descriptor] of fieldList) Object.defineProperty(wrapper, name, descriptor);
    return wrapper;
  });
  return { constructor, fields, errorClass };
}

function makeConstructor(boundary: Boundary, { name, constructors }: ClassDescription): HostFunction {
  function constructor(...args: unknown[]): unknown {
    const target = new.target as unknown as HostFunction | undefined;
    if (!target) throw new TypeError(`Class constructor ${name} cannot be invoked without 'new'`);
    if (constructors.length === 0) throw new TypeError(`${name} has no public constructor`);
    if (target !== constructor) refuseOverrides(name, constructor.prototype, target.prototype);
    const wrapper = boundary.call(`new ${name}`, constructors, NO_RECEIVER, undefined, args);
    return target === constructor ? wrapper : Object.setPrototypeOf(wrapper, target.prototype);
  }
  return withNameAndLength(constructor, name, constructors);
}

/** The guest would go on calling its own. */
function refuseOverrides(className: string, ours: object, theirs: object): void {
  for (let link = theirs; link && link !== ours; link = Object.getPrototypeOf(link)) {
    const name = Object.getOwnPropertyNames(link).find((key) => key in ours && !(key in Object.prototype));
    if (name !== undefined) throw new TypeError(`${className}.${name} is compiled, and cannot be overridden`);
  }
}

function makeDispose(boundary: Boundary, { name, type, dispose }: ClassDescription): HostFunction {
  return function (this: unknown): void {
    const handle = handleOf(this);
    if (!handle) throw new TypeError(`${name}[Symbol.dispose]: this must be of type ${name}`);
    if (handle.isReleased) return;
    try {
      if (dispose) boundary.call(`${name}[Symbol.dispose]`, [dispose], type, this, []);
    } finally {
      boundary.handles.release(handle);
    }
  };
}

type Inspect = (value: unknown, options: object) => string;

/** Node's `console.log` would show each field as `[Getter/Setter]`. */
function inspectHandle(this: object, depth: number | null, options: object, inspect: Inspect): string {
  const { name } = this.constructor;
  if (handleOf(this)?.isReleased) return `${name} [disposed]`;
  if (depth !== null && depth < 0) return `[${name}]`;
  // The fields are read afresh each time, so Node cannot see a cycle among them.
  return `${name} ${inspect({ ...this }, { ...options, depth: Math.min(depth ?? Infinity, DEEPEST_INSPECTION) })}`;
}
