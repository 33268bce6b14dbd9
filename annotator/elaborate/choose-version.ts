import type { FlowGraph } from "../../flow/graph.ts";
import { marksOf } from "../../runtime/marks.ts";
import type { ClassDef } from "../classes.ts";
import { type CallDescription, kindKey, SpecializationError } from "../policy.ts";
import type { Typed } from "../steps.ts";
import { classesOf } from "../types/type.ts";
import type { Version } from "../versions.ts";
import type { Arguments } from "./calls.ts";
import type { Elaborator } from "./elaborator.ts";

/** Versions make classes, which make keys for more versions. Past this many rounds, a call gets the general one. */
const MAX_DEPTH = 16;
/** The most versions that a mark may ask for. */
const MAX_VERSIONS = 1000;

interface Call {
  readonly receiver: Typed;
  readonly named: readonly Typed[];
  readonly rest: Arguments;
  readonly constructs: boolean;
}

/** Asks the policy for a key, and adds to it what every policy needs. */
export function chooseVersion(cx: Elaborator, callee: ClassDef, graph: FlowGraph, call: Call): Version {
  const { annotator, state } = cx;
  const { policy } = annotator.options;
  const { receiver, named, rest, constructs } = call;
  const mark = callee.singleton && marksOf(callee.singleton).specialize;
  const specializer = mark && mark.name !== "ctrLocation" ? mark.name : undefined;
  const isRuntime = graph.code.live.module.runtime !== undefined;
  const args = [...named, ...(Array.isArray(rest) ? rest : [rest])].map(({ type }) => type);
  const description: CallDescription = {
    graph,
    receiver: receiver.type,
    args,
    site: `${state.version.id}.${cx.site}`,
    parameters: mark?.parameters ?? [],
    identify: (value) => cx.bookkeeper.identify(value),
  };

  const ask = (): string | undefined => {
    if (!specializer) return policy.defaultSpecializer(description);
    const specialize = policy.specializers.get(specializer);
    if (!specialize) throw new SpecializationError(`the policy has no specializer named \`${specializer}\``);
    const key = specialize(description);
    return isRuntime && key !== undefined ? `${key} ${policy.defaultSpecializer(description)}` : key;
  };
  let key: string | undefined;
  try {
    key = ask();
  } catch (error) {
    if (error instanceof SpecializationError) cx.refuse("bad-specialization", error.message);
    throw error;
  }

  const oldest = [receiver.type, ...args].flatMap((type) => classesOf(type).slice(0, 1));
  for (const cls of oldest) cls.watch(state);
  const siteDepth = specializer === "callLocation" ? state.version.depth + 1 : 0;
  let depth = Math.max(callee.depth, siteDepth, ...oldest.map((cls) => cls.depth));
  const [owner, other] = classesOf(receiver.type);
  const isOwned = owner && !other && (constructs || (owner.family !== undefined && specializer !== "none"));
  const base = `${isOwned && owner.depth <= MAX_DEPTH ? kindKey(receiver.type) : ""}/${Array.isArray(rest) ? rest.length : "n"}`;

  const known = annotator.versionsOf(callee);
  if (key !== undefined && !known.has(`${base}/${key}`)) {
    if (specializer && !isRuntime && known.size >= MAX_VERSIONS) {
      const message = `\`${graph.code.name}\` would need more than ${MAX_VERSIONS} versions`;
      cx.refuse("bad-specialization", message, "specialize it on fewer values");
    }
    const overBudget = !specializer && !isRuntime && known.size >= policy.budget;
    if (overBudget || depth > MAX_DEPTH) key = undefined;
  }
  if (key === undefined) depth = Math.max(callee.depth, isOwned ? owner.depth : 0);
  return annotator.version(callee, graph, key === undefined ? base : `${base}/${key}`, depth);
}
