// A module hook that gives Node the stand-ins in place of the SDK's modules.
const standIns = new URL("stand-ins.ts", import.meta.url);
const exported = {
  "embedded:io/analog": "OnlyInQemu as default",
  "embedded:io/digital": "Digital as default",
  "embedded:io/i2c": "I2C as default",
  "embedded:io/smbus": "OnlyInQemu as default",
  "embedded:io/spi": "SPI as default",
  "embedded:RTC/DS3231": "OnlyInQemu as default",
  "mc/config": "config as default",
  Resource: "Resource as default",
  time: "Time as default",
  timer: "Timer as default",
  file: "File, System",
};

export function resolve(specifier, context, next) {
  if (!Object.hasOwn(exported, specifier)) return next(specifier, context);
  const source = `export { ${exported[specifier]} } from ${JSON.stringify(standIns)};`;
  return { url: `data:text/javascript,${encodeURIComponent(source)}`, shortCircuit: true };
}
