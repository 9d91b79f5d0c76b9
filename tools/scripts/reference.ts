// The text of docs/reference.md, from the console's command table.
import { sections } from "../../console/commands/table.js";
import type { Command } from "../../console/language/command.js";

function entry({ verb, usage, summary, example }: Command): string {
  const sample = example === verb ? "" : `\n\nExample: \`${example}\``;
  return `### ${verb}\n\n\`\`\`text\n${usage.join("\n")}\n\`\`\`\n\n${summary}${sample}\n`;
}

export function reference(): string {
  const head =
    "# Command reference\n\nEvery verb of the console and of show files, as `help VERB` gives it. " +
    "[The language](language.md) explains them.\n`npm run docs` writes this page from the command table.\n";
  return [head, ...sections.flatMap(({ title, commands }) => [`## ${title}\n`, ...commands.map(entry)])].join(
    "\n",
  );
}
