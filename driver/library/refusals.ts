// Finds the parts of signatures that cannot cross, each with the way that leads to it.

import type { Crossing, Description, Signature, TypeId } from "../../backends/host/library/description.ts";
import type { Diagnostic } from "../../flow/diagnostics.ts";
import { spanOf } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";
import { categoryOf, containsFunction, operationsOf, partsOf } from "./traversal.ts";
import type { TypeReader } from "./types.ts";

const UNTYPED_HINT = "Declare its type, in JavaScript with a JSDoc comment. Types from Node and the DOM count as any.";
const AMBIGUOUS_HINT =
  "Compiled code cannot tell these members apart. Use exported classes for those that hold functions.";

export function refusal(message: string, place: ts.Node | undefined, hint: string): Diagnostic {
  const shown = place && (ts.isParameter(place) ? place : (ts.getNameOfDeclaration(place as ts.Declaration) ?? place));
  return { severity: "error", code: "cannot-cross", message, span: shown && spanOf(shown), hint };
}

interface Route {
  readonly type: TypeId;
  /** Whether the value goes into the library. */
  readonly isInward: boolean;
  readonly path: string;
  /** The innermost declaration on the way. */
  readonly place?: ts.Node;
}

export function findRefusals(description: Description, { places }: TypeReader): Diagnostic[] {
  const { types } = description;
  const found = new Map<ts.Node | string, Diagnostic>();

  function routesOf(signature: Signature, isOurs: boolean, owner?: string): Route[] {
    const params = signature.params.map((param) => ({
      type: param.type,
      isInward: isOurs,
      path: owner ? `${owner}(${param.name})` : param.name,
      place: places.get(param),
    }));
    const path = owner ? `${owner}()` : "result";
    return [...params, { type: signature.result, isInward: !isOurs, path, place: places.get(signature) }];
  }

  function check(title: string, root: Route): void {
    const seen = new Set<string>();
    const routes = [root];
    for (const { type: id, isInward, path, place } of routes) {
      if (seen.has(`${id} ${isInward}`)) continue;
      seen.add(`${id} ${isInward}`);
      const type = types[id];
      const hint = obstacleIn(types, type, isInward);
      if (hint) {
        const message = `'${title}' cannot cross the boundary, since its '${path}' is of type ${type.text}`;
        const notes =
          place && place !== root.place ? [{ message: "declared here", span: refusal("", place, "").span }] : [];
        if (!found.has(root.place ?? title))
          found.set(root.place ?? title, { ...refusal(message, root.place, hint), notes });
        return;
      }
      if (type.kind === "function") routes.push(...routesOf(type.signature, !isInward, path));
      for (const { type: part, step, slot } of partsOf(type)) {
        routes.push({ type: part, isInward, path: path + step, place: (slot && places.get(slot)) ?? place });
      }
    }
  }

  for (const { title, signature, action } of operationsOf(description)) {
    for (const route of routesOf(signature, true)) check(title, action === "get" ? { ...route, path: "value" } : route);
  }
  for (const { name, type } of description.externals) {
    for (const route of routesOf((types[type] as Crossing & { kind: "function" }).signature, false)) check(name, route);
  }
  return [...found.values()];
}

function obstacleIn(types: readonly Crossing[], type: Crossing, isInward: boolean): string | undefined {
  if (type.kind === "refused") return type.hint;
  if (isInward && type.kind === "iterator")
    return "An iterator can only come out of a library. Take an array or a callback.";
  if (isInward) return type.kind === "unknown" ? UNTYPED_HINT : undefined;
  if (type.kind !== "union") return undefined;
  const isAmbiguous = (id: TypeId): boolean =>
    containsFunction(types, id) &&
    type.members.some((other) => other !== id && categoryOf(types[other]) === categoryOf(types[id]));
  return type.members.some(isAmbiguous) ? AMBIGUOUS_HINT : undefined;
}
