// The main pane: the lights and the chips, between a bar that says what is playing and one that lists faults.
import { ScrollerBehavior, VerticalScrollbar } from "piu/Scrollbars";
// The build writes this module and its picture, from the desktop's own way of drawing an LED.
import { COLORS, SPRITES } from "./sprites.js";

const sprites = new Texture({ base: import.meta.uri, path: "sprites.png" });

/** Piu takes a colour as 0xRRGGBBAA. */
const piuColor = (color, opacity = 255) => color * 256 + opacity;
const styleOf = (font, size, color, horizontal = "left") =>
  new Style({ font: `${font} ${size}px Open Sans`, color: piuColor(color), horizontal });

const titleStyle = styleOf("semibold", 16, COLORS.text);
const meterStyle = styleOf("normal", 14, COLORS.faint, "right");
const headingStyle = styleOf("bold", 11, COLORS.faint);
const nameStyle = styleOf("semibold", 12, COLORS.text);
const noteStyle = styleOf("normal", 12, COLORS.faint);
const faultStyle = styleOf("semibold", 12, COLORS.fault, "right");

const FILL = { left: 0, right: 0, top: 0, bottom: 0 };
const NEXT_FAULT = { open: "short", short: "mend" };

class LedsBehavior extends Behavior {
  onCreate() {
    this.hoveredIndex = -1;
  }

  onFirmwareUpdate(port, update) {
    this.update = update;
    if (update.layout) {
      this.layout = update.layout;
      port.height = update.layout.height;
    }
    port.invalidate();
  }

  onDraw(port) {
    if (!this.layout) return;
    const { placedLeds, headings, labels } = this.layout;
    const { lights, lenses, marks } = this.update;
    const drawSprite = (shape, color, { x, y, pitch }) => {
      const [left, top, side] = SPRITES[pitch][shape];
      port.drawTexture(sprites, color, x - side / 2, y - side / 2, left, top, side, side);
    };
    placedLeds.forEach((placed, i) => lights[i] && drawSprite("halo", haloColor(lights[i]), placed));
    placedLeds.forEach((placed, i) => {
      drawSprite("lens", piuColor(lenses[i]), placed);
      if (lights[i])
        drawSprite("core", piuColor(0xffffff, Math.round(peakComponent(lights[i]) ** 2 / 255)), placed);
      if (marks[i])
        drawSprite(marks[i] in SPRITES[placed.pitch] ? marks[i] : "ring", piuColor(COLORS.fault), placed);
    });
    for (const { text, x, y } of headings) port.drawString(text, headingStyle, piuColor(COLORS.faint), x, y);
    for (const { text, note, x, y } of labels) {
      port.drawString(text, nameStyle, piuColor(COLORS.text), x, y);
      if (note)
        port.drawString(
          note,
          noteStyle,
          piuColor(COLORS.faint),
          x + port.measureString(text, nameStyle).width + 8,
          y,
        );
    }
  }

  onMouseEntered(port, x, y) {
    this.onMouseMoved(port, x, y);
  }

  onMouseMoved(port, x, y) {
    this.hoveredIndex = this.ledIndexAt(port, x, y);
  }

  onMouseExited() {
    this.hoveredIndex = -1;
  }

  onTouchBegan(port, id, x, y) {
    const index = this.ledIndexAt(port, x, y);
    if (index < 0) return;
    const fault = NEXT_FAULT[this.update.marks[index]] ?? "open";
    port.bubble("onLine", `sim ${fault} ${this.layout.placedLeds[index].target}`);
  }

  ledIndexAt(port, windowX, windowY) {
    const [atX, atY] = [windowX - port.x, windowY - port.y];
    const covers = ({ x, y, pitch }) => Math.max(Math.abs(x - atX), Math.abs(y - atY)) <= pitch / 2;
    return this.layout?.placedLeds.findIndex(covers) ?? -1;
  }
}

const peakComponent = (color) => Math.max(color >> 16, (color >> 8) & 0xff, color & 0xff);

/** The same light, as its hue at full strength and an opacity, so that a dim halo darkens no neighbour. */
function haloColor(color) {
  const most = peakComponent(color);
  const part = (shift) => Math.floor((((color >> shift) & 0xff) * 255) / most) << shift;
  return piuColor(part(16) | part(8) | part(0), most);
}

class LedPaneBehavior extends Behavior {
  onDisplaying(column) {
    this.scroller = column.first.next;
  }

  get size() {
    return { width: this.scroller.width, height: this.scroller.height };
  }

  get hoveredIndex() {
    return this.scroller.first.behavior.hoveredIndex;
  }

  onFirmwareUpdate(column, update) {
    const { first: header, last: footer } = column;
    header.first.first.string = update.playing;
    header.last.first.string = update.meters;
    footer.first.first.string = update.footer;
    footer.last.first.string = update.faultSummaries;
    this.scroller.first.delegate("onFirmwareUpdate", update);
  }
}

function TextBar($, height, leftStyle, rightStyle) {
  const label = (style) =>
    Container($, { ...FILL, left: 32, right: 32, clip: true, contents: [Label($, { ...FILL, style })] });
  const skin = new Skin({ fill: "#14171f" });
  return Row($, { left: 0, right: 0, height, skin, contents: [label(leftStyle), label(rightStyle)] });
}

export const LedPane = Column.template(($) => ({
  ...FILL,
  skin: new Skin({ fill: piuColor(COLORS.background) }),
  Behavior: LedPaneBehavior,
  contents: [
    TextBar($, 44, titleStyle, meterStyle),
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
    TextBar($, 30, noteStyle, faultStyle),
  ],
}));
