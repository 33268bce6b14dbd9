// Finds the file that an import names, as tsx would, and tells ES modules from CommonJS ones, as Node would.

import { createRequire, isBuiltin } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { awaitsAtTopLevel, hasModifier } from "../syntax.ts";
import ts from "../typescript.cjs";
import { isInstalled, RUNTIME_FOLDER } from "./files.ts";
import { Inputs } from "./inputs.ts";
import { isTypeScript, type Source } from "./source.ts";

export type Format = "module" | "commonjs";
export type ImportMode = "import" | "require";

export const RLIB = "rtypescript/rlib";

export class Resolver {
  private readonly optionsByFolder = new Map<string, ts.CompilerOptions>();

  constructor(private readonly inputs = new Inputs()) {}

  /** A real path, or "node:NAME" for a built-in module. */
  resolve(specifier: string, importer: string, mode: ImportMode): string | undefined {
    if (isBuiltin(specifier)) return specifier.startsWith("node:") ? specifier : `node:${specifier}`;
    if (specifier === RLIB) return join(RUNTIME_FOLDER, "rlib.ts");
    const name = specifier.startsWith("file:///") ? fileURLToPath(specifier) : specifier;
    const { inputs } = this;
    const path =
      exactFile(name, importer, inputs) ??
      this.search(name, importer, mode) ??
      (mode === "require" ? requirable(name, importer, inputs) : undefined);
    return path && inputs.realPath(path);
  }

  private search(name: string, importer: string, mode: ImportMode): string | undefined {
    const { isFile, readFile } = this.inputs;
    const host: ts.ModuleResolutionHost = {
      // An installed package runs from its JavaScript, even if it ships its sources beside it.
      fileExists: (path) =>
        isFile(path) && !(isInstalled(path) && isFile(path.replace(/ts$/, "js")) && isTypeScript(path)),
      readFile: (path) => withoutTypesVersions(path, readFile(path)),
    };
    const kind = mode === "import" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
    const options = this.optionsFor(dirname(importer));
    const found = ts.resolveModuleName(name, importer, options, host, undefined, undefined, kind);
    return found.resolvedModule?.resolvedFileName;
  }

  private optionsFor(folder: string): ts.CompilerOptions {
    let options = this.optionsByFolder.get(folder);
    if (!options) {
      const { paths, baseUrl, pathsBasePath } = isInstalled(folder)
        ? ({} as ts.CompilerOptions)
        : projectOptions(folder, this.inputs);
      options = {
        paths,
        baseUrl,
        pathsBasePath,
        moduleResolution: ts.ModuleResolutionKind.Bundler,
        customConditions: ["node"],
        allowJs: true,
        resolveJsonModule: true,
        noDtsResolution: true,
      };
      this.optionsByFolder.set(folder, options);
    }
    return options;
  }
}

/** TypeScript follows a package's `typesVersions` even when it looks for JavaScript. Node knows no such field. */
function withoutTypesVersions(path: string, text: string | undefined): string | undefined {
  if (!text?.includes('"typesVersions"')) return text;
  return JSON.stringify({ ...ts.parseConfigFileTextToJson(path, text).config, typesVersions: undefined });
}

function exactFile(name: string, importer: string, { isFile }: Inputs): string | undefined {
  if (!/^\.\.?\//.test(name) && !isAbsolute(name)) return undefined;
  // In TypeScript, "./x.js" means x.ts if there is one.
  if (isTypeScript(importer) && /\.[cm]?js$/.test(name)) return undefined;
  const path = resolve(dirname(importer), name);
  return isFile(path) ? path : undefined;
}

/** What only `require` finds, such as a JSON file without its extension. */
function requirable(name: string, importer: string, { isFile }: Inputs): string | undefined {
  const require = createRequire(importer);
  // Node does not say where it has looked. These are the places that our own search left out.
  for (const folder of require.resolve.paths(name) ?? []) {
    for (const ending of ["", ".json", "/index.json"]) isFile(resolve(folder, name) + ending);
  }
  try {
    return require.resolve(name);
  } catch {
    return undefined;
  }
}

export function projectOptions(folder: string, { isFile, readFile, realPath }: Inputs): ts.CompilerOptions {
  const path = ts.findConfigFile(folder, isFile);
  const host = {
    ...ts.sys,
    fileExists: isFile,
    readFile,
    realpath: realPath,
    directoryExists: undefined,
    readDirectory: () => [],
    onUnRecoverableConfigFileDiagnostic: () => undefined,
  };
  return (path && ts.getParsedCommandLineOfConfigFile(path, undefined, host)?.options) || {};
}

/** The extension decides, then the syntax, then the nearest package.json. */
export function formatOf(source: Source): Format {
  if (/\.m[jt]s$/.test(source.path)) return "module";
  if (source.path.endsWith(".cjs")) return "commonjs";
  if (source.file.statements.some(isModuleSyntax)) return "module";
  if (source.path.endsWith(".cts") || source.file.statements.some(isCommonJsSyntax)) return "commonjs";
  if (awaitsAtTopLevel(source.file)) return "module";
  const { isFile, readFile } = source.inputs;
  const manifest = ts.findConfigFile(dirname(source.path), isFile, "package.json");
  const type: unknown = manifest && ts.readConfigFile(manifest, readFile).config?.type;
  return type === "module" || (ts.isExternalModule(source.file) && !isTypeScript(source.path)) ? "module" : "commonjs";
}

function isModuleSyntax(statement: ts.Statement): boolean {
  if (ts.isExportAssignment(statement)) return !statement.isExportEquals;
  if (ts.isImportDeclaration(statement)) return !statement.importClause?.isTypeOnly;
  return ts.isExportDeclaration(statement) || hasModifier(statement, ts.SyntaxKind.ExportKeyword);
}

function isCommonJsSyntax(statement: ts.Statement): boolean {
  if (ts.isImportEqualsDeclaration(statement)) return ts.isExternalModuleReference(statement.moduleReference);
  return ts.isExportAssignment(statement);
}
