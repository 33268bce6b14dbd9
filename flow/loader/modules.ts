// The modules of one image: how they are found, and how an imported name leads to its variable.

import { createRequire } from "node:module";
import { extname } from "node:path";
import { failWith } from "../diagnostics.ts";
import ts from "../typescript.cjs";
import { keyOf, recipeFor } from "./compile.ts";
import type { Accessors } from "./hooks.ts";
import { isHostModule } from "./host-uses.ts";
import { Inputs } from "./inputs.ts";
import type { Recipe } from "./instrument.ts";
import { commonJsExports, type Imported, type Links, type Range } from "./links.ts";
import { Resolver, type Format, type ImportMode } from "./resolve.ts";
import { precompiled } from "./runtime-cache.ts";
import { runtimeName } from "./files.ts";
import type { Skeleton } from "./skeleton.ts";
import { Source } from "./source.ts";

/** A built-in module or a JSON file. */
export class DataModule {
  constructor(
    readonly exports: Record<string, unknown>,
    readonly builtin: boolean,
    readonly leadsToHost = false,
  ) {}
}

export class CodeModule {
  readonly key: string;
  readonly format: Format;
  readonly links: Links;
  /** Present for the files of runtime/, which need not be parsed to be run. */
  readonly precompiledCode?: string;
  readonly imports: ReadonlyMap<string, Imported>;
  readonly exported: ReadonlyMap<string, string | Imported>;
  /** By specifier, in the order of evaluation. */
  readonly dependencies = new Map<string, Module>();
  /** CommonJS's `module`. */
  readonly record: { exports: Record<string, unknown> } & Record<string, unknown>;
  skeleton?: Skeleton;
  /** Set when the module is instantiated. */
  variables: Readonly<Record<string, Accessors>> = {};
  private parsed?: Recipe;

  constructor(readonly source: Source) {
    this.key = keyOf(source);
    if (runtimeName(source.path) === undefined || source.generatedText !== undefined) {
      ({ format: this.format, links: this.links } = this.recipe);
    } else {
      this.format = "module";
      ({ links: this.links, code: this.precompiledCode } = precompiled(source, this.key));
    }
    this.imports = new Map(this.links.imports);
    this.exported = new Map(this.links.exports);
    this.record = { id: source.path, filename: source.path, exports: {} };
  }

  get recipe(): Recipe {
    this.parsed ??= recipeFor(this.source);
    return { ...this.parsed, skeleton: this.skeleton };
  }

  get exports(): Record<string, unknown> {
    return this.record.exports;
  }
}

export type Module = CodeModule | DataModule;

/** Where an exported name ends up. */
export type Origin =
  | { readonly kind: "variable"; readonly module: CodeModule; readonly name: string }
  | { readonly kind: "property"; readonly module: Module; readonly name: string }
  | { readonly kind: "namespace"; readonly module: Module };

export function isEsModule(module: Module): module is CodeModule & { format: "module" } {
  return module instanceof CodeModule && module.format === "module";
}

/** The exports of modules that are not read from files, by specifier. They count as built in. */
export type ProvidedModules = ReadonlyMap<string, Record<string, unknown>>;

export class ModuleGraph {
  private readonly resolver: Resolver;
  private readonly byPath = new Map<string, Module>();
  private readonly byKey = new Map<string, CodeModule>();

  constructor(
    readonly inputs = new Inputs(),
    private readonly provided: ProvidedModules = new Map(),
  ) {
    this.resolver = new Resolver(inputs);
    for (const [specifier, exports] of provided) this.byPath.set(`node:${specifier}`, new DataModule(exports, true));
  }

  /** The paths of the files read so far. */
  files(): string[] {
    return [...this.byPath.keys()].filter((path) => !path.startsWith("node:"));
  }

  /** Those that are not part of our runtime. */
  programSources(): Source[] {
    const modules = [...this.byPath].filter(([path]) => runtimeName(path) === undefined);
    return modules.flatMap(([, module]) => ("source" in module ? [module.source] : []));
  }

  builtIn(path: string): unknown {
    return this.byPath.get(path)?.exports;
  }

  withKey(key: string): CodeModule | undefined {
    return this.byKey.get(key);
  }

