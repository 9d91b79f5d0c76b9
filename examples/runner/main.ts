// A pedestrian crossing, set up and run from TypeScript. The console still works beside it.
import { createHost } from "glowbus/host";
import { start } from "glowbus/main";

const { runner } = start(createHost(), { show: "" });

runner.addBus("wires", "i2c");
runner.addChip("sign", "pca9956b", { bus: "wires", address: 0x15, rextOhms: 1000, currentMicroamps: 20_000 });
runner.addLight("lamp", "sign.0-2", { color: "rgb" });
runner.addInput("button", { pin: 15 });

runner.defineScene("wait", [{ target: "lamp", value: "red" }]);
runner.defineScene("walk", [{ target: "lamp", value: "green" }]);
runner.defineScene("hurry", [{ target: "lamp", effect: "blink", high: "green", periodMs: 500 }]);
runner.defineShow(
  "cross",
  [
    { scene: "walk", fadeMs: 200, holdMs: 5000 },
    { scene: "hurry", holdMs: 3000 },
  ],
  { then: "wait" },
);

runner.when("button", "falls", () => {
  if (runner.inspect.status().layers[0]?.name !== "cross") runner.play("cross");
});
runner.play("wait");
