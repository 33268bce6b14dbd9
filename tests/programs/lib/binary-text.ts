// DataView, text encodings, percent-encoding and base64. Short inputs are tried exhaustively, into a checksum.
let sum = 0;
function attempt(action: () => unknown): string {
  try {
    return `${action()}`;
  } catch (error) {
    return `${(error as Error).name} ${(error as { code?: unknown }).code}`;
  }
}
function note(action: () => unknown): void {
  const text = attempt(action);
  for (let index = 0; index < text.length; index++) sum = (Math.imul(sum, 31) + text.charCodeAt(index)) | 0;
}
function report(name: string): void {
  console.log(name, sum);
  sum = 0;
}
function sequences(count: number, longest: number, visit: (picks: number[]) => void, picks: number[] = []): void {
  visit(picks);
  for (let next = 0; next < count && picks.length < longest; next++) sequences(count, longest, visit, [...picks, next]);
}

const view = new DataView(new ArrayBuffer(14), 1, 12);
for (const little of [false, true]) {
  for (const offset of [0, 3, 4.9, 5, 11, -1, NaN]) {
    note(() => [view.setFloat64(offset, -1.1, little), view.getFloat64(offset, little), view.getInt32(offset, !little)]);
    note(() => [view.setFloat32(offset, 0.1, little), view.getFloat32(offset, little), view.getUint32(offset)]);
    note(() => [view.setUint32(offset, -2, little), view.setInt16(offset, 0x18001, little), view.getInt16(offset, little)]);
    note(() => [view.setBigUint64(offset, -(2n ** 40n), little), view.getBigInt64(offset), view.getBigUint64(offset, true)]);
    note(() => [view.setUint8(offset, 200), view.getInt8(offset), view.getUint8(offset), new Uint8Array(view.buffer)]);
  }
}
report("DataView");
console.log(attempt(() => new DataView(view.buffer, 15)), attempt(() => new DataView(view.buffer, 4, 11)), `${view}`);
console.log(view, [[view, new ArrayBuffer(0)]], [[[view.buffer]]], new ArrayBuffer(101), Object.keys(view));

const BYTES = [0x41, 0x80, 0xbb, 0xbf, 0xc2, 0xd8, 0xdc, 0xed, 0xef, 0xf0, 0xfe, 0xff];
for (const label of ["utf-8", "utf-16le"]) {
  sequences(BYTES.length, 4, (picks) => {
    const bytes = Uint8Array.from(picks, (pick) => BYTES[pick]);
    note(() => new TextDecoder(label, { ignoreBOM: true }).decode(bytes.buffer));
    if (picks.length > 3 && picks[3] > 1) return;
    note(() => new TextDecoder(label, { fatal: true }).decode(bytes));
    const stream = new TextDecoder(label);
    for (const byte of bytes) note(() => stream.decode(Uint8Array.of(byte), { stream: true }) + "|");
    note(() => stream.decode());
  });
  report(label);
}
const target = new Uint8Array(8).subarray(2);
console.log(new TextEncoder().encodeInto("é\ud800😀", target), target, new TextDecoder("latin1").decode(Buffer.from([0xe9])));

const PIECES = ["%", "%25", "%2f", "%C3", "%a9", "%ED%A0", "%F0%9F%98", "%u20AC", "é/", "\ud83d", "\ude00", " *~"];
sequences(PIECES.length, 3, (picks) => {
  const text = picks.map((pick) => PIECES[pick]).join("");
  for (const convert of [encodeURI, encodeURIComponent, decodeURI, decodeURIComponent, escape, unescape]) note(() => convert(text));
});
report("URI");

sequences(7, 5, (picks) => {
  const text = picks.map((pick) => "a9F=-/ "[pick]).join("");
  const bytes = Buffer.from(text);
  note(() => atob(text));
  note(() => [btoa(text), bytes.toString("base64url"), bytes.toString("hex"), Buffer.from(text, "hex").join()]);
  note(() => [Buffer.from(text, "base64").join(), Buffer.byteLength(text, "base64")]);
});
report("base64");
console.log(attempt(() => btoa("€")), JSON.stringify(Buffer.from("hi")));
