// The last step of `npm run build`.

import { writeRuntimeCache } from "../flow/loader/runtime-cache.ts";
import { computeStamp, readStamp, writeStamp } from "./cache/toolchain.ts";

const stamp = computeStamp();
writeRuntimeCache(stamp === readStamp());
writeStamp(stamp);
