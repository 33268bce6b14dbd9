// What each diagnostic code means for the user. docs/cli.md lists them, and a test keeps the two alike.

import type { Diagnostic, DiagnosticCode } from "../../flow/diagnostics.ts";

/** With the words that follow a count of them. */
export const CATEGORIES = {
  program: "in the program",
  "outside-subset": "outside the subset",
  "not-supported-yet": "not supported yet",
  "set-up": "in the set-up",
} as const;

export type Category = keyof typeof CATEGORIES;

/** The hint is for diagnostics that have none of their own. */
export const CODES: Readonly<Record<DiagnosticCode, { category: Category; hint: string }>> = {
  "file-not-found": { category: "set-up", hint: "Check the path, and that the file can be read." },
  "syntax-error": { category: "program", hint: "Fix the syntax: Node could not run this file either." },
  "unresolved-import": {
    category: "program",
    hint: "Check the path and the exported name, and that the package is installed.",
  },
  "build-time-exception": {
    category: "program",
    hint: "The top level of a module runs during the build. 'rts run --untranslated' lets you debug it on Node.",
  },
  "build-time-effect": { category: "program", hint: "To do this at run time, move it into main." },
  "outside-subset": {
    category: "outside-subset",
    hint: "No translated program can do this. Do it at build time, at the top level of an imported module, or keep it to Node with `if (!isTranslated())`.",
  },
  "not-supported-yet": {
    category: "not-supported-yet",
    hint: "This is a gap in rts, not a mistake of yours. Write it another way, or do it at build time, at the top level of an imported module.",
  },
  "bad-specialization": {
    category: "program",
    hint: "Change the arguments of this call, or the mark or policy that specializes the function.",
  },
  "cannot-cross": { category: "program", hint: "Change the signature, or leave this out of the library's exports." },
  "limit-exceeded": { category: "program", hint: "Split this into smaller parts." },
  "program-stopped": {
    category: "program",
    hint: "If a checked assumption failed, the `exact` option does without it.",
  },
  toolchain: { category: "set-up", hint: "Set CC to a working C compiler, or build for wasm, which needs none." },
  "cannot-write": { category: "set-up", hint: "Choose another path, or check its permissions and the free space." },
};

export const categoryOf = (code: DiagnosticCode): Category => CODES[code].category;
export const hintOf = ({ hint, code }: Diagnostic): string => hint ?? CODES[code].hint;
