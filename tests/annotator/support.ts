import { annotate, TranslationError, type Annotation, type AnnotateOptions, type Type } from "rtypescript";

type Fn = Parameters<typeof annotate>[0];

/** The inferred result, as text. */
export const returns = (fn: Fn, ...argTypes: Type[]): string => String(annotate(fn, argTypes).returnType);

/** "(argument types) => result" for each version of a function. */
export const signatures = (result: Annotation, fn: object | string): string[] =>
  result.versionsOf(fn).map(({ argTypes, returnType }) => `(${argTypes.join(", ")}) => ${returnType}`);

/** The first diagnostic, with the source from where it points to the end of that line. */
export function refusal(fn: Fn, argTypes: Type[] = [], options?: AnnotateOptions) {
  try {
    annotate(fn, argTypes, options);
  } catch (error) {
    if (!(error instanceof TranslationError)) throw error;
    const [first] = error.diagnostics;
    return {
      ...first,
      file: first.span?.file.fileName,
      at: first.span?.file.text.slice(first.span.start).split("\n")[0],
    };
  }
  throw new Error("the function was accepted");
}
