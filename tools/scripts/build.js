// Compiles the package into dist/. npm runs this before it packs, and when it installs in a clone or from git.
import { buildPackage } from "../package/refresh.js";

await buildPackage();
