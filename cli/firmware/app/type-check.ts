/** Checks the types of an app's TypeScript modules against Glowbus and the SDK. JavaScript is left unchecked. */
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type TypeScript from "typescript";
import { packageRoot } from "../../package.js";
import { placeOf, type AppModule } from "./modules.js";

export interface TypeProblem {
  /** As `FILE:LINE`. */
  readonly place: string;
  readonly message: string;
}

export interface TypeReport {
  /** What TypeScript refuses with `strict` and without it. */
  readonly errors: readonly TypeProblem[];
  /** What only `strict` refuses, such as a parameter with no type. An app need not be written that way. */
  readonly warnings: readonly TypeProblem[];
}

/** TypeScript's codes for a module that has no types. Whether the module exists is for the image to say. */
const UNTYPED_MODULE_CODES = [2307, 2882, 7016];

export async function checkTypes(app: readonly AppModule[]): Promise<TypeReport> {
  const paths = app.map(({ path }) => path).filter((path) => path.endsWith(".ts"));
  if (paths.length === 0) return { errors: [], warnings: [] };
  const { default: typescript } = await import("typescript");
  const rootNames = [
    join(packageRoot, "types/moddable.d.ts"),
    ...ownDeclarations(typescript, paths),
    ...paths,
  ];

  const problemsWith = (strict: boolean): TypeProblem[] => {
    const program = typescript.createProgram(rootNames, compilerOptions(typescript, strict));
    return paths
      .flatMap((path) => program.getSemanticDiagnostics(program.getSourceFile(path)))
      .filter(({ code }) => !UNTYPED_MODULE_CODES.includes(code))
      .map((diagnostic) => describe(typescript, diagnostic));
  };
  const strictProblems = problemsWith(true);
  const loosePlaces = new Set(strictProblems.length > 0 ? problemsWith(false).map(({ place }) => place) : []);
  return {
    errors: strictProblems.filter(({ place }) => loosePlaces.has(place)),
    warnings: strictProblems.filter(({ place }) => !loosePlaces.has(place)),
  };
}

function compilerOptions(typescript: typeof TypeScript, strict: boolean): TypeScript.CompilerOptions {
  return {
    strict,
    target: typescript.ScriptTarget.ES2022,
    // XS has the newest built-ins, and nothing of a browser or of Node.
    lib: ["lib.esnext.d.ts"],
    types: [],
    module: typescript.ModuleKind.Preserve,
    moduleDetection: typescript.ModuleDetectionKind.Force,
    paths: {
      "glowbus/*": [join(packageRoot, "*")],
      "embedded:peripheral/LED/*": [join(packageRoot, "drivers/embedded/*")],
    },
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    noEmit: true,
  };
}

/** The user's `.d.ts` files: those beside the modules, and those that the nearest tsconfig.json takes in. */
function ownDeclarations(typescript: typeof TypeScript, paths: readonly string[]): string[] {
  const folders = [...new Set(paths.map((path) => dirname(path)))];
  const beside = folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  const configPath = typescript.findConfigFile(folders[0], typescript.sys.fileExists);
  const host = { ...typescript.sys, onUnRecoverableConfigFileDiagnostic: (): void => undefined };
  const config = configPath ? typescript.getParsedCommandLineOfConfigFile(configPath, {}, host) : undefined;
  return [...beside, ...(config?.fileNames ?? [])].filter((path) => path.endsWith(".d.ts"));
}

function describe(typescript: typeof TypeScript, diagnostic: TypeScript.Diagnostic): TypeProblem {
  const { file, start = 0, messageText } = diagnostic;
  const line = (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
  const message = typescript.flattenDiagnosticMessageText(messageText, " ").replace(/ {2,}/g, " ");
  return { place: placeOf(file?.fileName ?? ".", line), message };
}
