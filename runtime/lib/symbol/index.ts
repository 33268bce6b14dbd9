// The Symbol class. To the annotator an instance is a primitive, so a `symbol` anywhere else in the library is
// one of these. Two are equal only if they are the same object.

import { freeze } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toText } from "../conversions.ts";
import { throwTypeError } from "../errors.ts";

/**
 * The registered symbols that `byKey` does not have yet. The annotator goes on finding frozen ones after it has
 * looked into the registry, and a list can grow at its head without changing any type.
 */
const registry = { newest: null as JsSymbol | null, byKey: new Map<string, JsSymbol>() };

function register(key: string): JsSymbol {
  const symbol = new JsSymbol(key, true, registry.newest);
  registry.newest = symbol;
  return symbol;
}

const registered = unspecialized((key: string): JsSymbol => {
  for (let symbol = registry.newest; symbol !== null; symbol = symbol.$older) {
    registry.byKey.set(symbol.$description ?? "", symbol);
  }
  registry.newest = null;
  return registry.byKey.get(key) ?? register(key);
});

export class JsSymbol {
  declare readonly $description: string | undefined;
  declare readonly $isRegistered: boolean;
  declare readonly $older: JsSymbol | null;

  constructor(description: string | undefined, isRegistered: boolean, older: JsSymbol | null) {
    if (older === undefined) throwTypeError("Symbol is not a constructor");
    this.$description = description;
    this.$isRegistered = isRegistered;
    this.$older = older;
    freeze(this);
  }

  /** Runs at build time. */
  static $of(host: symbol): JsSymbol {
    const key = Symbol.keyFor(host);
    return key === undefined ? new JsSymbol(host.description, false, null) : register(key);
  }

  /** Having this hides the `$` fields from programs. */
  static $freeze(): object {
    return {};
  }

  static $call(description?: unknown): JsSymbol {
    return new JsSymbol(description === undefined ? undefined : toText(description), false, null);
  }

  static for(key: unknown): JsSymbol {
    return registered(toText(key));
  }

  static keyFor(value: unknown): string | undefined {
    if (typeof value !== "symbol") return throwTypeError("Symbol.keyFor needs a symbol");
    const symbol = value as unknown as JsSymbol;
    return symbol.$isRegistered ? symbol.$description : undefined;
  }

  get [Symbol.toStringTag](): string {
    return "Symbol";
  }

  get description(): string | undefined {
    return this.$description;
  }

  toString(): string {
    return `Symbol(${this.$description ?? ""})`;
  }

  valueOf(): this {
    return this;
  }

  [Symbol.toPrimitive](): this {
    return this;
  }
}

for (const name of Object.getOwnPropertyNames(Symbol)) {
  const value: unknown = Reflect.get(Symbol, name);
  if (typeof value === "symbol") Object.defineProperty(JsSymbol, name, { value });
}

export const replacements: [object, object][] = [[Symbol, JsSymbol]];
