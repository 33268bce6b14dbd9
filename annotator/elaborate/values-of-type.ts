// Stands for any value of a public type, by making its objects as a program would. There is no code behind the
// primitive values, so the result can be annotated but not lowered.

import { ownValue } from "../../flow/objects.ts";
import { MAX_TUPLE_LENGTH } from "../bookkeeper.ts";
import type { Typed } from "../steps.ts";
import { isNever, STRING, UINT32, unionOf } from "../types/type.ts";
import { type ObjectPart, type Type, TypeView } from "../view/type.ts";
import { callValue } from "./calls.ts";
import { allocateInstance, instantiate } from "./construction.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { setElement } from "./elements.ts";
import { arrayOf, newArray, newObject } from "./literals.ts";
import { invoke } from "./properties.ts";

const MAX_NESTING = 12;

export function anyValueOf(cx: Elaborator, type: Type, path = "", depth = 0): Typed {
  const { primitives, objects } = TypeView.partsOf(type);
  if (depth > MAX_NESTING) cx.refuse("limit-exceeded", `a given type is nested more than ${MAX_NESTING} levels deep`);
  const { site } = cx;
  const made = objects.map((part, index) => {
    // Each object needs a site of its own, or arrays in different places would share their item type.
    cx.site = `${site}:${path}${index}`;
    try {
      return anyObjectOf(cx, part, (inner, name) => anyValueOf(cx, inner, `${name}.`, depth + 1)).type;
    } finally {
      cx.site = site;
    }
  });
  const all = unionOf([primitives, ...made]);
  return isNever(all) ? cx.deadEnd() : { type: all };
}

function anyObjectOf(cx: Elaborator, part: ObjectPart, make: (type: Type, name: string | number) => Typed): Typed {
  if (part.value !== undefined) return cx.constant(part.value);
  const items = (): Typed[] => part.items().map(make);
  const filled = (container: Typed, method: string): Typed => {
    cx.attempt(() => invoke(cx, container, method, ...items()));
    return container;
  };
  switch (part.kind) {
    case "bigint":
    case "symbol":
      return callValue(cx, cx.constant(part.kind === "bigint" ? BigInt : Symbol), NOTHING, [{ type: STRING }]);
    case "array": {
      const cls = cx.siteClass("list", (depth) => cx.bookkeeper.newArrayClass(undefined, depth));
      return filled(arrayOf(cx, cls, []), "push");
    }
    case "tuple": {
      const values = items();
      if (values.length > MAX_TUPLE_LENGTH) cx.notYet(`a tuple of more than ${MAX_TUPLE_LENGTH} items`, "use an array");
      return newArray(cx, values, []);
    }
    case "map":
      return filled(instantiate(cx, cx.constant(Map), []), "set");
    case "set":
      return filled(instantiate(cx, cx.constant(Set), []), "add");
    case "object": {
      const fields = [...(part.fields() ?? [])];
      const values = fields.map(([, type], index) => make(type, index));
      const object = newObject(
        cx,
        fields.map(([name]) => name),
        values,
      );
      if (!part.fields()) cx.attempt(() => setElement(cx, object, { type: STRING }, items()[1]));
      return object;
    }
    case "instance":
      return anyInstanceOf(cx, part.origin as object, part.constructorArgs?.map(make));
    case "function":
      return cx.notYet("giving the type of a closure that is made at run time", "use types.constant(fn)");
  }
}

/** Without arguments for a constructor that takes some, the fields hold only what the program itself stores. */
function anyInstanceOf(cx: Elaborator, cls: object, args: Typed[] | undefined): Typed {
  if (args || ownValue(cls, "length") === 0) return instantiate(cx, cx.constant(cls), args ?? []);
  if (cx.library.replace(cls) === cls) return allocateInstance(cx, cls, ownValue(cls, "prototype") as object);
  // A typed array wants a length, and an error a message.
  return instantiate(cx, cx.constant(cls), [{ type: "BYTES_PER_ELEMENT" in cls ? UINT32 : STRING }]);
}
