// The commands that every board obeys. `../src/emulator.rs` has the protocol.

import { receive, send } from './link.js';

/**
 * @typedef {Record<string, (...numbers: number[]) => number[] | void>} Commands
 *
 * @typedef {object} Board
 * @property {import('rp2040js').RP2040} mcu
 * @property {number} flashAddress
 * @property {import('./wire.js').Wire} wire
 * @property {import('./faults.js').Faults} faults
 * @property {(pin: number, high: boolean) => void} drive
 * @property {(byte: number) => void} feed hands the UART a byte
 * @property {() => boolean} watchdogFired
 */

/**
 * Starts the program whose vector table is at `vectors`.
 * @param {import('rp2040js').RP2040} mcu
 * @param {number} vectors
 */
export function start(mcu, vectors) {
  mcu.core.VTOR = vectors;
  mcu.core.SP = mcu.readUint32(vectors);
  mcu.core.PC = mcu.readUint32(vectors + 4) & ~1;
}

/**
 * Obeys standard input until it ends.
 * @param {Board} board
 * @param {import('rp2040js').Simulator['clock']} clock
 * @param {Commands} own the board's further commands
 */
export function serve(board, clock, own) {
  const { mcu, wire, faults } = board;
  const { core } = mcu;
  /** @type {(at: number, then: () => void) => void} */
  const schedule = (at, then) => clock.createAlarm(then).schedule(Math.max(at - clock.nanos, 0));

  /** @type {Commands} */
  const commands = {
    run(until) {
      while ((clock.nanos < until || (wire.busy && !faults.stopped)) && !board.watchdogFired()) {
        if (clock.nanos > until + 1e9) throw new Error('an I²C frame never ends');
        // rp2040js lets every interrupt but SysTick end a sleep.
        if (core.pendingSystick) core.waiting = false;
        if (core.waiting || faults.stopped) clock.tick(Math.min(clock.nanosToNextAlarm, 10_000) || 1);
        else clock.tick((core.executeInstruction() * 1e9) / mcu.clkSys);
      }
      return [Math.round(clock.nanos), Number(board.watchdogFired())];
    },

    drive: (pin, high, at) => schedule(at, () => board.drive(pin, high !== 0)),

    type: (byte, at) => schedule(at, () => board.feed(byte)),

    hold: (scl, sdaClocks, at) => schedule(at, () => wire.lines.hold(scl !== 0, sdaClocks)),

    ...own,
  };
  obey(mcu, board.flashAddress, commands);
}

/**
 * Carries out `own`, `poke` and `peek` until standard input ends.
 * @param {import('rp2040js').RP2040} mcu
 * @param {number} flashAddress
 * @param {Commands} own
 */
export function obey(mcu, flashAddress, own) {
  /** @type {Commands} */
  const commands = {
    poke(address, ...bytes) {
      const offset = address - flashAddress;
      if (offset < mcu.flash.length) mcu.flash.set(bytes, offset);
      else bytes.forEach((byte, index) => mcu.writeUint8(address + index, byte));
    },

    peek: (address, length) => Array.from({ length }, (_, index) => mcu.readUint8(address + index)),

    ...own,
  };

  for (;;) {
    const { name, numbers } = receive();
    send('done', ...(commands[name](...numbers) ?? []));
  }
}
