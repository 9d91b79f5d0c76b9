// Types for a Moddable app that uses the installed package: put "glowbus/types" in its tsconfig's `types`.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- An import would make this a module.
/// <reference path="../hosts/xs/sdk.d.ts" />

/** The board's IO classes and default pins. `glowbus build --app` sets it, as does the SDK's manifest for IO. */
// eslint-disable-next-line no-var -- Only a `var` is also a property of `globalThis`.
declare var device: typeof import("embedded:provider/builtin").default;

declare module "embedded:peripheral/LED/PCA9952" {
  export * from "glowbus/drivers/moddable/pca9952";
  export { default } from "glowbus/drivers/moddable/pca9952";
}

declare module "embedded:peripheral/LED/PCA9955" {
  export * from "glowbus/drivers/moddable/pca9955";
  export { default } from "glowbus/drivers/moddable/pca9955";
}

declare module "embedded:peripheral/LED/PCA9955B" {
  export * from "glowbus/drivers/moddable/pca9955b";
  export { default } from "glowbus/drivers/moddable/pca9955b";
}

declare module "embedded:peripheral/LED/PCA9956B" {
  export * from "glowbus/drivers/moddable/pca9956b";
  export { default } from "glowbus/drivers/moddable/pca9956b";
}

declare module "embedded:peripheral/LED/PCA9745B" {
  export * from "glowbus/drivers/moddable/pca9745b";
  export { default } from "glowbus/drivers/moddable/pca9745b";
}

declare module "embedded:peripheral/LED/PCA9552" {
  export * from "glowbus/drivers/moddable/pca9552";
  export { default } from "glowbus/drivers/moddable/pca9552";
}
