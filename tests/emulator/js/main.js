// A Raspberry Pi Pico that obeys commands on standard input.

import { ConsoleLogger, GPIOPinState, LogLevel, Simulator } from 'rp2040js';
import { serve, start } from './commands.js';
import { Faults } from './faults.js';
import { connectI2c } from './i2c.js';
import { send } from './link.js';
import { connectUart } from './uart.js';
import { FLASH, flashUf2 } from './uf2.js';
import { Watchdog } from './watchdog.js';

const VECTORS = FLASH + 0x100;
const RAM_END = 0x2004_0000;

const { rp2040: mcu, clock } = new Simulator();
const { core } = mcu;
const faults = new Faults(mcu);
const now = () => Math.round(clock.nanos);
const watchdog = new Watchdog(mcu);

mcu.logger = new ConsoleLogger(LogLevel.Error, true);

/** @type {import('./commands.js').Board} */
const board = {
  mcu,
  flashAddress: FLASH,
  wire: connectI2c(mcu),
  faults,
  drive: (pin, high) => mcu.gpio[pin].setInputValue(high),
  feed: connectUart(mcu, (byte) => send('uart', byte)),
  watchdogFired: () => watchdog.fired,
};

serve(board, clock, {
  boot(byWatchdog, scratch) {
    if (process.argv[2]) flashUf2(mcu, process.argv[2]);
    watchdog.boot(byWatchdog, scratch);
    start(mcu, VECTORS);
  },

  watch(pin) {
    const report = () => send('pin', now(), pin, Number(mcu.gpio[pin].value === GPIOPinState.High));
    mcu.gpio[pin].addListener(report);
    report();
  },

  attach: (catchesFaults) => faults.attach(catchesFaults !== 0),

  fault: () => faults.hardFault(),

  divert: (address, argument) => faults.divert(address, argument),

  enter(address) {
    core.SP = RAM_END;
    core.PC = address;
  },

  resume(result, firstTrap, lastTrap) {
    core.registers[0] = result;
    let [cycles, lowest] = [0, RAM_END];
    do {
      cycles += core.executeInstruction();
      lowest = Math.min(lowest, core.SP);
      if (cycles > 1e6) throw new Error(`the program hangs at 0x${core.PC.toString(16)}`);
    } while (core.PC < firstTrap || core.PC > lastTrap);
    return [core.PC, ...core.registers.subarray(0, 3), cycles, RAM_END - lowest];
  },
});
