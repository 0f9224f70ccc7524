// Flashing, as the RP2040's boot ROM does it.

import { readFileSync } from 'node:fs';

export const FLASH = 0x1000_0000;

/**
 * Flashes a UF2 file, taking only the blocks that the RP2040's boot ROM would.
 * @param {import('rp2040js').RP2040} mcu
 * @param {string} path
 */
export function flashUf2(mcu, path) {
  const file = readFileSync(path);
  for (let at = 0; at < file.length; at += 512) {
    const word = (/** @type {number} */ index) => file.readUint32LE(at + 4 * index);
    const magic = word(0) === 0x0a32_4655 && word(1) === 0x9e5d_5157 && word(127) === 0x0ab1_6f30;
    const family = word(2) === 0x2000 && word(7) === 0xe48b_ff56;
    const page = word(3) % 256 === 0 && word(4) === 256;
    const counted = word(5) === at / 512 && word(6) === file.length / 512;
    if (!(magic && family && page && counted)) throw new Error(`${path}: bad block at ${at}`);
    mcu.flash.set(file.subarray(at + 32, at + 32 + 256), word(3) - FLASH);
  }
}
