/** Finds the modules of a user's app: its entry, and all that this imports by relative path. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import type TypeScript from "typescript";
import { FileError } from "../../messages.js";
import { packageRoot } from "../../package.js";
import { isSafeForMake } from "../sdk.js";
import { stripTypes } from "../strip-types.js";

export interface StaticImport {
  readonly specifier: string;
  readonly line: number;
}

interface AppSource {
  /** Where the user has it. */
  readonly path: string;
  readonly text: string;
  /** What must be in the image for the module to load. An import of types alone is not among them. */
  readonly imports: readonly StaticImport[];
}

export interface AppModule extends AppSource {
  /** Where it lies in the project, such as "app/main.ts". */
  readonly projectPath: string;
  /** Its name in the image, such as "app/main". */
  readonly name: string;
}

/** A place in a user's file, as `FILE:LINE`. */
export function placeOf(path: string, line: number): string {
  return `${relative(".", path)}:${line}`;
}

/** The entry comes first. */
export async function findAppModules(entry: string): Promise<AppModule[]> {
  const sources = await readSources(entry);
  const holdsAll = (folder: string): boolean =>
    sources.every(({ path }) => !relative(folder, path).startsWith("../"));
  // An example in this package imports the firmware by relative path, and must get the same modules.
  const inPackage = holdsAll(packageRoot);
  let root = inPackage ? packageRoot : dirname(sources[0].path);
  while (!holdsAll(root)) root = dirname(root);
  return sources.map((source) => {
    const path = relative(root, source.path);
    if (!isSafeForMake(path))
      throw new Error(`a module cannot be named ${path}: use letters, digits, - and _`);
    const projectPath = `${inPackage ? "glowbus" : "app"}/${path}`;
    return { ...source, projectPath, name: projectPath.replace(/\.[jt]s$/, "") };
  });
}

async function readSources(entry: string): Promise<AppSource[]> {
  const { default: typescript } = await import("typescript");
  const lacking = (wanted: string): string =>
    `the app needs ${wanted}, and there is no such TypeScript or JavaScript file`;
  const entryPath = findSource(resolve(entry));
  if (!entryPath) throw new Error(lacking(resolve(entry)));

  const sources: AppSource[] = [];
  // A loop over a Set also visits what is added on the way.
  const paths = new Set([entryPath]);
  for (const path of paths) {
    const text = readFileSync(path, "utf8");
    const code = path.endsWith(".ts") ? await stripTypes(relative(".", path), text) : text;
    const needed = typescript.preProcessFile(code).importedFiles.map(({ fileName }) => fileName);
    const kept = new Set(staticImportsOf(typescript, "code.js", code).map(({ specifier }) => specifier));
    const imports = staticImportsOf(typescript, path, text).filter(({ specifier }) => kept.has(specifier));
    sources.push({ path, text, imports });

    for (const specifier of needed.filter((name) => name.startsWith("."))) {
      const found = findSource(resolve(dirname(path), specifier));
      const line = imports.find((each) => each.specifier === specifier)?.line ?? 1;
      if (!found) throw new FileError([`${placeOf(path, line)}: ${lacking(specifier)}`]);
      paths.add(found);
    }
  }
  return sources;
}

function findSource(wanted: string): string | undefined {
  const choices = [wanted.replace(/(\.[jt]s)?$/, ".ts"), wanted.replace(/(\.js)?$/, ".js")];
  return choices.find((choice) => existsSync(choice) && statSync(choice).isFile());
}

function staticImportsOf(typescript: typeof TypeScript, path: string, text: string): StaticImport[] {
  const file = typescript.createSourceFile(path, text, typescript.ScriptTarget.Latest);
  return file.statements.flatMap((statement) => {
    if (!typescript.isImportDeclaration(statement) && !typescript.isExportDeclaration(statement)) return [];
    const { moduleSpecifier } = statement;
    if (!moduleSpecifier || !typescript.isStringLiteral(moduleSpecifier)) return [];
    const { line } = file.getLineAndCharacterOfPosition(moduleSpecifier.getStart(file));
    return [{ specifier: moduleSpecifier.text, line: line + 1 }];
  });
}
