// JavaScript cannot list a WeakMap or a WeakSet, nor give back a FinalizationRegistry's callback, so freezing one
// takes a record of what went in. The inspector would list them, but in an order that differs from run to run.
//
// The host's members are swapped only while the program's top level runs. The annotator knows host objects by
// identity, so if a module keeps one of the stand-ins, using that at run time is refused.

import type { WeakContents } from "../../runtime/lib/weak/frozen.ts";

type Method = (...args: unknown[]) => unknown;

export function watchingWeakObjects<Result>(run: () => Result): [Result, (object: object) => WeakContents] {
  const records = new Map<unknown, { keys: Set<unknown>; callback?: unknown }>();
  const recordOf = (object: unknown): { keys: Set<unknown>; callback?: unknown } => {
    const record = records.get(object) ?? { keys: new Set() };
    records.set(object, record);
    return record;
  };
  const after = (note: (keys: Set<unknown>, args: unknown[]) => unknown): ProxyHandler<Method> => ({
    apply(method, receiver, args) {
      const result = Reflect.apply(method, receiver, args);
      note(recordOf(receiver).keys, args);
      return result;
    },
  });
  const adding = after((keys, [key]) => keys.add(key));
  const deleting = after((keys, [key]) => keys.delete(key));
  const constructing: ProxyHandler<Method> = {
    construct(constructor, args, newTarget) {
      const registry = Reflect.construct(constructor, args, newTarget) as object;
      recordOf(registry).callback = args[0];
      return registry;
    },
  };

  const swaps: [object, string, ProxyHandler<Method>][] = [
    [WeakMap.prototype, "set", adding],
    [WeakMap.prototype, "delete", deleting],
    [WeakSet.prototype, "add", adding],
    [WeakSet.prototype, "delete", deleting],
    [FinalizationRegistry.prototype, "register", after((keys, [, , token]) => token !== undefined && keys.add(token))],
    [FinalizationRegistry.prototype, "unregister", deleting],
    [globalThis, "FinalizationRegistry", constructing],
  ];
  const originals = swaps.map(([holder, name]) => Reflect.get(holder, name) as Method);
  swaps.forEach(([holder, name, handler], index) => Reflect.set(holder, name, new Proxy(originals[index], handler)));
  try {
    return [run(), (object) => records.get(object) ?? { keys: new Set() }];
  } finally {
    swaps.forEach(([holder, name], index) => Reflect.set(holder, name, originals[index]));
  }
}
