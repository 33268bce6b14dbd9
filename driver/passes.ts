// The one table of passes: what runs, in which order and why there.

import { Effects } from "../optimizer/analysis/effects.ts";
import { removeBarriers } from "../optimizer/barrier-removal.ts";
import { cleanUp } from "../optimizer/cleanup.ts";
import { markColdBlocks } from "../optimizer/cold-blocks.ts";
import { shareCommonSubexpressions } from "../optimizer/common-subexpressions.ts";
import type { Context, FunctionPass } from "../optimizer/context.ts";
import { removeDeadCode } from "../optimizer/dead-code.ts";
import { fold } from "../optimizer/fold.ts";
import { removeImpliedTests } from "../optimizer/implied-tests.ts";
import { removeImpossibleExits } from "../optimizer/impossible-exits.ts";
import { inlineCalls, isLargeProgram } from "../optimizer/inline.ts";
import { isolateColdPaths } from "../optimizer/isolate-cold-paths.ts";
import { threadJumps } from "../optimizer/jump-threading.ts";
import { forwardLoads } from "../optimizer/load-forwarding.ts";
import { lowerAllocations } from "../optimizer/lowering/allocation.ts";
import { lowerBarriers } from "../optimizer/lowering/barriers.ts";
import { checkRoots } from "../optimizer/lowering/check-roots.ts";
import { lowerExceptions } from "../optimizer/lowering/exceptions.ts";
import { saveRoots } from "../optimizer/lowering/roots.ts";
import { insertSafePoints } from "../optimizer/lowering/safe-points.ts";
import { insertStackChecks } from "../optimizer/lowering/stack-checks.ts";
import { mergeFunctions } from "../optimizer/merge-functions.ts";
import { refineUses } from "../optimizer/refine-uses.ts";
import { lowerRounding, sinkRounding } from "../optimizer/round-sums.ts";
import { replaceScalars } from "../optimizer/scalar-replacement.ts";
import { trimSignatures } from "../optimizer/signatures.ts";
import { spreadPositions } from "../optimizer/spread-positions.ts";
import { sinkNanTests } from "../optimizer/sink-nan-tests.ts";
import { recoverSwitches } from "../optimizer/switch-recovery.ts";
import { removeUnreachableFunctions, removeUnusedHooks } from "../optimizer/unreachable-functions.ts";
import { unrollRecursion } from "../optimizer/unroll-recursion.ts";
import { unshare } from "../optimizer/unshare.ts";
import { clearUnusedStrings } from "../optimizer/unused-strings.ts";
import { checkProgram } from "../rtyper/lowlevel/check.ts";
import type { LowFunction, LowProgram } from "../rtyper/lowlevel/program.ts";

export type Level = 0 | 1 | 2;

export interface PassOptions {
  readonly level: Level;
  /** Runs the checker on the input and after each pass. */
  readonly check?: boolean;
  /** Names of passes to leave out. */
  readonly disable?: readonly string[];
  readonly onPass?: (name: string, program: LowProgram, milliseconds: number) => void;
}

interface Row<Run> {
  readonly name: string;
  /** The lowest level at which it runs. */
  readonly level: Level;
  readonly run: Run;
  /** The program is not valid without it. */
  readonly mandatory?: true;
}

interface Settings {
  readonly level: Level;
  readonly isLarge: boolean;
  readonly simplify: (fn: LowFunction, context: Context) => void;
}

type ProgramPass = (program: LowProgram, settings: Settings) => void;

