// A port of 16 pins, as inputs or open-drain outputs.

import { Block } from './block.js';

const [MODER, IDR, ODR, BSRR] = [0x00, 0x10, 0x14, 0x18];
const OUTPUT = 1;

export class Gpio extends Block {
  /** @param {() => void} changed */
  constructor(changed) {
    super();
    this.changed = changed;
  }

  /** @type {(offset: number, value: number) => void} */
  write(offset, value) {
    if (offset === BSRR) super.write(ODR, (this.read(ODR) & ~(value >>> 16)) | (value & 0xffff));
    else super.write(offset, value);
    this.changed();
  }

  /**
   * @param {number} pin
   * @returns {import('../lines.js').Pad}
   */
  pad(pin) {
    const bit = 1 << pin;
    return {
      pulls: () => ((this.read(MODER) >> (2 * pin)) & 3) === OUTPUT && !(this.read(ODR) & bit),
      show: (high) => super.write(IDR, high ? this.read(IDR) | bit : this.read(IDR) & ~bit),
    };
  }
}
