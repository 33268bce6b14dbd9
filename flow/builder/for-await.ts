// The head of a `for await` loop.

import { Constant, type Value } from "../graph.ts";
import type ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { awaitValue, callLibrary } from "./coroutines.ts";
import type { Stepper } from "./loops.ts";
import { binary, unary } from "./operators.ts";
import { namedReference } from "./references.ts";

export function stepAsync(b: Builder, source: Value, node: ts.Node): Stepper {
  const iterator = callLibrary(b, "asyncIteratorOf", [source], node);
  const read = (name: string): Value => b.emit({ op: "getMethod", name }, [iterator], node);
  const ask = (name: string, method: Value): Value => {
    const promise = b.emit({ op: "callMethod", name, spread: false }, [method, iterator], node);
    return callLibrary(b, "checkedResult", [awaitValue(b, promise, node)], node);
  };
  const close = (): void => {
    const method = read("return");
    b.require(unary(b, "isNullish", method, node), true, node, () => ask("return", method));
  };
  const next = read("next");
  return {
    next(end) {
      const result = ask("next", next);
      const done = namedReference(b, result, "done", node).get();
      // Unlike the test of truthiness, the comparison keeps the type of the last result's value out of the items'.
      for (const isOver of [binary(b, "===", done, new Constant(true), node), done]) {
        b.require(isOver, false, node, () => b.jump(end));
      }
      return b.emit({ op: "getProperty", name: "value" }, [result], node);
    },
    close,
  };
}
