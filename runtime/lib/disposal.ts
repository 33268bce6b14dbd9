// What the `using` declarations of one scope hold. Node 20 runs them as TypeScript rewrites them, so the errors and
// the number of microtasks are those of that code.

import { specialize } from "../rlib.ts";
import { throwTypeError } from "./errors.ts";
import { throwFrom, throwPlace } from "./throw-place.ts";

interface Resource {
  /** Null for null and undefined. */
  readonly release: (() => unknown) | null;
  readonly isAsync: boolean;
  readonly earlier: Resource | null;
}

type Holder = Partial<Disposable & AsyncDisposable> | null | undefined;

function releaser(value: unknown, method: unknown): () => unknown {
  if (typeof value !== "object" && typeof value !== "function") throwTypeError("Object expected.");
  return typeof method === "function" ? () => method.call(value) : throwTypeError("Object not disposable.");
}

function suppressing(error: unknown, suppressed: unknown): Error {
  const both: Error & { error?: unknown; suppressed?: unknown } = new Error("An error was suppressed during disposal.");
  both.name = "SuppressedError";
  both.error = error;
  both.suppressed = suppressed;
  return both;
}

export class Resources {
  private last: Resource | null = null;
  private hasFailed = false;
  private error: unknown = undefined;
  private place: string | undefined = undefined;
  /** An `await using` of null must still take a turn, unless another one does. */
  private owesTurn = false;
  private hasAwaited = false;

  add(value: Holder): void {
    if (value === null || value === undefined) return;
    this.last = { release: releaser(value, value[Symbol.dispose]), isAsync: false, earlier: this.last };
  }

  addAsync(value: Holder): void {
    let release = null;
    if (value !== null && value !== undefined) {
      const method = value[Symbol.asyncDispose];
      const call = releaser(value, method === undefined ? value[Symbol.dispose] : method);
      release = method === undefined ? async (): Promise<void> => void call() : call;
    }
    this.last = { release, isAsync: true, earlier: this.last };
  }

  /** `place` is where it was thrown. */
  fail(error: unknown, place?: string): void {
    this.place = place;
    this.error = this.hasFailed ? suppressing(error, this.error) : error;
    this.hasFailed = true;
  }

  dispose(): void {
    for (let resource = this.last; resource !== null; resource = resource.earlier) {
      try {
        resource.release?.();
      } catch (error) {
        this.fail(error, throwPlace());
      }
    }
    if (this.hasFailed) throwFrom(this.error, this.place);
  }

  /** Gives a promise if there is something to wait for. */
  disposeAsync(): unknown {
    const goOn = (): unknown => this.disposeAsync();
    for (let resource = this.last; resource !== null; resource = this.last) {
      if (!resource.isAsync && this.owesTurn && !this.hasAwaited) {
        this.owesTurn = false;
        return Promise.resolve().then(goOn);
      }
      this.last = resource.earlier;
      this.owesTurn ||= resource.release === null;
      try {
        const result = resource.release?.();
        if (!resource.isAsync || resource.release === null) continue;
        this.hasAwaited = true;
        return Promise.resolve(result).then(goOn, (error: unknown) => (this.fail(error), goOn()));
      } catch (error) {
        this.fail(error, throwPlace());
      }
    }
    if (this.owesTurn && !this.hasAwaited) return this.hasFailed ? Promise.reject(this.error) : Promise.resolve();
    return this.dispose();
  }
}

specialize.ctrLocation()(Resources);
