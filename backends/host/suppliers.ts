/** The namespaces of the modules that were linked. */
export type Suppliers = readonly object[];

/** As a linker falls back on the C library, this falls back on the global object. */
export function findExternal(suppliers: Suppliers, name: string): (...args: unknown[]) => unknown {
  for (const supplier of [...suppliers, globalThis]) {
    const found: unknown = Reflect.get(supplier, name);
    if (typeof found === "function") return found as () => unknown;
  }
  throw new Error(
    `nothing supplies the external '${name}': --link a module that exports it, or set globalThis.${name}`,
  );
}
