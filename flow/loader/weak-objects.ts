// JavaScript cannot list a WeakMap or a WeakSet, nor give back a FinalizationRegistry's callback, so freezing one
// takes a record of what went in. The inspector would list them, but in an order that differs from run to run.
//
// The host's members are swapped only while the program's top level runs. A module may keep one of the
// stand-ins, and the annotator knows host objects by identity, so it is told what each stands for.

import type { Image } from "../image.ts";

type Method = (...args: unknown[]) => unknown;

export function watchingWeakObjects<Result>(run: () => Result): [Result, Pick<Image, "weakContents" | "originals">] {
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
  const members = swaps.map(([holder, name]) => Reflect.get(holder, name) as Method);
  const proxies = swaps.map(([, , handler], index) => new Proxy(members[index], handler));
  const originals = new Map(proxies.map((proxy, index) => [proxy, members[index]]));
  swaps.forEach(([holder, name], index) => Reflect.set(holder, name, proxies[index]));
  try {
    return [run(), { originals, weakContents: (object) => records.get(object) ?? { keys: new Set() } }];
  } finally {
    swaps.forEach(([holder, name], index) => Reflect.set(holder, name, members[index]));
  }
}
