import { neverInline } from "../../marks.ts";

type Operation = (place: string, object: object, key: unknown, value: unknown) => unknown;

/** The compiler writes out `operation`, and chooses the versions: see annotator/elaborate/shared.ts. */
export const runShared = neverInline(
  (operation: Operation, place: string, object: object, key: unknown, value: unknown): unknown =>
    operation(place, object, key, value),
);
