// The text of modules in backends/host/ and of all that they import, joined in one scope, so that the host that is
// printed is the one that is type-checked and that also runs WebAssembly. Those modules must therefore use only
// plain named imports, declare no name twice between them, and not touch Node's modules while they load.

import { readFileSync } from "node:fs";
import { extname } from "node:path";
import type { ImportDeclaration, NamedImports, Statement, StringLiteral } from "typescript";
import ts from "../../flow/typescript.cjs";

/** A bundler would warn of a module of Node's that it could see, or try to replace it. */
const HEAD = `const onNode = globalThis.process?.versions?.node !== undefined;
const importOnNode = (name) => (onNode ? import(/* @vite-ignore */ /* webpackIgnore: true */ name) : {});`;

/** `roots` are paths from backends/host/, without their extension. `head` defines `importOnNode`. */
export function embedHost(roots: readonly string[], head = HEAD): string {
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const lines = [head];
  const seen = new Set<string>();

  function isNew(key: string): boolean {
    return !seen.has(key) && Boolean(seen.add(key));
  }

  function addImport({ moduleSpecifier, importClause }: ImportDeclaration, importer: URL): void {
    const specifier = (moduleSpecifier as StringLiteral).text;
    if (!specifier.startsWith("node:")) return addModule(new URL(specifier, importer));
    const names = (importClause!.namedBindings as NamedImports).elements.map(({ name }) => name.text).filter(isNew);
    lines.push(`const { ${names.join(", ")} } = await importOnNode("${specifier}");`);
  }

  function addModule(url: URL): void {
    if (!isNew(url.href)) return;
    const file = ts.createSourceFile("host.js", readJavaScript(url), ts.ScriptTarget.ES2022);
    const print = (node: Statement): string => printer.printNode(ts.EmitHint.Unspecified, node, file);
    for (const statement of file.statements) {
      if (ts.isImportDeclaration(statement)) addImport(statement, url);
      else if (!ts.isExportDeclaration(statement)) lines.push(print(statement).replace(/^export /, ""));
    }
  }

  for (const root of roots)
    addModule(new URL(`../host/${root}${extname(new URL(import.meta.url).pathname)}`, import.meta.url));
  return `${lines.join("\n")}\n`;
}

function readJavaScript(url: URL): string {
  const text = readFileSync(url, "utf8");
  if (!url.pathname.endsWith(".ts")) return text;
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  return ts.transpileModule(text, { compilerOptions }).outputText;
}
