import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../files.ts";
import { build, run } from "../oracle.ts";

const times = (count: number, make: (index: number) => string) => Array.from({ length: count }, (_, i) => make(i));

async function expectAsOnNode(source: string) {
  const folder = folderWith({ "main.mjs": source });
  const entry = join(folder, "main.mjs");
  const expected = run([process.execPath, entry]);
  expect(expected.status).toBe(0);
  expect(run(await build(entry, "js", folder, { optimize: process.env.RTS_TEST_LARGE ? 1 : 0 }))).toEqual(expected);
}

test("a switch of 2,000 cases, an expression of 5,000 terms and a literal of 1,000 keys build", () =>
  expectAsOnNode(`
    function choose(n) {
      let total = 0;
      switch (n) { ${times(2000, (i) => `case ${i}: total += ${i * 3}; ${i % 3 ? "break;" : ""}`).join("\n")} }
      return total;
    }
    let sum = 0;
    for (let i = 0; i < 2100; i++) sum += choose(i);
    const x = process.argv.length;
    const table = { ${times(1000, (i) => `k${i}: x / ${i}`).join()} };
    console.log(sum, ${times(5000, (i) => `x * ${i}`).join(" + ")}, table.k8, Object.keys(table).length);`));

// `npm run test:large` asks for the full length, which takes minutes.
const CHAIN = process.env.RTS_TEST_LARGE ? 20_000 : 1_000;

test(`so does a chain of ${CHAIN} functions`, { timeout: 900_000 }, () =>
  expectAsOnNode(`
    ${times(CHAIN, (i) => `function f${i}(n) { return n > 0 ? f${i + 1}(n - 1) + 1 : 0; }`).join("\n")}
    function f${CHAIN}() { return 0; }
    console.log(f0(process.argv.length * 200));`),
);
