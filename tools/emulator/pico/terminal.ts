/** The PC's end of the USB serial port. It outlives the board's reboots, as if a terminal reconnected at once. */
import { createSetupPacket, DataDirection, SetupRecipient, SetupType, USBCDC } from "rp2040js";
import type { RP2040 } from "rp2040js";

/** Full speed carries at most 19 bulk packets a millisecond (USB 2.0, table 5-9). */
const PACKET_US = 53;
const PACKET_BYTES = 64;
const SET_LINE_CODING = 0x20;
const SET_CONTROL_LINE_STATE = 0x22;
const DTR_AND_RTS = 3;

/** rp2040js has no way to refuse data from the device, so the harness holds back this private call. */
interface Internals {
  indicateBufferReady(endpoint: number, out: boolean): void;
}

export class UsbTerminal {
  /** Whether the board has been enumerated since it last started. */
  connected = false;
  #mcu?: RP2040;
  #open = true;
  #stalled = false;
  #received: Uint8Array[] = [];
  #outgoing = Buffer.alloc(0);
  /** The OUT endpoint, while the board has room for a packet. */
  #readyEndpoint?: number;
  #controlData?: Uint8Array;
  /** What the PC has not yet taken from the board. */
  #held: (() => void)[] = [];

  /** Bytes that the board has not yet accepted. */
  get unsent(): number {
    return this.#outgoing.length;
  }

  /** What has arrived since the last `take`. */
  get text(): string {
    return Buffer.concat(this.#received).toString();
  }

  take(): string {
    const { text } = this;
    this.#received = [];
    return text;
  }

  /** Sends as fast as USB and the board allow. */
  send(data: string | Uint8Array): void {
    this.#outgoing = Buffer.concat([this.#outgoing, Buffer.from(data)]);
    this.#pump();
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
  attach(mcu: RP2040): void {
    this.#mcu = mcu;
    this.connected = false;
    this.#readyEndpoint = undefined;
    this.#outgoing = Buffer.alloc(0);
    this.#held = [];
    const usb = mcu.usbCtrl;
    const cdc = new USBCDC(usb);
    // USBCDC enumerates, and then always opens the port.
    const enumerate = usb.onEndpointWrite!;
    const sendSetupPacket = usb.sendSetupPacket.bind(usb);
    usb.sendSetupPacket = (packet) => {
      if (packet[1] === SET_CONTROL_LINE_STATE && !this.#open) packet[2] = 0;
      sendSetupPacket(packet);
    };
    usb.onEndpointWrite = (endpoint, bytes) => {
      if (endpoint !== 0) this.#whenReading(() => this.#received.push(bytes));
      else if (!this.connected) enumerate(endpoint, bytes);
    };
    cdc.onDeviceConnected = () => {
      this.connected = true;
      this.#pump();
    };
    usb.onEndpointRead = (endpoint) => {
      if (endpoint !== 0) this.#readyEndpoint = endpoint;
      else if (this.#controlData) usb.endpointReadDone(0, this.#controlData);
      if (endpoint === 0) this.#controlData = undefined;
      this.#pump();
    };
    const internals = usb as unknown as Internals;
    const indicate = internals.indicateBufferReady.bind(usb);
    internals.indicateBufferReady = (endpoint, out) => {
      if (endpoint === 0 || out) return indicate(endpoint, out);
      const done = mcu.clock.createAlarm(() => indicate(endpoint, out));
      this.#whenReading(() => done.schedule(PACKET_US * 1000));
    };
  }

  #whenReading(action: () => void): void {
    this.#held.push(action);
    this.#release();
  }

  #release(): void {
    if (this.#open && !this.#stalled) for (const action of this.#held.splice(0)) action();
  }

  #pump(): void {
    if (!this.connected || this.#readyEndpoint === undefined || this.unsent === 0) return;
    this.#mcu!.usbCtrl.endpointReadDone(
      this.#readyEndpoint,
      this.#outgoing.subarray(0, PACKET_BYTES),
      PACKET_US,
    );
    this.#outgoing = this.#outgoing.subarray(PACKET_BYTES);
    this.#readyEndpoint = undefined;
  }

  #request(bRequest: number, wValue: number, wLength = 0): void {
    this.#mcu!.usbCtrl.sendSetupPacket(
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
