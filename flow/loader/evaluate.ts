// Runs modules at build time, in the order and with the bindings that Node would give them.

import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { failWith, TranslationError, type Diagnostic, type Span } from "../diagnostics.ts";
import { walk } from "../syntax.ts";
import { reversePostorder } from "../traversal.ts";
import { EFFECT_HINT, EffectDetector } from "./effects.ts";
import { compileScript, explainException } from "./failures.ts";
import { runtimeName } from "./files.ts";
import { COMMONJS_NAMES, type Accessors, type Hooks } from "./hooks.ts";
import { seesCommonJs } from "./instrument.ts";
import { requiredBy, type Imported, type Range } from "./links.ts";
import { CodeModule, DataModule, isEsModule, type Module, type ModuleGraph, type Origin } from "./modules.ts";
import { watchingPromises } from "./promises.ts";
import type { Registry } from "./registry.ts";

interface Instance {
  readonly meta: object;
  /** `require`, `module` and the like. */
  readonly commonJs: Readonly<Record<string, unknown>>;
  /** Runs the body. Gone once it has started. */
  run?: () => void;
  failure?: { thrown: unknown };
}

type ModuleFunction = (this: unknown, hooks: Hooks, imports: object, ...commonJs: unknown[]) => Generator | undefined;

export class Evaluator {
  readonly warnings: Diagnostic[] = [];
  private readonly warned = new Set<string>();
  private readonly instances = new Map<CodeModule, Instance>();
  private readonly finished = new Set<CodeModule>();
  private readonly namespaces = new Map<Module, object>();
  private detector?: EffectDetector;
  private lastThrow?: { value: unknown; span: () => Span };
  /** The program may catch what we throw at `process.exit`, but the build must still fail. */
  private exit?: TranslationError;
  /** What `require.main` is. */
  mainModule?: CodeModule;

  constructor(
    private readonly graph: ModuleGraph,
    private readonly registry: Registry,
  ) {}

  /** Runs a module and its imports, unless they have run. Any failure is a TranslationError. */
  run(module: Module): void {
    const { exitCode } = process;
    try {
      this.warnings.push(...watchingPromises(this.graph, () => this.evaluate(module)));
    } catch (thrown) {
      const thrownAt = this.lastThrow && Object.is(this.lastThrow.value, thrown) ? this.lastThrow.span() : undefined;
      explainException(this.exit ?? thrown, this.graph, thrownAt);
    } finally {
      process.exitCode = exitCode;
    }
    if (this.exit) throw this.exit;
    for (const [owner, namespace] of this.namespaces) if (isEsModule(owner)) this.fillNamespace(owner, namespace);
  }

  instanceOf(module: CodeModule): Instance {
    let instance = this.instances.get(module);
    if (!instance) this.instances.set(module, (instance = this.instantiate(module)));
    return instance;
  }

  accessorsOf(origin: Origin): Accessors {
    if (origin.kind === "variable") return origin.module.variables[origin.name];
    if (origin.kind === "namespace") return [() => this.namespaceOf(origin.module)];
    return [() => (origin.name === "default" ? origin.module.exports : origin.module.exports[origin.name])];
  }

  /** For a built-in module, this is the host's own object, which the annotator knows. */
  namespaceOf(module: Module): object {
    if (module instanceof DataModule && module.builtin) return module.exports;
    let namespace = this.namespaces.get(module);
    if (!namespace) {
      this.namespaces.set(module, (namespace = Object.create(null) as object));
      if (isEsModule(module)) this.fillNamespace(module, namespace);
      else Object.assign(namespace, module.exports, { default: module.exports });
    }
    return namespace;
  }

  /** An export that will not change becomes a data property, so that the namespace can be frozen like any object. */
  private fillNamespace(module: CodeModule, namespace: object): void {
    for (const name of [...this.graph.exportNames(module)].sort()) {
      const origin = this.graph.originOfExport(module, name);
      if (!origin || "value" in (Object.getOwnPropertyDescriptor(namespace, name) ?? {})) continue;
      this.noteUse(module, origin.module);
      const [get, set] = this.accessorsOf(origin);
      const settled = !set && this.hasFinished(origin.module);
      const read = settled ? this.registry.read(origin, name, [get]) : undefined;
      const content = read?.kind === "constant" ? { value: read.value } : { get };
      Object.defineProperty(namespace, name, { ...content, enumerable: true, configurable: true });
    }
  }

  /** The program is about to get a value from `used`. */
  private noteUse(user: CodeModule, used: Module): void {
    if (used instanceof DataModule && used.leadsToHost && runtimeName(user.source.path) === undefined) this.usingHost();
  }

  private readonly usingHost = (): void => this.graph.inputs.observer?.usedHost?.();

