// An image of functions that did not come through the loader: those of the running process itself.
//
// inspector.ts asks V8 where a function is and what its scopes hold, script.ts parses the script around it,
// helpers.ts undoes a compiler's downlevelling, and captures.ts decides which variables are shared. The run-time
// library still comes from a loaded image, which is asked first.

import { marksOf } from "../../runtime/marks.ts";
import { failWith } from "../diagnostics.ts";
import type { Captured, Image, LiveCode, SourceModule } from "../image.ts";
import { privateKey } from "../keys.ts";
import type { CodeNode } from "../loader/source.ts";
import { ownValue } from "../objects.ts";
import type { Binding } from "../scopes.ts";
import { accessPath, isFunctionWithBody, isStatic, optsIntoStrictMode, spanOf } from "../syntax.ts";
import ts from "../typescript.cjs";
import { Captures, type Closure, scopeWith } from "./captures.ts";
import { loweredMap } from "./helpers.ts";
import { inspectFunction, inspectPrivateFields } from "./inspector.ts";
import { scriptAround } from "./script.ts";

interface LiveClass extends Closure {
  readonly node: ts.ClassLikeDeclaration;
  readonly standIns: Map<ts.Node, object>;
}

const variableOf = (closure: Closure, name: string): unknown => scopeWith(closure, name)?.[name];

export class InspectedImage implements Image {
  readonly warnings = [];
  private readonly codes = new Map<object, LiveCode | undefined>();
  private readonly classes = new Map<object, LiveClass>();
  private readonly privates = new Map<object, Map<string, unknown>>();
  private readonly captures = new Captures((value) => this.inLoadedRlib(value));

  constructor(private readonly loaded: Image) {}

  get entry(): Image["entry"] {
    return this.loaded.entry;
  }

  /** The files are not known in advance. */
  mayCloseIterators(): boolean {
    return false;
  }

  runtimeModule(path: string): Record<string, unknown> {
    return this.loaded.runtimeModule(path);
  }

  codeOf(fn: object): LiveCode | undefined {
    if (typeof fn !== "function") return undefined;
    if (!this.codes.has(fn)) this.codes.set(fn, this.loaded.codeOf(fn) ?? this.inspect(fn));
    return this.codes.get(fn);
  }

  evaluationOf(liveClass: object): number {
    return this.loaded.evaluationOf(liveClass);
  }

  privateFields(object: object): Map<string, unknown> {
    const fields = this.privates.get(object) ?? this.readPrivateFields(object);
    this.privates.set(object, fields);
    return fields;
  }

  privateMethods(liveClass: object, side: "instance" | "static"): Map<string, PropertyDescriptor> {
    const record = this.classes.get(liveClass);
    if (!record) return this.loaded.privateMethods(liveClass, side);
    const methods = new Map<string, PropertyDescriptor>();
    for (const member of record.node.members) {
      const { name } = member;
      if (!name || !ts.isPrivateIdentifier(name) || !isFunctionWithBody(member)) continue;
      if (isStatic(member) !== (side === "static")) continue;
      const role = ts.isGetAccessor(member) ? "get" : ts.isSetAccessor(member) ? "set" : "value";
      const standIn =
        record.standIns.get(member) ?? Object.defineProperty(() => undefined, "name", { value: name.text });
      if (!record.standIns.has(member)) this.codes.set(standIn, this.liveCode({ ...record, node: member }, standIn));
      record.standIns.set(member, standIn);
      methods.set(privateKey(name), { ...methods.get(privateKey(name)), [role]: standIn });
    }
    return methods;
  }

  computedKey(liveClass: object, name: ts.Expression): PropertyKey {
    const record = this.classes.get(liveClass);
    if (!record) return this.loaded.computedKey(liveClass, name);
    const { root, names } = accessPath(name);
    if (ts.isStringLiteralLike(root) && names.length === 0) return root.text;
    const start = ts.isIdentifier(root) && !record.script.scopes.bindingOf(root)?.assigned ? root.text : "";
    const key = names.reduce((value, next) => ownValue(Object(value), next), this.global(record, start)?.value);
    if (typeof key === "string" || typeof key === "symbol") return key;
    return failWith("not-supported-yet", "cannot tell which name this field of a live class has", spanOf(name));
  }

  private inLoadedRlib(value: unknown): unknown {
    const name = typeof value === "object" && value !== null ? marksOf(value).rlibExport : undefined;
    return name === undefined ? value : this.runtimeModule("rlib.ts")[name];
  }

  private inspect(fn: object): LiveCode | undefined {
    const text = Function.prototype.toString.call(fn);
    const facts = /\{ \[native code\] \}$/.test(text) ? undefined : inspectFunction(fn);
    const script = facts && scriptAround(facts, text);
    const node = facts && script?.codeAt(facts, text);
    if (!facts || !script || !node) return undefined;
    const closure = { script, node, scopes: facts.scopes };
    if (ts.isClassLike(node)) this.addClass(fn, { ...closure, node, standIns: new Map() });
    return this.liveCode(closure, fn);
  }

