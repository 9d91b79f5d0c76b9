#!/usr/bin/env node
// Runs the TypeScript as it is, so that a clone, a tarball and a git install all work without a build.
import "./node-version.js";
import { register } from "tsx/esm/api";

// Left to itself, tsx would obey a tsconfig.json in the user's folder.
register({ tsconfig: false });
await import("../hosts/desktop/cli.js");
