// The last step of `npm run build`.

import { writeRuntimeCache } from "../flow/loader/runtime-cache.ts";
import { writeStamp } from "./cache/toolchain.ts";

writeRuntimeCache();
writeStamp();
