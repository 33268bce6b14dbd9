// Frozen RegExp objects, and patterns that only the translated compiler sees.
const RULES: [string, RegExp][] = [
  ["number", /\d+(?:\.\d+)?/y],
  ["word", new RegExp(["[\\p{L}_]", "[\\p{L}\\d]*"].join(""), "uy")],
  ["string", /"(?:[^"\\]|\\.)*"/y],
  ["space", /\s+/y],
];
const STARTED = /./g;
STARTED.test("ab");
const UNUSED = { sets: new RegExp("[\\p{L}--a]", "v"), label: "kept" };

function tokens(text: string): string[] {
  const found: string[] = [];
  for (let at = 0; at < text.length; ) {
    const [kind, rule] = RULES.find(([, candidate]) => ((candidate.lastIndex = at), candidate.test(text)))!;
    found.push(`${kind}:${text.slice(at, rule.lastIndex)}`);
    at = rule.lastIndex;
  }
  return found;
}

export function main(): void {
  console.log(tokens('größe 3.5 "a\\"b" Ωx1'), STARTED.exec("xyz")?.[0], UNUSED.label, RULES[0]);
  const patterns = String.raw`(?<w>\w+)\s\k<w>/i \p{Lu}\P{Lu}+/u [à-ü]{2,}?/gi a|b|c|d|(?:e|ſ)+/iu (?<![a-z])\d{2}\b/ \8]{/ (/ a{2,1}/ [b-a]/g x/q`;
  for (const item of patterns.split(" ")) {
    const [source, flags] = item.split("/");
    try {
      const pattern = new RegExp(source, flags);
      console.log(pattern, "so SO ÉÜé x12 34 8]{".match(pattern)?.slice());
    } catch (error) {
      console.log(String(error));
    }
  }
}
