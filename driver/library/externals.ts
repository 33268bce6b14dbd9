// Externals: finds those that a program has declared, and writes the functions that stand for them in a program.
// In a library guest.ts writes them, and they cross the boundary as callbacks do.

import type { Crossing, ExternalDescription, Signature, TypeId } from "../../backends/host/library/description.ts";
import { failWith } from "../../flow/diagnostics.ts";
import type { Image } from "../../flow/image.ts";
import { spanOf, walk } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";
import type { DeclaredExternal } from "../../runtime/externals.ts";
import type { ExternalSignature, ImportedFunction } from "../../runtime/intrinsics/imports.ts";
import { EXTERNALS_MODULE } from "../../runtime/lib/boundary/external-protocol.ts";
import type { Refuse } from "./classes.ts";
import type { TypeReader } from "./types.ts";

export interface External extends DeclaredExternal {
  readonly node: ts.Node;
}

export function findExternals(image: Image): External[] {
  const declared = image.runtimeModule("externals.ts").declaredExternals as DeclaredExternal[];
  return declared.map(({ name, implementation }, index) => {
    const node = image.codeOf(implementation)?.node;
    if (!node || !ts.isFunctionLike(node)) {
      const hint = "Wrap it, as in (x: number): number => Math.cbrt(x).";
      failWith("cannot-cross", `the external '${name}' must be a function with a declared signature`, undefined, hint);
    }
    if (declared.slice(0, index).some((other) => other.name === name || other.implementation === implementation)) {
      failWith(
        "cannot-cross",
        `the external '${name}' is declared twice`,
        spanOf(node),
        "Declare it once, and import that.",
      );
    }
    return { name, implementation, node };
  });
}

/** The checker has syntax trees of its own. */
export function describeExternal(
  reader: TypeReader,
  program: ts.Program,
  { name, node }: External,
): ExternalDescription {
  let twin: ts.Node | undefined;
  walk(program.getSourceFile(node.getSourceFile().fileName)!, (each) => {
    if (each.kind === node.kind && each.end === node.end && each.pos === node.pos) twin = each;
  });
  const signature = reader.checker.getSignatureFromDeclaration(twin as ts.SignatureDeclaration)!;
  return { name, type: reader.add({ kind: "function", signature: reader.signatureOf(signature) }, name) };
}

const C_TYPES_HINT =
  "In a program, an external takes numbers, booleans, strings and typed arrays, and gives a number, a boolean, a string or nothing.";

/** The module exports `externals`, in the same order. */
export function writeExternalStubs(
  reader: TypeReader,
  externals: readonly ExternalDescription[],
  refuse: Refuse,
): string {
  const parts = externals.map(({ name, type }, index) => {
    const { signature } = reader.types[type] as Crossing & { kind: "function" };
    return writeStub(`imported${index}`, name, machineSignatureOf(reader, name, signature, refuse));
  });
  return `import * as external from "./external.ts";
${parts.map(({ declaration }) => declaration).join("\n")}
export const externals = [${parts.map(({ stub }) => stub).join(", ")}];
`;
}

function machineSignatureOf(reader: TypeReader, name: string, signature: Signature, refuse: Refuse): ExternalSignature {
  const nameOf = (id: TypeId, allowed: readonly string[], what: string, place: ts.Node | undefined): string => {
    const type = reader.types[id];
    if (!allowed.includes(type.kind))
      refuse(`the external '${name}' cannot have ${what} of type ${type.text}`, place, C_TYPES_HINT);
    return type.kind === "typed" ? type.className : type.kind;
  };
  const params = signature.params.map((param) => {
    const isFixed = !param.isOptional && !param.isRest;
    const what = `${isFixed ? "the" : param.isRest ? "the rest" : "the optional"} parameter '${param.name}'`;
    return nameOf(param.type, isFixed ? ["number", "boolean", "string", "typed"] : [], what, reader.places.get(param));
  });
  const result = nameOf(
    signature.result,
    ["number", "boolean", "string", "void"],
    "a result",
    reader.places.get(signature),
  );
  return { params, result: result as ExternalSignature["result"] };
}

const RESULTS = {
  void: { low: undefined, read: "void " },
  number: { low: "f64", read: "" },
  boolean: { low: "i32", read: "0 !== " },
  string: { low: "i32", read: "external.takeResult" },
} as const;

function writeStub(local: string, name: string, signature: ExternalSignature): { declaration: string; stub: string } {
  const { low, read } = RESULTS[signature.result] ?? RESULTS.void;
  const imported: ImportedFunction = {
    module: EXTERNALS_MODULE,
    name,
    params: signature.params.flatMap((type) =>
      type === "number" ? ["f64"] : type === "boolean" ? ["i32"] : ["i32", "i32"],
    ),
    result: low,
    external: signature,
  };
  const names = signature.params.map((_, index) => `a${index}`);
  // Everything that allocates comes before the first address is taken.
  const conversions = signature.params.map((type, index) => {
    const failure = JSON.stringify(`the external '${name}' takes a ${type} as argument ${index + 1}`);
    const test = /^[a-z]/.test(type) ? `typeof a${index} === "${type}"` : `a${index} instanceof ${type}`;
    const value = type === "string" ? `external.encodeText(a${index})` : `a${index}`;
    return `const b${index} = ${test} ? ${value} : external.throwTypeError(${failure});`;
  });
  const operands = signature.params.map((type, index) => {
    if (type === "number") return `b${index}`;
    if (type === "boolean") return `b${index} ? 1 : 0`;
    return `external.itemsAddress(b${index}), b${index}.length`;
  });
  const call = `${read}(external.callImport(${[local, ...operands].join(", ")}))`;
  return {
    declaration: `const ${local} = ${JSON.stringify(imported)};`,
    stub: `(${names.join(", ")}) => { ${conversions.join(" ")} external.flush(); return ${call}; }`,
  };
}
