// Frames between a controller and the test. Each clock takes its time, and a held line stops it.

import { ask, send } from './link.js';

export class Wire {
  inFrame = false;
  hz = 0;
  /** How many more bytes of the frame will be acknowledged, the address included. */
  acknowledges = 0;
  /** What is due once the clocks under way have passed. */
  next = () => {};
  /** The controller's answer to a lost arbitration. */
  onLost = () => {};

  /**
   * @param {import('rp2040js').RP2040['clock']} clock
   * @param {import('./lines.js').Lines} lines
   */
  constructor(clock, lines) {
    this.now = () => Math.round(clock.nanos);
    this.lines = lines;
    this.alarm = clock.createAlarm(() => {
      if (lines.sclHeld) return this.after(1, this.next);
      if (lines.sda) return this.next();
      this.abandon();
      this.onLost();
    });
  }

  /** Whether a frame is moving. */
  get busy() {
    return this.inFrame && !this.lines.sclHeld;
  }

  /**
   * A start or a repeated start, and the address.
   * @type {(address: number, read: boolean, hz: number, then: (ack: boolean) => void) => void}
   */
  start(address, read, hz, then) {
    this.inFrame = true;
    this.hz = hz;
    this.acknowledges = ask('connect', this.now(), address, Number(read), Math.round(hz));
    this.after(10, () => then(this.acknowledges-- > 0));
  }

  /** @type {(byte: number, then: (ack: boolean) => void) => void} */
  write(byte, then) {
    this.after(9, () => {
      send('write', byte);
      then(this.acknowledges-- > 0);
    });
  }

  /** @param {(byte: number) => void} then */
  read(then) {
    this.after(9, () => then(ask('read')));
  }

  /** @param {() => void} then */
  stop(then) {
    this.after(1, () => {
      send('stop', this.now());
      this.inFrame = false;
      then();
    });
  }

  /** Ends any frame at once, without a stop. */
  abandon() {
    this.alarm.cancel();
    if (this.inFrame) send('abandon', this.now());
    this.inFrame = false;
  }

  /** @type {(clocks: number, then: () => void) => void} */
  after(clocks, then) {
    this.next = then;
    this.alarm.schedule((clocks * 1e9) / this.hz);
  }
}
