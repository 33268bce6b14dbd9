// Parts of the library that are loaded only when the annotator meets one of their host objects, so that other
// programs take no longer to build. Each file exports `replacements`, as builtins.ts does.

import fsPromises from "node:fs/promises";
import timerPromises from "node:timers/promises";

export const onDemand: [hosts: object[], path: string][] = [
  [
    [
      ...[function* () {}, async function* () {}].map((fn) => Object.getPrototypeOf(fn)),
      ...[Promise, queueMicrotask, timerPromises],
      ...[setTimeout, setInterval, setImmediate, clearTimeout, clearInterval, clearImmediate],
    ],
    "lib/async/index.ts",
  ],
  [[fsPromises], "lib/async/files.ts"],
  [[BigInt], "lib/bigint/index.ts"],
  [[DataView], "lib/typed/data-view.ts"],
  [[Date], "lib/date/index.ts"],
  [[DOMException], "lib/dom-exception.ts"],
  [[JSON], "lib/json/index.ts"],
  [[structuredClone], "lib/structured-clone.ts"],
  [[TextEncoder, TextDecoder, atob, btoa], "lib/text/index.ts"],
  [[encodeURI, encodeURIComponent, decodeURI, decodeURIComponent, escape, unescape], "lib/text/uri.ts"],
  [[BigInt64Array, BigUint64Array], "lib/bigint/arrays.ts"],
  [[Symbol], "lib/symbol/index.ts"],
  [[RegExp], "lib/regexp/index.ts"],
  [
    [
      Object.defineProperty,
      Object.defineProperties,
      Object.getOwnPropertyDescriptor,
      Object.getOwnPropertyDescriptors,
      Object.getOwnPropertyNames,
    ],
    "lib/object/descriptors.ts",
  ],
];
