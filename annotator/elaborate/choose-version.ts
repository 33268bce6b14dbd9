import type { FlowGraph } from "../../flow/graph.ts";
import { isObject } from "../../flow/objects.ts";
import { marksOf } from "../../runtime/marks.ts";
import type { ClassDef } from "../classes.ts";
import { AnnotatorPolicy, type Key } from "../policy.ts";
import type { Typed } from "../steps.ts";
import { fitsInt32 } from "../types/intervals.ts";
import { objectsIn, without } from "../types/parts.ts";
import { ANY_BOOLEAN, classesOf, type Type } from "../types/type.ts";
import type { Version } from "../versions.ts";
import { TypeView } from "../view/type.ts";
import type { Arguments } from "./calls.ts";
import type { Elaborator } from "./elaborator.ts";
import { keyOfNames } from "./keyed-helpers.ts";
import { PolicyCall } from "./policy-call.ts";

/** Versions make classes, which make keys for more versions. Past this many rounds, a call gets the general one. */
const MAX_DEPTH = 16;
/** How many versions the default specializer may make of a function. Further calls get the general one. */
const DEFAULT_BUDGET = 64;
/** The same for all closures of one function expression, since each version of its maker has its own. */
const SOURCE_BUDGET = 4 * DEFAULT_BUDGET;
const MAX_HELPER_DEPTH = 6;
/** The run-time library relies on its marks, so a user's policy has no say there. */
const RUNTIME_POLICY = new AnnotatorPolicy();

/** Starts the key of the versions that `new` calls, in a function that can tell. */
export const CONSTRUCTS = "new ";

const asksForNewTarget = ({ blocks }: FlowGraph): boolean =>
  blocks.some(({ operations }) => operations.some(({ op }) => op === "newTarget"));

interface Call {
  readonly receiver: Typed;
  readonly named: readonly Typed[];
  readonly rest: Arguments;
  readonly constructs: boolean;
}

/**
 * The coarse kind of a type. Of its classes only the oldest counts, because that rarely changes as the
 * type grows, and every change of key leaves a useless version behind.
 */
function kindKey(type: Type): string {
  const { number, strings } = type;
  const specials = type.specials & ANY_BOOLEAN ? type.specials | ANY_BOOLEAN : type.specials;
  const numbers = !number ? "" : number.kind === "float" ? "f" : fitsInt32(number) ? "i" : "w";
  const [first, second] = classesOf(type);
  return `${specials || ""}${numbers}${strings ? "s" : ""}${first ? `#${first.id}` : ""}${second ? "+" : ""}`;
}

/** A container holds and compares the program's own objects all in one way, whatever their classes. */
function itemKey(type: Type): string {
  const [first] = classesOf(type);
  const isPlain = first && !first.family && !first.primitive && (first.kind === "shape" || first.kind === "instance");
  return isPlain ? `${kindKey(without(type, objectsIn(type)))}o` : kindKey(type);
}

function keyText(cx: Elaborator, call: PolicyCall, key: unknown): string {
  if (Array.isArray(key)) return `[${key.map((part) => keyText(cx, call, part)).join()}]`;
  if (key instanceof TypeView) {
    const given = call.typeBehind(key);
    if (given) return `<${kindKey(given)}>`;
    return isObject(key.constant) ? `@${cx.bookkeeper.identify(key.constant)}` : `<${key}>`;
  }
  if (typeof key === "string") return JSON.stringify(key);
  if (Object.is(key, -0)) return "-0";
  return isObject(key) || typeof key === "symbol" ? `@${cx.bookkeeper.identify(key)}` : String(key);
}

