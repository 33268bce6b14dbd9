// The result of `annotate`: a view of the program's own versions, with the run-time library left out.

import { Graph } from "@dagrejs/graphlib";
import type { Node } from "typescript";
import { displayName, locationOf } from "../../annotator/elaborate/policy-call.ts";
import type { Annotation as Inferred } from "../../annotator/index.ts";
import type { Key, Location } from "../../annotator/policy.ts";
import { allSteps } from "../../annotator/steps.ts";
import type { Version as InferredVersion } from "../../annotator/versions.ts";
import { TypeViewer } from "../../annotator/view/inferred.ts";
import type { Type } from "../../annotator/view/type.ts";
import { FIRST_ARGUMENT } from "../../flow/graph.ts";
import { type FlowGraph, viewGraph } from "./graph.ts";

/** One analysed copy of a function. */
export interface Version {
  /** Its node in the call graph. */
  readonly id: string;
  readonly name: string;
  /** Undefined for a closure that is made at run time. */
  readonly fn: object | undefined;
  /** What the specializer gave. Undefined for the general version. */
  readonly key: Key | undefined;
  readonly thisType: Type;
  /** One for each declared parameter. */
  readonly argTypes: readonly Type[];
  readonly returnType: Type;
  readonly graph: FlowGraph;
  /** In source order. A site that can reach several versions is listed once for each. */
  readonly calls: readonly CallSite[];
}

export interface CallSite {
  readonly location: Location;
  readonly target: Version;
}

export interface Annotation {
  readonly returnType: Type;
  /** All that can be reached, the annotated function first. */
  readonly versions: readonly Version[];
  /** A directed graph with a node for each version's `id`, labelled with the version. It is the caller's to change. */
  readonly callGraph: Graph;
  /** The versions of a function, a method, or a class's constructor. A name also finds closures made at run time. */
  versionsOf(fn: object | string): readonly Version[];
  /** What a field, such as "x" or "#x", holds in any instance of the class or a subclass. Undefined if none has it. */
  fieldType(cls: abstract new (...args: never[]) => unknown, name: string): Type | undefined;
}

function callsIn(version: InferredVersion): { node: Node; version: InferredVersion }[] {
  const steps = version.liveStates().flatMap(({ outcome }) => [...allSteps(outcome?.steps ?? [])]);
  return steps.filter((step) => step.kind === "call");
}

/** The program's versions that a call reaches, itself or through the library, as `map` reaches its callback. */
function targetsOf(called: InferredVersion): InferredVersion[] {
  const reached = new Set([called]);
  for (const version of reached) if (version.isRuntime) for (const call of callsIn(version)) reached.add(call.version);
  return [...reached].filter((version) => !version.isRuntime);
}

function lazy<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** @internal */
export function viewAnnotation({ entry, versions: all, bookkeeper, specialization }: Inferred): Annotation {
  const viewer = new TypeViewer(bookkeeper, (field) => {
    bookkeeper.load(field);
    return field.type;
  });
  const views = new Map<InferredVersion, Version>();

  function graphOf(version: InferredVersion, name: string): FlowGraph {
    const values = new Map(version.liveStates().flatMap(({ outcome }) => [...(outcome?.values ?? [])]));
    return viewGraph(version.graph, name, (variable) => {
      const value = values.get(variable);
      return value && viewer.view(value.type);
    });
  }

  function callSitesOf(version: InferredVersion): readonly CallSite[] {
    const targets = new Map<Node, Set<InferredVersion>>();
    for (const { node, version: called } of callsIn(version)) {
      targets.set(node, new Set([...(targets.get(node) ?? []), ...targetsOf(called)]));
    }
    const sites = [...targets].sort(([a], [b]) => a.pos - b.pos || a.end - b.end);
    return Object.freeze(
      sites.flatMap(([node, reached]) =>
        [...reached].map((target) =>
          Object.freeze({ location: locationOf(node), target: views.get(target) as Version }),
        ),
      ),
    );
  }

  const root = callsIn(entry).at(-1)?.version;
  for (const version of all.filter(({ isRuntime }) => !isRuntime).sort((a, b) => +(b === root) - +(a === root))) {
    const { singleton: fn } = version.callee;
    const name = displayName(version.graph.code, fn);
    const inputs = version.entry.inputs.map(({ type }) => viewer.view(type));
    const [graph, calls] = [lazy(() => graphOf(version, name)), lazy(() => callSitesOf(version))];
    const view: Version = {
      id: `${name}#${views.size}`,
      name,
      fn,
      key: specialization.origins.get(version)?.key,
      thisType: inputs[FIRST_ARGUMENT - 1],
      argTypes: Object.freeze(inputs.slice(FIRST_ARGUMENT)),
      returnType: viewer.view(version.returns.type),
      get graph() {
        return graph();
      },
      get calls() {
        return calls();
      },
    };
    views.set(version, Object.freeze(view));
  }

  const versions = Object.freeze([...views.values()]);
  const callGraph = lazy(() => {
    const graph = new Graph();
    for (const version of versions) graph.setNode(version.id, version);
    for (const { id, calls } of versions) for (const { target } of calls) graph.setEdge(id, target.id);
    return graph;
  });
  return Object.freeze({
    returnType: viewer.view(entry.returns.type),
    versions,
    get callGraph() {
      return callGraph();
    },
    versionsOf: (fn) => versions.filter((version) => version.fn === fn || version.name === fn),
    fieldType(cls, name) {
      const classes = bookkeeper.classes.filter(
        ({ kind, mergedInto, prototype }) =>
          kind === "instance" && !mergedInto && [...bookkeeper.library.chain(prototype)].includes(cls.prototype),
      );
      return viewer.fieldOf(classes, name);
    },
  } satisfies Annotation);
}
