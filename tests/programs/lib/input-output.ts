// console.log, the standard streams, Buffer and files.
import fs, { closeSync, existsSync, openSync, readFileSync, readSync, writeSync } from "node:fs";

const zero = process.argv.length - 2;

console.log();
console.log(-zero);
console.log("100%%");
for (const value of [-0, 1.5, 1e21, NaN, "12.5px", "", true, null, undefined]) {
  console.log("%s|%d|%i|%f|%c|%x|%%|%s", value, value, value, value, value);
  console.info(value, "%s", value);
}
console.log("aé€😀\ud800".repeat(3000 + zero));
process.stdout.write(new Uint8Array([0, 104, 105, 10, 0]).subarray(1, 4));
writeSync(1, "");

const bytes = Buffer.from("aé€😀\udc00");
console.log(bytes.length, bytes.join(), bytes.toString(), bytes.toString("latin1", 1, 3), `${bytes.subarray(1, -4)}`);
for (let start = -1; start < 8; start++) console.log(bytes.toString("utf8", start, start + 3));
bytes.subarray(0, 1)[0] = 65;
console.log(Buffer.concat([bytes, Buffer.from([33, 256 + 63]), Buffer.alloc(2, 46)]).toString(), Buffer.byteLength("é€"));

fs.writeFileSync("/dev/null", "text");
fs.appendFileSync("/dev/null", bytes);
console.log(readFileSync("/dev/null", "utf8") === "", readFileSync("/dev/null").length, existsSync("/dev/null"));

const fd = openSync("/dev/zero", "r");
console.log(readSync(fd, bytes, 1, 2, null), bytes.subarray(0, 4).join());
closeSync(fd);

for (const path of ["absent/file", "/absent/é", ""]) {
  try {
    console.log(existsSync(path), readFileSync(path, { encoding: "utf8" }));
  } catch (error) {
    const { name, message, code, errno, syscall } = error as NodeJS.ErrnoException;
    console.log(name, message, code, errno, syscall);
  }
}

const before = performance.now();
console.log(performance.now() >= before, Number.isInteger(Date.now()), Date.now() > 1.7e12, process.env.NO_SUCH_NAME);
console.log(process.exitCode);
process.exitCode = zero;
console.log(process.exitCode);
process.exit();
console.log("not reached");
