// Listing the properties of an object, which for a shape or a class is done at compile time.

import { describeKey } from "../../flow/print.ts";
import { HIDDEN_KEY } from "../../flow/syntax.ts";
import type { ClassDef } from "../classes.ts";
import { builtInName } from "../library.ts";
import type { Typed } from "../steps.ts";
import { callValue } from "./calls.ts";
import { entriesOf } from "./dictionaries.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { hasProperty } from "./elements.ts";
import { getProperty, invoke, loosenTuples } from "./properties.ts";

const isLibraryClass = (cx: Elaborator, cls: ClassDef): boolean =>
  cx.library.convention(cls.prototype, "$freeze") !== undefined;

/** The own enumerable names whose order is certain, and the others. */
function ownNames(cx: Elaborator, cls: ClassDef): { ordered: string[]; unordered: string[] } {
  cls.watch(cx.state);
  const unlisted = (cx.library.convention(cls.prototype, "$unlisted")?.value ?? []) as string[];
  const hidesOurs = isLibraryClass(cx, cls);
  const isListed = (name: string): boolean =>
    !name.startsWith(HIDDEN_KEY) && !unlisted.includes(name) && !(hidesOurs && /^(\$|\d+$)/.test(name));
  const frozenKeys = cls.frozen.map((object) =>
    (ArrayBuffer.isView(object) ? [] : Object.keys(object)).filter(isListed),
  );
  const ordered = (cls.definite ? cls.keys : (frozenKeys[0] ?? [])).filter(isListed);
  const written = [...cls.fields.values()].filter((field) => field.written).map((field) => field.name);
  const others = new Set([...frozenKeys.flat(), ...written.filter(isListed)]);
  return { ordered, unordered: [...others].filter((name) => !ordered.includes(name)) };
}

/** The user's prototypes above a class. */
const ownPrototypes = (cx: Elaborator, cls: ClassDef): object[] =>
  [...cx.library.chain(cls.prototype)].filter((link) => link !== Object.prototype && link !== Function.prototype);

/** Every name that a computed key could find on an object of this class, apart from Object.prototype's. */
export function knownNames(cx: Elaborator, cls: ClassDef, withInherited: boolean): string[] {
  const host = cls.singleton && cx.library.hostOf(cls.singleton);
  if (host) cx.notYet(`a computed property of \`${builtInName(host)}\``);
  const { ordered, unordered } = ownNames(cx, cls);
  const unlisted = (cx.library.convention(cls.prototype, "$unlisted")?.value ?? []) as string[];
  const holders = [...(cls.singleton ? [cls.singleton] : []), ...(withInherited ? ownPrototypes(cx, cls) : [])];
  const more = holders.flatMap((holder) => Object.getOwnPropertyNames(holder));
  return [...new Set([...ordered, ...unordered, ...unlisted, ...more])];
}

/** `for...in` would also list what the prototypes have. */
export function refuseInheritedKeys(cx: Elaborator, object: Typed): void {
  for (const cls of cx.classesAt(object)) {
    const [key] = ownPrototypes(cx, cls).flatMap((prototype) => Object.keys(prototype));
    if (key !== undefined)
      cx.notYet(`\`for...in\` over an object that inherits the enumerable \`${describeKey(key)}\``);
  }
}

export function forEachOwn(cx: Elaborator, object: Typed, visit: Typed): Typed {
  loosenTuples(cx, object);
  for (const cls of cx.classesAt(object)) {
    if (cls.kind === "shape" && ownNames(cx, cls).unordered.length > 1) cx.bookkeeper.loosen(cls);
  }
  const visitFields = (group: Typed, cls: ClassDef): void => {
    const { ordered, unordered } = ownNames(cx, cls);
    if (unordered.length > 1) {
      cx.notYet(
        `listing the properties of a \`${cls.name}\`, which may get ${unordered.join(", ")} in any order,`,
        "declare them as fields of the class",
      );
    }
    for (const name of [...ordered, ...unordered]) {
      const key = cx.constant(name);
      const visitOne = (): Typed => callValue(cx, visit, NOTHING, [key, getProperty(cx, group, name)]) && NOTHING;
      cx.when(hasProperty(cx, group, key, true), visitOne, () => NOTHING);
    }
  };
  const branches = cx.groupClasses(
    object,
    (cls) => [cls.kind === "dictionary" || cls, cls],
    (group, [cls]) => {
      if (cls.kind === "dictionary") invoke(cx, entriesOf(cx, group), "$forEach", visit);
      else visitFields(group, cls);
      return NOTHING;
    },
  );
  return cx.split(object, branches, () => NOTHING);
}
