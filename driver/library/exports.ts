// Describes what a library's entry module exports.

import type { ClassDescription, Export } from "../../backends/host/library/description.ts";
import ts from "../../flow/typescript.cjs";
import { ancestorsOf, describeClass, type ExportedClass, type Refuse } from "./classes.ts";
import type { TypeReader } from "./types.ts";

/** By the exported name, with aliases followed. */
export function exportedSymbols({ checker }: TypeReader, file: ts.SourceFile): Map<string, ts.Symbol> {
  // A CommonJS file is a module only to the binder.
  const module = checker.getSymbolAtLocation(file) ?? (file as { symbol?: ts.Symbol }).symbol;
  if (!module) return new Map();
  const follow = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  const wholeType = whole && checker.getTypeOfSymbol(follow(whole));
  if (whole && wholeType && wholeType.getCallSignatures().length + wholeType.getConstructSignatures().length > 0) {
    return new Map([["default", follow(whole)]]);
  }
  const symbols = wholeType ? checker.getPropertiesOfType(wholeType) : checker.getExportsOfModule(module);
  return new Map(symbols.map((symbol) => [symbol.name, follow(symbol)]));
}

/** `namespace` is the live module, which knows which of the names have values. */
export function describeExports(
  reader: TypeReader,
  symbols: ReadonlyMap<string, ts.Symbol>,
  namespace: Record<string, unknown>,
  refuse: Refuse,
): { exports: Export[]; classes: ClassDescription[] } {
  const { checker } = reader;
  const values = [...symbols].filter(([name]) => name in namespace);
  const classes = findClasses(checker, values, namespace);
  classes.forEach(({ instance }, id) => reader.classIds.set(instance.symbol, id));

  const exports = values.map(([name, symbol]): Export => {
    const place = symbol.valueDeclaration ?? symbol.declarations?.[0];
    if (Object.getOwnPropertyDescriptor(namespace, name)?.get) {
      refuse(
        `'${name}' cannot be exported, since the library assigns to it`,
        place,
        "Export a function that reads it.",
      );
    }
    const classId = classes.findIndex(({ live }) => live === namespace[name]);
    if (classId >= 0) return { name, kind: "class", classId };
    const type = symbol.flags & ts.SymbolFlags.Enum ? checker.getUnknownType() : checker.getTypeOfSymbol(symbol);
    const doc = reader.docOf(symbol);
    const overloads = type.getCallSignatures().map((signature) => reader.signatureOf(signature));
    if (overloads.length === 0) return { name, kind: "constant", get: reader.newSignature([], type, place, doc) };
    Object.assign(overloads[0], { doc: overloads[0].doc ?? doc });
    return { name, kind: "function", overloads };
  });
  return { exports, classes: classes.map((cls) => describeClass(reader, classes, cls, refuse)) };
}

/** Each comes after those that it extends. */
function findClasses(
  checker: ts.TypeChecker,
  values: readonly [string, ts.Symbol][],
  namespace: Record<string, unknown>,
): ExportedClass[] {
  const found = new Map<unknown, ExportedClass>();
  for (const [name, symbol] of values) {
    const type = checker.getTypeOfSymbol(symbol);
    const live = namespace[name] as ExportedClass["live"];
    if (typeof live !== "function" || !(type.symbol?.flags & ts.SymbolFlags.Class)) continue;
    found.set(live, { type, instance: checker.getDeclaredTypeOfSymbol(type.symbol) as ts.InterfaceType, live });
  }
  const depthOf = ({ live }: ExportedClass): number => [...ancestorsOf(live)].length;
  return [...found.values()].sort((a, b) => depthOf(a) - depthOf(b));
}
