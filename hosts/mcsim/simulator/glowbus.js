// The Glowbus simulator. mcsim loads it as source, so it is JavaScript. ../messages.d.ts has its messages.
import { ControlsColumn } from "ControlsPane";
import { DeviceBehavior, DeviceContainer, DeviceScreen } from "DevicePane";
import { ControlsBehavior } from "./parts/controls.js";
import { Stage } from "./parts/stage.js";

const PICTURE_MS = 33;

class GlowbusBehavior extends DeviceBehavior {
  onCreate(container, device) {
    super.onCreate(container, device);
    this.lines = [];
    this.waiting = true;
    container.interval = PICTURE_MS;
  }

  onLaunch(container) {
    this.fresh = true;
    this.waiting = false;
    container.start();
  }

  onTimeChanged(container) {
    if (this.waiting) return;
    const { size, pointed } = container.last.behavior;
    this.postMessage(
      container,
      JSON.stringify({ ...size, fresh: this.fresh, lines: this.lines.splice(0), pointed }),
    );
    this.waiting = true;
    this.fresh = false;
  }

  onMessage(container, message) {
    const answer = JSON.parse(message);
    if (answer.reboot) return application.defer("doReloadFile");
    this.waiting = false;
    this.device.controls.delegate("onAnswer", answer);
    container.last.delegate("onAnswer", answer);
  }

  /** From a click on the stage. */
  onLine(container, line) {
    this.lines.push(line);
  }

  /** From a control, whose data knows its console line. */
  onControl(container, data) {
    this.lines.push(data.line(data.value));
  }
}

export default {
  applicationName: ".*",
  title: "Glowbus",
  ControlsTemplate: ControlsColumn.template(() => ({ anchor: "controls", Behavior: ControlsBehavior })),
  DeviceTemplate: DeviceContainer.template(($) => ({
    left: 0,
    right: 0,
    top: 0,
    bottom: 0,
    Behavior: GlowbusBehavior,
    // mcsim runs an app in a screen, although this one draws on none.
    contents: [DeviceScreen($, { left: 0, width: 0, top: 0, height: 0, rotation: 0 }), Stage($, {})],
  })),
};
