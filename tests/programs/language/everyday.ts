// Habits of everyday TypeScript that the other programs do not have.
const words = ["pear", "Apple", "apple", "_x", "10", "9", "a b", "ab", "Ab", "aB", "", "Zoo", "a-b"];
console.log(words.toSorted((a, b) => a.localeCompare(b)).join("|"));
let order = "";
for (let code = 32; code < 127; code++) order += String.fromCharCode(code);
console.log([...order].sort((a, b) => a.localeCompare(b)).join(""));

const Color = Object.freeze({ Red: "red", Green: "green" } as const);
enum Level { Low = 1, High = Low << 2 }
console.log(Object.values(Color), Level, Level[4], Object.keys(Level).length);

class Config {
  static readonly DEFAULTS = { retries: 3, verbose: false };
  static instances = 0;
  static label = "config";
  readonly options: { retries: number; verbose: boolean };
  constructor(options: Partial<typeof Config.DEFAULTS> = {}) {
    this.options = { ...Config.DEFAULTS, ...options };
    Config.instances++;
  }
  with(changes: Partial<Config>): Config {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this, changes);
  }
}
console.log(new Config(), new Config({ verbose: true }).with({}), Config);

function groupBy<T>(items: T[], key: (item: T) => string): Record<string, T[]> {
  return items.reduce<Record<string, T[]>>((groups, item) => ({ ...groups, [key(item)]: [...(groups[key(item)] ?? []), item] }), {});
}
console.log(groupBy(words.slice(0, 5), (word) => `${word.length}`), groupBy([1, 2, 3], (n) => (n % 2 ? "odd" : "even")));

class Emitter<Events extends Record<string, unknown[]>> {
  private handlers: { [K in keyof Events]?: ((...args: Events[K]) => void)[] } = {};
  on<K extends keyof Events>(name: K, handler: (...args: Events[K]) => void): this {
    (this.handlers[name] ??= []).push(handler);
    return this;
  }
  emit<K extends keyof Events>(name: K, ...args: Events[K]): void {
    this.handlers[name]?.forEach((handler) => handler(...args));
  }
}
const emitter = new Emitter<{ move: [number, number]; quit: [] }>().on("move", console.log).on("quit", () => console.log("bye"));
emitter.emit("move", 1, 2);
emitter.emit("quit");
[["a"], { b: 1 }].forEach((item) => console.log(item));

class ValidationError extends Error {
  override name = "ValidationError";
  field?: string;
  constructor(message: string, readonly code = 400) {
    super(message);
  }
}
const failure = new ValidationError("bad");
failure.field = "age";
console.log({ ...failure }, Object.keys(failure), failure.stack?.split("\n")[0]);

const cache: { hits?: number; misses?: number } = {};
if (words.length > 3) cache.misses = 1;
cache.hits = 2;
const maybe = words.length > 99 ? cache : undefined;
console.log(cache, { ...cache }, delete maybe?.hits, delete cache?.misses, cache);
