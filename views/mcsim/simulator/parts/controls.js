// The controls beside the LEDs. Each one sends a console line.
import { ButtonsRow, PopupRow, SliderRow, SwitchRow } from "ControlsPane";

const event = "onControl";
const heading = new Style({
  font: "bold",
  size: 11,
  color: "#8089a0",
  horizontal: "left",
  left: 10,
  top: 14,
});

const Heading = (string) => Label(null, { left: 0, right: 0, height: 36, style: heading, string });

/** Narrows the label that each of mcsim's rows starts with. */
function withLabelWidth(row, width = 85) {
  row.first.coordinates = { width };
  return row;
}

/** A row of buttons, from their labels and the functions that give their lines. */
function Buttons(lines) {
  const buttons = Object.entries(lines).map(([label, line]) => ({ label, event, line }));
  return withLabelWidth(ButtonsRow({ label: "", buttons }), 5);
}

/** Such as "2026-12-25T18:00:00". */
function localTimeNow() {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

/** A pop-up menu of names. */
function choice(label, names) {
  return {
    label,
    event: "onChosen",
    items: names.map((name) => ({ title: name, value: name })),
    value: names[0],
  };
}

export class ControlsBehavior extends Behavior {
  onFirmwareUpdate(column, update) {
    if (update.menu) this.fill(column, update.menu);
    this.localTime = update.localTime;
    this.show(update);
  }

  fill(column, { shows, scenes, chips, inputs, knobs, usesTime, hasClockChip }) {
    this.column = column;
    /** Controls that follow the firmware, each with the function that finds its value in an update. */
    this.followers = [];
    column.empty();
    this.addPlaying(shows, scenes);
    if (inputs.length + knobs.length > 0) this.addInputs(inputs, knobs);
    if (usesTime) this.addClock(hasClockChip);
    if (chips.length > 0) this.addFaults(chips);
  }

  /** Moves a control only when the firmware's value changes, so that it never fights the pointer. */
  show(update) {
    for (const follower of this.followers) {
      const { row, data, read } = follower;
      const value = read(update);
      if (value === follower.value) continue;
      follower.value = data.value = value;
      row.first.next.delegate("onDataChanged");
      if (data.unit) row.last.string = `${value}${data.unit}`;
    }
  }

  add(...rows) {
    for (const row of rows) this.column.add(row);
  }

  follow(Template, data, read) {
    const row = withLabelWidth(Template({ event, ...data }));
    this.add(row);
    this.followers.push({ row, data: row.first.next.behavior.data, read });
  }

  addPlaying(shows, scenes) {
    this.add(Heading("PLAY"));
    for (const [label, names] of Object.entries({ Show: shows, Scene: scenes })) {
      if (names.length === 0) continue;
      const look = choice(label, names);
      const play = () => `play ${look.value} fade=500ms`;
      const row = withLabelWidth(PopupRow(Object.assign(look, { event, line: play })));
      const buttons = Buttons({ Play: play });
      buttons.coordinates = { width: 85, height: 30 };
      row.add(buttons);
      this.add(row);
    }
    const stop = () => "stop fade=500ms";
    this.add(Buttons({ Pause: () => "pause", Resume: () => "resume", Next: () => "next", Stop: stop }));

    this.add(Heading("MASTER"));
    const level = { label: "Level", min: 0, max: 100, step: 1, value: 100, unit: "%", track: event };
    this.follow(
      SliderRow,
      { ...level, line: (value) => `master ${value}%` },
      (update) => update.masterPercent,
    );
    const blackout = { label: "Blackout", on: "on", off: "off", value: false };
    this.follow(
      SwitchRow,
      { ...blackout, line: (on) => `blackout ${on ? "on" : "off"}` },
      (update) => update.blackout,
    );
  }

  addInputs(inputs, knobs) {
    this.add(Heading("INPUTS"));
    inputs.forEach((label, index) => {
      const line = (high) => `sim input ${label} ${high ? "high" : "low"}`;
      this.follow(
        SwitchRow,
        { label, on: "high", off: "low", value: true, line },
        (update) => update.inputsHigh[index],
      );
    });
    knobs.forEach((label, index) => {
      const line = (value) => `sim input ${label} ${value}%`;
      const knob = { label, min: 0, max: 100, step: 1, value: 0, unit: "%", line };
      this.follow(SliderRow, knob, (update) => update.knobPercents[index]);
    });
  }

  /** The slider sets the hour, on the board's date if it has one. */
  addClock(hasClockChip) {
    const today = () => (this.localTime ?? localTimeNow()).slice(0, 10);
    const line = (hour) => `time ${today()}T${hour}:00`;
    const hour = { label: "Hour", min: 0, max: 23, step: 1, value: 0, unit: " h", line };
    this.add(Heading("CLOCK"));
    this.follow(SliderRow, hour, (update) => Number(update.localTime?.slice(11, 13) ?? 0));
    const sim = (what) => () => `sim rtc ${what}`;
    const chipButtons = hasClockChip && { Unplug: sim("unplug"), Plug: sim("plug"), Drain: sim("drain") };
    this.add(Buttons({ Now: () => `time ${localTimeNow()}`, ...chipButtons }));
  }

  addFaults(chips) {
    const chip = choice("Chip", chips);
    const sim = (what) => () => `sim ${what} ${chip.value}`;
    this.add(
      Heading("FAULTS"),
      withLabelWidth(PopupRow(chip)),
      Buttons({ Unplug: sim("unplug"), Plug: sim("plug"), Brownout: sim("brownout") }),
      Buttons({ Overheat: sim("overheat"), Cool: sim("cool"), Mend: sim("mend") }),
    );
  }
}
