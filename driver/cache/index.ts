// Lets `rts run` reuse a build. The key holds what is known before the build: the entry, the options and the toolchain.
// The entry under it lists what the build then learned from the file system, and is good while all of that still holds.
// Nothing here loads TypeScript.

import { resolve } from "node:path";
import { stillHolds, type Observation, type Observer } from "../../flow/loader/inputs.ts";
import type { Target } from "../options.ts";
import { attempt, openStore } from "./store.ts";
import { describeToolchain } from "./toolchain.ts";

export interface Built {
  readonly bytes: Uint8Array;
  /** As text, since diagnostics hold syntax trees. Empty if there are none. */
  readonly warnings: { readonly plain: string; readonly coloured: string };
}

interface Header extends Pick<Built, "warnings"> {
  readonly observations: readonly Observation[];
}

/** Build-time code depends on these without naming them, as in `localeCompare`. */
const IMPLICIT_VARIABLES = ["LANG", "LC_ALL", "LC_MESSAGES", "TZ"];

/** Calls `build` unless the cache has what it would give. `options` are all that can change the result. */
export async function buildOrReuse(
  entry: string,
  target: Target,
  options: object,
  build: (observer?: Observer) => Promise<Built>,
): Promise<Built> {
  const store = openStore();
  const toolchain = store && attempt(() => describeToolchain(target));
  if (!store || !toolchain) return build();
  const settings = Object.entries({ ...options, target }).sort(([a], [b]) => (a < b ? -1 : 1));
  const variables = IMPLICIT_VARIABLES.map((name) => process.env[name]);
  const key = JSON.stringify([resolve(entry), process.cwd(), settings, variables, toolchain]);

  const stored = store.get(key);
  if (stored) {
    const end = stored.indexOf("\n");
    const { observations, warnings } = JSON.parse(stored.toString("utf8", 0, end)) as Header;
    if (observations.every(stillHolds)) return { bytes: stored.subarray(end + 1), warnings };
  }

  // If a file changes during the build, both answers are kept, and so the entry is never good.
  const seen = new Map<string, Observation>();
  let isRepeatable = true;
  const built = await build({
    saw: (observation) => void seen.set(JSON.stringify(observation), observation),
    usedHost: () => void (isRepeatable = false),
  });
  const header: Header = { observations: [...seen.values()], warnings: built.warnings };
  if (isRepeatable) store.set(key, Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), built.bytes]));
  return built;
}
