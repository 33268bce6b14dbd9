// Where the sources under runtime/ are, whether we run from our own sources or from dist/.

import { realpathSync } from "node:fs";
import { sep } from "node:path";
import { fileURLToPath } from "node:url";

const root = import.meta.url.endsWith(".ts") ? "../../" : "../../../";

export const RUNTIME_FOLDER = realpathSync(fileURLToPath(new URL(`${root}runtime`, import.meta.url)));

/** The path of a file within runtime/, such as "lib/support.ts". Undefined for any other file. */
export function runtimeName(path: string): string | undefined {
  if (!path.startsWith(RUNTIME_FOLDER + sep)) return undefined;
  return path.slice(RUNTIME_FOLDER.length + 1).replaceAll(sep, "/");
}