  private addClass(liveClass: object, record: LiveClass): void {
    for (const list of record.script.initializers) {
      const holder = record.script.runs(record.node, list) ? variableOf(record, list.variable) : undefined;
      const initializers = Array.isArray(holder) && list.index !== undefined ? holder[list.index] : holder;
      if (Array.isArray(initializers) && initializers.length > 0) {
        failWith("not-supported-yet", "a decorator that adds an initializer is not supported yet", spanOf(record.node));
      }
    }
    this.classes.set(liveClass, record);
    // A method does not lead to its class, so every class whose methods may be called has to be on record.
    this.codeOf(Object.getPrototypeOf(liveClass) as object);
  }

  private liveCode(closure: Closure & { node: CodeNode }, fn: object): LiveCode {
    const { node } = closure;
    const useOf = ({ references }: Binding): ts.Node =>
      references.find((use) => node.pos <= use.pos && use.end <= node.end) ?? node;
    return {
      module: this.moduleOf(closure),
      node,
      captured: (binding) =>
        binding.kind === "self" && binding.unit === node
          ? { kind: "constant", value: fn }
          : this.captures.read(closure, binding, useOf(binding)),
      classOf: (classNode) => (classNode === node ? fn : this.enclosingClass(closure, fn, classNode)),
    };
  }

  private enclosingClass(closure: Closure, fn: object, node: ts.ClassLikeDeclaration): object | undefined {
    const named = node.name && variableOf(closure, node.name.text);
    if (typeof named === "function" && this.codeOf(named)?.node === node) return named;
    const holds = (holder: unknown): boolean =>
      Reflect.ownKeys(holder as object).some((key) =>
        Object.values(Object.getOwnPropertyDescriptor(holder, key) ?? {}).includes(fn),
      );
    const made = [...this.classes].filter(([, record]) => record.node === node);
    const owner = made.find(
      ([cls, { standIns }]) => holds(cls) || holds(ownValue(cls, "prototype")) || [...standIns.values()].includes(fn),
    );
    return owner?.[0];
  }

  private global(closure: Closure, name: string): { value: unknown } | undefined {
    const scope = scopeWith(closure, name) ?? (name in globalThis ? globalThis : undefined);
    return scope && { value: Reflect.get(scope, name) };
  }

  /** Each function has its own, since the inspector shows a module's variables only through a function. */
  private moduleOf(closure: Closure): SourceModule {
    const { file, scopes, facts } = closure.script;
    return {
      file,
      scopes,
      isStrictAt: (node) => facts.isModule === true || optsIntoStrictMode(node),
      meta: { url: facts.url },
      global: (name) => this.global(closure, name),
      namespaceMember: (binding, name): Captured | undefined => {
        const namespace = variableOf(closure, binding.name);
        const { parent } = binding.declaration;
        const isNamespace = ts.isNamespaceImport(parent) || ts.isVariableDeclaration(parent);
        // A method of a CommonJS module's `exports` may need its `this`.
        if (!isNamespace || !isEsNamespace(namespace) || !(name in namespace)) return undefined;
        return this.captures.readImport(name, Reflect.get(namespace, name), closure.node);
      },
    };
  }

  private readPrivateFields(object: object): Map<string, unknown> {
    const fields = new Map(this.loaded.privateFields(object));
    const owners: object[] = [];
    if (typeof object === "function") owners.push(object);
    for (let link = Object.getPrototypeOf(object); link; link = Object.getPrototypeOf(link)) {
      const constructor = ownValue(link, "constructor");
      if (typeof constructor === "function") owners.unshift(constructor);
    }
    // Two classes may use one `#name`. The base class gave the object its field first.
    const native = inspectPrivateFields(object);
    for (const owner of owners) {
      const record = this.codeOf(owner) && this.classes.get(owner);
      for (const member of record?.node.members ?? []) {
        if (!record || !ts.isPropertyDeclaration(member) || isStatic(member) !== (owner === object)) continue;
        const { name } = member;
        if (ts.isPrivateIdentifier(name)) {
          const index = native.findIndex(([other]) => other === name.text);
          if (index >= 0) fields.set(privateKey(name), native.splice(index, 1)[0][1]);
        } else if (ts.isStringLiteral(name)) {
          const map = variableOf(record, loweredMap(name.text) ?? "");
          if (map instanceof WeakMap && map.has(object)) fields.set(name.text, map.get(object));
          if (map instanceof WeakSet && map.has(object)) fields.set(name.text, undefined);
        }
      }
    }
    return fields;
  }
}

function isEsNamespace(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  return Reflect.get(value, Symbol.toStringTag) === "Module" || ownValue(value, "__esModule") === true;
}
