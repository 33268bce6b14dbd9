// `rts explain`.

import { explain } from "../explain/index.ts";
import { renderExplanation } from "../explain/text.ts";
import { type AnalysisFlags, analyze } from "./analyze.ts";
import { toJson } from "./json.ts";
import { currentStyle, reportWarnings, reserveOutput, STDOUT } from "./report.ts";

export interface ExplainFlags extends AnalysisFlags {
  readonly json?: boolean;
  readonly library?: boolean;
}

export async function explainCommand(entry: string, name: string | undefined, flags: ExplainFlags): Promise<number> {
  const print = reserveOutput();
  const { annotation } = await analyze(entry, flags, reportWarnings);
  const explanation = explain(annotation, { name, library: flags.library });
  print(flags.json ? toJson(explanation) : renderExplanation(explanation, name !== undefined, currentStyle(STDOUT)));
  return 0;
}
