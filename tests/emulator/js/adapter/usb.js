// A USB host with a serial driver. Unlike rp2040js's, it can stop reading, and a packet then stays in
// the device's buffer (RP2040 datasheet, 4.1.2.6).

import { send } from '../link.js';

const [BUFFER_CONTROL, EP0_BUFFER] = [0x80, 0x100];
const [LENGTH, AVAILABLE, STALL, FULL] = [0x3ff, 1 << 10, 1 << 11, 1 << 15];
const [SIE_CTRL, PULLUP_EN] = [0x4c, 1 << 16];
const [DEVICE, CONFIGURATION, STRING, ENDPOINT, BULK] = [1, 2, 3, 5, 2];
const PACKET = 64;
/** The time of one packet. */
const SLOT_NANOS = 50_000;

/** @param {import('rp2040js').RP2040} mcu */
export function connectUsb(mcu) {
  const { usbCtrl: usb, usbDPRAM: memory, usbDPRAMView: view } = mcu;
  const inner = /** @type {{ indicateBufferReady(endpoint: number, out: boolean): void }} */ (
    /** @type {unknown} */ (usb)
  );
  usb.DPRAMUpdated = () => {};
  const wanted = { open: false, reading: false };
  /** @type {number[]} */
  const typed = [];

  /**
   * Moves one packet if the device is ready: in, or out with `bytes`.
   * @type {(endpoint: number, bytes?: number[]) => number[] | undefined}
   */
  const transact = (endpoint, bytes) => {
    const at = 8 * endpoint + (bytes ? 4 : 0);
    const control = view.getUint32(BUFFER_CONTROL + at, true);
    if (control & STALL) throw new Error(`USB endpoint ${endpoint} stalled`);
    if (!(control & AVAILABLE)) return undefined;
    const buffer = endpoint ? view.getUint16(at, true) : EP0_BUFFER;
    const rest = control & ~(AVAILABLE | FULL | LENGTH);
    view.setUint32(BUFFER_CONTROL + at, bytes ? rest | FULL | bytes.length : rest, true);
    if (bytes) memory.set(bytes, buffer);
    inner.indicateBufferReady(endpoint, Boolean(bytes));
    return bytes ?? [...memory.subarray(buffer, buffer + (control & LENGTH))];
  };

  /** @type {(milliseconds: number) => Generator<void, void>} */
  const pause = function* (milliseconds) {
    for (let slot = 0; slot < (milliseconds * 1e6) / SLOT_NANOS; slot++) yield;
  };

  /** @type {(type: number, code: number, value: number, length?: number) => Generator<void, number[]>} */
  const request = function* (type, code, value, length = 0) {
    usb.sendSetupPacket(Uint8Array.of(type, code, value & 0xff, value >> 8, 0, 0, length, 0));
    const bytes = [];
    for (let packet; !packet || (packet.length === PACKET && bytes.length < length); ) {
      yield;
      packet = transact(0);
      bytes.push(...(packet ?? []));
    }
    do yield;
    while (length && !transact(0, []));
    yield* pause(1);
    return bytes;
  };
  /** @type {(type: number, index: number) => Generator<void, number[]>} */
  const describe = (type, index) => request(0x80, 6, (type << 8) | index, 255);

  /** @type {() => Generator<void, never>} */
  const host = function* () {
    while (!(usb.readUint32(SIE_CTRL) & PULLUP_EN)) yield;
    usb.resetDevice();
    yield* pause(20);
    yield* request(0, 5, 1); // SET_ADDRESS
    const device = yield* describe(DEVICE, 0);
    const configuration = yield* describe(CONFIGURATION, 0);
    let [endpointIn, endpointOut] = [0, 0];
    for (let at = 0; at < configuration.length; at += configuration[at]) {
      const [, type, address, kind] = configuration.slice(at);
      if (type === ENDPOINT && kind === BULK && address & 0x80) endpointIn = address & 0xf;
      else if (type === ENDPOINT && kind === BULK) endpointOut = address;
    }
    yield* describe(STRING, 0);
    yield* request(0, 9, 1); // SET_CONFIGURATION
    send('enumerated', device[8] | (device[9] << 8), device[10] | (device[11] << 8));
    for (let open = false; ; yield) {
      if (open !== wanted.open) {
        open = wanted.open;
        yield* request(0x21, 0x22, Number(open)); // SET_CONTROL_LINE_STATE: DTR
      }
      if (open && typed.length && transact(endpointOut, typed.slice(0, PACKET))) typed.splice(0, PACKET);
      const packet = open && wanted.reading && transact(endpointIn);
      if (packet) send('usb', ...packet);
    }
  };

  const running = host();
  let plugged = false;
  const slot = mcu.clock.createAlarm(() => {
    running.next();
    slot.schedule(SLOT_NANOS);
  });
  return {
    /** Plugs the cable in, the first time. @type {(open: boolean, reading: boolean) => void} */
    set(open, reading) {
      Object.assign(wanted, { open, reading });
      if (!plugged) slot.schedule(SLOT_NANOS);
      plugged = true;
    },
    /** @param {number[]} bytes */
    type: (bytes) => void typed.push(...bytes),
  };
}
