/** The virtual board's own pins, and Digital and Analog classes for them with the interface of ECMA-419. */
import {
  type AnalogClass,
  type Board,
  type Bus,
  type EdgeLatch,
  FELL,
  type Pinout,
  ROSE,
} from "../../runner/board.js";

export type VirtualPinLevel = 0 | 1;

const HIGHEST_PIN = 48;

function checkPin(pin: number): void {
  if (Number.isInteger(pin) && pin >= 0 && pin <= HIGHEST_PIN) return;
  throw new RangeError(`this board has pins 0 to ${HIGHEST_PIN}, not ${pin}`);
}

/** Any pin can do anything, and a bus takes only the pins that it names. */
export const ANY_PINOUT: Pinout = Object.freeze({
  checkPin,
  busPins(bus: Bus): number[] {
    const named = bus.kind === "i2c" ? [bus.data, bus.clock] : [bus.clock, bus.out, bus.in, bus.select];
    const pins = named.filter((pin) => typeof pin === "number");
    pins.forEach(checkPin);
    return pins;
  },
});

/** The firmware's output wins over a drive from outside, and that wins over a pull. */
export class VirtualPin {
  /** The Digital or Analog instance that has the pin open. */
  owner: { close(): void } | undefined;
  /** Hears of each edge, while the firmware latches them. */
  onEdge: ((level: VirtualPinLevel) => void) | undefined;
  readonly #onChange: () => void;
  #voltage: number | undefined;
  #output: VirtualPinLevel | undefined;
  #outside: VirtualPinLevel | undefined;
  #pull: VirtualPinLevel | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Undefined while the pin floats. */
  get level(): VirtualPinLevel | undefined {
    return this.#output ?? this.#outside ?? this.#pull;
  }

  /** A floating pin reads as 0. */
  read(): VirtualPinLevel {
    return this.level ?? 0;
  }

  /** As a share of the converter's range. */
  get voltage(): number {
    return this.#voltage ?? this.read();
  }

  /** Drives the pin from outside the firmware, or lets go of it when `level` is undefined. */
  drive(level: number | boolean | undefined): void {
    const before = this.read();
    this.#voltage = undefined;
    this.#outside = level === undefined ? undefined : toLevel(level);
    this.#onChange();
    if (this.read() !== before) this.onEdge?.(this.read());
  }

  /** Drives the pin to a share of the converter's range. */
  driveAnalog(voltage: number): void {
    this.drive(voltage > 0.5);
    this.#voltage = voltage;
  }

  /** Sets the microcontroller's side of the pin. */
  configure(output: VirtualPinLevel | undefined, pull: VirtualPinLevel | undefined): void {
    this.#output = output;
    this.#pull = pull;
    this.#onChange();
  }
}

function toLevel(value: number | boolean): VirtualPinLevel {
  return value ? 1 : 0;
}

/** The mode numbers are those of the Moddable SDK. */
export function createDigitalClass(pinout: Pinout, pinAt: (pin: number) => VirtualPin): Board["Digital"] {
  return class Digital {
    static readonly Input = 0;
    static readonly InputPullUp = 1;
    static readonly InputPullDown = 2;
    static readonly Output = 8;
    readonly #pin: VirtualPin;
    readonly #isOutput: boolean;

    constructor({
      pin,
      mode,
      initialValue = 0,
    }: {
      pin: number | string;
      mode: number;
      initialValue?: VirtualPinLevel;
    }) {
      this.#isOutput = mode === Digital.Output;
      pinout.checkPin(Number(pin), this.#isOutput ? "output" : "input");
      this.#pin = pinAt(Number(pin));
      if (this.#pin.owner) throw new Error(`pin ${pin} is already in use`);
      this.#pin.owner = this;
      const pulled = mode === Digital.InputPullUp || mode === Digital.InputPullDown;
      this.#pin.configure(
        this.#isOutput ? initialValue : undefined,
        pulled ? toLevel(mode === Digital.InputPullUp) : undefined,
      );
    }

    read(): number {
      return this.#openPin().read();
    }

    write(level: VirtualPinLevel): void {
      if (!this.#isOutput) throw new Error("this pin is an input");
      this.#openPin().configure(toLevel(level), undefined);
    }

    close(): void {
      if (this.#pin.owner !== this) return;
      this.#pin.owner = undefined;
      this.#pin.configure(undefined, undefined);
    }

    #openPin(): VirtualPin {
      if (this.#pin.owner !== this) throw new Error("this Digital instance is closed");
      return this.#pin;
    }
  };
}

/** A converter of 12 bits, as the boards have. */
export function createAnalogClass(pinout: Pinout, pinAt: (pin: number) => VirtualPin): AnalogClass {
  return class Analog {
    readonly resolution = 12;
    readonly #pin: VirtualPin;

    constructor({ pin }: { pin: number }) {
      pinout.checkPin(pin, "input");
      pinout.checkAnalogPin?.(pin);
      this.#pin = pinAt(pin);
      if (this.#pin.owner) throw new Error(`pin ${pin} is already in use`);
      this.#pin.owner = this;
    }

    read(): number {
      if (this.#pin.owner !== this) throw new Error("this Analog instance is closed");
      return Math.round(this.#pin.voltage * ((1 << this.resolution) - 1));
    }

    close(): void {
      if (this.#pin.owner === this) this.#pin.owner = undefined;
    }
  };
}

/** As a board's interrupt does, it calls `onEdge` once between two takes of a pin. */
export function createEdgeLatch(pinAt: (pin: number) => VirtualPin, onEdge: () => void): EdgeLatch {
  const latched = new Map<number, number>();
  return {
    watch(pin, watched): boolean {
      const latch = (level: VirtualPinLevel): void => {
        const before = latched.get(pin) ?? 0;
        latched.set(pin, before | (level ? ROSE : FELL));
        if (before === 0) onEdge();
      };
      latched.delete(pin);
      pinAt(pin).onEdge = watched ? latch : undefined;
      return true;
    },
    take(pin): number {
      const edges = latched.get(pin) ?? 0;
      latched.delete(pin);
      return edges;
    },
  };
}
