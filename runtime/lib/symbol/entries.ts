import { perCall } from "../../marks.ts";

type Visit = (key: symbol, value: unknown) => void;

/** Visits the properties that an object keeps in a Map, because their symbols are not constants. */
export const forEachPair = perCall((entries: Map<symbol, unknown>, visit: Visit): void => {
  for (const [key, value] of [...entries]) visit(key, value);
});
