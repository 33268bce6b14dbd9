// Teaches Node's `require` about TypeScript. Node 20 has no public hook for that, so this uses the members
// of `Module` that every such tool uses. It is loaded only for a program that has CommonJS or JSON in it.

import Module from "node:module";
import { isInstalled } from "../../flow/loader/files.ts";
import { Resolver } from "../../flow/loader/resolve.ts";
import { isTypeScript, Source } from "../../flow/loader/source.ts";
import type { Style } from "../cli/render.ts";
import { renderingFailures, stripTypes } from "./strip.ts";

interface Loading {
  readonly filename: string | null;
  _compile(code: string, path: string): void;
}

const internals = Module as unknown as {
  _load(path: string, parent: null, isMain: boolean): unknown;
  _resolveFilename(specifier: string, parent: Loading | null, ...rest: unknown[]): string;
  readonly _extensions: Record<string, (module: Loading, path: string) => void>;
};

let installed = false;

/** With `isMain`, the file sees `require.main === module`. */
export function requireFile(path: string, isMain: boolean, style: Style): unknown {
  if (!installed) install(style);
  installed = true;
  return internals._load(path, null, isMain);
}

function install(style: Style): void {
  // The resolver itself asks `require` as its last resort, which must not lead back here.
  let resolving = false;
  const resolver = new Resolver();
  const nodeResolve = internals._resolveFilename.bind(internals);
  internals._resolveFilename = (specifier, parent, ...rest) => {
    if (resolving || !parent?.filename) return nodeResolve(specifier, parent, ...rest);
    resolving = true;
    try {
      return resolver.resolve(specifier, parent.filename, "require") ?? nodeResolve(specifier, parent, ...rest);
    } finally {
      resolving = false;
    }
  };

  const nodeLoad = internals._extensions[".js"];
  // Node falls back on the handler for ".js", whatever the extension.
  internals._extensions[".js"] = (module, path) => {
    if (isInstalled(path) && !isTypeScript(path)) return nodeLoad(module, path);
    const code = renderingFailures(style, () => stripTypes(new Source(path), "commonjs"));
    return module._compile(code, path);
  };
}
