/**
 * An I²C device that is not an LED driver, such as a sensor: it acknowledges everything at its address, and
 * remembers what it was sent.
 */
export class ForeignDevice {
  readonly address: number;
  /** Every data byte written to it. */
  readonly written: number[] = [];
  /** What every read gives. */
  reply = 0x00;

  constructor(address: number) {
    this.address = address;
  }

  onStart(address: number): boolean {
    return address === this.address;
  }

  onWrite(byte: number): boolean {
    this.written.push(byte);
    return true;
  }

  onRead(): number {
    return this.reply;
  }

  onStop(): void {
    // It has nothing to latch.
  }
}
