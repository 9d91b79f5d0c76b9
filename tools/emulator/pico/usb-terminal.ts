/** The PC's end of the USB serial port. It outlives the board's reboots, as if a terminal reconnected at once. */
import { StringDecoder } from "node:string_decoder";
import { createSetupPacket, DataDirection, SetupRecipient, SetupType, USBCDC } from "rp2040js";
import type { Microcontroller } from "./machine.js";

/** Full speed carries at most 19 bulk packets a millisecond (USB 2.0, table 5-9). */
const PACKET_US = 53;
const PACKET_BYTES = 64;
const SET_LINE_CODING = 0x20;
const SET_CONTROL_LINE_STATE = 0x22;
const DTR_AND_RTS = 3;
const FRAME_NANOS = 1_000_000;
/** Registers of the USB controller, and the bit of its start-of-frame interrupt. */
const SOF_RD = 0x48;
const INTE = 0x90;
const START_OF_FRAME = 1 << 17;

/** The emulators can neither refuse data from the board nor start frames, so these private members are used. */
interface UsbInternals {
  intRaw: number;
  checkInterrupts(): void;
  indicateBufferReady(endpoint: number, out: boolean): void;
}

export class UsbTerminal {
  /** Whether the board has been enumerated since it last started. */
  connected = false;
  /** Called when the board offers a packet, with the microseconds since the USB frame began. */
  onPacketOffered?: (frameUs: number) => void;
  #mcu?: Microcontroller;
  #open = true;
  #stalled = false;
  #received = "";
  readonly #decoder = new StringDecoder();
  #outgoing = Buffer.alloc(0);
  /** The OUT endpoint, while the board has room for a packet. */
  #readyEndpoint?: number;
  #controlData?: Uint8Array;
  /** What the PC has not yet taken from the board. */
  #untilRead: (() => void)[] = [];

  /** Bytes that the board has not yet accepted. */
  get unsent(): number {
    return this.#outgoing.length;
  }

  /** What has arrived since the last `take`. */
  get text(): string {
    return this.#received;
  }

  take(): string {
    const { text } = this;
    this.#received = "";
    return text;
  }

  /** Sends as fast as USB and the board allow. */
  send(data: string | Uint8Array): void {
    this.#outgoing = Buffer.concat([this.#outgoing, Buffer.from(data)]);
    this.#sendPacket();
  }

  /** Stops reading, or starts again, with the port still open. */
  stall(stalled: boolean): void {
    this.#stalled = stalled;
    this.#release();
  }

  /** Opens or closes the port, which raises or drops DTR and RTS. A closed port is not read. */
  setOpen(open: boolean): void {
    this.#open = open;
    if (this.connected) this.#request(SET_CONTROL_LINE_STATE, open ? DTR_AND_RTS : 0);
    this.#release();
  }

  setBaud(baud: number): void {
    this.#controlData = Uint8Array.of(baud, baud >> 8, baud >> 16, baud >> 24, 0, 0, 8);
    this.#request(SET_LINE_CODING, 0, this.#controlData.length);
  }

  /** Plugs into a board that has just started. What was on its way to the old one is lost. */
  attach(mcu: Microcontroller): void {
    this.#mcu = mcu;
    this.connected = false;
    this.#readyEndpoint = undefined;
    this.#outgoing = Buffer.alloc(0);
    this.#untilRead = [];
    this.#connectEndpoints(mcu);
    this.#paceOutput(mcu);
    startFrames(mcu);
  }

  #connectEndpoints(mcu: Microcontroller): void {
    const usb = mcu.usbCtrl;
    const cdc = new USBCDC(usb);
    // USBCDC enumerates, and then always opens the port.
    const enumerate = usb.onEndpointWrite;
    const sendSetupPacket = usb.sendSetupPacket.bind(usb);
    usb.sendSetupPacket = (packet) => {
      if (packet[1] === SET_CONTROL_LINE_STATE && !this.#open) packet[2] = 0;
      sendSetupPacket(packet);
    };
    usb.onEndpointWrite = (endpoint, bytes) => {
      if (endpoint !== 0) this.#whenReading(() => (this.#received += this.#decoder.write(bytes)));
      else if (!this.connected) enumerate?.(endpoint, bytes);
    };
    cdc.onDeviceConnected = () => {
      this.connected = true;
      this.#sendPacket();
    };
    usb.onEndpointRead = (endpoint) => {
      if (endpoint !== 0) this.#readyEndpoint = endpoint;
      else if (this.#controlData) usb.endpointReadDone(0, this.#controlData);
      if (endpoint === 0) this.#controlData = undefined;
      this.#sendPacket();
    };
  }

  /** The board learns that a packet has gone only when the PC has read it. */
  #paceOutput(mcu: Microcontroller): void {
    const internals = mcu.usbCtrl as unknown as UsbInternals;
    const indicate = internals.indicateBufferReady.bind(internals);
    internals.indicateBufferReady = (endpoint, out) => {
      if (endpoint === 0 || out) return indicate(endpoint, out);
      this.onPacketOffered?.((mcu.clock.nanos % FRAME_NANOS) / 1000);
      const done = mcu.clock.createAlarm(() => indicate(endpoint, out));
      this.#whenReading(() => done.schedule(PACKET_US * 1000));
    };
  }

  #whenReading(action: () => void): void {
    this.#untilRead.push(action);
    this.#release();
  }

  #release(): void {
    if (this.#open && !this.#stalled) for (const action of this.#untilRead.splice(0)) action();
  }

  #sendPacket(): void {
    if (!this.connected || this.#readyEndpoint === undefined || this.unsent === 0) return;
    this.#mcu?.usbCtrl.endpointReadDone(
      this.#readyEndpoint,
      this.#outgoing.subarray(0, PACKET_BYTES),
      PACKET_US,
    );
    this.#outgoing = this.#outgoing.subarray(PACKET_BYTES);
    this.#readyEndpoint = undefined;
  }

  #request(bRequest: number, wValue: number, wLength = 0): void {
    this.#mcu?.usbCtrl.sendSetupPacket(
      createSetupPacket({
        dataDirection: DataDirection.HostToDevice,
        type: SetupType.Class,
        recipient: SetupRecipient.Interface,
        bRequest,
        wValue,
        wIndex: 0,
        wLength,
      }),
    );
  }
}

/** Raises the start-of-frame interrupt each millisecond for as long as the firmware has it enabled. */
function startFrames({ usbCtrl: usb, clock }: Microcontroller): void {
  const internals = usb as unknown as UsbInternals;
  const frameStart = clock.createAlarm(() => {
    setInterrupt(true);
    frameStart.schedule(FRAME_NANOS);
  });
  const setInterrupt = (raised: boolean): void => {
    internals.intRaw = (internals.intRaw & ~START_OF_FRAME) | (raised ? START_OF_FRAME : 0);
    internals.checkInterrupts();
  };
  const [read, write] = [usb.readUint32.bind(usb), usb.writeUint32.bind(usb)];
  usb.readUint32 = (offset) => {
    if (offset !== SOF_RD) return read(offset);
    setInterrupt(false);
    return Math.floor(clock.nanos / FRAME_NANOS) & 0x7ff;
  };
  usb.writeUint32 = (offset, value) => {
    write(offset, value);
    if (offset !== INTE) return;
    if (value & START_OF_FRAME) frameStart.schedule(FRAME_NANOS - (clock.nanos % FRAME_NANOS));
    else frameStart.cancel();
  };
}
