// Compiles the package into dist/. npm runs this before it packs, and when it installs in a clone or from git.
import { buildPackage } from "../package/build.js";

await buildPackage({ declarations: true });
