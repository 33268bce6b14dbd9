// Each literal has a class of its own, apart from the rows of a long table. Those meet in the table anyway, and a
// union of hundreds of classes would make every use of a row as long as the table.

import type { Node } from "typescript";
import { isWrapper } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";
import type { ClassDef } from "../classes.ts";
import type { Elaborator } from "./elaborator.ts";

const MIN_ROWS = 32;

/** Names the table around a literal, and the way to it from its row. */
function placeInTable(literal: Node): string | undefined {
  if (!ts.isArrayLiteralExpression(literal) && !ts.isObjectLiteralExpression(literal)) return undefined;
  let place: string | undefined;
  let path = "";
  for (let node: Node = literal, outer = node.parent; ; node = outer, outer = outer.parent) {
    if (isWrapper(outer) || ts.isPropertyAssignment(outer)) continue;
    if (!ts.isArrayLiteralExpression(outer) && !ts.isObjectLiteralExpression(outer)) return place;
    const rows: readonly Node[] = ts.isArrayLiteralExpression(outer) ? outer.elements : outer.properties;
    if (rows.length >= MIN_ROWS) place = `table ${outer.pos} ${(path += "/")}`;
    else path += `/${ts.isPropertyAssignment(node) ? node.name.getText() : rows.indexOf(node)}`;
  }
}

/** `variant` must tell apart the layouts that `make` can give. */
export function literalClass(cx: Elaborator, variant: string, make: (depth: number) => ClassDef): ClassDef {
  const { site } = cx;
  cx.site = placeInTable(cx.node) ?? site;
  const cls = cx.siteClass(variant, make);
  cx.site = site;
  return cls;
}
