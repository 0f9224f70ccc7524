// An RP2040 that obeys commands on standard input. `../src/emulator.rs` has the protocol.

import { readFileSync } from 'node:fs';
import { ConsoleLogger, GPIOPinState, LogLevel, Simulator } from 'rp2040js';
import { connectI2c } from './i2c.js';
import { receive, send } from './link.js';

const FLASH = 0x1000_0000;
const VECTORS = FLASH + 0x100;
const RAM_END = 0x2004_0000;
const [WATCHDOG_CTRL, WATCHDOG_TRIGGER] = [0x4005_8000, 0x8000_0000];

const { rp2040: mcu, clock } = new Simulator();
const { core } = mcu;
const busBusy = connectI2c(mcu);
const now = () => Math.round(clock.nanos);
let watchdogFired = false;

mcu.logger = new ConsoleLogger(LogLevel.Error, true);
mcu.onBreak = () => {
  throw new Error(`the firmware panicked or trapped at 0x${core.PC.toString(16)}`);
};
mcu.uart[0].onByte = (/** @type {number} */ byte) => send('uart', byte);

/**
 * Flashes a UF2 file, taking only the blocks that the RP2040's boot ROM would.
 * @param {string} path
 */
function flashUf2(path) {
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

/** @type {Record<string, (...numbers: number[]) => number[] | void>} */
const commands = {
  boot(byWatchdog) {
    flashUf2(process.argv[2]);
    if (byWatchdog) mcu.writeUint32(WATCHDOG_CTRL, WATCHDOG_TRIGGER);
    Object.assign(mcu.findPeripheral(WATCHDOG_CTRL), {
      onWatchdogTrigger() {
        watchdogFired = true;
        mcu.writeUint32(WATCHDOG_CTRL, 0); // Or it would fire for ever at the same instant.
      },
    });
    core.VTOR = VECTORS;
    core.SP = mcu.readUint32(VECTORS);
    core.PC = mcu.readUint32(VECTORS + 4) & ~1;
  },

  run(until) {
    while ((clock.nanos < until || busBusy()) && !watchdogFired) {
      if (clock.nanos > until + 1e9) throw new Error('an I²C frame never ends');
      // rp2040js lets every interrupt but SysTick end a sleep.
      if (core.pendingSystick) core.waiting = false;
      if (core.waiting) clock.tick(Math.min(clock.nanosToNextAlarm, 10_000) || 1);
      else clock.tick((core.executeInstruction() * 1e9) / mcu.clkSys);
    }
    return [now(), Number(watchdogFired)];
  },

  drive(pin, high, at) {
    const edge = clock.createAlarm(() => mcu.gpio[pin].setInputValue(high !== 0));
    edge.schedule(Math.max(at - clock.nanos, 0));
  },

  watch(pin) {
    const report = () => send('pin', now(), pin, Number(mcu.gpio[pin].value === GPIOPinState.High));
    mcu.gpio[pin].addListener(report);
    report();
  },

  type(byte, at) {
    clock.createAlarm(() => mcu.uart[0].feedByte(byte)).schedule(Math.max(at - clock.nanos, 0));
  },

  poke(address, ...bytes) {
    bytes.forEach((byte, index) => {
      if (address < FLASH + mcu.flash.length) mcu.flash[address - FLASH + index] = byte;
      else mcu.writeUint8(address + index, byte);
    });
  },

  peek: (address, length) => Array.from({ length }, (_, index) => mcu.readUint8(address + index)),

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
};

for (;;) {
  const { name, numbers } = receive();
  send('done', ...(commands[name](...numbers) ?? []));
}
