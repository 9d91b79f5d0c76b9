/** The SPI side of the PCA9745B (§8). */
import { ConstantCurrentChip } from "./constant-current.js";

const READ = 0x0100;
const NO_OPERATION = 0xffff;

export class SPIChip extends ConstantCurrentChip {
  /** The 16-bit shift register, between frames. */
  word = 0;

  /** Acts on the word, as CS rises. A read leaves its answer in the low byte, for the next frame. */
  execute(): void {
    const { word } = this;
    if (word === NO_OPERATION) return;
    if (word & READ) {
      this.word = (word & 0xff00) | this.read(word >> 9);
    } else {
      this.write(word >> 9, word & 0xff);
      this.latch();
    }
  }

  protected override reset(): void {
    super.reset();
    this.word = 0;
  }
}