  private hasFinished(module: Module): boolean {
    return module instanceof DataModule || this.finished.has(module);
  }

  private evaluate(root: Module): void {
    const importsOf = (module: Module): Module[] =>
      this.hasFinished(module) ? [] : [...(module as CodeModule).dependencies.values()].reverse();
    const order = reversePostorder(root, importsOf)
      .reverse()
      .filter((module) => module instanceof CodeModule);
    const instances = order.map((module) => this.instanceOf(module));
    instances.forEach((instance, index) => {
      const { run, failure } = instance;
      if (failure) throw failure.thrown;
      if (!run) return;
      instance.run = undefined;
      try {
        run();
      } catch (thrown) {
        instance.failure = { thrown };
        throw thrown;
      }
      this.finished.add(order[index]);
    });
  }

  private instantiate(module: CodeModule): Instance {
    const { path } = module.source;
    const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
    const values = [module.exports, this.requireFor(module), module.record, path, meta.dirname];
    const names = seesCommonJs(path, module.format) ? COMMONJS_NAMES : [];
    const commonJs = Object.fromEntries(names.map((name, index) => [name, values[index]]));
    const body = compileScript(module).runInThisContext() as ModuleFunction;
    const operands = [this.hooksFor(module, meta), this.importsOf(module), ...Object.values(commonJs)] as const;
    if (module.format === "commonjs") return { meta, commonJs, run: () => void body.call(module.exports, ...operands) };
    const steps = body.call(undefined, ...operands) as Generator;
    steps.next();
    return { meta, commonJs, run: () => void steps.next() };
  }

  private importsOf(module: CodeModule): object {
    const link = (imported: Imported): Origin | undefined => {
      const origin = this.graph.originOfImport(module, imported);
      if (origin || !imported.range) return origin;
      const message = `'${imported.specifier}' has no export named '${imported.name}'`;
      return failWith("unresolved-import", message, module.source.span(...imported.range));
    };
    for (const target of module.exported.values()) if (typeof target !== "string") link(target);
    const imports = {};
    for (const [local, imported] of module.imports) {
      const origin = link(imported);
      if (!origin) continue;
      // The exporter may not be instantiated yet.
      let read: (() => unknown) | undefined;
      const connect = (): (() => unknown) => {
        this.noteUse(module, origin.module);
        return this.accessorsOf(origin)[0];
      };
      Object.defineProperty(imports, local, { get: () => (read ??= connect())() });
    }
    return imports;
  }

  private requireFor(importer: CodeModule): object {
    const resolve = (specifier: string): string => {
      try {
        return this.graph.resolveOrFail(importer, specifier, "require", () => requireRange(importer, specifier));
      } catch (error) {
        // Packages test for this code when they try an optional dependency.
        throw Object.assign(error as Error, { code: "MODULE_NOT_FOUND" });
      }
    };
    const require = (specifier: string): unknown => {
      const module = this.graph.load(resolve(specifier));
      this.evaluate(module);
      return isEsModule(module) ? this.namespaceOf(module) : module.exports;
    };
    return Object.assign(require, { resolve, main: this.mainModule?.record });
  }

  private hooksFor(module: CodeModule, meta: object): Hooks {
    return {
      ...this.registry.hooksFor(module),
      meta,
      import: async (specifier) => {
        const imported = this.graph.load(this.graph.resolveOrFail(module, specifier, "import", () => undefined));
        // As on Node, the importer goes on first.
        await undefined;
        this.noteUse(module, imported);
        this.evaluate(imported);
        return this.namespaceOf(imported);
      },
      topLevel: (environment) => void (module.variables = environment().variables),
      throwing: (start, end, value) => {
        this.lastThrow = { value, span: () => module.source.span(start, end) };
        return value;
      },
      usingHost: this.usingHost,
      using: (start, end, argumentCount, root, ...names) => {
        const effect = (this.detector ??= new EffectDetector()).effectOf(argumentCount, root, names);
        if (!effect || this.warned.has(`${module.key} ${effect}`)) return;
        const diagnostic = {
          code: "build-time-effect",
          message: `this code ${effect} at build time, not when the program runs`,
          span: module.source.span(start, end),
          hint: EFFECT_HINT,
        } as const;
        if (effect === "exits") throw (this.exit ??= new TranslationError([{ ...diagnostic, severity: "error" }]));
        this.warned.add(`${module.key} ${effect}`);
        this.warnings.push({ ...diagnostic, severity: "warning" });
      },
    };
  }
}

function requireRange({ source }: CodeModule, specifier: string): Range | undefined {
  let range: Range | undefined;
  walk(source.file, (node) => {
    const literal = requiredBy(node, source.scopes);
    if (literal?.text === specifier) range ??= [literal.getStart(), literal.end];
  });
  return range;
}
