// `using` and `await using`: the order of disposal, errors in it, and the microtasks that it takes.
let round = 0;
const log: unknown[] = [];
const resource = (name: string, fails = false) => ({
  [Symbol.dispose]() {
    log.push(`${name}@${round}`);
    if (fails) throw name;
  },
});
class Connection {
  async [Symbol.asyncDispose]() {
    log.push(`connection@${round}`);
    await null;
  }
}

function early(): string {
  using _a = resource("a"),
    _none = null;
  for (using _item of [resource("x"), resource("y"), resource("unused")]) if (log.length > 0) return "returned";
  return "ended";
}
log.push(early());
try {
  using _b = resource("b", true);
  using _c = resource("c");
  throw "body";
} catch (error: any) {
  log.push(error.name, error.error, error.suppressed);
}
function* held() {
  using _d = resource("d");
  yield 1;
}
const [one] = held();

void (async () => {
  while (round < 30) round += await 1;
})();
{
  using _e = resource("e");
  await using _f = null;
}
try {
  await using _g = new Connection();
  await using _h = resource("h", true);
} catch (error) {
  log.push(`caught ${error}@${round}`);
}
console.log(one, log.join());
