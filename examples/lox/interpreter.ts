import { compile } from "./compiler/statements.ts";
import { Program } from "./program.ts";
import { Vm } from "./vm/vm.ts";

/** The codes of sysexits.h. */
export const enum ExitStatus {
  Success = 0,
  Usage = 64,
  CompileError = 65,
  RuntimeError = 70,
  UnreadableFile = 74,
}

/** Runs pieces of Lox source one after another. Each sees the globals of those before it. */
export class Interpreter {
  private readonly program = new Program();
  private readonly vm = new Vm(this.program);

  run(source: string): ExitStatus {
    const { script, errors } = compile(source, this.program);
    if (errors.length > 0) {
      console.error(errors.join("\n"));
      return ExitStatus.CompileError;
    }
    const failure = this.vm.run(script);
    if (failure !== null) {
      console.error(failure);
      return ExitStatus.RuntimeError;
    }
    return ExitStatus.Success;
  }
}
