// Generates the table of built-ins in docs/language.md. `npm run docs:built-ins` writes it.

import assert from "node:assert";
import diagnostics from "node:diagnostics_channel";
import EventEmitter from "node:events";
import fs from "node:fs";
import fsPromises from "node:fs/promises";
import path from "node:path";
import timerPromises from "node:timers/promises";
import util from "node:util";
import { expect, test } from "vitest";
import { builtInName } from "../../annotator/library.ts";
import { onDemand } from "../../runtime/lib/on-demand.ts";
import { fromRoot } from "../oracle.ts";

const replacements = [];
for (const path of ["lib/builtins.ts", ...onDemand.map(([, path]) => path)]) {
  replacements.push(...(await import(fromRoot(`runtime/${path}`))).replacements);
}

/** Their functions are replaced one by one. */
const MODULES = new Map<object, string>([
  [assert, "node:assert"],
  [path.posix, "node:path"],
  [util, "node:util"],
  [util.types, "node:util/types"],
]);

const NAMES = new Map<object, string>([
  [process, "process"],
  [process.stdout, "process.stdout"],
  [process.stderr, "process.stderr"],
  [performance, "performance"],
  [Buffer, "Buffer"],
  [fs, "node:fs"],
  [fsPromises, "node:fs/promises"],
  [timerPromises, "node:timers/promises"],
  [EventEmitter, "EventEmitter"],
  [diagnostics.Channel, "Channel"],
  ...MODULES,
]);
const TypedArray = Object.getPrototypeOf(Int8Array);
const HOSTS = new Map(replacements.map(([host, ours]) => [ours, host]));
const REPLACED = new Set(replacements.map(([host]) => host));

/** What both sides have, apart from what comes from a class with a row of its own. */
function members(host: object, ours: object, hasRow: (link: object) => boolean): string[] {
  const names = new Set<string>();
  for (let link = ours; link && (link === ours || !hasRow(link)); link = Object.getPrototypeOf(link)) {
    if (link === Object.prototype || link === Function.prototype) break;
    for (const name of Object.getOwnPropertyNames(link)) if (name in host) names.add(name);
  }
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(host))) {
    if (typeof value === "function" && REPLACED.has(value)) names.add(name);
  }
  const isConstructor = typeof ours === "function" && host !== Function.prototype;
  const implied = isConstructor ? ["length", "name", "prototype", "arguments", "caller"] : ["constructor"];
  return [...names].filter((name) => !implied.includes(name) && !name.startsWith("_")).sort();
}

function table(): string {
  const code = (names: string[]) => names.map((name) => `\`${name}\``).join(" ");
  const pairs = [
    ...replacements.filter(([host]) => !MODULES.has(host)),
    ...[...MODULES.keys()].map((host) => [host, {}]),
  ];
  const rows = pairs.map(([host, ours]: { prototype?: object }[]) => {
    const name = NAMES.get(host) ?? builtInName(host);
    const own = members(host, ours, (link) => HOSTS.has(link));
    const methods = host.prototype && ours.prototype && /^[A-Z]/.test(name);
    const inherited = methods ? members(host.prototype, ours.prototype, (link) => HOSTS.has(link.constructor)) : [];
    const isKnown =
      (Object.hasOwn(globalThis, name) && globalThis[name] === host) || NAMES.has(host) || host === TypedArray;
    return { name, isKnown, cells: `${code(own)} | ${code(inherited)}` };
  });
  const byCells = new Map<string, string[]>();
  for (const { name, cells } of rows.filter((row) => row.isKnown))
    byCells.set(cells, [...(byCells.get(cells) ?? []), name]);
  const lines = [...byCells].map(([cells, names]) => `| ${code(names)} | ${cells} |`);
  return ["| Built-in | Its members | Members of its instances |", "| --- | --- | --- |", ...lines.sort()].join("\n");
}

test("docs/language.md lists the built-ins of runtime/lib", async () => {
  const path = fromRoot("docs/language.md");
  const generated = /(<!-- prettier-ignore-start -->\n)[^]*(<!-- prettier-ignore-end -->)/;
  const page = fs.readFileSync(path, "utf8");
  expect(page).toMatch(generated);
  await expect(page.replace(generated, (_, start, end) => `${start}${table()}\n${end}`)).toMatchFileSnapshot(path);
});
