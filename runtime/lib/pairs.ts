/** Pairs functions one by one, which leaves the rest of the host object as it is. Runs at build time. */
export const byName = (host: object, ours: Record<string, object>): [object, object][] =>
  Object.entries(ours).map(([name, fn]) => [Reflect.get(host, name) as object, fn]);
