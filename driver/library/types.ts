// Turns the checker's types into descriptions. It never fails: what cannot cross becomes a `refused` type, which
// refusals.ts reports if a signature reaches it.

import type { Crossing, Shape, Signature, Slot, TypeId } from "../../backends/host/library/description.ts";
import ts from "../../flow/typescript.cjs";
import { FIRST_OPERATION, TYPED_ARRAYS } from "../../runtime/lib/boundary/protocol.ts";

/** A generic type can expand for ever. */
const MAX_DEPTH = 100;

const refused = (hint: string): Shape => ({ kind: "refused", hint });
const ONLY_DATA = "Use numbers, booleans, strings, arrays, typed arrays, records, functions or exported classes.";

const NO_INFORMATION = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.VoidLike | ts.TypeFlags.Never;

const PRIMITIVES = [
  [ts.TypeFlags.NumberLike, "number"],
  [ts.TypeFlags.StringLike, "string"],
  [ts.TypeFlags.Boolean, "boolean"],
  [ts.TypeFlags.BigInt, "bigint"],
  [ts.TypeFlags.Void | ts.TypeFlags.Never, "void"],
  [ts.TypeFlags.Any | ts.TypeFlags.Unknown, "unknown"],
] as const;

export class TypeReader {
  readonly checker: ts.TypeChecker;
  readonly types: Crossing[] = [];
  /** What the source calls a record or a union, if it has no type arguments. */
  readonly names = new Map<TypeId, string>();
  readonly places = new Map<Slot | Signature, ts.Node>();
  /** The exported classes, by the symbol of their instances. */
  readonly classIds = new Map<ts.Symbol, number>();
  private readonly ids = new Map<ts.Type, TypeId>();
  private nextOperation = FIRST_OPERATION;
  private depth = 0;

  constructor(private readonly program: ts.Program) {
    this.checker = program.getTypeChecker();
  }

  idOf(type: ts.Type): TypeId {
    const known = this.ids.get(type);
    if (known !== undefined) return known;
    const id = this.types.length++;
    this.ids.set(type, id);
    const shape = ++this.depth > MAX_DEPTH ? refused("It expands without end.") : this.shapeOf(type);
    this.depth--;
    this.types[id] = { ...shape, text: this.checker.typeToString(type) };
    const symbol = type.aliasSymbol ?? (type.isClassOrInterface() && !type.typeParameters ? type.symbol : undefined);
    if (symbol && !type.aliasTypeArguments && !this.isBuiltIn(symbol)) this.names.set(id, symbol.name);
    return id;
  }

  /** A type that the checker does not have. */
  add(shape: Shape, text: string): TypeId {
    return this.types.push({ ...shape, text }) - 1;
  }

  private addFunction(params: Record<string, TypeId>, result: TypeId, text: string): TypeId {
    const slots = Object.entries(params).map(([name, type]) => ({ name, type }));
    return this.add({ kind: "function", signature: { operation: this.nextOperation++, params: slots, result } }, text);
  }

  isBuiltIn({ declarations = [] }: ts.Symbol): boolean {
    return declarations.some((node) => this.program.isSourceFileDefaultLibrary(node.getSourceFile()));
  }

  docOf(documented: ts.Symbol | ts.Signature): string | undefined {
    const tags = documented
      .getJsDocTags(this.checker)
      .filter(({ name }) => !["type", "typedef", "template"].includes(name))
      .map(({ name, text }) => `@${name} ${ts.displayPartsToString(text)}`.trimEnd());
    const comment = ts.displayPartsToString(documented.getDocumentationComment(this.checker));
    return [comment, ...tags].filter(Boolean).join("\n") || undefined;
  }

  signatureOf(signature: ts.Signature): Signature {
    const params = signature.parameters.flatMap((symbol, index) => this.parameterOf(symbol, index));
    return this.newSignature(params, signature.getReturnType(), signature.declaration, this.docOf(signature));
  }

  newSignature(params: readonly Slot[], result: ts.Type, place: ts.Node | undefined, doc?: string): Signature {
    return this.placed({ operation: this.nextOperation++, params, result: this.idOf(result), doc }, place);
  }

  placed<Part extends Slot | Signature>(part: Part, place: ts.Node | undefined): Part {
    if (place) this.places.set(part, place);
    return part;
  }

  private parameterOf(symbol: ts.Symbol, index: number): Slot[] {
    const { checker } = this;
    const node = symbol.valueDeclaration;
    const type = checker.getTypeOfSymbol(symbol);
    const declared = node && ts.isParameter(node) ? node : undefined;
    const name = declared && !ts.isIdentifier(declared.name) ? `argument${index + 1}` : symbol.name;
    let slots: Slot[];
    if (!declared?.dotDotDotToken) {
      const isOptional = declared && (declared.initializer || checker.isOptionalParameter(declared)) ? true : undefined;
      slots = [{ name, type: this.idOf(type), isOptional }];
    } else if (checker.isTupleType(type) && !hasInnerRest(type as ts.TupleTypeReference)) {
      slots = this.itemsOf(type as ts.TupleTypeReference, (position) => `${name}${position}`);
    } else {
      const item = checker.isArrayType(type) ? checker.getTypeArguments(type as ts.TypeReference)[0] : type;
      slots = [{ name, type: this.idOf(item), isRest: true }];
    }
    return slots.map((slot) => this.placed(slot, node));
  }

