/** The published import path of the `Host` interface, which is defined in `system/`. */
export type { Clock, Host } from "../system/host.js";
