// The last step of `npm run build`.

import { writeRuntimeCache } from "../flow/loader/runtime-cache.ts";

writeRuntimeCache();
