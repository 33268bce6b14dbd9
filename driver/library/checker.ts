// The TypeScript checker, which a build runs only to read the signatures of a library's exports and of externals.

import { dirname, join } from "node:path";
import { RUNTIME_FOLDER } from "../../flow/loader/files.ts";
import type { Inputs } from "../../flow/loader/inputs.ts";
import { projectOptions, RLIB } from "../../flow/loader/resolve.ts";
import ts from "../../flow/typescript.cjs";

/** Neither the DOM nor Node's types are loaded: they take seconds, and nothing of theirs can cross. */
export function createTypedProgram(files: readonly string[], inputs: Inputs): ts.Program {
  const { paths, baseUrl, pathsBasePath } = projectOptions(dirname(files[0]), inputs);
  const options: ts.CompilerOptions = {
    paths: { ...paths, [RLIB]: [join(RUNTIME_FOLDER, "rlib.ts")] },
    baseUrl,
    pathsBasePath: pathsBasePath ?? dirname(files[0]),
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions: ["node"],
    lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
    types: [],
    strict: true,
    allowJs: true,
    checkJs: true,
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    noEmit: true,
  };
  const libFolder = dirname(ts.getDefaultLibFilePath(options));
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    fileExists: inputs.isFile,
    readFile: inputs.readFile,
    getSourceFile(path, version) {
      const text = dirname(path) === libFolder ? ts.sys.readFile(path) : inputs.readFile(path);
      return text === undefined ? undefined : ts.createSourceFile(path, text, version, true);
    },
  };
  return ts.createProgram(files, options, host);
}
