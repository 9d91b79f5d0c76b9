// Which part of the source may import which. docs/architecture.md has the same table, with each part's job.

const FIRMWARE_CORE = ["drivers/", "runner/", "console/", "system/", "main.ts"];
const PRODUCT = [...FIRMWARE_CORE, "hosts/", "views/", "cli/"];

/**
 * A file belongs to the first entry whose `place` its path starts with. It may import the paths that start with
 * one of `imports`, and only types from those that match `typesFrom`.
 */
const PLACES = [
  { place: "drivers/", imports: ["drivers/"] },
  // The runner's one way into the drivers. Its other files know a driver by its interface, never by its part.
  { place: "runner/rig/parts.ts", imports: ["runner/", "drivers/"] },
  { place: "runner/", imports: ["runner/"], typesFrom: /^drivers\/(?!pca\d|embedded\/)/ },
  { place: "console/", imports: ["console/", "runner/index.ts"] },
  { place: "system/", imports: ["system/", "console/", "runner/"] },
  { place: "main.ts", imports: FIRMWARE_CORE },
  // The models are written from the data sheets, so that a driver's mistake is not theirs too.
  { place: "hosts/virtual/", imports: ["hosts/virtual/", "runner/", "console/", "system/", "main.ts"] },
  { place: "hosts/", imports: [...FIRMWARE_CORE, "hosts/"] },
  { place: "views/", imports: ["views/", "hosts/virtual/", "runner/"] },
  { place: "cli/", imports: PRODUCT },
  { place: "examples/", imports: ["examples/", ...FIRMWARE_CORE, "hosts/"] },
  { place: "types/", imports: ["types/", ...FIRMWARE_CORE, "hosts/"] },
  { place: "bin/", imports: ["bin/", "cli/", "dist/", "tools/package/"] },
  { place: "tools/", imports: [...PRODUCT, "bin/", "examples/", "tools/"] },
  { place: "tests/", imports: [""] },
  { place: "eslint.config.js", imports: ["tools/lint/"] },
];

/** These run under Node. All else runs on XS, which has neither Node's modules nor npm's packages. */
const NODE_PLACES = [
  "hosts/desktop/",
  "views/terminal/",
  "views/pictures/",
  "cli/",
  "bin/",
  "tools/",
  "tests/",
  "eslint.config.js",
];

const isUnder = (path, prefixes) => prefixes.some((prefix) => path.startsWith(prefix));

export const runsUnderNode = (path) => isUnder(path, NODE_PLACES);

/** Says why the file `from` may not import the file `to`, or gives undefined if it may. Paths are from the root. */
export function refusalOf(from, to, isTypeOnly) {
  const entry = PLACES.find(({ place }) => from.startsWith(place));
  if (!entry) return `${from} is in no known place: add its folder to tools/lint/layout.js`;
  const { place, imports, typesFrom } = entry;
  if (typesFrom?.test(to))
    return isTypeOnly ? undefined : `${place} may take only types from ${to}, with "import type"`;
  if (!isUnder(to, imports)) return `${place} may not import ${to}, but only ${imports.join(", ")}`;
  if (!runsUnderNode(from) && runsUnderNode(to))
    return `firmware may not import ${to}, which runs under Node`;
  return undefined;
}
