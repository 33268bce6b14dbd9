// Answers the flow builder's questions about a loaded program.

import { join } from "node:path";
import { failWith } from "../diagnostics.ts";
import type { Captured, Image, LiveCode, Script, SourceModule } from "../image.ts";
import { privateKey } from "../keys.ts";
import type { Binding } from "../scopes.ts";
import { hasModifier, isFunctionWithBody, isStatic, optsIntoStrictMode, spanOf } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Evaluator } from "./evaluate.ts";
import { readMarker, type Environment } from "./hooks.ts";
import { DEFAULT_LOCAL } from "./links.ts";
import { isEsModule, type CodeModule, type ModuleGraph, type Origin } from "./modules.ts";
import type { ClassRecord, Registry } from "./registry.ts";
import { RUNTIME_FOLDER, runtimeName } from "./files.ts";
import { isTypeScript, type CodeNode } from "./source.ts";

export class LiveImage implements Image {
  readonly entry: Image["entry"];
  private readonly sourceModules = new Map<CodeModule, SourceModule>();
  private readonly codes = new Map<object, LiveCode | undefined>();
  private readonly runtimeExports = new Map<string, Record<string, unknown>>();
  private readonly standIns = new Map<ClassRecord, Map<ts.Node, object>>();

  constructor(
    private readonly graph: ModuleGraph,
    private readonly registry: Registry,
    private readonly evaluator: Evaluator,
    entry: { main: object } | { script: CodeModule },
  ) {
    this.entry = "main" in entry ? { kind: "main", ...entry } : { kind: "script", script: this.scriptOf(entry.script) };
  }

  get warnings(): Image["warnings"] {
    return this.evaluator.warnings;
  }

  /** The paths of the files read so far. */
  files(): string[] {
    return this.graph.files();
  }

  mayCloseIterators(): boolean {
    return this.graph.programSources().some((source) => source.scopes.namesReturn);
  }

  codeOf(fn: object): LiveCode | undefined {
    if (!this.codes.has(fn)) this.codes.set(fn, typeof fn === "function" ? this.findCode(fn) : undefined);
    return this.codes.get(fn);
  }

  evaluationOf(liveClass: object): number {
    const record = this.registry.classRecord(liveClass);
    return record ? this.registry.evaluationsOf(record.module, record.position).indexOf(record) : 0;
  }

  privateFields(object: object): Map<string, unknown> {
    const records = [this.registry.classRecord(object)];
    for (let above = Object.getPrototypeOf(object); above; above = Object.getPrototypeOf(above)) {
      records.unshift(this.registry.classWithPrototype(above));
    }
    const fields = new Map<string, unknown>();
    for (const record of records) {
      if (!record || Object.keys(record.readers).length === 0) continue;
      for (const { name } of classNodeOf(record).members) {
        if (!name || !ts.isPrivateIdentifier(name)) continue;
        const key = privateKey(name, this.evaluationOf(record.liveClass));
        for (const value of record.readers[name.text]?.(object) ?? []) fields.set(key, value);
      }
    }
    return fields;
  }

  privateMethods(liveClass: object, side: "instance" | "static"): Map<string, PropertyDescriptor> {
    const methods = new Map<string, PropertyDescriptor>();
    const record = this.registry.classRecord(liveClass);
    if (!record) return methods;
    for (const member of classNodeOf(record).members) {
      const { name } = member;
      if (!name || !ts.isPrivateIdentifier(name) || !isFunctionWithBody(member)) continue;
      if (isStatic(member) !== (side === "static")) continue;
      const role = ts.isGetAccessor(member) ? "get" : ts.isSetAccessor(member) ? "set" : "value";
      const key = privateKey(name);
      methods.set(key, { ...methods.get(key), [role]: this.standIn(record, member, name.text) });
    }
    return methods;
  }

  computedKey(liveClass: object, name: ts.Expression): PropertyKey {
    return this.registry.computedKey(this.registry.classRecord(liveClass) as ClassRecord, name.pos);
  }

  builtInModule(path: string): unknown {
    return this.graph.builtIn(path);
  }

  runtimeModule(path: string, generatedText?: string): Record<string, unknown> {
    const known = this.runtimeExports.get(path);
    if (known) return known;
    const module = this.graph.load(join(RUNTIME_FOLDER, path), generatedText);
    this.evaluator.run(module);
    const exports = this.evaluator.namespaceOf(module) as Record<string, unknown>;
    this.runtimeExports.set(path, exports);
    return exports;
  }

  /** JavaScript cannot reach a private accessor, nor a private method without an instance, so a dummy stands for it. */
  private standIn(record: ClassRecord, member: ts.FunctionLikeDeclaration, name: string): object {
    const known = this.standIns.get(record) ?? new Map<ts.Node, object>();
    this.standIns.set(record, known);
    let fn = known.get(member);
    if (!fn) {
      known.set(member, (fn = Object.defineProperty(() => undefined, "name", { value: name })));
      this.codes.set(fn, this.liveCode(record.module, member, fn, record.environment));
    }
    return fn;
  }

