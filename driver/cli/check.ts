// `rts check`: a build up to the last stage that can find a fault in the program.

import type { Diagnostic } from "../../flow/diagnostics.ts";
import { OptionError } from "../options.ts";
import { type AnalysisFlags, analyze } from "./analyze.ts";
import { categoryOf, hintOf } from "./codes.ts";
import { toJson } from "./json.ts";
import { renderDiagnostics } from "./render.ts";
import {
  BUG_HINT,
  BUG_STATUS,
  currentStyle,
  describeBug,
  diagnosticsOf,
  FAULT_STATUS,
  reserveOutput,
} from "./report.ts";

export interface CheckFlags extends AnalysisFlags {
  readonly json?: boolean;
  readonly all?: boolean;
}

export async function checkCommand(entry: string, flags: CheckFlags): Promise<number> {
  const print = reserveOutput();
  let diagnostics: readonly Diagnostic[] = [];
  try {
    const { annotation } = await analyze(entry, flags, (warnings) => (diagnostics = warnings));
    diagnostics = [...diagnostics, ...annotation.warnings];
    (await import("../../rtyper/index.ts")).lowerProgram(annotation);
  } catch (error) {
    const faults = diagnosticsOf(error);
    if (!faults) {
      if (!flags.json || error instanceof OptionError) throw error;
      print(toJson({ diagnostics: [...diagnostics.map(forEditors), bugForEditors(error)] }));
      return BUG_STATUS;
    }
    diagnostics = [...diagnostics, ...faults];
  }

  const limit = flags.all ? Infinity : undefined;
  if (flags.json) print(toJson({ diagnostics: diagnostics.map(forEditors) }));
  else if (diagnostics.length > 0) console.error("%s", renderDiagnostics(diagnostics, currentStyle(), limit));
  return diagnostics.some(({ severity }) => severity === "error") ? FAULT_STATUS : 0;
}

function forEditors(diagnostic: Diagnostic): object {
  const { severity, code, message, span, notes = [] } = diagnostic;
  return { severity, code, category: categoryOf(code), message, span, notes, hint: hintOf(diagnostic) };
}

function bugForEditors(error: unknown): object {
  const message = describeBug(error);
  return { severity: "error", code: "internal-error", category: "bug", message, notes: [], hint: BUG_HINT };
}
