// Parts of the library that are loaded only when the annotator meets one of their host objects, so that other
// programs take no longer to build. Each file exports `replacements`, as builtins.ts does.
// A module that is slow to load is given by its name, and counts only if the program has loaded it.

import diagnostics from "node:diagnostics_channel";
import EventEmitter from "node:events";
import fsPromises from "node:fs/promises";
import path from "node:path";
import timerPromises from "node:timers/promises";
import util from "node:util";

const bufferMethods = Object.keys(Buffer.prototype as object)
  .filter((name) => /^(read|write|swap|copy|compare|equals)/.test(name))
  .map((name) => Reflect.get(Buffer.prototype as object, name) as object);

export const onDemand: [hosts: (object | string)[], path: string][] = [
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
  [
    [Number, BigInt, Array, Uint8Array, Object].map(({ prototype }) => prototype.toLocaleString),
    "lib/number/locale.ts",
  ],
  [[Buffer.compare, Buffer.isEncoding, ...bufferMethods], "lib/node/buffer.ts"],
  [["node:assert", "node:assert/strict"], "lib/node/assert.ts"],
  [[crypto.constructor], "lib/node/crypto.ts"],
  [[diagnostics.Channel, diagnostics.tracingChannel("").constructor], "lib/node/diagnostics-channel.ts"],
  [[EventEmitter], "lib/node/events.ts"],
  [[process.hrtime], "lib/node/hrtime.ts"],
  [[path.posix], "lib/node/path.ts"],
  [[util.types], "lib/node/types.ts"],
  [[util.format, util.inspect, util.isDeepStrictEqual], "lib/node/util.ts"],
];
