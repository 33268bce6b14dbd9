import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** A stage may import only the stages before it. */
const STAGES = ["flow", "annotator", "rtyper", "optimizer", "backends", "driver"];

const ODD_BUT_LEGAL = [
  "no-constant-binary-expression",
  "no-control-regex",
  "no-empty-pattern",
  "no-fallthrough",
  "no-invalid-regexp",
  "no-prototype-builtins",
  "no-redeclare",
  "no-sparse-arrays",
  "no-unsafe-finally",
  "no-unused-private-class-members",
  "no-var",
  "prefer-const",
  "prefer-rest-params",
  "@typescript-eslint/no-explicit-any",
  "@typescript-eslint/no-namespace",
  "@typescript-eslint/no-require-imports",
  "@typescript-eslint/no-unused-expressions",
  "@typescript-eslint/no-unused-vars",
];

function forbidImports(folder, forbidden, message) {
  const regex = `^(\\.\\./)+(${forbidden.join("|")})/`;
  return { files: [`${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] } };
}

export default defineConfig(
  { ignores: ["dist", "build"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      "no-undef": "off", // The type checker knows the globals.
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", varsIgnorePattern: "^_" }],
    },
  },
  {
    files: [...STAGES, "runtime"].map((folder) => `${folder}/**/*.ts`),
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    // These programs exist to try out the language's corners.
    files: ["tests/programs/*/**"],
    rules: Object.fromEntries(ODD_BUT_LEGAL.map((rule) => [rule, "off"])),
  },
  STAGES.slice(0, -1).map((stage, index) =>
    forbidImports(stage, STAGES.slice(index + 1), `Imports point one way: ${STAGES.toReversed().join(" > ")}.`),
  ),
  forbidImports("runtime", STAGES, "The runtime is input to the compiler and imports none of it."),
);
