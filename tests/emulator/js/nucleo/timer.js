// A 16-bit counter that runs from the boot, with its overflow and two comparisons.

import { Block } from './block.js';

const [DIER, SR, CNT, PSC, CCR1, CCR2] = [0x0c, 0x10, 0x24, 0x28, 0x34, 0x38];

export class Timer extends Block {
  /**
   * @param {import('rp2040js').RP2040['clock']} clock
   * @param {number} hz
   * @param {() => void} changed
   */
  constructor(clock, hz, changed) {
    super();
    this.clock = clock;
    this.tickNanos = () => (1e9 * (this.read(PSC) + 1)) / hz;
    this.alarm = clock.createAlarm(() => {
      this.marks().forEach((mark, flag) => {
        if (mark === this.read(CNT)) super.write(SR, this.read(SR) | (1 << flag));
      });
      this.plan();
      changed();
    });
  }

  /** The counts at which each flag of SR is set. */
  marks() {
    return [0, this.read(CCR1), this.read(CCR2)];
  }

  /** @returns {number} */
  ticks() {
    return Math.floor(this.clock.nanos / this.tickNanos());
  }

  plan() {
    const now = this.ticks();
    const wait = Math.min(...this.marks().map((mark) => ((mark - now - 1) & 0xffff) + 1));
    this.alarm.schedule((now + wait) * this.tickNanos() + 1 - this.clock.nanos);
  }

  /** @type {(offset: number) => number} */
  read(offset) {
    return offset === CNT ? this.ticks() & 0xffff : super.read(offset);
  }

  /** @type {(offset: number, value: number) => void} */
  write(offset, value) {
    super.write(offset, offset === SR ? this.read(SR) & value : value);
    if (offset === CCR1 || offset === CCR2) this.plan();
  }

  interrupts() {
    return (this.read(SR) & this.read(DIER)) !== 0;
  }
}
