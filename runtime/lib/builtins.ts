// Each host object that programs may use at run time, with its replacement.

import { replacements as arrays } from "./array/index.ts";
import { replacements as collections } from "./collections/index.ts";
import { replacements as errors } from "./errors.ts";
import { replacements as io } from "./io/index.ts";
import { replacements as math } from "./math/index.ts";
import { replacements as numbers } from "./number/index.ts";
import { replacements as objects } from "./object/index.ts";
import { replacements as strings } from "./string/index.ts";
import { replacements as typed } from "./typed/index.ts";
import { replacements as weak } from "./weak/index.ts";

export const replacements: [object, object][] = [
  ...arrays,
  ...collections,
  ...errors,
  ...io,
  ...math,
  ...numbers,
  ...objects,
  ...strings,
  ...typed,
  ...weak,
];
