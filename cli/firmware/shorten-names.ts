/**
 * Makes a module of the firmware take less flash and time, and changes nothing that it does. XS keeps the name of every variable
 * in the image, at about 35 bytes each, and 16 more for each function that uses a constant. So the variables of all
 * modules get the same few names, and numbers are written where they are used. Functions keep their names, for profiles.
 */
import type TypeScript from "typescript";

type Compiler = typeof TypeScript;
type Name = TypeScript.Identifier | TypeScript.PrivateIdentifier;

/** A module may use one of these beside a variable of the same name. */
const SDK_GLOBALS = ["native", "trace", "screen", "device"];

/** XS looks these up among the globals at each use, which takes ten times as long as a literal. */
const LITERALS = new Map([
  ["undefined", "(void 0)"],
  ["Infinity", "(1e999)"],
]);

/** Whether it names a variable or a private field, and not a property or a label. */
function isVariable(ts: Compiler, name: Name): boolean {
  const { parent } = name;
  if (ts.isPrivateIdentifier(name)) return true;
  if (ts.isBindingElement(parent)) return parent.propertyName !== name;
  if (ts.isLabeledStatement(parent) || ts.isBreakOrContinueStatement(parent) || ts.isMetaProperty(parent))
    return false;
  const hasKey =
    ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent) || ts.isClassElement(parent);
  return !(hasKey && parent.name === name);
}

function isDeclaration(ts: Compiler, name: Name): boolean {
  const { parent } = name;
  const declares = ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent);
  return declares && parent.name === name;
}

/** Whether this use gives the name a meaning outside its scope: as a key, an import, an export or a function's name. */
function isSeenOutside(ts: Compiler, name: Name): boolean {
  const { parent } = name;
  if (ts.isShorthandPropertyAssignment(parent) || ts.isImportOrExportSpecifier(parent)) return true;
  if (ts.isImportClause(parent) || ts.isNamespaceImport(parent) || ts.isNamespaceExport(parent)) return true;
  if (ts.isFunctionDeclaration(parent) || ts.isFunctionExpression(parent) || ts.isClassLike(parent))
    return true;
  if (!isDeclaration(ts, name)) return false;
  const declaration = parent as TypeScript.VariableDeclaration | TypeScript.BindingElement;
  const isKey =
    ts.isBindingElement(declaration) &&
    ts.isObjectBindingPattern(declaration.parent) &&
    !declaration.propertyName;
  const isExported = (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) !== 0;
  return (
    isKey ||
    isExported ||
    (declaration.initializer !== undefined && ts.isFunctionLike(declaration.initializer))
  );
}

/** The uses of each variable, by its name. Variables that share a name share a new one, so scopes need not be known. */
function findVariables(ts: Compiler, file: TypeScript.SourceFile): Map<string, Name[]> {
  const variables = new Map<string, Name[]>();
  const visit = (node: TypeScript.Node): void => {
    if (ts.isMemberName(node) && isVariable(ts, node))
      variables.set(node.text, [...(variables.get(node.text) ?? []), node]);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return variables;
}

/** The statement `const NAME = 5;` at the top level, if that is the name's only declaration. */
function numberConstant(
  ts: Compiler,
  declarations: readonly Name[],
): { statement: TypeScript.Node; value: string } | undefined {
  const declaration = declarations[0].parent;
  if (declarations.length > 1 || !ts.isVariableDeclaration(declaration)) return undefined;
  const { initializer, parent: list } = declaration;
  if (!initializer || !ts.isNumericLiteral(initializer) || !ts.isVariableDeclarationList(list))
    return undefined;
  const isAlone =
    list.declarations.length === 1 &&
    ts.isSourceFile(list.parent.parent) &&
    ts.isVariableStatement(list.parent);
  return isAlone && list.flags & ts.NodeFlags.Const
    ? { statement: list.parent, value: initializer.getText() }
    : undefined;
}

/** The numbers that some sources export as constants, by name. A name that two of them export is left out. */
export function exportedNumbers(sources: readonly string[]): Map<string, string> {
  const constants = sources.flatMap((text) => [...text.matchAll(/^export const (\w+)(?: = (\d\w*);$)?/gm)]);
  const isUnique = (name: string): boolean => constants.filter(([, other]) => other === name).length === 1;
  return new Map(
    constants.filter(([, name, value]) => value && isUnique(name)).map(([, name, value]) => [name, value]),
  );
}

/** Where a name is imported as it is from another module of the firmware, if all its other uses only read it. */
function plainImport(ts: Compiler, [first, ...others]: readonly Name[]): TypeScript.Node | undefined {
  const { parent } = first;
  if (!ts.isImportSpecifier(parent) || parent.propertyName) return undefined;
  const isOwn = /^["'](\.|glowbus\/)/.test(parent.parent.parent.parent.moduleSpecifier.getText());
  return isOwn && !others.some((use) => isDeclaration(ts, use) || isSeenOutside(ts, use))
    ? parent
    : undefined;
}

/** A node that is taken out takes the comma after it along. */
function applyEdits(text: string, edits: ReadonlyMap<TypeScript.Node, string>): string {
  let edited = "";
  let copiedTo = 0;
  for (const [node, replacement] of [...edits].sort(([a], [b]) => a.pos - b.pos)) {
    edited += text.slice(copiedTo, node.getStart()) + replacement;
    copiedTo = node.end + Number(replacement === "" && text[node.end] === ",");
  }
  return edited + text.slice(copiedTo);
}

/** Takes JavaScript as the compiler writes it, and the `numbers` that the modules which it imports export. */
export async function shortenNames(
  text: string,
  numbers: ReadonlyMap<string, string> = new Map(),
): Promise<string> {
  const { default: ts } = await import("typescript");
  const file = ts.createSourceFile("module.js", text, ts.ScriptTarget.Latest, true);
  const edits = new Map<TypeScript.Node, string>();
  const inline = (uses: readonly Name[], value: string, definition: TypeScript.Node): void => {
    for (const use of uses)
      if (use.pos < definition.pos || use.end > definition.end) edits.set(use, `(${value})`);
    edits.set(definition, "");
  };
  const counts = { $: 0, "#$": 0 };
  for (const [name, uses] of findVariables(ts, file)) {
    const prefix = name.startsWith("#") ? "#$" : "$";
    if (name.startsWith(prefix)) return text;
    const number = numbers.get(name);
    const imported = number && plainImport(ts, uses);
    if (imported) inline(uses, number, imported);
    const declarations = uses.filter((use) => isDeclaration(ts, use));
    const literal = declarations.length === 0 && LITERALS.get(name);
    if (literal) for (const use of uses) if (!isSeenOutside(ts, use)) edits.set(use, literal);
    const isGlobal = name in globalThis || SDK_GLOBALS.includes(name);
    if (
      prefix === "$" &&
      (declarations.length === 0 || isGlobal || uses.some((use) => isSeenOutside(ts, use)))
    )
      continue;
    const constant = prefix === "$" ? numberConstant(ts, declarations) : undefined;
    if (constant) inline(uses, constant.value, constant.statement);
    else {
      const short = prefix + counts[prefix]++;
      for (const use of uses) edits.set(use, short);
    }
  }
  return applyEdits(text, edits);
}
