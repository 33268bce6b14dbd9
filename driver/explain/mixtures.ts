// Why values are mixed unions, which need a tag: for each kind of value in the union, where it joined the others.

import { Field } from "../../annotator/classes.ts";
import { withoutSpecials } from "../../annotator/types/parts.ts";
import { ANY_BOOLEAN, ANY_MISSING, Special, type Type } from "../../annotator/types/type.ts";
import { type Flow, nodeOf } from "../../annotator/value-flow.ts";
import { representationOf } from "../../rtyper/representations/representation.ts";
import { describeField } from "./names.ts";
import { groupBy, isUsers, type Origin, type Seed, sourceOf, spread, type Trails } from "./trace.ts";

/** A float that may be missing does not count: the test for that folds into the bounds check. */
export const isMixed = (type: Type): boolean =>
  representationOf(withoutSpecials(type, ANY_MISSING | Special.hole)) === "box";

const KINDS: Readonly<Record<string, (type: Type) => boolean>> = {
  "a number": ({ number }) => number !== undefined,
  "a string": ({ strings }) => strings !== undefined,
  "a boolean": ({ specials }) => (specials & ANY_BOOLEAN) !== 0,
  "an object": ({ classes }) => classes.length > 0,
  "`null`": ({ specials }) => (specials & Special.null) !== 0,
  "`undefined`": ({ specials }) => (specials & Special.undefined) !== 0,
};

/** One set of trails for each kind. */
export function traceMixtures(allFlows: readonly Flow[]): Trails[] {
  const incoming = groupBy(allFlows, ({ to }) => to);
  return Object.entries(KINDS).map(([detail, holds]) => {
    const flows = allFlows.filter(({ from, to }) => holds(from.type) && holds(to.type));
    const onward = flows.filter((flow) => isMixed(flow.from.type) || !isUsers(flow));
    const seeds: Seed[] = [];
    for (const flow of flows) {
      const { from, to, step, part } = flow;
      if (from instanceof Field && from.causes.some(({ node, stored }) => !node && holds(stored))) {
        const origin: Origin = { reason: "frozenMixture", detail: `${detail} in ${describeField(from) ?? "a table"}` };
        seeds.push([from, { origin }]);
      }
      // An argument of the library, as in `a.push(x)`, may join others only further in.
      const entersLibrary = step?.kind === "call" && step.version.isRuntime && to !== step.result;
      if (!isUsers(flow) || isMixed(from.type) || !(isMixed(to.type) || entersLibrary)) continue;
      const reason = part?.specials === Special.hole ? "unsetField" : "joins";
      seeds.push([to, { origin: { reason, node: sourceOf(flow, incoming), detail }, flow }]);
    }

    // What the user did not put in, the library did.
    const explained = spread(seeds, onward);
    for (const flow of flows) {
      const { to, step } = flow;
      const isResult = step?.kind === "call" && step.version.isRuntime && to === step.result;
      if (isResult && isUsers(flow) && isMixed(to.type) && !explained.has(to)) {
        seeds.push([to, { origin: { reason: "builtInMixture", node: nodeOf(flow), detail } }]);
      }
    }
    return spread(seeds, onward);
  });
}
