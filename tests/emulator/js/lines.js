// SDA and SCL at the pins, between frames: the pull-ups, what the firmware drives by itself, and a
// device that holds a line low.

import { send } from './link.js';

/** @typedef {{ pulls: () => boolean, show: (high: boolean) => void }} Pad */

export class Lines {
  sclHeld = false;
  /** How many more falling edges of SCL it takes until the device lets go of SDA. */
  sdaHeldFor = 0;
  sda = true;
  scl = true;

  /**
   * @param {import('rp2040js').RP2040['clock']} clock
   * @param {Pad} sdaPad
   * @param {Pad} sclPad
   */
  constructor(clock, sdaPad, sclPad) {
    this.now = () => Math.round(clock.nanos);
    this.sdaPad = sdaPad;
    this.sclPad = sclPad;
    this.update();
  }

  /** @type {(scl: boolean, sdaClocks: number) => void} */
  hold(scl, sdaClocks) {
    this.sclHeld = scl;
    this.sdaHeldFor = sdaClocks;
    this.update();
  }

  /** Call it whenever a pad has changed. */
  update() {
    const scl = !this.sclHeld && !this.sclPad.pulls();
    if (this.scl && !scl && this.sdaHeldFor > 0) this.sdaHeldFor -= 1;
    const sda = this.sdaHeldFor === 0 && !this.sdaPad.pulls();
    if (sda !== this.sda || scl !== this.scl) send('lines', this.now(), Number(sda), Number(scl));
    this.sda = sda;
    this.scl = scl;
    this.sdaPad.show(sda);
    this.sclPad.show(scl);
  }
}