/** These feed each other, so they repeat on a function until it stops changing. */
const SIMPLIFICATIONS: readonly Row<FunctionPass>[] = [
  // Before cleanup, which merges the blocks that handlers kept apart.
  { name: "impossible-exits", level: 1, run: removeImpossibleExits },
  // Passes the mark of an empty block on before cleanup removes the block.
  { name: "cold-blocks", level: 1, run: markColdBlocks },
  // Turns the parameters of inlined functions into their arguments, which the rest must see.
  { name: "cleanup", level: 1, run: cleanUp },
  // Gives equal computations one form.
  { name: "fold", level: 1, run: fold },
  // Makes equal values one variable, which is how the next three recognize them.
  { name: "common-subexpressions", level: 1, run: shareCommonSubexpressions },
  // Before the tests of loaded values are compared.
  { name: "load-forwarding", level: 1, run: forwardLoads },
  // Before threading, which would copy blocks to decide the same tests.
  { name: "implied-tests", level: 1, run: removeImpliedTests },
  // Leaves roundings and selects without uses.
  { name: "refine-uses", level: 1, run: refineUses },
  // Unused values would count as code to copy, and as uses of objects.
  { name: "dead-code", level: 1, run: removeDeadCode },
  // After type tests on new objects are gone.
  { name: "scalar-replacement", level: 1, run: replaceScalars },
  // Late, as the only one that adds code.
  { name: "jump-threading", level: 1, run: threadJumps },
];

const MAX_ROUNDS = 8;

const inline: ProgramPass = (program, { level, ...settings }) =>
  inlineCalls(program, { ...settings, eager: level === 2 });
const inlineAgain: ProgramPass = (program, settings) =>
  inlineCalls(program, { ...settings, eager: true, isRepeat: true });
const simplifyAll: ProgramPass = (program, settings) => onFunctions(settings.simplify)(program, settings);

const isolateAndSimplify: ProgramPass = (program, settings) =>
  onFunctions((fn, context) => isolateColdPaths(fn, settings.isLarge) && settings.simplify(fn, context))(
    program,
    settings,
  );

const PASSES: readonly Row<ProgramPass>[] = [
  // Every other pass edits in place.
  { name: "unshare", level: 0, run: unshare, mandatory: true },
  // While the library's code and the program's are still apart, and before anything assumes that memory is unchanged.
  { name: "safe-points", level: 0, run: insertSafePoints, mandatory: true },
  // Spares all later work on copies, and lets the inliner count their calls together.
  { name: "merge-functions", level: 1, run: mergeFunctions },
  // Simplifies each function as it goes. Almost everything depends on seeing through the library's tiny functions.
  { name: "inline", level: 1, run: inline },
  // Calls from functions that are now unused would spoil constant parameters and call counts.
  { name: "unreachable-functions", level: 0, run: removeUnreachableFunctions },
  // Constant parameters shrink functions for the second round of inlining.
  { name: "signatures", level: 1, run: trimSignatures },
  // Sees exact call counts, cycles broken by the first round, and calls that have landed in loops.
  { name: "inline", level: 2, run: inlineAgain },
  // Before signatures are trimmed again.
  { name: "unreachable-functions", level: 2, run: removeUnreachableFunctions },
  // Inlining has made more arguments constant and more results unused.
  { name: "signatures", level: 2, run: trimSignatures },
  // Once functions have their final size, and before the simplifying that the copies need.
  { name: "unroll-recursion", level: 2, run: onFunctions(unrollRecursion) },
  // Uses those constants, and does all the simplifying if inlining is turned off.
  { name: "simplify", level: 1, run: simplifyAll },
  // Late, because ranges and threading see further through single tests.
  { name: "switch-recovery", level: 1, run: onEach(recoverSwitches) },
  // Once nothing more is inlined, so that no copy is copied again, and once an interpreter's loop shows its switch.
  { name: "isolate-cold-paths", level: 2, run: isolateAndSimplify },
  // Once nothing moves any more, and while allocations are still recognizable.
  { name: "barrier-removal", level: 1, run: onFunctions(removeBarriers) },
  // After the last sharing of subexpressions, which would undo it.
  { name: "sink-rounding", level: 1, run: onEach(sinkRounding) },
  // Once inlining has brought reads and their uses together, and no folding can follow.
  { name: "sink-nan-tests", level: 1, run: onEach(sinkNanTests) },
  // The comparisons that switches replaced, and roundings and tests that have moved.
  { name: "dead-code", level: 1, run: onFunctions(removeDeadCode) },
  // Simplifying has made more functions alike.
  { name: "merge-functions", level: 1, run: mergeFunctions },
  // The last transforms make decisions for the whole call graph, which should hold only real calls.
  { name: "unreachable-functions", level: 1, run: removeUnreachableFunctions },
  // The roots transform keeps its work out of hot blocks.
  { name: "cold-blocks", level: 0, run: onEach(markColdBlocks) },
  // Needs to know which blocks are cold.
  { name: "lower-rounding", level: 0, run: lowerRounding, mandatory: true },
  // While an allocation and the stores that fill it are in one block. From here on only calls may collect or throw.
  { name: "lower-allocations", level: 0, run: lowerAllocations, mandatory: true },
  // Adds calls, which frame sizes must include.
  { name: "lower-barriers", level: 0, run: lowerBarriers, mandatory: true },
  // Adds calls that throw, so it comes before the exception transform.
  { name: "stack-checks", level: 0, run: insertStackChecks, mandatory: true },
  // While it is still plain which calls are caught: a frame that an exception will leave needs no saving.
  { name: "roots", level: 0, run: saveRoots, mandatory: true },
  // After everything that adds or inspects throwing calls.
  { name: "lower-exceptions", level: 0, run: lowerExceptions, mandatory: true },
  // Moves no instruction, so it is safe now that roots are pinned.
  { name: "cleanup", level: 0, run: onEach(cleanUp) },
  // Hidden parameters and reloads leave unused values behind.
  { name: "dead-code", level: 1, run: onFunctions(removeDeadCode) },
  // No more calls to hooks can appear.
  { name: "unused-hooks", level: 0, run: removeUnusedHooks },
  // No more code can go.
  { name: "unused-strings", level: 1, run: clearUnusedStrings },
  // No more instructions can appear.
  { name: "spread-positions", level: 0, run: spreadPositions, mandatory: true },
];

