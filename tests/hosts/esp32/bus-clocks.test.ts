import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { diagnose } from "../../../cli/firmware/sdk.js";
import { i2cHzWithin, slowestSPIHz, spiHzWithin } from "../../../hosts/esp32/bus-clocks.js";
import { ESP32_VARIANTS } from "../../../hosts/esp32/variants.js";

const idf = diagnose().find(({ name }) => name === "ESP-IDF")?.path;
const skip = (!idf || spawnSync("cc", ["--version"]).status !== 0) && "no ESP-IDF, or no C compiler";
if (skip) console.warn(`SKIPPED: ${skip}`);

/** The source of I²C_CLK_SRC_DEFAULT: the APB clock on an ESP32, and the crystal on the others. */
const I2C_SOURCE_HZ = { esp32: 80e6, esp32s3: 40e6, esp32c3: 40e6 };

function functionIn(header, name) {
  const text = readFileSync(join(idf, "components", header), "utf8");
  return new RegExp(`^static inline \\w+ ${name}\\(.*?^}`, "ms").exec(text)[0];
}

/** A program around the ESP-IDF's own arithmetic. For each rate that it reads, it prints both buses' divisors. */
function dividerProgram(name) {
  const spiHeader = `esp_hal_gpspi/${name}/include/hal/spi_ll.h`;
  return `
    #include <stdint.h>
    #include <stdio.h>
    #include <stdlib.h>
    #define HAL_ASSERT(condition) if (!(condition)) abort()
    typedef union { struct { uint32_t clkcnt_l:6, clkcnt_h:6, clkcnt_n:6, clkdiv_pre:13, clk_equ_sysclk:1; }; uint32_t val; } Clock;
    typedef uint32_t spi_ll_clock_val_t;
    struct { Clock clock; } SPI1, GPSPI2;
    typedef struct { uint32_t clkm_div, scl_low, scl_high, scl_wait_high, sda_hold, sda_sample, setup, hold, tout; } i2c_hal_clk_config_t;
    ${functionIn(spiHeader, "spi_ll_freq_for_pre_n")}
    ${functionIn(spiHeader, "spi_ll_master_cal_clock")}
    ${functionIn(`esp_hal_i2c/${name}/include/hal/i2c_ll.h`, "i2c_ll_master_cal_bus_clk")}
    int main(void) {
      for (int spiHz, i2cHz; scanf("%d %d", &spiHz, &i2cHz) == 2;) {
        Clock spi;
        i2c_hal_clk_config_t i2c = { .clkm_div = 1 };
        spi_ll_master_cal_clock(80000000, spiHz, 128, &spi.val);
        i2c_ll_master_cal_bus_clk(${I2C_SOURCE_HZ[name]}, i2cHz, &i2c);
        printf("%d %d\\n", (spi.clkdiv_pre + 1) * (spi.clkcnt_n + 1), i2c.clkm_div * (i2c.scl_low + i2c.scl_high + i2c.scl_wait_high));
      }
    }`;
}

/** 3,000 rates from `least` to `most`, evenly spaced on a logarithmic scale. */
const sweep = (least, most) =>
  Array.from({ length: 3000 }, (_, i) => Math.round(least * (most / least) ** (i / 2999)));

for (const [name, variant] of Object.entries(ESP32_VARIANTS)) {
  test(
    `by the ESP-IDF's dividers, an ${variant.title}'s buses run at or just below the rate asked`,
    { skip },
    (t) => {
      const folder = mkdtempSync(join(tmpdir(), "glowbus-dividers-"));
      t.after(() => rmSync(folder, { recursive: true }));
      writeFileSync(join(folder, "dividers.c"), dividerProgram(name));
      execFileSync("cc", ["-o", "dividers", "dividers.c"], { cwd: folder });

      const spiLimits = sweep(Math.max(10_000, slowestSPIHz(variant)), 26e6);
      const i2cLimits = sweep(10_000, 400_000);
      const input = spiLimits
        .map((hz, i) => `${spiHzWithin(hz)} ${i2cHzWithin(i2cLimits[i], variant)}\n`)
        .join("");
      const lines = execFileSync(join(folder, "dividers"), { input, encoding: "utf8" }).trim().split("\n");
      assert.equal(lines.length, spiLimits.length);
      for (const [i, line] of lines.entries()) {
        const [spiDivisor, i2cDivisor] = line.split(" ").map(Number);
        const [spiHz, i2cHz] = [80e6 / spiDivisor, I2C_SOURCE_HZ[name] / i2cDivisor];
        assert.ok(spiHz <= spiLimits[i], `SPI at ${spiHz} Hz for ${spiLimits[i]}`);
        assert.ok(
          80e6 / (spiDivisor - 1) > 0.96 * spiLimits[i],
          `SPI at only ${spiHz} Hz for ${spiLimits[i]}`,
        );
        assert.ok(
          i2cHz <= i2cLimits[i] && i2cHz > 0.975 * i2cLimits[i],
          `I2C at ${i2cHz} Hz for ${i2cLimits[i]}`,
        );
      }
    },
  );
}

test("the usual rates are kept exactly, and 25 MHz becomes 20", () => {
  assert.deepEqual([1e6, 8e6, 10e6, 16e6, 25e6].map(spiHzWithin), [1e6, 8e6, 10e6, 16e6, 20e6]);
  for (const variant of Object.values(ESP32_VARIANTS)) {
    const rates = [100_000, 400_000, 1_000_000].map((hz) => i2cHzWithin(hz, variant));
    assert.deepEqual(rates, [100_000, 400_000, 400_000]);
  }
});
