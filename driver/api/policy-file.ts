import { AnnotatorPolicy } from "../../annotator/policy.ts";
import { types } from "../../annotator/view/builders.ts";
import { failWith, TranslationError } from "../../flow/diagnostics.ts";
import type { Inputs } from "../../flow/loader/inputs.ts";
import { loadModuleImage } from "../../flow/loader/module-image.ts";
import { OptionError } from "../options.ts";

/** The policy that an option stands for. A path names a module, in TypeScript or JavaScript, that exports one. */
export function settlePolicy(
  policy: AnnotatorPolicy | string | undefined,
  inputs?: Inputs,
): AnnotatorPolicy | undefined {
  if (policy === undefined || policy instanceof AnnotatorPolicy) return policy;
  if (typeof policy !== "string") throw new OptionError("the policy must be an AnnotatorPolicy or the path of a file");
  // The file gets this very copy of the toolchain, whether or not one is installed beside it.
  const provided = new Map([["rtypescript", { AnnotatorPolicy, types, TranslationError }]]);
  const found = loadModuleImage(policy, provided, inputs).exports.default;
  if (found instanceof AnnotatorPolicy) return found;
  const hint = "Write `export default new AnnotatorPolicy({ ... })`.";
  return failWith("bad-specialization", `the default export of ${policy} is not an AnnotatorPolicy`, undefined, hint);
}
