import assert from "node:assert/strict";
import { test } from "node:test";
import typescript from "typescript";
import { TARGET_NAMES } from "../../../cli/boards/list.js";
import { packageSources } from "../../../cli/firmware/sources.js";

/** The lines of the constructors that XS would replace with a C function, dropping the fields of their class. */
function replacedConstructors(text) {
  const file = typescript.createSourceFile("module.ts", text, typescript.ScriptTarget.ES2022, true);
  const lines = [];
  const visit = (node) => {
    const statements = typescript.isConstructorDeclaration(node) ? (node.body?.statements ?? []) : [];
    if (statements.length === 1 && /^(return )?native\(/.test(statements[0].getText())) {
      const hasFields = node.parent.members.some(
        (member) => typescript.isPropertyDeclaration(member) || member.name?.getText().startsWith("#"),
      );
      if (hasFields) lines.push(file.getLineAndCharacterOfPosition(node.getStart()).line + 1);
    }
    typescript.forEachChild(node, visit);
  };
  visit(file);
  return lines;
}

test("no class with fields has a constructor that only calls C", () => {
  const faulty = `class Port {\n human = true;\n constructor() { native("open").call(this); }\n}`;
  assert.deepEqual(replacedConstructors(faulty), [3]);
  const sources = new Map(TARGET_NAMES.flatMap((target) => [...packageSources(target)]));
  const found = [...sources]
    .filter(([path, text]) => path.endsWith(".ts") && text.includes("native("))
    .flatMap(([path, text]) => replacedConstructors(text).map((line) => `${path}:${line}`));
  assert.deepEqual(found, []);
});
