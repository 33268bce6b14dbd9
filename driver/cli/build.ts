// `rts build`, and what `rts run` and `--watch` share with it.

import type { PipelineOptions } from "../pipeline.ts";
import { translate } from "../translate.ts";
import type { BuildFlags } from "./commands.ts";
import { reportWarnings, withProgress } from "./report.ts";
import { Timings } from "./timings.ts";

type Listeners = Pick<PipelineOptions, "onStage" | "onPass" | "observer">;

/** Gives the exit status. `start` is when the clock of `--timings` starts. */
export async function buildCommand(entry: string, flags: BuildFlags, own: Listeners = {}, start = 0): Promise<number> {
  const timings = flags.timings ? new Timings(start) : undefined;
  const { warnings } = await followBuild(timings, own, (listeners) => translate({ ...flags, ...listeners, entry }));
  reportWarnings(warnings);
  timings?.report();
  return 0;
}

/** Shows and times the stages of a build, which must use the listeners that it is given. */
export function followBuild<Result>(
  timings: Timings | undefined,
  own: Listeners,
  work: (listeners: Listeners) => Promise<Result>,
): Promise<Result> {
  return withProgress((show) =>
    work({
      observer: own.observer,
      onPass: timings?.onPass,
      onStage(stage) {
        show?.(stage);
        timings?.begin(stage);
        own.onStage?.(stage);
      },
    }),
  );
}