  private findCode(fn: object): LiveCode | undefined {
    const record = this.registry.classRecord(fn);
    if (record) return this.liveCode(record.module, classNodeOf(record), fn, record.environment);
    const marker = readMarker(fn);
    const module = marker && this.graph.withKey(marker.moduleKey);
    const node = marker && module?.source.codeAt(marker.position);
    if (!module || !node) return undefined;
    // A private method, or one that a decorator replaced, was not there to register when its class was made.
    const owners = ts.isClassElement(node) ? this.registry.evaluationsOf(module, node.parent.pos) : [];
    const environment = owners.length === 1 ? owners[0].environment : this.registry.environmentOf(fn);
    return this.liveCode(module, node, fn, environment);
  }

  private liveCode(module: CodeModule, node: CodeNode, fn: object, environment: Environment | undefined): LiveCode {
    let visible: ReturnType<Environment> | undefined;
    return {
      module: this.sourceModule(module),
      node,
      captured: (binding) => {
        if (ts.isSourceFile(binding.scope)) return this.topLevel(module, binding);
        if (binding.kind === "self" && binding.unit === node) return { kind: "constant", value: fn };
        const { variables = {} } = (visible ??= environment?.()) ?? {};
        if (!Object.hasOwn(variables, binding.name) || isNamespaceVariable(binding)) {
          failWith("not-supported-yet", `cannot tell which '${binding.name}' this code uses`, spanOf(node));
        }
        return this.registry.read(binding, binding.name, variables[binding.name]);
      },
      classOf: (classNode) => {
        if (classNode === node) return fn;
        const evaluations = this.registry.evaluationsOf(module, classNode.pos).map(({ liveClass }) => liveClass);
        const isOurs = (visible ??= environment?.())?.classes?.[classNode.pos];
        return evaluations.length === 1 ? evaluations[0] : isOurs && evaluations.find(isOurs);
      },
    };
  }

  private scriptOf(module: CodeModule): Script {
    const classOf = (node: ts.ClassLikeDeclaration | ts.FunctionDeclaration): object | undefined =>
      ts.isFunctionDeclaration(node)
        ? (module.variables[node.name?.text ?? DEFAULT_LOCAL][0]() as object)
        : this.registry.evaluationsOf(module, node.pos)[0]?.liveClass;
    return {
      module: this.sourceModule(module),
      node: module.source.file,
      hoisted: module.skeleton?.hoisted as ReadonlySet<ts.Node>,
      classOf,
      captured: (binding) => {
        const value = binding.kind === "self" && ts.isClassLike(binding.unit) && classOf(binding.unit);
        return value ? { kind: "constant", value } : this.topLevel(module, binding);
      },
    };
  }

  private topLevel(module: CodeModule, { name }: Binding): Captured {
    const imported = module.imports.get(name);
    const origin = imported ? this.graph.originOfImport(module, imported) : { kind: "variable" as const, module, name };
    return origin ? this.read(origin) : { kind: "uninitialized" };
  }

  private read(origin: Origin): Captured {
    if (origin.kind === "variable" && origin.module.skeleton) {
      const { source, skeleton } = origin.module;
      const binding = source.scopes.lookUpAtTop(origin.name);
      if (binding && (binding.assigned || !skeleton.declared.has(binding))) return { kind: "script" };
    }
    const accessors = this.evaluator.accessorsOf(origin);
    return this.registry.read(accessors, origin.kind === "namespace" ? "*" : origin.name, accessors);
  }

  private sourceModule(module: CodeModule): SourceModule {
    let known = this.sourceModules.get(module);
    if (!known) this.sourceModules.set(module, (known = this.describe(module)));
    return known;
  }

  private describe(module: CodeModule): SourceModule {
    const { file, scopes, path } = module.source;
    const { meta, commonJs } = this.evaluator.instanceOf(module);
    const name = runtimeName(path);
    return {
      file,
      scopes,
      meta,
      runtime: name === undefined ? undefined : name.startsWith("gc/") ? "gc" : "lib",
      isStrictAt: (node) => module.format === "module" || isTypeScript(path) || optsIntoStrictMode(node),
      global: (global) => {
        if (Object.hasOwn(commonJs, global)) return { value: commonJs[global] };
        return global in globalThis ? { value: Reflect.get(globalThis, global) } : undefined;
      },
      namespaceMember: (namespace, member) => {
        const imported = namespace.kind === "import" && module.imports.get(namespace.name);
        const owner = imported && this.graph.originOfImport(module, imported);
        if (!owner || owner.kind !== "namespace" || !isEsModule(owner.module)) return undefined;
        const origin = this.graph.originOfExport(owner.module, member);
        return origin && this.read(origin);
      },
    };
  }
}

function classNodeOf({ module, position }: ClassRecord): ts.ClassLikeDeclaration {
  return module.source.codeAt(position) as ts.ClassLikeDeclaration;
}

/** `export let` in a namespace is really a property, which other code may write without our seeing it. */
function isNamespaceVariable({ kind, scope, declaration }: Binding): boolean {
  if (!ts.isModuleBlock(scope) || (kind !== "let" && kind !== "var")) return false;
  const statement = ts.findAncestor(declaration, ts.isVariableStatement);
  return statement !== undefined && hasModifier(statement, ts.SyntaxKind.ExportKeyword);
}
