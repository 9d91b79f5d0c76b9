// The Glowbus simulator. mcsim loads it as source, so it is JavaScript. ../messages.ts has its messages.
import { ControlsColumn } from "ControlsPane";
import { DeviceBehavior, DeviceContainer, DeviceScreen } from "DevicePane";
import { ControlsBehavior } from "./parts/controls.js";
import { LedPane } from "./parts/led-pane.js";

const REDRAW_INTERVAL_MS = 33;

class GlowbusBehavior extends DeviceBehavior {
  onCreate(container, device) {
    super.onCreate(container, device);
    this.lines = [];
    this.waiting = true;
    container.interval = REDRAW_INTERVAL_MS;
  }

  onLaunch(container) {
    this.isFirst = true;
    this.waiting = false;
    container.start();
  }

  onTimeChanged(container) {
    if (this.waiting) return;
    const { size, hoveredIndex } = container.last.behavior;
    this.postMessage(
      container,
      JSON.stringify({ ...size, isFirst: this.isFirst, lines: this.lines.splice(0), hoveredIndex }),
    );
    this.waiting = true;
    this.isFirst = false;
  }

  onMessage(container, message) {
    const update = JSON.parse(message);
    if (update.reboot) return application.defer("doReloadFile");
    this.waiting = false;
    this.device.controls.delegate("onFirmwareUpdate", update);
    container.last.delegate("onFirmwareUpdate", update);
  }

  /** Queues the line that a click on an LED sends. */
  onLine(container, line) {
    this.lines.push(line);
  }

  /** Queues the line of a control, which its data can spell. */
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
    contents: [DeviceScreen($, { left: 0, width: 0, top: 0, height: 0, rotation: 0 }), LedPane($, {})],
  })),
};