  private itemsOf(tuple: ts.TupleTypeReference, nameOf: (position: number) => string): Slot[] {
    const items = this.checker.getTypeArguments(tuple);
    return tuple.target.elementFlags.map((flags, position) => ({
      name: nameOf(position),
      type: this.idOf(items[position]),
      isOptional: flags & ts.ElementFlags.Optional ? true : undefined,
      isRest: flags & ts.ElementFlags.Variable ? true : undefined,
    }));
  }

  private shapeOf(type: ts.Type): Shape {
    const { checker } = this;
    const { flags } = type;
    if (flags & ts.TypeFlags.EnumLike && this.isBitSet(checker.getBaseTypeOfLiteralType(type)))
      return { kind: "number" };
    if (type.isStringLiteral() || type.isNumberLiteral()) return { kind: "literal", value: type.value };
    if (flags & ts.TypeFlags.BooleanLiteral) return { kind: "literal", value: checker.typeToString(type) === "true" };
    if (flags & ts.TypeFlags.Null) return { kind: "literal", value: null };
    if (flags & ts.TypeFlags.Undefined) return { kind: "literal" };
    const primitive = PRIMITIVES.find(([mask]) => flags & mask);
    if (primitive) return { kind: primitive[1] };
    if (type.isUnion()) return this.unionOf(type.types);
    if (flags & ts.TypeFlags.TypeParameter) return this.constraintOf(type);
    if (type.isIntersection()) {
      // A brand exists only for the checker.
      const essence = type.types.find((part) => !this.isRecord(part));
      return essence ? this.shapeOf(essence) : this.recordOf(type);
    }
    return flags & ts.TypeFlags.Object ? this.objectOf(type as ts.ObjectType) : refused(ONLY_DATA);
  }

  /** Such an enum's values are combined with `|`, so its type has more of them than it names. */
  private isBitSet(type: ts.Type): boolean {
    const values = (type.isUnion() ? type.types : []).map((member) => (member.isNumberLiteral() ? member.value : NaN));
    const bits = values.filter((value) => value > 0 && (value & (value - 1)) === 0).reduce((all, bit) => all | bit, 0);
    const declaration = type.symbol?.valueDeclaration;
    if (!declaration || !ts.isEnumDeclaration(declaration) || bits === 0) return false;
    const hasEachWritten = declaration.members.every(({ initializer }) => initializer);
    return hasEachWritten && values.every((value) => (value & bits) === value) && values.length <= bits;
  }

  private unionOf(members: readonly ts.Type[]): Shape {
    const others = members.filter(({ flags }) => !(flags & ts.TypeFlags.BooleanLiteral));
    const merged = members.length - others.length > 1 ? [...others, this.checker.getBooleanType()] : members;
    return { kind: "union", members: merged.map((member) => this.idOf(member)) };
  }

