// What `import ... from "rtypescript"` gives. Whatever is exported here is promised for good.

export { TranslationError, type Diagnostic, type DiagnosticCode, type Note, type Span } from "../flow/diagnostics.ts";
export type { Stage, Target, TranslateOptions } from "./options.ts";
export { translate, type Translation } from "./translate.ts";

export { annotate, flowGraph, interpret, loadModule, type AnnotateOptions, type LoadedModule } from "./api/index.ts";
export type { Annotation, CallSite, Version } from "./api/annotation.ts";
export type { FlowBlock, FlowGraph, FlowOperation } from "./api/graph.ts";
export { AnnotatorPolicy } from "../annotator/policy.ts";
export type { Call, Key, Location, Override, PolicyDefinition, Specializer } from "../annotator/policy.ts";
export { types } from "../annotator/view/builders.ts";
export type { Type, TypeKind } from "../annotator/view/type.ts";
