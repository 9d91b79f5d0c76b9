/** A Moddable project, written out for one build: the firmware, the show, the settings and the user's app. */
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, parse } from "node:path";
import type { PinSettings } from "../../hosts/xs/pins.js";
import { TARGETS, type BuildTarget } from "../boards/list.js";
import { checkImports, modulesInMakefile } from "./app/imports.js";
import { findAppModules, type AppModule } from "./app/modules.js";
import { appParts } from "./app/parts.js";
import { digest } from "./digest.js";
import { dropPreloadCode } from "./preload-code.js";
import { writeProjectFolder } from "./project-folder.js";
import { runTool } from "./run.js";
import type { Toolchain } from "./sdk.js";
import { packageSources } from "./sources.js";
import { linkWithFewNames } from "./stale-names.js";
import type { Files } from "./sources.js";

export interface ProjectSettings {
  readonly target: BuildTarget;
  /** The text of the show to start with while none is saved. Empty for none. */
  readonly show: string;
  /** The stored copies that its `clip` lines name, by those names. */
  readonly clips?: ReadonlyMap<string, Uint8Array>;
  /** The pins of a bus that names none. */
  readonly pins?: PinSettings;
  /** The rate of an ESP32's console. */
  readonly baud?: number;
  readonly kernel?: "c" | "typescript";
  /** The path of a TypeScript or JavaScript module to run as `main`, in place of `start(createHost())`. */
  readonly app?: string;
  /** The path of a module whose functions are the user's effects. An `app` registers its own instead. */
  readonly effects?: string;
}

/** mcconfig names its output folders after the manifest's. */
const NAME = "project";

/** What idf.py says when it fails. The SDK's makefile for an ESP32 ignores that, and ends as if all were well. */
const ESP_IDF_FAILURE = /\b(ninja|cmake) failed with exit code|^ninja: build stopped/;

interface Manifest {
  readonly build?: object;
  readonly defines?: object;
  readonly platforms?: Readonly<Record<string, Manifest>>;
}

/** The parts of a manifest that change how C is compiled for a platform. */
function compilerSettingsOf({ build, defines, platforms = {} }: Manifest, sdkPlatform: string): unknown[] {
  const [family] = sdkPlatform.split(/[/:]/);
  const sections = Object.entries(platforms).filter(
    ([name]) => name === sdkPlatform || name === family || name === `${family}/*` || name === "...",
  );
  return [
    ...(build || defines ? [build, defines] : []),
    ...sections.flatMap(([, section]) => compilerSettingsOf(section, sdkPlatform)),
  ];
}

export class Project {
  private constructor(
    private readonly target: BuildTarget,
    private readonly toolchain: Toolchain,
    private readonly files: Files,
    private readonly appModules: readonly AppModule[],
    private readonly clips: ReadonlyMap<string, Uint8Array>,
  ) {}

  static async plan(settings: ProjectSettings, toolchain: Toolchain): Promise<Project> {
    const {
      target,
      show,
      clips = new Map<string, Uint8Array>(),
      pins,
      baud,
      kernel,
      app,
      effects,
    } = settings;
    const files = packageSources(target);
    const entry = app ?? effects;
    const appModules = entry === undefined ? [] : await findAppModules(entry);
    const role = app === undefined ? "effects" : "app";
    const sdk = toolchain.paths["Moddable SDK"];
    const parts = entry === undefined ? undefined : appParts(appModules, role, TARGETS[target], sdk);
    for (const [path, text] of parts?.files ?? []) files.set(path, text);
    if (show) files.set("start.show", show);
    // A copy is named after its content, so the manifest changes whenever a clip does.
    const clipNames = [...clips.keys()];
    const manifest = {
      include: ["./glowbus/manifest.json", ...(parts?.manifests ?? [])],
      modules: parts?.modules ?? {},
      platforms: parts?.platforms,
      data: show ? { "*": ["./start", ...clipNames.map((name) => `./${parse(name).name}`)] } : {},
      config: {
        board: target,
        show: show ? "start.show" : "",
        clips: clips.size > 0 ? clipNames : undefined,
        pins,
        baud,
        kernel,
      },
      // make relinks when a manifest changes, but would not notice that a module has gone.
      contents: digest([...files.keys()]),
    };
    files.set("manifest.json", JSON.stringify(manifest, undefined, 2));
    return new Project(target, toolchain, files, appModules, clips);
  }

  /** Equal for projects that can share the SDK's compiled libraries. make would not rebuild those for a new flag. */
  get libraryKey(): string {
    const { paths } = this.toolchain;
    const { sdkPlatform } = TARGETS[this.target];
    const flags = [...this.files]
      .filter(([path]) => path.endsWith("manifest.json"))
      .flatMap(([, text]) => compilerSettingsOf(JSON.parse(text), sdkPlatform));
    const toolsBuiltAt = statSync(join(paths["Moddable tools"], "xsl")).mtimeMs;
    return `${sdkPlatform.replace(/\W+/g, "-")}-${digest([paths, toolsBuiltAt, flags])}`;
  }

  /** Equal for projects that give the same image. */
  get imageKey(): string {
    return digest([this.libraryKey, [...this.files]]);
  }

  /** Where the SDK puts its intermediate files ("tmp") or its products ("bin"). */
  outputFolder(workFolder: string, kind: "tmp" | "bin"): string {
    return join(workFolder, kind, TARGETS[this.target].sdkFolder, NAME);
  }

  /** Writes the sources, has mcconfig write a makefile for them, and holds the app's imports to it. */
  async configure(workFolder: string): Promise<void> {
    const cwd = join(workFolder, NAME);
    await writeProjectFolder(
      new Map<string, string | Uint8Array>([...this.files, ...this.clips]),
      cwd,
      TARGETS[this.target].isShortOfFlash,
    );
    const values = ["-p", TARGETS[this.target].sdkPlatform, "-t", "build", "-o", workFolder, "manifest.json"];
    await runTool("mcconfig", values, { cwd, env: this.toolchain.environment });
    if (this.appModules.length === 0) return;
    const inImage = modulesInMakefile(readFileSync(this.makefile(workFolder), "utf8"));
    checkImports(this.appModules, inImage, this.target);
  }

  private makefile(workFolder: string): string {
    return join(this.outputFolder(workFolder, "tmp"), "makefile");
  }

  /** Has the SDK link the modules, and makes the result smaller before it is compiled. */
  async linkAndShrink(workFolder: string, onStep?: (step: string) => void): Promise<void> {
    const folder = this.outputFolder(workFolder, "tmp");
    const path = join(folder, "mc.xs.c");
    await linkWithFewNames(folder, () => this.make(workFolder, [path], onStep));
    const text = readFileSync(path, "utf8");
    const smaller = dropPreloadCode(text);
    if (smaller !== text) writeFileSync(path, smaller);
  }

  /** Runs the makefile. It must be given a goal: the default one flashes, and ends other programs by name. */
  async make(workFolder: string, values: readonly string[], onStep?: (step: string) => void): Promise<void> {
    const makefile = this.makefile(workFolder);
    await runTool("make", ["-f", makefile, `MAKEFLAGS_JOBS=--jobs=${availableParallelism()}`, ...values], {
      cwd: join(workFolder, NAME),
      env: this.toolchain.environment,
      failureLine: ESP_IDF_FAILURE,
      onLine: (line) => line.startsWith("# ") && onStep?.(line.slice(2).replace(/\s+/g, " ").trim()),
    });
  }
}
