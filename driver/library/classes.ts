// Describes an exported class: its constructor and its public members.

import type { ClassDescription, Member, Signature } from "../../backends/host/library/description.ts";
import ts from "../../flow/typescript.cjs";
import { ERROR_CLASSES } from "../../runtime/lib/boundary/protocol.ts";
import { isReadonly, isSymbolKeyed, modifiersOf, type TypeReader } from "./types.ts";

const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

export interface ExportedClass {
  /** The type of the class itself, not of its instances. */
  readonly type: ts.Type;
  readonly instance: ts.InterfaceType;
  readonly live: new () => object;
}

export type Refuse = (message: string, place: ts.Node | undefined, hint: string) => void;

/** From the nearest up. */
export function* ancestorsOf(live: object): Generator<object> {
  for (
    let above = Object.getPrototypeOf(live);
    typeof above?.prototype === "object";
    above = Object.getPrototypeOf(above)
  ) {
    yield above;
  }
}

export function describeClass(
  reader: TypeReader,
  all: readonly ExportedClass[],
  { type, instance, live }: ExportedClass,
  refuse: Refuse,
): ClassDescription {
  const { checker } = reader;
  const { name } = live;
  const ancestors = [...ancestorsOf(live)];
  const base = all.findLastIndex((other) => ancestors.includes(other.live));
  const errorBase = base < 0 ? ERROR_CLASSES.findIndex((Kind) => ancestors.includes(Kind)) : -1;
  const builtIn = ancestors.find((above) => Reflect.get(globalThis, (above as typeof live).name) === above);
  if (builtIn && builtIn !== Object && base < 0 && errorBase < 0) {
    const hint = "Keep the built-in object in a private field, and give the class the methods that callers need.";
    refuse(
      `'${name}' cannot be exported, since it extends ${(builtIn as typeof live).name}`,
      instance.symbol.valueDeclaration,
      hint,
    );
  }

  const isPublic = (symbol: ts.Symbol): boolean =>
    !(modifiersOf(symbol) & HIDDEN) &&
    !symbol.name.startsWith("#") &&
    !(symbol.flags & ts.SymbolFlags.Prototype) &&
    symbol.flags & (ts.SymbolFlags.Value | ts.SymbolFlags.Accessor) &&
    !symbol.getJsDocTags(checker).some((tag) => tag.name === "internal")
      ? !reader.isBuiltIn(symbol)
      : false;
  const inherited = new Set(
    base < 0 ? [] : checker.getPropertiesOfType(all[base].instance).map((each) => each.valueDeclaration),
  );
  const isErrorField = ({ name }: ts.Symbol): boolean =>
    ancestors.includes(Error) && ["name", "message", "stack", "cause"].includes(name);
  const own = checker
    .getPropertiesOfType(instance)
    .filter((symbol) => isPublic(symbol) && !inherited.has(symbol.valueDeclaration) && !isErrorField(symbol));

  let dispose: Signature | undefined;
  const members: Member[] = [];
  for (const symbol of [...own, ...checker.getPropertiesOfType(type).filter(isPublic)]) {
    const isStatic = !own.includes(symbol) || undefined;
    const key = checker.symbolToString(symbol);
    if (!isSymbolKeyed(symbol)) {
      members.push({ name: symbol.name, isStatic, ...describeMember(reader, symbol) });
    } else if (key === "[Symbol.iterator]" && symbol.flags & ts.SymbolFlags.Method) {
      members.push({ name: "iterator", isSymbol: true, isStatic, ...describeMember(reader, symbol) });
    } else if (key === "[Symbol.dispose]" && !isStatic) {
      dispose = reader.newSignature([], checker.getVoidType(), symbol.valueDeclaration);
    } else {
      const hint = "Give it a name, or leave it out with an @internal tag in its doc comment.";
      refuse(`${name}${key} cannot be exported, since its key is a symbol`, symbol.valueDeclaration, hint);
    }
  }

  const isAbstract = modifiersOf(instance.symbol) & ts.ModifierFlags.Abstract;
  const constructors = (isAbstract ? [] : type.getConstructSignatures()).filter(
    ({ declaration }) => !declaration || !(ts.getCombinedModifierFlags(declaration) & HIDDEN),
  );
  return {
    name,
    type: reader.idOf(instance),
    base: base < 0 ? undefined : base,
    errorBase: errorBase < 0 ? undefined : errorBase,
    constructors: constructors
      .filter((signature) => !takesErrorOptions(reader, signature))
      .map((signature) => reader.signatureOf(signature)),
    members,
    dispose,
    doc: reader.docOf(instance.symbol),
  };
}

/** A subclass of Error inherits two overloads, and `cause` has no type that could go in. */
function takesErrorOptions(reader: TypeReader, { parameters }: ts.Signature): boolean {
  return parameters.length > 1 && reader.isBuiltIn(parameters[1]);
}

type MemberParts =
  { kind: "method"; overloads: Signature[] } | { kind: "field" | "accessor"; get?: Signature; set?: Signature };

function describeMember(reader: TypeReader, symbol: ts.Symbol): MemberParts {
  const { checker } = reader;
  const { flags, valueDeclaration: place } = symbol;
  const type = checker.getTypeOfSymbol(symbol);
  if (flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Function)) {
    const overloads = checker.getNonNullableType(type).getCallSignatures();
    return { kind: "method", overloads: overloads.map((signature) => reader.signatureOf(signature)) };
  }
  const isAccessor = (flags & ts.SymbolFlags.Accessor) !== 0;
  const canGet = !isAccessor || flags & ts.SymbolFlags.GetAccessor;
  const canSet = isAccessor ? flags & ts.SymbolFlags.SetAccessor : !isReadonly(symbol);
  const parameter = symbol.declarations?.find(ts.isSetAccessor)?.parameters[0];
  const value = { name: "value", type: reader.idOf(parameter ? checker.getTypeAtLocation(parameter) : type) };
  return {
    kind: isAccessor ? "accessor" : "field",
    get: canGet ? reader.newSignature([], type, place, reader.docOf(symbol)) : undefined,
    set: canSet ? reader.newSignature([reader.placed(value, place)], checker.getVoidType(), place) : undefined,
  };
}
