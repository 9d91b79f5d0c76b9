import { FileError } from "../messages.js";

/** Turns TypeScript into JavaScript. It throws for bad syntax, and does not check the types. */
export async function stripTypes(name: string, text: string): Promise<string> {
  const { default: typescript } = await import("typescript");
  const { outputText, diagnostics = [] } = typescript.transpileModule(text, {
    fileName: name,
    reportDiagnostics: true,
    compilerOptions: { target: typescript.ScriptTarget.ES2022, module: typescript.ModuleKind.ESNext },
  });
  const messages = diagnostics.map(({ file, start = 0, messageText }) => {
    const line = (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
    return `${name}:${line}: ${typescript.flattenDiagnosticMessageText(messageText, " ")}`;
  });
  if (messages.length > 0) throw new FileError(messages);
  return outputText;
}
