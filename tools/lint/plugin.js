// ESLint rules for the layout. They are our own because the usual plugins overlook circles of type imports.
import { readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { chainFinder, resolveImport } from "./imports.js";
import { refusalOf, runsUnderNode } from "./layout.js";

/** Listeners that call `visit(node, specifier, isTypeOnly)` for each import, re-export and `require`. */
function forEachImport(visit) {
  const listener = (node) => {
    if (node.type === "CallExpression" && node.callee.name !== "require") return;
    let source = node.source ?? node.arguments?.[0];
    while (source?.type === "TSAsExpression") source = source.expression;
    const specifier = source?.type === "TemplateLiteral" ? source.quasis[0].value.cooked : source?.value;
    // `import { type A }` does not count as type-only, because it still loads the module.
    const isTypeOnly = node.type === "TSImportType" || (node.importKind ?? node.exportKind) === "type";
    if (typeof specifier === "string") visit(source, specifier, isTypeOnly);
  };
  const kinds = [
    "ImportDeclaration",
    "ImportExpression",
    "CallExpression",
    "TSImportType",
    "ExportAllDeclaration",
    "ExportNamedDeclaration",
  ];
  return Object.fromEntries(kinds.map((kind) => [kind, listener]));
}

/** The rules for the project whose top folder is `root`. */
export function layoutPlugin(root) {
  const pathOf = ({ filename }) => relative(root, filename).replaceAll(sep, "/");

  /** Only the project's own dependencies count, since the SDK and npm both have modules such as "debug". */
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const packages = Object.keys({
    ...manifest.dependencies,
    ...manifest.optionalDependencies,
    ...manifest.devDependencies,
  });
  const needsNode = (specifier) =>
    specifier.startsWith("node:") || packages.some((name) => `${specifier}/`.startsWith(`${name}/`));

  const directions = {
    meta: { type: "problem", schema: [] },
    create(context) {
      const from = pathOf(context);
      return forEachImport((node, specifier, isTypeOnly) => {
        const to = resolveImport(root, from, specifier);
        const refusal = to && refusalOf(from, to, isTypeOnly);
        if (refusal) context.report({ node, message: `${refusal}. See docs/architecture.md.` });
        if (!to && !runsUnderNode(from) && needsNode(specifier)) {
          context.report({ node, message: `Firmware cannot use ${specifier}, which needs Node.` });
        }
      });
    },
  };

  const noCircles = {
    meta: { type: "problem", schema: [] },
    create(context) {
      const from = pathOf(context);
      const findWayBack = chainFinder(root, from);
      return forEachImport((node, specifier) => {
        const to = resolveImport(root, from, specifier);
        const chain = to && findWayBack(to);
        if (chain) context.report({ node, message: `Import circle: ${[from, ...chain].join(" → ")}` });
      });
    },
  };

  return { rules: { directions, "no-circles": noCircles } };
}
