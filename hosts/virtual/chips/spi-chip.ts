/** The SPI interface of a constant-current part. Section numbers are those of the PCA9745B's data sheet. */
import type { Simulation } from "../simulation.js";
import type { ModelledPart, ModelWiring } from "./chip-model.js";
import { ConstantCurrentModel } from "./constant-current.js";
import { freezeTable, type SPIModelTable } from "./model-table.js";

/** A word holds a 7-bit register address, this bit, and a data byte (§8.2). */
const READ = 0x0100;
const NO_OPERATION = 0xffff;

export function modelSPIPart(table: SPIModelTable): ModelledPart {
  freezeTable(table);
  return Object.freeze<ModelledPart>({
    name: table.name,
    createModel: (simulation, wiring) => new SPIChipModel(simulation, wiring, table),
  });
}

export class SPIChipModel extends ConstantCurrentModel {
  /** What the 16-bit shift register holds between frames. */
  word = 0;
  readonly sdoDelayNs: number;
  readonly setupNs: number;

  constructor(simulation: Simulation, wiring: ModelWiring, table: SPIModelTable) {
    super(simulation, wiring, table);
    this.sdoDelayNs = table.sdoDelayNs;
    this.setupNs = table.setupNs;
  }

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
