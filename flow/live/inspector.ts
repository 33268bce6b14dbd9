// What V8 tells a debugger about live values. A session on our own thread answers at once, so all of this is synchronous.

import { type Debugger, type Runtime, Session } from "node:inspector";

/** A copy of the variables that closures keep alive in one scope. */
export type ScopeCopy = Readonly<Record<string, unknown>>;

export interface FunctionFacts {
  readonly scriptId: string;
  readonly lineNumber: number;
  readonly columnNumber: number;
  /** Innermost first, without the global object. */
  readonly scopes: readonly ScopeCopy[];
}

export interface ScriptFacts extends Pick<
  Debugger.ScriptParsedEventDataType,
  "scriptId" | "url" | "startLine" | "startColumn" | "sourceMapURL" | "isModule"
> {
  readonly text: string;
}

type Properties = Runtime.GetPropertiesReturnType & { privateProperties?: Runtime.InternalPropertyDescriptor[] };

/** The protocol speaks of values by id. This object, briefly visible to it, carries them in and out. */
const MAILBOX = "rtypescript.mailbox";

function post<Result>(session: Session, method: string, parameters: object = {}): Result {
  let answer: { error: Error | null; result: unknown } | undefined;
  session.post(method, parameters, (error, result) => (answer = { error, result }));
  if (!answer || answer.error) throw answer?.error ?? new Error(`the inspector did not answer ${method}`);
  return answer.result as Result;
}

function withSession<Result>(use: (session: Session) => Result): Result {
  const session = new Session();
  session.connect();
  try {
    return use(session);
  } finally {
    session.disconnect();
  }
}

function inspect<Result>(
  value: object,
  use: (properties: Properties, fetch: (remote: Runtime.RemoteObject) => unknown) => Result,
): Result {
  const mailbox: { value: unknown } = { value };
  return withSession((session) => {
    const evaluate = (suffix: string): string | undefined =>
      post<Runtime.EvaluateReturnType>(session, "Runtime.evaluate", {
        expression: `process[Symbol.for("${MAILBOX}")]${suffix}`,
      }).result.objectId;
    // Unlike `globalThis`, `process` is the same in a test runner's own contexts.
    Reflect.set(process, Symbol.for(MAILBOX), mailbox);
    const [mailboxId, objectId] = [evaluate(""), evaluate(".value")];
    Reflect.deleteProperty(process, Symbol.for(MAILBOX));

    const fetch = (remote: Runtime.RemoteObject): unknown => {
      const functionDeclaration = "function (value) { this.value = value; }";
      post(session, "Runtime.callFunctionOn", { objectId: mailboxId, functionDeclaration, arguments: [remote] });
      return mailbox.value;
    };
    return use(post(session, "Runtime.getProperties", { objectId, ownProperties: true }), fetch);
  });
}

/** Undefined for a built-in or bound function. */
export function inspectFunction(fn: object): FunctionFacts | undefined {
  return inspect(fn, ({ internalProperties = [] }, fetch) => {
    const [location, chain] = ["[[FunctionLocation]]", "[[Scopes]]"].map(
      (wanted) => internalProperties.find(({ name }) => name === wanted)?.value,
    );
    if (!location || !chain) return undefined;
    const all = Array.from(fetch(chain) as ArrayLike<{ description: string; object: ScopeCopy }>);
    const scopes = all.filter(({ description }) => description !== "Global").map(({ object }) => object);
    return { ...(location.value as Omit<FunctionFacts, "scopes">), scopes };
  });
}

export interface BoundFacts {
  readonly target: unknown;
  readonly receiver: unknown;
  readonly args: readonly unknown[];
}

/** Undefined unless `bind` made the function. */
export function inspectBound(fn: object): BoundFacts | undefined {
  return inspect(fn, ({ internalProperties = [] }, fetch) => {
    const [target, receiver, args] = ["[[TargetFunction]]", "[[BoundThis]]", "[[BoundArgs]]"].map((wanted) => {
      const remote = internalProperties.find(({ name }) => name === wanted)?.value;
      return remote && fetch(remote);
    });
    return target ? { target, receiver, args: args as unknown[] } : undefined;
  });
}

/** The `#private` fields of an object, in the order in which it got them. */
export function inspectPrivateFields(object: object): [name: string, value: unknown][] {
  return inspect(object, ({ privateProperties = [] }, fetch) =>
    privateProperties.flatMap(({ name, value }) => (value ? [[name, fetch(value)] as [string, unknown]] : [])),
  );
}

/** The status is "pending", "fulfilled" or "rejected". */
export function inspectPromise(promise: object): { status: unknown; result: unknown } {
  return inspect(promise, ({ internalProperties = [] }, fetch) => {
    const [status, result] = ["[[PromiseState]]", "[[PromiseResult]]"].map((wanted) => {
      const remote = internalProperties.find(({ name }) => name === wanted)?.value;
      return remote && fetch(remote);
    });
    return { status, result };
  });
}

/** Slow, since the debugger first lists every script of the process. */
export function inspectScript(scriptId: string): ScriptFacts | undefined {
  return withSession((session) => {
    let found: Debugger.ScriptParsedEventDataType | undefined;
    session.on("Debugger.scriptParsed", ({ params }) => {
      if (params.scriptId === scriptId) found = params;
    });
    post(session, "Debugger.enable");
    if (!found) return undefined;
    const { scriptSource } = post<Debugger.GetScriptSourceReturnType>(session, "Debugger.getScriptSource", {
      scriptId,
    });
    return { ...found, text: scriptSource };
  });
}
