// What `import ... from "rtypescript"` gives. Whatever is exported here is promised for good.

export { TranslationError, type Diagnostic, type DiagnosticCode, type Note, type Span } from "../flow/diagnostics.ts";
export type { Stage, Target, TranslateOptions } from "./options.ts";
export { translate, type Translation } from "./translate.ts";
