// What needs declared types: a library's exports, and externals. docs/libraries.md is the user's view.
//
// exports.ts, classes.ts and types.ts read the types into one description, and refusals.ts checks it. From that come the
// guest's glue (guest.ts), which is compiled with the user's code, and the .d.ts (declarations.ts). The host's glue
// (backends/host/library/) interprets the description itself.

import type { Description } from "../../backends/host/library/description.ts";
import { type Diagnostic, failWith, TranslationError } from "../../flow/diagnostics.ts";
import type { LoadedImage } from "../../flow/loader/index.ts";
import type { Inputs } from "../../flow/loader/inputs.ts";
import { mark } from "../../runtime/marks.ts";
import { createTypedProgram } from "./checker.ts";
import type { Refuse } from "./classes.ts";
import { printDeclarations } from "./declarations.ts";
import { describeExports, exportedSymbols } from "./exports.ts";
import { describeExternal, type External, findExternals, writeExternalStubs } from "./externals.ts";
import { writeGuest } from "./guest.ts";
import { findRefusals, refusal } from "./refusals.ts";
import { SizeParameters } from "./sizes.ts";
import type { Operation } from "./traversal.ts";
import { TypeReader } from "./types.ts";

const GLUE_PATH = "lib/boundary/generated.js";

export interface LibraryInterface {
  readonly description: Description;
  /** The text of the .d.ts. */
  readonly declarations: string;
  /** The function that the host calls. */
  readonly serve: object;
  readonly sizes: SizeParameters;
}

/** `namespace` holds the exports of the module at `entryPath`. */
export function prepareLibrary(
  image: LoadedImage,
  entryPath: string,
  namespace: Record<string, unknown>,
  inputs: Inputs,
): LibraryInterface {
  const externals = findExternals(image);
  const program = createTypedProgram([entryPath, ...filesOf(externals)], inputs);
  const reader = new TypeReader(program);
  const symbols = exportedSymbols(reader, program.getSourceFile(entryPath)!);
  const description = refusing((refuse, problems): Description => {
    const described = {
      ...describeExports(reader, symbols, namespace, refuse),
      externals: externals.map((external) => describeExternal(reader, program, external)),
      types: [...reader.types],
    };
    problems.push(...findRefusals(described, reader));
    return described;
  });
  if (description.exports.length === 0) {
    failWith(
      "cannot-cross",
      `${entryPath} exports no values`,
      undefined,
      "Export the functions and classes that the library offers.",
    );
  }
  const sizes = new SizeParameters(image);
  const guest = writeGuest(description, entryPath, (operation) => sizes.of(functionOf(namespace, operation)));
  const glue = image.runtimeModule(GLUE_PATH, guest);
  replaceExternals(externals, glue);
  return {
    description,
    declarations: printDeclarations(description, reader, symbols),
    serve: glue.serve as object,
    sizes,
  };
}

function functionOf(namespace: Record<string, unknown>, { exportName, member }: Operation): unknown {
  const exported = namespace[exportName] as () => unknown;
  return member ? Reflect.get(member.isStatic ? exported : exported.prototype, member.name) : exported;
}

/** A program without externals does not run the checker. */
export function prepareExternals(image: LoadedImage, inputs: Inputs): void {
  const externals = findExternals(image);
  if (externals.length === 0) return;
  const program = createTypedProgram(filesOf(externals), inputs);
  const reader = new TypeReader(program);
  const described = externals.map((external) => describeExternal(reader, program, external));
  const stubs = refusing((refuse) => writeExternalStubs(reader, described, refuse));
  replaceExternals(externals, image.runtimeModule(GLUE_PATH, stubs));
}

const filesOf = (externals: readonly External[]): string[] =>
  externals.map(({ node }) => node.getSourceFile().fileName);

function replaceExternals(externals: readonly External[], glue: Record<string, unknown>): void {
  const stubs = glue.externals as object[];
  externals.forEach(({ implementation }, index) => mark({ translatedAs: stubs[index] })(implementation));
}

/** Reports all problems at once, in the order of the source. */
function refusing<Result>(work: (refuse: Refuse, problems: Diagnostic[]) => Result): Result {
  const problems: Diagnostic[] = [];
  const result = work((message, place, hint) => problems.push(refusal(message, place, hint)), problems);
  if (problems.length > 0)
    throw new TranslationError(problems.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0)));
  return result;
}
