import { describeConstant } from "../../flow/print.ts";
import { WIDE_LIMIT } from "../../runtime/gc/layout.ts";
import { ITEM } from "../classes.ts";
import { ANY_BOOLEAN, classesOf, Special, type Type } from "./type.ts";

function describeNumber(number: NonNullable<Type["number"]>): string {
  if (number.kind === "float") return number.constant === undefined ? "float" : describeConstant(number.constant);
  const bound = (value: number): string => (Math.abs(value) === WIDE_LIMIT ? "" : String(value));
  return number.low === number.high ? String(number.low) : `int(${bound(number.low)}..${bound(number.high)})`;
}

/** The type in a notation close to TypeScript's. Items of containers are shown to the given depth. */
export function describeType(type: Type, depth = 2): string {
  const parts: string[] = [];
  if (type.number) parts.push(describeNumber(type.number));
  if (type.strings) parts.push(...(type.strings === "any" ? ["string"] : type.strings.map(describeConstant)));
  for (const cls of classesOf(type)) {
    const storage = cls.fields.get("$items")?.type;
    const items = depth > 0 && storage ? classesOf(storage)[0]?.fields.get(ITEM)?.type : undefined;
    const shown = items && { ...items, specials: items.specials & ~Special.hole };
    parts.push(shown ? `${cls.name}<${describeType(shown, depth - 1)}>` : cls.name);
  }
  const isBoolean = (type.specials & ANY_BOOLEAN) === ANY_BOOLEAN;
  if (isBoolean) parts.push("boolean");
  for (const [name, bit] of Object.entries(Special)) {
    if (type.specials & bit && !(isBoolean && bit & ANY_BOOLEAN)) parts.push(name);
  }
  return [...new Set(parts)].join(" | ") || "never";
}
