// An I²C controller that writes up to 255 bytes a frame.
//
// The transmit register is filled while the byte before is on the wire. A refusal does not empty
// it: only software, switching the block off or a reset does.

import { Block } from './block.js';

const [CR1, CR2, TIMINGR, ISR, ICR, TXDR] = [0x00, 0x04, 0x10, 0x18, 0x1c, 0x28];
const [PE, ERRIE, TXDMAEN] = [1 << 0, 1 << 7, 1 << 14];
const [READ, START, STOP, RELOAD, AUTOEND] = [1 << 10, 1 << 13, 1 << 14, 1 << 24, 1 << 25];
/** ISR's flags. CR1 enables TXIS to TC as interrupts, at the same places. */
const [TXE, TXIS, NACKF, STOPF, TC] = [1 << 0, 1 << 1, 1 << 4, 1 << 5, 1 << 6];
const [ARLO, BUSY] = [1 << 9, 1 << 15];

export class I2c extends Block {
  flags = TXE;
  /** The bytes of an acknowledged frame that have yet to leave the transmit register. */
  left = 0;
  shifting = false;

  /**
   * @param {import('../wire.js').Wire} wire
   * @param {number} hz
   * @param {() => void} changed
   */
  constructor(wire, hz, changed) {
    super();
    this.wire = wire;
    this.hz = hz;
    this.changed = changed;
    wire.onLost = () => {
      this.flags |= ARLO;
      this.left = 0;
      changed();
    };
  }

  reset() {
    this.words.fill(0);
    this.switchOff();
  }

  switchOff() {
    this.wire.abandon();
    this.flags = TXE;
    this.left = 0;
    this.shifting = false;
  }

  /** @type {(offset: number) => number} */
  read(offset) {
    if (offset !== ISR) return super.read(offset);
    const wanted = this.flags & TXE && this.left > 0 ? TXIS : 0;
    return this.flags | wanted | (this.wire.inFrame ? BUSY : 0);
  }

  /** @type {(offset: number, value: number) => void} */
  write(offset, value) {
    super.write(offset, offset === CR2 ? value & ~(START | STOP) : value);
    if (offset === CR1 && !(value & PE)) this.switchOff();
    if (offset === CR2 && value & START) this.start(value);
    if (offset === CR2 && value & STOP) this.stop();
    if (offset === ISR) this.flags |= value & TXE;
    if (offset === ICR) this.flags &= ~(value & (NACKF | STOPF | ARLO));
    if (offset === TXDR) {
      this.flags &= ~TXE;
      this.shift();
    }
  }

  /** @param {number} control CR2 */
  start(control) {
    if (control & (READ | RELOAD)) throw new Error('reads and reloads are not modelled');
    const timing = this.read(TIMINGR);
    // Each half of a clock also takes two cycles or more to be seen on the line.
    const cycles = ((timing >>> 28) + 1) * ((timing & 0xff) + ((timing >> 8) & 0xff) + 2) + 4;
    this.flags &= ~TC;
    this.wire.start((control >> 1) & 0x7f, false, this.hz / cycles, (ack) => {
      this.left = (control >> 16) & 0xff;
      this.answered(ack);
    });
  }

  shift() {
    if (this.shifting || this.left === 0 || this.flags & TXE) return;
    this.shifting = true;
    this.flags |= TXE;
    this.left -= 1;
    this.wire.write(this.read(TXDR) & 0xff, (ack) => this.answered(ack));
  }

  /** @param {boolean} ack */
  answered(ack) {
    this.shifting = false;
    if (!ack) this.flags |= NACKF;
    if (!ack || (this.left === 0 && this.read(CR2) & AUTOEND)) this.stop();
    else if (this.left === 0) this.flags |= TC;
    else this.shift();
    this.changed();
  }

  stop() {
    this.left = 0;
    this.flags &= ~TC;
    this.wire.stop(() => {
      this.flags |= STOPF;
      this.changed();
    });
  }

  requests() {
    return (this.read(CR1) & TXDMAEN) !== 0 && (this.read(ISR) & TXIS) !== 0;
  }

  interrupts() {
    const errors = this.read(CR1) & ERRIE ? ARLO : 0;
    return (this.read(ISR) & (errors | (this.read(CR1) & (TXIS | NACKF | STOPF | TC)))) !== 0;
  }
}
