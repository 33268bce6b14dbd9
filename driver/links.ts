// What `--link` names: the files that supply a program's externals.

import { realpathSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { failWith } from "../flow/diagnostics.ts";
import { isFile } from "../flow/loader/files.ts";
import { OptionError } from "./options.ts";

const MODULE_FILE = /\.[cm]?[jt]s$/;
const C_INPUT = /^-|\.(c|o|a|so|dylib)$/;

function requireFile(path: string): string {
  return isFile(path) ? resolve(path) : failWith("file-not-found", `cannot find ${path}, which is to be linked`);
}

/** Files, and flags such as `-lz`. */
export function compilerArguments(link: readonly string[]): string[] {
  return link.map((item) => {
    if (MODULE_FILE.test(item))
      throw new OptionError(`the native target links C files and libraries, not the module ${item}`);
    return item.startsWith("-") ? item : requireFile(item);
  });
}

/** As the module at `importer` must write them. Without one, files are named by their URLs. Packages stay as they are. */
export function moduleSpecifiers(link: readonly string[], importer?: string): string[] {
  return link.map((item) => {
    if (C_INPUT.test(item))
      throw new OptionError(`only the native target can link ${item}: the others link ES modules`);
    if (!item.startsWith(".") && !isAbsolute(item) && !isFile(item)) return item;
    const path = requireFile(item);
    if (importer === undefined) return pathToFileURL(realpathSync(path)).href;
    const steps = relative(dirname(resolve(importer)), path).split(sep);
    return (steps[0] === ".." ? steps : [".", ...steps])
      .map((step) => step.replace(/[%#?]/g, encodeURIComponent))
      .join("/");
  });
}
