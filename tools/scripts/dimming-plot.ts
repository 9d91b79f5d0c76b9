// The plot in docs/dimming.md: a PCA9956B model's mean current at each level, with each kind of dimming.
import { createVirtualHost } from "../../hosts/virtual/host.js";
import { start } from "../../main.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [70, 690, 20, 320];
const TOP_LEVEL = 0.4;

const x = (level: number): string => (LEFT + (level / TOP_LEVEL) * (RIGHT - LEFT)).toFixed(1);
/** From 1 µA to 10 mA. */
const y = (microamps: number): string => (BOTTOM - (Math.log10(microamps) / 4) * (BOTTOM - TOP)).toFixed(1);

function measure(dimming: string): string {
  const host = createVirtualHost();
  const { runner } = start(host, {
    show: `bus b i2c\nchip a pca9956b bus=b address=0x15 rext=1k current=20mA dimming=${dimming}`,
  });
  const points = Array.from({ length: 400 }, (_, i) => {
    const level = ((i + 1) / 400) * TOP_LEVEL;
    runner.set("a.0", level);
    host.clock.advance(20);
    return `${x(level)},${y(host.board.chip("a").currentMicroamps(0))}`;
  });
  return points.join(" ");
}

export function dimmingPlot(): string {
  const rows = ["1 µA", "10 µA", "100 µA", "1 mA", "10 mA"].map((label, power) => {
    const at = y(10 ** power);
    return `<path d="M${LEFT} ${at}H${RIGHT}" stroke="#ddd"/><text x="${LEFT - 8}" y="${at}" dy="4" text-anchor="end">${label}</text>`;
  });
  const columns = [0, 10, 20, 30, 40].map(
    (percent) => `<text x="${x(percent / 100)}" y="${BOTTOM + 18}" text-anchor="middle">${percent}%</text>`,
  );
  const lines = [
    ["pwm", "#d95f02", 0.02, 900],
    ["deep", "#1b6ca8", 0.06, 50],
  ] as const;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="720" height="365" font-family="sans-serif" font-size="13">`,
    `<rect width="720" height="365" fill="#fff"/>`,
    ...rows,
    ...columns,
    `<text x="${(LEFT + RIGHT) / 2}" y="${BOTTOM + 38}" text-anchor="middle">level, with curve cie</text>`,
    ...lines.map(
      ([dimming, color, level, microamps]) =>
        `<polyline points="${measure(dimming)}" fill="none" stroke="${color}" stroke-width="2"/>` +
        `<text x="${x(level)}" y="${y(microamps)}" fill="${color}">dimming=${dimming}</text>`,
    ),
    "</svg>\n",
  ].join("\n");
}