/** Asks the policy for a key, and adds to it what every policy needs. */
export function chooseVersion(cx: Elaborator, callee: ClassDef, graph: FlowGraph, call: Call): Version {
  const { annotator, state } = cx;
  const { specialization } = annotator.options;
  const { receiver, named, rest, constructs } = call;
  const { runtime } = graph.code.live.module;
  const policy = runtime ? RUNTIME_POLICY : specialization.policy;
  const mark = callee.singleton && marksOf(callee.singleton).specialize;
  const args = [...named, ...(Array.isArray(rest) ? rest : [rest])].map(({ type }) => type);

  let given: Key | undefined;
  let key: string | undefined;
  const asks = runtime ? mark && mark.name !== "ctrLocation" : mark || !constructs;
  const asked = asks && new PolicyCall(cx, callee.singleton, graph.code, receiver.type, args, mark?.parameters ?? []);
  if (asked) {
    const specializer = mark ? asked.lookUp(policy.specializers, "specializer", mark.name) : policy.defaultSpecializer;
    key = asked.ask(mark ? `specializer \`${mark.name}\`` : "default specializer", (view) => {
      given = specializer(view);
      return given === undefined ? undefined : keyText(cx, asked, given);
    });
  }
  const isHelper = !mark && !constructs && (!runtime || !callee.singleton);
  const names = isHelper ? keyOfNames(cx, graph, args, annotator.versionsOf(callee).size) : undefined;
  if (names) key = `${names}${key ?? (runtime ? "" : args.slice(0, 1).map(kindKey).join())}`;
  const [owner, other] = classesOf(receiver.type);
  const isOwned = owner && !other && (constructs || (owner.family !== undefined && mark?.name !== "none"));
  if (runtime === "lib" && (!asked || key !== undefined)) {
    const keyOfArgument = isOwned && !constructs && !mark ? itemKey : kindKey;
    key = `${key ?? ""}${[kindKey(receiver.type), ...args.map(keyOfArgument)].join()}`;
  }

  let depth = Math.max(callee.depth, mark?.name === "callLocation" ? state.version.depth + 1 : 0);
  for (const type of [receiver.type, ...args]) {
    const oldest: ClassDef | undefined = classesOf(type)[0];
    oldest?.watch(state);
    depth = Math.max(depth, oldest?.depth ?? 0);
  }
  const base = `${constructs && asksForNewTarget(graph) ? CONSTRUCTS : ""}${isOwned && owner.depth <= MAX_DEPTH ? kindKey(receiver.type) : ""}/${Array.isArray(rest) ? rest.length : "n"}`;

  const source =
    !mark && !runtime && key !== undefined
      ? (versionThatMade(cx, callee, args) ?? versionThatRecurs(cx, callee, depth))
      : undefined;
  if (source?.key.startsWith(`${base}/`)) return source;

  const known = annotator.versionsOf(callee);
  if (key !== undefined && !known.has(`${base}/${key}`)) {
    if (asked && mark && !runtime) {
      if (known.size >= policy.budget) refuseEndless(cx, asked.name, policy.budget);
    } else if (depth > MAX_DEPTH || (!runtime && !names && isOverBudget(cx, known.size, graph, policy))) {
      key = given = undefined;
    }
  }
  if (key === undefined) depth = Math.max(callee.depth, isOwned ? owner.depth : 0);
  const count = known.size;
  const version = annotator.version(callee, graph, key === undefined ? base : `${base}/${key}`, depth);
  if (annotator.versionsOf(callee).size > count) {
    specialization.origins.set(version, { caller: state.version, node: cx.node, key: given });
  }
  return version;
}

const isOverBudget = (cx: Elaborator, versions: number, graph: FlowGraph, { budget }: AnnotatorPolicy): boolean =>
  versions >= Math.min(DEFAULT_BUDGET, budget) || cx.annotator.copiesOf(graph) >= SOURCE_BUDGET;

/**
 * The version of `callee` that made one of these records, itself or through a helper. A function over a recursive
 * structure is fed its own results, and a new version for each would make new records without end.
 */
function versionThatMade(cx: Elaborator, callee: ClassDef, args: readonly Type[]): Version | undefined {
  const { origins } = cx.annotator.options.specialization;
  for (const cls of args.flatMap(classesOf)) {
    let version = cls.kind === "shape" || cls.kind === "dictionary" ? cls.maker : undefined;
    for (let calls = 0; version && calls < MAX_HELPER_DEPTH; calls++, version = origins.get(version)?.caller) {
      if (version.callee === callee) return version;
    }
  }
  return undefined;
}

/** The running version of `callee`, if it calls itself with something that it made, as a merge sort does. */
function versionThatRecurs(cx: Elaborator, callee: ClassDef, depth: number): Version | undefined {
  let version: Version | undefined = cx.state.version;
  while (version && version.callee !== callee) version = version.callee.maker;
  return version && depth > version.depth ? version : undefined;
}

function refuseEndless(cx: Elaborator, name: string, budget: number): never {
  const message = `\`${name}\` needs more versions than the policy's budget of ${budget}`;
  return cx.refuse("bad-specialization", message, "Its key may change without end. Specialize it on fewer values.");
}