  /** Reads a module and all that it imports statically. Nothing runs. */
  load(path: string, generatedText?: string): Module {
    const fresh = new Map<string, Module>();
    if (generatedText !== undefined) fresh.set(path, new CodeModule(new Source(path, this.inputs, generatedText)));
    const get = (at: string): Module => {
      const module = this.byPath.get(at) ?? fresh.get(at) ?? readModule(at, this.inputs);
      if (!this.byPath.has(at)) fresh.set(at, module);
      return module;
    };
    const root = get(path);
    for (const module of fresh.values()) {
      if (module instanceof DataModule) continue;
      for (const { specifier, range } of module.links.requests) {
        module.dependencies.set(specifier, get(this.resolveOrFail(module, specifier, "import", () => range)));
      }
    }
    for (const [at, module] of fresh) {
      this.byPath.set(at, module);
      if (module instanceof CodeModule) this.byKey.set(module.key, module);
    }
    return root;
  }

  resolve(importer: CodeModule, specifier: string, mode: ImportMode): string | undefined {
    if (this.provided.has(specifier)) return `node:${specifier}`;
    return this.resolver.resolve(specifier, importer.source.path, mode);
  }

  resolveOrFail(importer: CodeModule, specifier: string, mode: ImportMode, where: () => Range | undefined): string {
    const path = this.resolve(importer, specifier, mode);
    if (path && (path.startsWith("node:") || /^(\.[cm]?[jt]s|\.json|)$/.test(extname(path)))) return path;
    const range = where();
    const span = range && importer.source.span(...range);
    if (path) failWith("not-supported-yet", `cannot load a ${extname(path)} file`, span);
    const hint = /^[./#]/.test(specifier) ? undefined : "If it is a package, install it first.";
    return failWith("unresolved-import", `cannot find module '${specifier}'`, span, hint);
  }

  originOfImport(importer: CodeModule, { specifier, name }: Imported, seen = new Set<string>()): Origin | undefined {
    const module = importer.dependencies.get(specifier) as Module;
    return name === undefined ? { kind: "namespace", module } : this.originOfExport(module, name, seen);
  }

  /** `seen` stops cycles of re-exports. */
  originOfExport(module: Module, name: string, seen = new Set<string>()): Origin | undefined {
    if (!isEsModule(module)) {
      const isAbsent = module instanceof DataModule && name !== "default" && !(name in Object(module.exports));
      return isAbsent ? undefined : { kind: "property", module, name };
    }
    if (seen.has(`${module.key} ${name}`)) return undefined;
    seen.add(`${module.key} ${name}`);
    const target = module.exported.get(name);
    const imported = typeof target === "string" ? module.imports.get(target) : target;
    if (imported) return this.originOfImport(module, imported, seen);
    if (typeof target === "string") return { kind: "variable", module, name: target };
    for (const star of name === "default" ? [] : this.starsOf(module)) {
      const origin = (isEsModule(star) || this.exportNames(star).has(name)) && this.originOfExport(star, name, seen);
      if (origin) return origin;
    }
    return undefined;
  }

  /** The names that a module is seen to export without running it. Those of re-exported types may be among them. */
  exportNames(root: Module): Set<string> {
    const names = new Set<string>();
    const modules = new Set([root]);
    for (const module of modules) {
      const own =
        module instanceof DataModule
          ? Object.keys(Object(module.exports))
          : isEsModule(module)
            ? module.exported.keys()
            : commonJsExports(module.source).names;
      for (const name of own) if (module === root || name !== "default") names.add(name);
      if (module instanceof CodeModule) for (const star of this.starsOf(module)) modules.add(star);
    }
    return names;
  }

  private starsOf(module: CodeModule): Module[] {
    if (module.format === "module") return module.links.stars.map((star) => module.dependencies.get(star) as Module);
    const paths = commonJsExports(module.source).stars.map((star) => this.resolve(module, star, "require"));
    return paths.flatMap((path) => (path ? [this.load(path)] : []));
  }
}

function readModule(path: string, inputs: Inputs): Module {
  if (path.startsWith("node:")) return new DataModule(createRequire(import.meta.url)(path), true, isHostModule(path));
  const source = new Source(path, inputs);
  if (!path.endsWith(".json")) return new CodeModule(source);
  try {
    return new DataModule(JSON.parse(source.text), false);
  } catch (error) {
    const { message } = error as SyntaxError;
    const start = Number(/at position (\d+)/.exec(message)?.[1] ?? 0);
    const span = { file: ts.parseJsonText(path, source.text), start, end: start };
    return failWith("syntax-error", message.replace(/ at position \d+.*/, "").replace(/\s+/g, " "), span);
  }
}
