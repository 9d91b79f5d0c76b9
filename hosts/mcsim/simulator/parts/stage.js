// The stage: the lights and the chips, between a line on what is playing and one on what is wrong.
import { ScrollerBehavior, VerticalScrollbar } from "piu/Scrollbars";
// The build writes this module and its picture, from the desktop's own way of drawing an LED.
import { COLORS, SPRITES } from "./sprites.js";

const sprites = new Texture({ base: import.meta.uri, path: "sprites.png" });

/** Piu takes a colour as 0xRRGGBBAA. */
const ink = (color, opacity = 255) => color * 256 + opacity;
const styleOf = (font, size, color, horizontal = "left") =>
  new Style({ font: `${font} ${size}px Open Sans`, color: ink(color), horizontal });

const titleStyle = styleOf("semibold", 16, COLORS.text);
const meterStyle = styleOf("normal", 14, COLORS.faint, "right");
const headingStyle = styleOf("bold", 11, COLORS.faint);
const nameStyle = styleOf("semibold", 12, COLORS.text);
const noteStyle = styleOf("normal", 12, COLORS.faint);
const troubleStyle = styleOf("semibold", 12, COLORS.fault, "right");

const FILL = { left: 0, right: 0, top: 0, bottom: 0 };
const NEXT_FAULT = { open: "short", short: "mend" };

class LedsBehavior extends Behavior {
  onCreate() {
    this.pointed = -1;
  }

  onAnswer(port, answer) {
    this.answer = answer;
    if (answer.plan) {
      this.plan = answer.plan;
      port.height = answer.plan.height;
    }
    port.invalidate();
  }

  onDraw(port) {
    if (!this.plan) return;
    const { spots, headings, labels } = this.plan;
    const { lights, lenses, marks } = this.answer;
    const stamp = (shape, color, { x, y, pitch }) => {
      const [left, top, side] = SPRITES[pitch][shape];
      port.drawTexture(sprites, color, x - side / 2, y - side / 2, left, top, side, side);
    };
    spots.forEach((spot, i) => lights[i] && stamp("halo", glowOf(lights[i]), spot));
    spots.forEach((spot, i) => {
      stamp("lens", ink(lenses[i]), spot);
      if (lights[i]) stamp("core", ink(0xffffff, Math.round(strength(lights[i]) ** 2 / 255)), spot);
      if (marks[i]) stamp(marks[i] in SPRITES[spot.pitch] ? marks[i] : "ring", ink(COLORS.fault), spot);
    });
    for (const { text, x, y } of headings) port.drawString(text, headingStyle, ink(COLORS.faint), x, y);
    for (const { text, note, x, y } of labels) {
      port.drawString(text, nameStyle, ink(COLORS.text), x, y);
      if (note)
        port.drawString(
          note,
          noteStyle,
          ink(COLORS.faint),
          x + port.measureString(text, nameStyle).width + 8,
          y,
        );
    }
  }

  onMouseEntered(port, x, y) {
    this.onMouseMoved(port, x, y);
  }

  onMouseMoved(port, x, y) {
    this.pointed = this.spotAt(port, x, y);
  }

  onMouseExited() {
    this.pointed = -1;
  }

  onTouchBegan(port, id, x, y) {
    const index = this.spotAt(port, x, y);
    if (index < 0) return;
    const fault = NEXT_FAULT[this.answer.marks[index]] ?? "open";
    port.bubble("onLine", `sim ${fault} ${this.plan.spots[index].target}`);
  }

  spotAt(port, windowX, windowY) {
    const [atX, atY] = [windowX - port.x, windowY - port.y];
    const covers = ({ x, y, pitch }) => Math.max(Math.abs(x - atX), Math.abs(y - atY)) <= pitch / 2;
    return this.plan?.spots.findIndex(covers) ?? -1;
  }
}

const strength = (color) => Math.max(color >> 16, (color >> 8) & 0xff, color & 0xff);

/** The same light, as its hue at full strength and an opacity, so that a dim halo darkens no neighbour. */
function glowOf(color) {
  const most = strength(color);
  const part = (shift) => Math.floor((((color >> shift) & 0xff) * 255) / most) << shift;
  return ink(part(16) | part(8) | part(0), most);
}

class StageBehavior extends Behavior {
  onDisplaying(column) {
    this.scroller = column.first.next;
  }

  get size() {
    return { width: this.scroller.width, height: this.scroller.height };
  }

  get pointed() {
    return this.scroller.first.behavior.pointed;
  }

  onAnswer(column, answer) {
    const { first: header, last: footer } = column;
    header.first.first.string = answer.playing;
    header.last.first.string = answer.meters;
    footer.first.first.string = answer.remark;
    footer.last.first.string = answer.troubles;
    this.scroller.first.delegate("onAnswer", answer);
  }
}

function Line($, height, leftStyle, rightStyle) {
  const label = (style) =>
    Container($, { ...FILL, left: 32, right: 32, clip: true, contents: [Label($, { ...FILL, style })] });
  const skin = new Skin({ fill: "#14171f" });
  return Row($, { left: 0, right: 0, height, skin, contents: [label(leftStyle), label(rightStyle)] });
}

export const Stage = Column.template(($) => ({
  ...FILL,
  skin: new Skin({ fill: ink(COLORS.stage) }),
  Behavior: StageBehavior,
  contents: [
    Line($, 44, titleStyle, meterStyle),
    Scroller($, {
      ...FILL,
      clip: true,
      active: true,
      Behavior: ScrollerBehavior,
      contents: [
        Port($, { left: 0, right: 0, top: 0, height: 0, active: true, Behavior: LedsBehavior }),
        VerticalScrollbar($, {}),
      ],
    }),
    Line($, 30, noteStyle, troubleStyle),
  ],
}));
