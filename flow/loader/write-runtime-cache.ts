// The last step of `npm run build`.

import { writeRuntimeCache } from "./runtime-cache.ts";

writeRuntimeCache();
