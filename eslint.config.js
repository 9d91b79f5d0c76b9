import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Holds one folder to its import directions (docs/architecture.md). */
function forbid(files, folders, { node = false } = {}) {
  const patterns = [{ regex: `(^|/)(${folders.join("|")})(/|\\.js$)`, message: "See docs/architecture.md." }];
  if (!node) patterns.push({ regex: "^node:", message: "Firmware code cannot use Node." });
  return { files, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  { ignores: ["build/"] },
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
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  // What mcsim gives to a simulator.
  {
    files: ["hosts/mcsim/simulator/**"],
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
  forbid(["drivers/**"], ["runner", "console", "hosts", "main"]),
  forbid(["runner/**"], ["console", "hosts", "main"]),
  forbid(["console/**"], ["drivers", "hosts", "main"]),
  forbid(["hosts/virtual/**"], ["drivers"]),
);
