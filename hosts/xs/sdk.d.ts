// The parts of the Moddable SDK that the firmware uses, and what their published types lack.
/// <reference types="@moddable/typings/xs" />
/// <reference types="@moddable/typings/Resource" />
/// <reference types="@moddable/typings/file" />
/// <reference types="@moddable/typings/modules" />
/// <reference types="@moddable/typings/time" />
/// <reference types="@moddable/typings/timer" />
/// <reference types="@moddable/typings/mc/config" />
/// <reference types="@moddable/typings/embedded_io/_common" />
/// <reference types="@moddable/typings/debug" />
/// <reference types="@moddable/typings/preference" />
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- An import would make this a module.
/// <reference path="../../types/io.d.ts" />

/** The C function of that name. The XS compiler binds it, so the name must be a literal. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- C has no types to check against.
declare function native(name: string): (...values: unknown[]) => any;

/** Each board's manifest gives this name to its own host. */
declare module "glowbus/host" {
  export function createHost(): import("glowbus/system/host").Host;
}
