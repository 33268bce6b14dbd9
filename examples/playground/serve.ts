// `npm run playground [-- PORT]`

import type { AddressInfo } from "node:net";
import { buildInterpreter, servePlayground } from "./server.ts";

const port = Number(process.argv[2] ?? 8000);
console.log("Translating the interpreter...");
const interpreter = await buildInterpreter();
try {
  const server = await servePlayground(interpreter, port);
  console.log(`The playground is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
} catch (error) {
  console.error(
    `Cannot serve the playground: ${(error as Error).message}\nName another port: npm run playground -- 8080`,
  );
  process.exitCode = 1;
}