  /** Any other constraint would drop the fields that the caller expects to get back. */
  private constraintOf(type: ts.TypeParameter): Shape {
    const constraint = this.checker.getBaseConstraintOfType(type);
    const parts = constraint?.isUnion() ? constraint.types : constraint ? [constraint] : [];
    const isExact = (part: ts.Type): boolean =>
      part.flags & ts.TypeFlags.Object ? part.isClass() : !(part.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
    if (constraint && parts.every(isExact)) return this.shapeOf(constraint);
    return refused("Compiled code needs concrete types. Export a function that calls this one with them.");
  }

  private isRecord(type: ts.Type): boolean {
    if (!(type.flags & ts.TypeFlags.Object) || this.checker.isTupleType(type)) return false;
    if (type.getCallSignatures().length > 0 || type.getConstructSignatures().length > 0) return false;
    const { symbol } = type;
    return (
      !symbol ||
      !(symbol.flags & ts.SymbolFlags.Class || (symbol.flags & ts.SymbolFlags.Interface && this.isBuiltIn(symbol)))
    );
  }

  private objectOf(type: ts.ObjectType): Shape {
    if (this.isRecord(type)) return this.recordOf(type);
    if (this.checker.isTupleType(type)) {
      const tuple = type as ts.TupleTypeReference;
      if (hasInnerRest(tuple)) return refused("Only the last item of a tuple may be a rest item.");
      const slots = this.itemsOf(tuple, (position) => `[${position}]`);
      return { kind: "tuple", slots: slots.map((slot) => (slot.isRest ? { ...slot, name: "[...]" } : slot)) };
    }
    if (type.getConstructSignatures().length > 0) return refused("A class is no value that can cross. Use a function.");
    const [call, overload] = type.getCallSignatures();
    if (overload) return refused("Give the function one signature.");
    if (call) return { kind: "function", signature: this.signatureOf(call) };
    if (this.isBuiltIn(type.symbol)) return this.builtInOf(type);
    const classId = this.classIds.get(type.symbol);
    if (classId !== undefined) return { kind: "instance", classId };
    return refused("Export the class from the library's entry module, so that its instances can cross as handles.");
  }

  private builtInOf(type: ts.ObjectType): Shape {
    const { name } = type.symbol;
    const { checker } = this;
    const typeArguments =
      type.objectFlags & ts.ObjectFlags.Reference ? checker.getTypeArguments(type as ts.TypeReference) : [];
    const argument = (index: number): TypeId => this.idOf(typeArguments[index]);
    if (name === "Array" || name === "ReadonlyArray") return { kind: "array", item: argument(0) };
    if (name === "Set" || name === "ReadonlySet") return { kind: "set", item: argument(0) };
    if (name === "Map" || name === "ReadonlyMap") return { kind: "map", key: argument(0), item: argument(1) };
    if (TYPED_ARRAYS.some((Kind) => Kind.name === name)) return { kind: "typed", className: name };
    if (name === "ArrayBuffer") return { kind: "buffer" };
    if (name === "Error") return { kind: "error" };
    if (name === "Function") return refused("Declare its parameters and its result, as in (x: number) => void.");
    if (name === "Promise" || name === "PromiseLike") return this.promiseOf(argument(0), checker.typeToString(type));
    if (!/^(Iterable|Generator|(?!Async).*Iterator)$/.test(name)) return refused(ONLY_DATA);
    const count = (type as ts.TypeReference).target.typeParameters?.length;
    const isOneWay = typeArguments.slice(1, count).every(({ flags }) => flags & NO_INFORMATION);
    return isOneWay ? this.iteratorOf(argument(0)) : refused("Only the items of an iterator can cross.");
  }

  private promiseOf(item: TypeId, text: string): Shape {
    const nothing = this.idOf(this.checker.getVoidType());
    const resolve = this.addFunction({ value: item }, nothing, text);
    const reject = this.addFunction({ reason: this.add({ kind: "thrown" }, "unknown") }, nothing, text);
    return { kind: "promise", item, proxy: this.addFunction({ resolve, reject }, nothing, text) };
  }

  private iteratorOf(item: TypeId): Shape {
    const { checker } = this;
    const next = this.add({ kind: "tuple", slots: [{ name: "[0]", type: item }] }, "");
    const result = this.add({ kind: "union", members: [next, this.idOf(checker.getNullType())] }, "");
    return {
      kind: "iterator",
      item,
      proxy: this.addFunction({ isClosing: this.idOf(checker.getBooleanType()) }, result, ""),
    };
  }

  private recordOf(type: ts.Type): Shape {
    const { checker } = this;
    const properties = checker.getPropertiesOfType(type);
    const [index, secondIndex] = checker.getIndexInfosOfType(type);
    if (index) {
      const isPlain = !secondIndex && properties.length === 0 && !(index.keyType.flags & ts.TypeFlags.ESSymbol);
      return isPlain
        ? { kind: "dictionary", item: this.idOf(index.type) }
        : refused("Give it fields or an index, not both.");
    }
    if (properties.length === 0) return refused("Declare its fields.");
    if (properties.some((symbol) => isSymbolKeyed(symbol) || symbol.name === "__proto__")) {
      return refused("The keys of a record must be strings, other than __proto__.");
    }
    const slots = properties.map((symbol) => {
      const slot: Slot = {
        name: symbol.name,
        type: this.idOf(checker.getTypeOfSymbol(symbol)),
        isOptional: symbol.flags & ts.SymbolFlags.Optional ? true : undefined,
        isReadonly: isReadonly(symbol) || undefined,
        doc: this.docOf(symbol),
      };
      return this.placed(slot, symbol.valueDeclaration);
    });
    // The guest makes a record of the fields that it always has, and then adds the others.
    return {
      kind: "record",
      slots: [...slots.filter((slot) => !slot.isOptional), ...slots.filter((slot) => slot.isOptional)],
    };
  }
}

const hasInnerRest = ({ target }: ts.TupleTypeReference): boolean =>
  target.elementFlags.slice(0, -1).some((flags) => flags & ts.ElementFlags.Variable);

export const isSymbolKeyed = ({ escapedName }: ts.Symbol): boolean => (escapedName as string).startsWith("__@");

export const modifiersOf = ({ valueDeclaration }: ts.Symbol): ts.ModifierFlags =>
  valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : ts.ModifierFlags.None;

export const isReadonly = (symbol: ts.Symbol): boolean => (modifiersOf(symbol) & ts.ModifierFlags.Readonly) !== 0;
