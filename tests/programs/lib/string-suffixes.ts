// A string that is cut from the front again and again shares its characters. Every operation must see only its own.
for (const piece of ["let x1 = 42; ", "Ωmega 😀 x1 "]) {
  let rest = "start " + piece.repeat(24) + "end ";
  const seen = new Map<string, number>();
  const notes: string[] = [];
  for (let step = 0; rest.length > 100; step++) {
    const token = /^(?:\w+|\s)|(?<![^])[^]/.exec(rest)!;
    const later = /(?<!.)1|\b(x)(y)?|\ude00/du.exec(rest)!;
    notes.push(`${token[0]}${later.indices![0]}${later[2]}${rest.search(/\b/)}${rest[0]}${rest.charCodeAt(3)}`);
    notes.push(`${rest.indexOf("x1", 2)}${rest.startsWith("x1")}${rest.endsWith("end ")}${rest.slice(1, 4)}${rest.at(-2)}`);
    if (step % 7 === 0) notes.push(("<" + rest + ">").slice(0, 9), rest.replace(/\d/g, "$`").slice(0, 30));
    if (step % 11 === 0) seen.set(rest, rest.split(" ").length);
    if (step % 4 === 0) rest = rest.slice(token[0].length);
    else if (step % 4 === 1) rest = rest.substring(1).trimStart();
    else rest = step % 4 === 2 ? rest.replace(/^[^]/, "") : rest.substr(1);
  }
  console.log(notes.join("|"), [...seen].map(([text, count]) => text.slice(0, 5) + text.length + count).join());
}

// Copying at each step would take minutes.
let source = "word, ".repeat(400_000);
let count = 0;
for (; source !== ""; count++) source = source.slice(source[0] === "," ? 2 : /^\w+/.exec(source)![0].length);
console.log(count);
