import assert from "node:assert/strict";
import { test } from "node:test";
import { runTool } from "../../../cli/firmware/run.js";

test("a failed build's error shows the compiler's complaint, however many steps and linker warnings follow", async () => {
  const tool = `
    console.error("main.c:1:1: error: unknown type name");
    for (let index = 0; index < 100; index++) {
      console.error("# cc file" + index + ".c");
      console.error("### warning: main: table[" + index + "]: not frozen");
    }
    process.exitCode = 2;`;
  await assert.rejects(runTool(process.execPath, ["-e", tool], { env: process.env }), {
    message: /^\S+ failed:\nmain\.c:1:1: error: unknown type name$/,
  });
});
