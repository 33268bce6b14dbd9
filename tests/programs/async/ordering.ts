// Each event is logged with the round of microtasks in which it happens.
let round = 0;
const events: string[] = [];
const note = (event: unknown): void => void events.push(`${round}:${event}`);

async function observe(title: string, start: () => unknown): Promise<void> {
  round = 0;
  start();
  for (; round < 30; round++) await null;
  console.log(title, events.splice(0).join(" "));
}
const show = (promise: Promise<IteratorResult<unknown>>) =>
  promise.then(
    ({ value, done }) => note(`${value}/${done}`),
    (error) => note(`!${error instanceof Error ? error.name : error}`),
  );

await observe("promises", () => {
  const thenable = { then: (ok: (value: unknown) => void) => ok(Promise.resolve("nested")) };
  (async () => note(await thenable))();
  (async () => Promise.reject("returned"))().catch(note);
  (async ({ x }: { x: number }) => x)(null as never).catch((error) => note(error.name));
  Promise.resolve(1).finally(() => note("finally")).then(note);
  Promise.reject(2).finally(() => Promise.resolve()).then(null, note);
  new Promise(() => {
    throw "executor";
  }).catch(note);
  const cycle: Promise<unknown> = Promise.resolve().then(() => cycle);
  cycle.catch((error) => note(error.name));
  const shared = Promise.resolve().then(() => "shared");
  for (const n of [1, 2, 3]) shared.then((text) => note(text + n));
  Promise.resolve({
    get then() {
      throw "getter";
    },
  }).catch(note);
});

await observe("combinators", () => {
  function* members() {
    yield (async () => note(await "a"))();
    yield (async () => note(await "b"))();
  }
  Promise.all(members()).then((all) => note(all.length));
  Promise.all([1, Promise.resolve("x"), [2]]).then(([n, text, list]) => note(n + text.length + list[0]));
  Promise.allSettled(new Set([Promise.reject(1), 2])).then((all) => note(all.map((one) => one.status)));
  Promise.any([]).catch((error) => note(error.message + error.errors.length));
  Promise.race([new Promise(() => {}), "won"]).then(note);
  Promise.all(5 as never).catch((error) => note(error.name));
});

async function* source() {
  try {
    note(yield "a");
    yield Promise.resolve("b");
    return "end";
  } catch (error) {
    yield `caught ${error}`;
  } finally {
    await null;
    note("cleanup");
  }
}
async function* through(inner: AsyncIterable<unknown> | Iterable<unknown>) {
  note(yield* inner);
}
const bare = { [Symbol.asyncIterator]: () => ({ next: async () => ({ value: Promise.resolve(), done: false }) }) };
const makers: (() => AsyncGenerator<unknown, unknown, unknown>)[] = [
  source,
  () => through(source()),
  () => through([1, Promise.resolve(2)]),
  () => through(bare),
];
for (const make of makers) {
  for (const script of ["nnnnn", "nrn", "ntnn", "rn", "tn", "njn", "nnnnrt"]) {
    await observe(script, () => {
      const it = make();
      for (const c of script) {
        show(c === "n" ? it.next(c) : c === "t" ? it.throw(c) : it.return(c === "r" ? c : Promise.reject(c)));
      }
    });
  }
}

await observe("for await", async () => {
  for await (const item of source()) if ((note(item), item === "b")) break;
  for await (const [item] of [[1], Promise.resolve([2])]) if ((note(item), item === 2)) break;
  try {
    for await (const item of source()) throw item;
  } catch (error) {
    note(`threw ${error}`);
  }
});

const rejected = Promise.reject(new RangeError("no").message);
rejected.catch(() => {});
console.log(Promise.resolve({ a: [1] }), new Promise(() => {}), [rejected], source(), source, observe, `${rejected}`);

const sleep = (ms: number, value?: string) => new Promise((resolve) => setTimeout(resolve, ms, value));
await sleep(1);
setImmediate(() => {
  note("immediate");
  setTimeout(note, 0, "timeout");
  process.nextTick(note, "tick in immediate");
});
setImmediate(note, "second immediate");
clearImmediate(setImmediate(note, "cleared"));
clearTimeout(setTimeout(note, 1, "cleared"));
process.nextTick(() => (note("tick"), queueMicrotask(() => note("after ticks")), process.nextTick(note, "next tick")));
queueMicrotask(() => note("microtask"));
setTimeout(note, 1e6, "never").unref();
const started = performance.now();
await new Promise(setImmediate);
note(await Promise.race([sleep(21, "fast"), sleep(40, "slow")]));
let beats = 0;
await new Promise<void>((resolve) => {
  const timer = setInterval(() => (++beats === 3 ? (clearInterval(timer), resolve()) : note(beats)), 2);
});
console.log(events.join(" "), performance.now() - started >= 20);
