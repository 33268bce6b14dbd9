// The text of backends/host/launch.ts and of all that it imports, joined in one scope, so that the host that is
// printed is the one that is type-checked and that also runs WebAssembly. Those modules must therefore use only
// plain named imports, declare no name twice between them, and not touch Node's modules while they load.

import { readFileSync } from "node:fs";
import { extname } from "node:path";
import type { ImportDeclaration, NamedImports, Statement, StringLiteral } from "typescript";
import ts from "../../flow/typescript.cjs";

export function embedHost(): string {
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const lines = ["const onNode = globalThis.process?.versions?.node !== undefined;"];
  const seen = new Set<string>();

  function isNew(key: string): boolean {
    return !seen.has(key) && Boolean(seen.add(key));
  }

  function addImport({ moduleSpecifier, importClause }: ImportDeclaration, importer: URL): void {
    const specifier = (moduleSpecifier as StringLiteral).text;
    if (!specifier.startsWith("node:")) return addModule(new URL(specifier, importer));
    const names = (importClause!.namedBindings as NamedImports).elements.map(({ name }) => name.text).filter(isNew);
    lines.push(`const { ${names.join(", ")} } = onNode ? await import("${specifier}") : {};`);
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

  addModule(new URL(`../host/launch${extname(new URL(import.meta.url).pathname)}`, import.meta.url));
  return `${lines.join("\n")}\n`;
}

function readJavaScript(url: URL): string {
  const text = readFileSync(url, "utf8");
  if (!url.pathname.endsWith(".ts")) return text;
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  return ts.transpileModule(text, { compilerOptions }).outputText;
}
