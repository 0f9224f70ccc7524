// The Pico's W25Q16JV: the cost of a cache miss, and stand-ins for the boot ROM's calls that erase
// and program it. They take their real time, during which any read of flash is an error.

import { send } from '../link.js';
import { FLASH } from '../uf2.js';
import { connectSsi } from './ssi.js';

export const ROM_END = 0x4000;
const [FLASH_END, SECTOR, PAGE] = [FLASH + 0x20_0000, 4096, 256];
/** Typical and greatest times in nanoseconds, from the flash's datasheet. */
const [ERASE, PROGRAM] = [[45e6, 400e6], [0.4e6, 3e6]];
/** A line is two reads of 4 bytes, each 20 clocks of the flash at half the core's, and some overhead. The cache has 2,048 lines. */
const [MISS_CYCLES, LINES] = [100, 2048];
/** Where the ROM points to its look-up function, where we put that, and where the others follow. */
const [LOOKUP_POINTER, LOOKUP, FUNCTIONS] = [0x18, 0x100, 0x200];

/**
 * One sector's erase or one page's program.
 * @typedef {{ offset: number, wanted: Uint8Array, nanos: number }} Step
 */

/**
 * @param {import('rp2040js').RP2040} mcu
 * @param {(cycles: number) => void} stall charges the core
 */
export function connectFlash(mcu, stall) {
  const { core, clock } = mcu;
  const tags = new Int32Array(LINES);
  let slow = 0;

  /** @type {(read: (address: number) => number) => (address: number) => number} */
  const cached = (read) => (address) => {
    if (address >= FLASH && address < FLASH_END) {
      if (!ssi.isMapped) throw new Error(`0x${core.PC.toString(16)} read 0x${address.toString(16)} while flash was busy`);
      const line = address >> 3;
      if (tags[line % LINES] !== line) stall(MISS_CYCLES);
      tags[line % LINES] = line;
    }
    return read(address);
  };
  core.readUint8 = cached(mcu.readUint8.bind(mcu));
  core.readUint16 = cached(mcu.readUint16.bind(mcu));
  core.readUint32 = cached(mcu.readUint32.bind(mcu));

  const ssi = connectSsi(mcu);

  /** @type {Step[] | undefined} What is left of the call in progress. */
  let steps;
  let stepBegan = 0;
  const beginStep = () => {
    if (!steps?.length) return void (core.waiting = false);
    stepBegan = clock.nanos;
    send('flash', Math.round(stepBegan), steps[0].nanos);
    stepEnds.schedule(steps[0].nanos);
  };
  const stepEnds = clock.createAlarm(() => {
    const step = steps?.shift();
    if (step) mcu.flash.set(step.wanted, step.offset);
    beginStep();
  });

  /** @type {(unit: number, nanos: number, wanted: (offset: number, done: number) => Uint8Array) => void} */
  const begin = (unit, nanos, wanted) => {
    const [start, length] = [core.registers[0], core.registers[unit === PAGE ? 2 : 1]];
    if (ssi.isMapped || start % unit || length % unit) throw new Error('a bad call to write flash');
    steps = [];
    for (let done = 0; done < length; done += unit) {
      steps.push({ offset: start + done, wanted: wanted(start + done, done), nanos });
    }
    beginStep();
  };

  /** @type {[string, () => void][]} By their codes in the RP2040 datasheet, 2.8.3.1.3. */
  const functions = [
    ['IF', () => {}],
    ['EX', () => ssi.exitXip()],
    ['FC', () => tags.fill(0)],
    ['RE', () => begin(SECTOR, ERASE[slow], () => new Uint8Array(SECTOR).fill(0xff))],
    ['RP', () => begin(PAGE, PROGRAM[slow], (offset, done) => {
      const old = mcu.flash.slice(offset, offset + PAGE);
      return old.map((byte, index) => byte & core.readUint8(core.registers[1] + done + index));
    })],
  ];
  mcu.bootrom[LOOKUP_POINTER / 4] = LOOKUP | 1;

  return {
    /** Acts for the ROM while the core's PC is in it. The core can be interrupted there. */
    runRom() {
      if (core.PC === LOOKUP) {
        const code = String.fromCharCode(core.registers[1] & 0xff, core.registers[1] >> 8);
        const index = functions.findIndex(([name]) => name === code);
        if (index < 0) throw new Error(`the ROM's function ${code} has no stand-in`);
        core.registers[0] = (FUNCTIONS + 2 * index) | 1;
      } else if (!steps) {
        functions[(core.PC - FUNCTIONS) / 2][1]();
      }
      core.waiting = Boolean(steps?.length);
      if (core.waiting) return;
      steps = undefined;
      core.PC = core.LR & ~1;
    },

    /** From now on, flash takes its greatest times. */
    slow() {
      slow = 1;
    },

    /**
     * Cuts the power: each bit of the step in progress has changed, or not, by chance.
     * @param {number} seed
     */
    cut(seed) {
      const step = steps?.[0];
      if (!step) return;
      const progress = (clock.nanos - stepBegan) / step.nanos;
      for (let bit = 0; bit < 8 * step.wanted.length; bit++) {
        seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0;
        const [index, mask] = [bit >> 3, seed / 2 ** 32 < progress ? 1 << (bit & 7) : 0];
        mcu.flash[step.offset + index] ^= (mcu.flash[step.offset + index] ^ step.wanted[index]) & mask;
      }
    },
  };
}
