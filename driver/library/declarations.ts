// Prints a library's .d.ts from its description, so that it promises just what the module checks.

import type { ClassDescription, Crossing, Description } from "../../backends/host/library/description.ts";
import type { Member, Signature, Slot, TypeId } from "../../backends/host/library/description.ts";
import { isIdentifierName } from "../../backends/identifiers.ts";
import { walk } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";
import { ERROR_CLASSES, TYPED_ARRAYS } from "../../runtime/lib/boundary/protocol.ts";
import { exportNameOf, partsOf } from "./traversal.ts";
import type { TypeReader } from "./types.ts";

const GLOBAL_NAMES = [...TYPED_ARRAYS, ...ERROR_CLASSES, Array, ArrayBuffer, Map, Set, Symbol, Promise]
  .map(({ name }) => name)
  .concat("Generator", "Iterable");

const keyOf = (name: string): string => (isIdentifierName(name) ? name : JSON.stringify(name));

function isReservedWord(name: string): boolean {
  const keyword = ts.identifierToKeywordKind(ts.factory.createIdentifier(name));
  return keyword !== undefined && keyword <= ts.SyntaxKind.LastFutureReservedWord;
}

function commented(doc: string | undefined, text: string): string {
  const lines = doc?.replaceAll("*/", "*\\/").split("\n") ?? [];
  if (lines.length < 2) return lines.length === 0 ? text : `/** ${lines[0]} */\n${text}`;
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n${text}`;
}

const braced = (lines: readonly string[]): string => `{\n${lines.join("\n").replace(/^/gm, "  ")}\n}`;

export function printDeclarations(
  description: Description,
  reader: TypeReader,
  symbols: ReadonlyMap<string, ts.Symbol>,
): string {
  return new DeclarationPrinter(description, reader, symbols).print();
}

class DeclarationPrinter {
  private readonly taken = new Set(GLOBAL_NAMES);
  /** For each exported name. */
  private readonly locals = new Map<string, string>();
  private readonly references = new Map<TypeId, string>();
  /** The types that have been given a name, and still need their declarations. */
  private readonly aliases = new Map<TypeId, string>();
  private readonly open = new Set<TypeId>();

  constructor(
    private readonly description: Description,
    private readonly reader: TypeReader,
    private readonly symbols: ReadonlyMap<string, ts.Symbol>,
  ) {
    for (const name of symbols.keys()) this.locals.set(name, this.freshName(name));
  }

  print(): string {
    const { exports, classes } = this.description;
    const declarations = new Map<string, string | undefined>();
    for (const [name, symbol] of this.symbols) {
      if (symbol.flags & ts.SymbolFlags.Enum) declarations.set(name, this.enumOf(this.locals.get(name)!, symbol));
    }
    const types = [...this.symbols].filter(
      ([, { flags }]) => flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias),
    );
    const typeDeclarations = types.map(([name, symbol]) => this.exportedType(name, symbol));
    for (const exported of exports) {
      const local = this.locals.get(exported.name)!;
      if (declarations.has(exported.name)) continue;
      if (exported.kind === "function") {
        const lines = exported.overloads.map((each) =>
          commented(each.doc, `declare function ${local}${this.call(each)};`),
        );
        declarations.set(exported.name, lines.join("\n"));
      } else if (exported.kind === "constant") {
        declarations.set(
          exported.name,
          commented(exported.get.doc, `declare const ${local}: ${this.type(exported.get.result)};`),
        );
      } else if (this.className(exported.classId) === local) {
        declarations.set(exported.name, this.classOf(local, classes[exported.classId]));
      } else {
        declarations.set(exported.name, undefined);
        this.locals.set(exported.name, this.className(exported.classId));
      }
    }

    const texts = [...typeDeclarations.map((write) => write?.()), ...declarations.values()];
    for (const [id, name] of this.aliases) texts.push(`type ${name} = ${this.spell(id)};`);
    const names = new Set([
      ...declarations.keys(),
      ...types.flatMap(([name], index) => (typeDeclarations[index] ? name : [])),
    ]);
    const list = [...names].map((name) =>
      this.locals.get(name) === name ? name : `${this.locals.get(name)} as ${keyOf(name)}`,
    );
    const head = classes.length > 0 ? ['/// <reference lib="esnext.disposable" />'] : [];
    return `${[...head, ...texts.filter(Boolean), `export { ${list.join(", ")} };`].join("\n\n")}\n`;
  }

  private freshName(wanted: string): string {
    const stem = isIdentifierName(wanted) && !isReservedWord(wanted) ? wanted : `_${wanted.replace(/\W/g, "_")}`;
    let name = stem;
    for (let number = 2; this.taken.has(name); number++) name = `${stem}${number}`;
    this.taken.add(name);
    return name;
  }

  private className(classId: number): string {
    return this.locals.get(exportNameOf(this.description, classId))!;
  }

  private enumOf(name: string, symbol: ts.Symbol): string {
    const { reader } = this;
    const { checker } = reader;
    const members = (symbol.declarations ?? []).flatMap((node) =>
      ts.isEnumDeclaration(node) ? [...node.members] : [],
    );
    const lines = members.map((member) => {
      const key = checker.getSymbolAtLocation(member.name)!.name;
      const value = checker.getConstantValue(member);
      return `${keyOf(key)}${value === undefined ? "" : ` = ${JSON.stringify(value)}`},`;
    });
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    for (const member of type.isUnion() ? type.types : []) {
      this.references.set(
        reader.idOf(member),
        isIdentifierName(member.symbol.name) ? `${name}.${member.symbol.name}` : name,
      );
    }
    this.references.set(reader.idOf(type), name);
    return commented(reader.docOf(symbol), `declare enum ${name} ${braced(lines)}`);
  }

  /** Names the type now, and gives what prints it. One that cannot be described is copied, if it stands alone. */
  private exportedType(name: string, symbol: ts.Symbol): (() => string) | undefined {
    const { reader } = this;
    if (symbol.flags & ts.SymbolFlags.Class) return undefined;
    const local = this.locals.get(name)!;
    const id = reader.idOf(reader.checker.getDeclaredTypeOfSymbol(symbol));
    const declarations = (symbol.declarations ?? []).filter(
      (node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
    );
    if (this.isDescribed(id) && !declarations.some((node) => node.typeParameters)) {
      const isItsOwn = reader.names.get(id) === symbol.name && !this.references.has(id);
      if (isItsOwn) this.references.set(id, local);
      return () => commented(reader.docOf(symbol), `type ${local} = ${isItsOwn ? this.spell(id) : this.type(id)};`);
    }
    if (local !== symbol.name || declarations.length === 0 || !declarations.every((node) => this.standsAlone(node)))
      return undefined;
    const text = declarations.map((node) => node.getText().replace(/^(export\s+)?(default\s+)?/, "")).join("\n");
    return () => commented(reader.docOf(symbol), text);
  }

  private isDescribed(root: TypeId): boolean {
    const reached = new Set([root]);
    for (const id of reached) {
      const type = this.reader.types[id];
      if (type.kind === "refused") return false;
      const inner =
        type.kind === "function" ? [...type.signature.params, { type: type.signature.result }] : partsOf(type);
      for (const part of inner) reached.add(part.type);
    }
    return true;
  }

  private standsAlone(declaration: ts.Node): boolean {
    const { reader } = this;
    let isAlone = true;
    walk(declaration, (node) => {
      const name = ts.isTypeReferenceNode(node)
        ? node.typeName
        : ts.isExpressionWithTypeArguments(node) && node.expression;
      if (ts.isTypeQueryNode(node) || ts.isImportTypeNode(node)) isAlone = false;
      if (!name) return;
      const symbol = reader.checker.getSymbolAtLocation(name);
      if (symbol && (symbol.flags & ts.SymbolFlags.TypeParameter || reader.isBuiltIn(symbol))) return;
      const exported = this.symbols.get(name.getText());
      isAlone &&= symbol !== undefined && (exported === symbol || exported?.name === symbol.name);
    });
    return isAlone;
  }

  private classOf(name: string, { base, errorBase, constructors, members, doc }: ClassDescription): string {
    const parent = base === undefined ? errorBase !== undefined && ERROR_CLASSES[errorBase].name : this.className(base);
    const lines = [
      // It makes the type nominal: a record with the same members is no handle.
      "#private;",
      ...constructors.map((each) => commented(each.doc, `constructor(${this.params(each.params)});`)),
      ...(constructors.length === 0 ? ["protected constructor();"] : []),
      ...members.flatMap((member) => this.member(member)),
      commented("Lets the library free the instance, which cannot be used afterwards.", "[Symbol.dispose](): void;"),
    ];
    return commented(doc, `declare class ${name}${parent ? ` extends ${parent}` : ""} ${braced(lines)}`);
  }

  private member(member: Member): string[] {
    const prefix = member.isStatic ? "static " : "";
    const key = member.isSymbol ? `[Symbol.${member.name}]` : keyOf(member.name);
    if (member.kind === "method")
      return member.overloads.map((each) => commented(each.doc, `${prefix}${key}${this.call(each)};`));
    const { get, set } = member;
    if (member.kind === "field") {
      return [commented(get!.doc, `${prefix}${set ? "" : "readonly "}${key}: ${this.type(get!.result)};`)];
    }
    return [
      ...(get ? [commented(get.doc, `${prefix}get ${key}(): ${this.type(get.result)};`)] : []),
      ...(set ? [`${prefix}set ${key}(${this.params(set.params)});`] : []),
    ];
  }

  private call({ params, result }: Signature, arrow = ":"): string {
    return `(${this.params(params)})${arrow} ${this.type(result)}`;
  }

  private params(params: readonly Slot[]): string {
    const lastRequired = params.findLastIndex((param) => !param.isOptional && !param.isRest);
    const texts = params.map(({ name, type, isOptional, isRest }, index) => {
      if (isRest) return `...${name}: ${this.operand(type)}[]`;
      if (isOptional && index < lastRequired) return `${name}: ${this.operand(type)} | undefined`;
      return isOptional ? `${name}?: ${this.optional(type)}` : `${name}: ${this.type(type)}`;
    });
    return texts.join(", ");
  }

  private optional(id: TypeId): string {
    const { types } = this.reader;
    const type = types[id];
    const others = type.kind === "union" ? type.members.filter((member) => types[member].text !== "undefined") : [];
    return others.length === 1 ? this.type(others[0]) : this.type(id).replace(/ \| undefined$/, "");
  }

  private type(id: TypeId): string {
    const { kind } = this.reader.types[id];
    const name = this.reader.names.get(id);
    if (!this.references.has(id) && kind !== "instance" && (name !== undefined || this.open.has(id))) {
      const fresh = this.freshName(name ?? "Recursive");
      this.references.set(id, fresh);
      this.aliases.set(id, fresh);
    }
    return this.references.get(id) ?? this.spell(id);
  }

  private operand(id: TypeId): string {
    const text = this.type(id);
    const { kind } = this.reader.types[id];
    return !this.references.has(id) && (kind === "union" || kind === "function") ? `(${text})` : text;
  }

  private spell(id: TypeId): string {
    this.open.add(id);
    const text = this.structureOf(this.reader.types[id]);
    this.open.delete(id);
    return text;
  }

  private structureOf(type: Crossing): string {
    const readonly = /^[Rr]eadonly/.test(type.text);
    switch (type.kind) {
      case "literal":
        return typeof type.value === "string" ? JSON.stringify(type.value) : String(type.value);
      case "typed":
        return type.className;
      case "error":
        return "Error";
      case "buffer":
        return "ArrayBuffer";
      case "array":
        return readonly ? `ReadonlyArray<${this.type(type.item)}>` : `${this.operand(type.item)}[]`;
      case "set":
        return `${readonly ? "Readonly" : ""}Set<${this.type(type.item)}>`;
      case "map":
        return `${readonly ? "Readonly" : ""}Map<${this.type(type.key)}, ${this.type(type.item)}>`;
      case "promise":
        return `Promise<${this.type(type.item)}>`;
      case "iterator":
        return `${type.text.startsWith("Iterable<") ? "Iterable" : "Generator"}<${this.type(type.item)}>`;
      case "dictionary":
        return `{ [key: string]: ${this.type(type.item)} }`;
      case "tuple": {
        const items = type.slots.map(({ type, isOptional, isRest }) =>
          isRest ? `...${this.operand(type)}[]` : isOptional ? `${this.operand(type)}?` : this.type(type),
        );
        return readonly ? `Readonly<[${items.join(", ")}]>` : `[${items.join(", ")}]`;
      }
      case "record":
        return braced(type.slots.map((slot) => commented(slot.doc, this.field(slot))));
      case "union": {
        const texts = [...new Set(type.members.map((member) => this.operand(member)))];
        const rank = (text: string): number => ["null", "undefined"].indexOf(text);
        return texts.sort((a, b) => rank(a) - rank(b)).join(" | ");
      }
      case "instance":
        return this.className(type.classId);
      case "function":
        return this.call(type.signature, " =>");
      case "void":
      case "unknown":
        return ["never", "any"].includes(type.text) ? type.text : type.kind;
      default:
        return type.kind;
    }
  }

  private field({ name, type, isOptional, isReadonly }: Slot): string {
    const key = `${isReadonly ? "readonly " : ""}${keyOf(name)}`;
    return isOptional ? `${key}?: ${this.optional(type)};` : `${key}: ${this.type(type)};`;
  }
}
