// Types for a Moddable app that uses the installed package: put "glowbus/types" in its tsconfig's `types`.
// The package's build adds a module "embedded:peripheral/LED/…" to these for each driver.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- An import would make this a module.
/// <reference path="../hosts/xs/sdk.d.ts" />

/** The board's IO classes and default pins. `glowbus build --app` sets it, as does the SDK's manifest for IO. */
// eslint-disable-next-line no-var -- Only a `var` is also a property of `globalThis`.
declare var device: typeof import("embedded:provider/builtin").default;
