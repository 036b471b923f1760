import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";
import layout from "./scripts/layout-rules.js";

export default ts.config(
  { ignores: ["dist", "site", ".cache", "**/generated", "docs/api", "test/consumers/api/*.d.ts"] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser, ...globals.mocha } } },
  {
    files: ["{src,worklets,nodes,cli,demo}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["{src,worklets,nodes,cli}/**/*.ts"],
    plugins: { layout },
    rules: { "layout/rows": "error", "layout/no-circles": "error" },
  },
  {
    files: ["src/**/*.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^tone", message: "src/ knows neither Tone nor the browser." }] },
      ],
      "no-restricted-globals": ["error", "window", "document", "navigator", "AudioContext", "fetch"],
    },
  },
  // Chai's `expect(x).to.be.true` is an expression.
  { files: ["test/**"], rules: { "@typescript-eslint/no-unused-expressions": "off" } },
);
