// Undoes what esbuild and tsc do to code for an older engine. Their helpers use WeakMaps and property descriptors,
// which are outside the subset, and they would hide from the annotator which fields a constructor sets.

import { describeKey, hiddenKey, isPrivateKey } from "../keys.ts";
import { Edits } from "../loader/edits.ts";
import { walk } from "../syntax.ts";
import ts from "../typescript.cjs";

/** The key of a `#field` that became the WeakMap with this name. */
const loweredKey = (map: string, scriptId: string): string => hiddenKey(`#${map} ${scriptId}`);

/** The name of the WeakMap behind such a key. */
export const loweredMap = (key: string): string | undefined =>
  isPrivateKey(key) ? describeKey(key).slice(1) : undefined;

/** A list of initializers that decorators may have filled. The call that runs it is dropped. */
export interface InitializerList {
  /** The position, in the original text, of the call that runs the list. */
  readonly position: number;
  readonly variable: string;
  /** Where the list is within the variable's array. Undefined if the variable is the list. */
  readonly index: number | undefined;
}

export interface Restored {
  readonly edits: Edits;
  readonly initializers: readonly InitializerList[];
}

export function restoreSyntax(file: ts.SourceFile, scriptId: string): Restored {
  const edits = new Edits(file.text);
  const initializers: InitializerList[] = [];
  const keyOf = (map: ts.Node): string => JSON.stringify(loweredKey(map.getText(), scriptId));

  /** Rewrites `whole` as its `kept` parts with these texts around and between them. */
  function rewrite(whole: ts.Node, kept: readonly ts.Node[], ...texts: string[]): void {
    // A statement that starts with a parenthesis could continue the line before it.
    const guard = ts.isExpressionStatement(whole.parent) && ts.isBlock(whole.parent.parent) ? ";" : "";
    texts.forEach((text, index) => {
      const [start, end] = [kept[index - 1]?.end ?? whole.getStart(), kept[index]?.getStart() ?? whole.end];
      edits.replace(start, end, index === 0 ? guard + text : text);
    });
  }

  function defineField(call: ts.CallExpression, key: string): void {
    const [object, , value] = call.arguments;
    const owner = ts.findAncestor(call, ts.isFunctionLike);
    const isInstanceField = owner && ts.isConstructorDeclaration(owner) && object.kind === ts.SyntaxKind.ThisKeyword;
    if (isInstanceField) edits.insert(owner.parent.end - 1, `;${key};`);
    if (value) rewrite(call, [object, value], "(", `[${key}]=`, ")");
    else rewrite(call, [object], "(", isInstanceField ? ",void 0)" : `[${key}]=void 0)`);
  }

  function runInitializers(call: ts.CallExpression): void {
    const [first, second, ...others] = call.arguments;
    const isEsbuild = ts.isNumericLiteral(second);
    const value = others[isEsbuild ? 1 : 0];
    const index = isEsbuild ? Number(second.text) >> 1 : undefined;
    initializers.push({ position: call.pos, variable: (isEsbuild ? first : second).getText(), index });
    if (value) rewrite(call, [value], "(", ")");
    else rewrite(call, [], "(void 0)");
  }

  walk(file, (call) => {
    if (!ts.isCallExpression(call) || !ts.isIdentifier(call.expression) || call.arguments.length < 2) return;
    const [first, second, third] = call.arguments;
    switch (call.expression.text) {
      case "__name":
        return rewrite(call, [first], "(", ")");
      case "__publicField":
        return ts.isStringLiteral(second) ? defineField(call, second.getText()) : undefined;
      case "__privateAdd":
        return defineField(call, keyOf(second));
      case "__privateGet":
        return third
          ? rewrite(call, [first], `${third.getText()}.call(`, ")")
          : rewrite(call, [first], "(", `)[${keyOf(second)}]`);
      case "__privateSet":
        return call.arguments.length > 3
          ? rewrite(call, [first, third], `((o,v)=>(${call.arguments[3].getText()}.call(o,v),v))(`, ",", ")")
          : rewrite(call, [first, third], "((", `)[${keyOf(second)}]=`, ")");
      case "__privateWrapper":
        return third ? undefined : rewrite(call.parent, [first], "(", `)[${keyOf(second)}]`);
      case "__privateIn":
        return rewrite(call, [second], `(${keyOf(first)} in (`, "))");
      case "__privateMethod":
        return rewrite(call, [third], "(", ")");
      case "__runInitializers":
        return runInitializers(call);
    }
  });
  return { edits, initializers };
}
