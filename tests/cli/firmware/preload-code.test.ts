import assert from "node:assert/strict";
import { test } from "node:test";
import { dropPreloadCode } from "../../../cli/firmware/preload-code.js";

/** As the SDK's linker writes it. The preloaded module has a short function, and a long one with another inside. */
const LINKED = `
static const txU1 gxCode1[19];
static const txU1 gxCode2[2];
static const txU1 gxCode1[19] = {
	0x01, 0x31, 0x02, 0x0a, 0x0b, 0x01, 0x01, 0x32, 0x06, 0x00, 0x14, 0x31, 0x02, 0x1e, 0x1f, 0x15,
	0x01, 0x01, 0x01
};
static const txU1 gxCode2[2] = {
	0x01, 0x02
};
	{ NULL, NULL, 0, (txS1*)gxCode1, 19, NULL, 0, "glowbus/main", { 0 } },
	{ NULL, NULL, 0, (txS1*)gxCode2, 2, NULL, 0, "main", { 0 } },
{ NULL, {.ID = 6, .kind = XS_MODULE_KIND}, .value = { .module = { NULL, 40 } }},
{ NULL, {.ID = 40, .kind = XS_KEY_X_KIND}, .value = { .key = { "glowbus/main", 0x1 } }},
{ NULL, {.ID = 41, .kind = XS_KEY_X_KIND}, .value = { .key = { "main", 0x1 } }},
(&gxCode1[13]) (&gxCode1[3]) (&gxCode1[10]) (&gxCode1[3])
`;

test("a preloaded module keeps just its functions, and an app keeps all", () => {
  const text = dropPreloadCode(LINKED);
  for (const part of [
    "gxCode1[8];",
    "gxCode1[8] = {10,11,20,49,2,30,31,21};",
    '(txS1*)gxCode1, 8, NULL, 0, "glowbus/main"',
    "(&gxCode1[5]) (&gxCode1[0]) (&gxCode1[2]) (&gxCode1[0])",
    "gxCode2[2] = {\n\t0x01, 0x02\n};",
  ])
    assert.ok(text.includes(part), part);
  assert.equal(dropPreloadCode(text), text);
});

test("a file with other instructions, or other uses of the bytecode, is left alone", () => {
  for (const text of [LINKED.replace("0x32", "0x33"), `${LINKED}(gxCode1 + 5)`])
    assert.equal(dropPreloadCode(text), text);
});
