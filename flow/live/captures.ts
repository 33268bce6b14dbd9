// Turns the inspector's copies of scopes into constants and cells.
//
// A variable that no closure assigns is a constant: its own function is not running while we translate. For the
// others, two closures must get the same cell exactly if they share the variable, and a copy does not say so.
// They do if the script makes the scope only once, or if both copies hold one object that the scope itself created.
// They do not if the copies differ. What is left is refused, if either closure assigns the variable.

import { failWith } from "../diagnostics.ts";
import { type Captured, Cell } from "../image.ts";
import { type Binding, isWritten, unitAround } from "../scopes.ts";
import { isFunctionWithBody, isWithin, spanOf, unwrap } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { ScopeCopy } from "./inspector.ts";
import type { LiveScript } from "./script.ts";

/** A live function or class, as far as its variables go. */
export interface Closure {
  readonly script: LiveScript;
  readonly node: ts.Node;
  readonly scopes: readonly ScopeCopy[];
}

interface Sighting {
  readonly closure: Closure;
  readonly scope: ScopeCopy;
  readonly cell: Cell;
}

const HINT = "Keep it in a field of an object, or load the code with loadModule.";

export const scopeWith = ({ scopes }: Closure, name: string): ScopeCopy | undefined =>
  scopes.find((scope) => Object.hasOwn(scope, name));

/** Whether each run of its scope gives this variable an object of its own. */
function holdsNewObject({ assigned, kind, declaration: { parent } }: Binding): boolean {
  if (assigned) return false;
  if (kind === "function" || kind === "class") return true;
  const value = ts.isVariableDeclaration(parent) && parent.initializer && unwrap(parent.initializer);
  const makers = [isFunctionWithBody, ts.isClassExpression, ts.isObjectLiteralExpression, ts.isArrayLiteralExpression];
  return !!value && makers.some((test) => test(value));
}

export class Captures {
  private readonly sightings = new Map<Binding, Sighting[]>();
  /** By the name under which a module exports or declares each. */
  private readonly imported = new Map<string, Set<unknown>>();
  private readonly moduleCells = new Map<string, Set<unknown>>();

  /** `substitute` gives what stands for a constant in the translated program. */
  constructor(private readonly substitute: (value: unknown) => unknown) {}

  read(closure: Closure, binding: Binding, use: ts.Node): Captured {
    const { name, declaration, references, unit } = binding;
    if (binding.kind === "this") {
      const hint = "Use a method, or load the code with loadModule.";
      failWith("not-supported-yet", "cannot tell which `this` a live arrow function has", spanOf(use), hint);
    }
    const scope = scopeWith(closure, name);
    if (!scope) return { kind: "uninitialized" };
    const { parent } = declaration;
    if (ts.isImportSpecifier(parent))
      return this.readImport((parent.propertyName ?? parent.name).text, scope[name], use);
    const writes = references.filter((reference) => isWritten(reference) && unitAround(reference) !== unit);
    if (writes.length === 0) return { kind: "constant", value: this.substitute(scope[name]) };
    if (closure.script.isModuleLevel(binding)) this.note(this.moduleCells, name, scope[name], use);

    const known = this.sightings.get(binding) ?? [];
    const alike = known.filter((other) => Object.keys(scope).every((key) => Object.is(scope[key], other.scope[key])));
    const same = closure.script.isModuleLevel(binding)
      ? known[0]
      : alike.find((other) => other.closure === closure || provesIdentity(closure.script, binding, scope));
    if (same) return { kind: "cell", cell: same.cell };

    const assigns = ({ node }: Closure): boolean => writes.some((write) => isWithin(write, node));
    if (alike.some((other) => assigns(other.closure) || assigns(closure))) {
      failWith("not-supported-yet", `cannot tell whether two live functions share one \`${name}\``, spanOf(use), HINT);
    }
    const cell = new Cell(name, scope[name]);
    this.sightings.set(binding, [...known, { closure, scope, cell }]);
    return { kind: "cell", cell };
  }

  /** An import is taken for a constant, which it is unless the exporter's own assignments are translated too. */
  readImport(name: string, value: unknown, use: ts.Node): Captured {
    this.note(this.imported, name, value, use);
    return { kind: "constant", value: this.substitute(value) };
  }

  private note(table: Map<string, Set<unknown>>, name: string, value: unknown, use: ts.Node): void {
    table.set(name, (table.get(name) ?? new Set()).add(value));
    if (this.imported.get(name)?.has(value) && this.moduleCells.get(name)?.has(value)) {
      const message = `cannot tell whether the imported \`${name}\` is the variable that another live function assigns`;
      failWith("not-supported-yet", message, spanOf(use), HINT);
    }
  }
}

/** Whether equal copies of this scope must be copies of the same one. */
function provesIdentity({ scopes }: LiveScript, { scope: node }: Binding, copy: ScopeCopy): boolean {
  // V8 has one scope for a function's parameters and the top level of its body.
  const partner = isFunctionWithBody(node) ? node.body : isFunctionWithBody(node.parent) ? node.parent : undefined;
  const neighbours = [node, partner ?? node].flatMap((scope) => scopes.declaredIn(scope));
  return neighbours.some((other) => holdsNewObject(other) && copy[other.name] !== undefined);
}
