// Lowers one call and runs it on the low-level interpreter.

import type { AnnotateOptions } from "../../annotator/index.ts";
import { annotateCall } from "../../annotator/one-function.ts";
import { nodeSystem } from "../../backends/host/node.ts";
import { type System, wasiHost } from "../../backends/host/wasi.ts";
import { failWith } from "../../flow/diagnostics.ts";
import type { Image } from "../../flow/image.ts";
import { HeapImage } from "../../rtyper/heap-image.ts";
import { lowerProgram } from "../../rtyper/index.ts";
import { Layouts } from "../../rtyper/layouts.ts";
import { Interpreter } from "../../rtyper/lowlevel/interpreter.ts";
import { FATAL_STATUS, ProgramExit } from "../../rtyper/lowlevel/wasi.ts";
import { FLAG_TRACK_WRITES, FLAGS_OFFSET } from "../../runtime/gc/layout.ts";
import { HeapReader } from "./decode.ts";

const [STDOUT, STDERR] = [1, 2];
const FATAL = Buffer.from("fatal: ");

export function interpretCall(image: Image, fn: object, args: readonly unknown[], options: AnnotateOptions): unknown {
  const annotation = annotateCall(image, fn, args, options);
  const layouts = new Layouts(annotation);
  const heapImage = new HeapImage(annotation.bookkeeper, layouts);
  const program = lowerProgram(annotation, layouts, heapImage);

  let lastWords = "";
  const node = nodeSystem(["interpret"]);
  const system: System = {
    ...node,
    write(file, bytes) {
      if (file !== STDOUT && file !== STDERR) return node.write(file, bytes);
      const copy = Buffer.from(bytes);
      if (file === STDERR && copy.indexOf(FATAL) === 0) lastWords = copy.subarray(FATAL.length).toString().trim();
      // Through the streams, so that a test runner sees it and the order with the caller's own output is kept.
      else (file === STDOUT ? process.stdout : process.stderr).write(copy);
      return bytes.length;
    },
  };

  const interpreter = new Interpreter(program, wasiHost(system));
  // Nothing is ever collected here, so the collector is not started, and need not hear of writes to frozen objects.
  for (const address of heapImage.addresses.values()) {
    interpreter.memory.bytes(address + FLAGS_OFFSET, 1)[0] &= ~FLAG_TRACK_WRITES;
  }
  let word;
  try {
    word = interpreter.call(program.entry, []);
  } catch (error) {
    if (!(error instanceof ProgramExit)) throw error;
    failWith("program-stopped", (error.status === FATAL_STATUS && lastWords) || error.message);
  }
  const reader = new HeapReader(interpreter.memory, annotation.bookkeeper, layouts, heapImage);
  const outcome = reader.result(word, annotation.entry.returns.type) as { returned: unknown } | { thrown: unknown };
  if ("thrown" in outcome) throw outcome.thrown;
  return outcome.returned;
}
