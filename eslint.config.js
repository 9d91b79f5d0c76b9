import { fileURLToPath } from "node:url";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { layoutPlugin } from "./tools/lint/plugin.js";

export default defineConfig(
  { ignores: ["build/", "dist/"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: "error",
      // A for-of loop allocates an iterator on XS, so code that runs in a frame counts instead.
      "@typescript-eslint/prefer-for-of": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  { files: ["**/*.js", "**/*.cjs"], languageOptions: { globals: globals.node } },
  // The launcher is CommonJS, which starts sooner.
  { files: ["bin/**", "**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  // What mcsim gives to a simulator.
  {
    files: ["views/mcsim/simulator/**"],
    languageOptions: {
      globals: Object.fromEntries(
        "application Behavior Column Container Label Port Row Scroller Skin Style Texture"
          .split(" ")
          .map((name) => [name, "readonly"]),
      ),
    },
  },
  {
    files: ["**/*.ts"],
    ignores: ["tests/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["tests/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  {
    plugins: { layout: layoutPlugin(fileURLToPath(new URL(".", import.meta.url))) },
    rules: { "layout/directions": "error", "layout/no-circles": "error" },
  },
);