/** The names that `disable` accepts. */
export const OPTIONAL_PASSES: readonly string[] = [
  ...new Set([...PASSES, ...SIMPLIFICATIONS].flatMap((row) => (row.mandatory ? [] : row.name))),
];

/** Optimizes the program in place, and lowers it to what the backends print. */
export function runPasses(program: LowProgram, { level, check, disable = [], onPass }: PassOptions): LowProgram {
  const refused = disable.find((name) => !OPTIONAL_PASSES.includes(name));
  if (refused !== undefined) {
    throw new Error(`cannot turn off the pass "${refused}": the optional ones are ${OPTIONAL_PASSES.join(", ")}`);
  }
  const isEnabled = (row: Row<unknown>): boolean => row.level <= level && !disable.includes(row.name);
  const simplifications = SIMPLIFICATIONS.filter(isEnabled).map((row) => row.run);
  const settings: Settings = {
    level,
    isLarge: isLargeProgram(program),
    simplify: (fn, context) => repeat(simplifications, fn, context),
  };

  if (check) checkAfter("the rtyper", program, false);
  let lowered = false;
  for (const { name, run } of PASSES.filter(isEnabled)) {
    const start = performance.now();
    run(program, settings);
    onPass?.(name, program, performance.now() - start);
    lowered ||= run === lowerExceptions;
    if (check) checkAfter(`the pass ${name}`, program, lowered);
    if (check && run === saveRoots) checkRoots(program);
  }
  return program;
}

/** Stops as soon as every pass in a row has found nothing to do. */
function repeat(passes: readonly FunctionPass[], fn: LowFunction, context: Context): void {
  for (let turn = 0, idle = 0; idle < passes.length && turn < MAX_ROUNDS * passes.length; turn++) {
    idle = passes[turn % passes.length](fn, context) ? 0 : idle + 1;
  }
}

/** For a pass that looks at no other function. */
function onEach(pass: (fn: LowFunction) => unknown): ProgramPass {
  return ({ functions }) => functions.forEach((fn) => pass(fn));
}

/** Callees first, so that each function benefits from what its callees have stopped doing. */
function onFunctions(pass: (fn: LowFunction, context: Context) => unknown): ProgramPass {
  return (program) => {
    const effects = new Effects(program);
    for (const component of effects.calls.components) {
      const results = component.map((fn) => pass(fn, { program, effects }));
      if (results.some((changed) => changed !== false)) effects.update(component);
    }
  };
}

function checkAfter(stage: string, program: LowProgram, lowered: boolean): void {
  try {
    checkProgram(program, { lowered });
  } catch (cause) {
    throw new Error(`after ${stage}: ${(cause as Error).message}`, { cause });
  }
}
