// One source file: its text at once, its syntax tree and scopes when someone asks.

import { failWith, type Span } from "../diagnostics.ts";
import { Scopes } from "../scopes.ts";
import { awaitsAtTopLevel, isFunctionWithBody, walk } from "../syntax.ts";
import ts from "../typescript.cjs";
import { RUNTIME_FOLDER } from "./files.ts";
import { Inputs } from "./inputs.ts";

export type CodeNode = ts.FunctionLikeDeclaration | ts.ClassLikeDeclaration;

/** TypeScript refuses legacy octal numbers and escapes everywhere, but sloppy JavaScript has them. */
const LEGACY_OCTAL_ERRORS: readonly number[] = [1121, 1487, 1488, 1489];

export function isTypeScript(path: string): boolean {
  return /\.[cm]?ts$/.test(path);
}

/** What follows from a file's path and text alone. */
interface Syntax {
  readonly text: string;
  file?: ts.SourceFile;
  scopes?: Scopes;
  codeNodes?: Map<number, CodeNode>;
}

/** Every build reads much of runtime/. No part changes once it is made, so translations cannot affect each other. */
const runtimeSyntax = new Map<string, Syntax>();

function syntaxFor(path: string, text: string): Syntax {
  const known = runtimeSyntax.get(path);
  if (known?.text === text) return known;
  const syntax = { text };
  if (path.startsWith(RUNTIME_FOLDER)) runtimeSyntax.set(path, syntax);
  return syntax;
}

export class Source {
  readonly text: string;
  private readonly syntax: Syntax;

  constructor(
    readonly path: string,
    readonly inputs = new Inputs(),
    /** The text of a module that the toolchain wrote, and that has no file. */
    readonly generatedText?: string,
  ) {
    this.text = generatedText ?? inputs.readText(path);
    this.syntax = syntaxFor(path, this.text);
  }

  get file(): ts.SourceFile {
    return (this.syntax.file ??= this.withinStack(() => this.parse()));
  }

  /** As on Node, a top-level `await` makes a file a module. */
  private parse(): ts.SourceFile {
    const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
    const file = ts.createSourceFile(this.path, this.text, options, true);
    if (ts.isExternalModule(file) || !awaitsAtTopLevel(file, !/\.c?js$/.test(this.path))) return file;
    const setExternalModuleIndicator = (module: object): void =>
      void Reflect.set(module, "externalModuleIndicator", true);
    return ts.createSourceFile(this.path, this.text, { ...options, setExternalModuleIndicator }, true);
  }

  get scopes(): Scopes {
    return (this.syntax.scopes ??= new Scopes(this.file));
  }

  span(start: number, end: number): Span {
    return { file: this.file, start, end };
  }

  /** The function or class whose `pos` this is. No two of them share one. */
  codeAt(position: number): CodeNode | undefined {
    if (!this.syntax.codeNodes) {
      const nodes = (this.syntax.codeNodes = new Map<number, CodeNode>());
      walk(this.file, (node) => {
        if (isFunctionWithBody(node) || ts.isClassLike(node)) nodes.set(node.pos, node);
      });
    }
    return this.syntax.codeNodes.get(position);
  }

  /** Reports only the first error: those after it are mostly the parser's confusion. */
  checkSyntax(): void {
    const options: ts.CompilerOptions = { allowJs: true, noLib: true, noResolve: true, types: [] };
    const host = { ...ts.createCompilerHost(options), getSourceFile: () => this.file, fileExists: () => false };
    const [first] = this.withinStack(() =>
      ts.createProgram([this.path], options, host).getSyntacticDiagnostics(this.file),
    ).filter(({ code }) => isTypeScript(this.path) || !LEGACY_OCTAL_ERRORS.includes(code));
    if (!first) return;
    const message = ts.flattenDiagnosticMessageText(first.messageText, " ");
    failWith("syntax-error", message, this.span(first.start, first.start + first.length));
  }

  /** TypeScript's parser and printer recurse, so the nesting that they can take has a limit. */
  withinStack<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return failWith("limit-exceeded", `the code in ${this.path} is nested too deeply to read`);
    }
  }
}
