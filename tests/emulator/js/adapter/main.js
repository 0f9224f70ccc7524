// A Pico for the adapter's image, wired at its pins. `../../src/adapter/pico.rs` has the protocol.

import { ConsoleLogger, GPIOPinState, LogLevel, Simulator } from 'rp2040js';
import { obey } from '../commands.js';
import { send } from '../link.js';
import { connectUart } from '../uart.js';
import { FLASH, flashUf2 } from '../uf2.js';
import { Watchdog } from '../watchdog.js';
import { connectChipBus } from './chip-bus.js';
import { correctCore } from './core.js';
import { connectDesk } from './desk.js';
import { ROM_END, connectFlash } from './flash.js';
import { connectMcuBus } from './mcu-bus.js';
import { connectPio } from './pio.js';
import { connectUsb } from './usb.js';

const [LOADER, RAM_END] = [0x2004_1f00, 0x2004_2000];
const [PWM_SLICES, SLICE_BYTES, CC, TOP] = [0x4005_0000, 0x14, 0xc, 0x10];

const { rp2040: mcu, clock } = new Simulator();
const { core } = mcu;
mcu.logger = new ConsoleLogger(LogLevel.Error, true);

let stalled = 0;
const stall = (/** @type {number} */ cycles) => void (stalled += cycles);
correctCore(mcu, stall);
connectPio(mcu);
const flash = connectFlash(mcu, stall);
const desk = connectDesk(mcu);
const mcuBus = connectMcuBus(mcu, desk.isInSet);
const holdSda = connectChipBus(mcu, desk.isInSet);
const usb = connectUsb(mcu);
const feedUart = connectUart(mcu, (byte) => send('uart', byte));

const watchdog = new Watchdog(mcu);
let [driven, lowestStack] = [0, RAM_END];
for (const pin of mcu.gpio) pin.addListener(() => (driven |= Number(pin.outputEnable) << pin.index));

function step() {
  if (core.interruptsUpdated && core.checkForInterrupts()) core.waiting = false;
  if (core.waiting) return clock.tick(Math.min(clock.nanosToNextAlarm, 10_000) || 1);
  if (core.PC < ROM_END) return flash.runRom();
  const cycles = core.executeInstruction() + stalled;
  stalled = 0;
  if (core.SP < lowestStack) lowestStack = core.SP;
  clock.tick((cycles * 1e9) / mcu.clkSys);
}

obey(mcu, FLASH, {
  boot(byWatchdog, scratch) {
    flashUf2(mcu, process.argv[2]);
    watchdog.boot(byWatchdog, scratch);
    // As the boot ROM leaves things. Real RAM is not zero.
    mcu.sram.fill(0xa5);
    mcu.sram.set(mcu.flash.subarray(0, 256), mcu.sram.length - 256);
    core.SP = LOADER;
    core.PC = LOADER;
    core.LR = 0;
  },

  run(until) {
    while (clock.nanos < until && !watchdog.fired) step();
    send('samples', mcuBus.takeSamples().join(' '));
    return [Math.round(clock.nanos), Number(watchdog.fired)];
  },

  edges: (...edges) => mcuBus.play(edges),
  hold: holdSda,
  desk: (...circuit) => desk.wire(circuit),
  starts: () => [desk.takeStarts()],
  input: (pin, high) => mcu.gpio[pin].setInputValue(high !== 0),
  host: (open, reading) => usb.set(open !== 0, reading !== 0),
  usb: (...bytes) => usb.type(bytes),
  uart(...bytes) {
    const character = 10e9 / 115_200;
    bytes.forEach((byte, index) => clock.createAlarm(() => feedUart(byte)).schedule(index * character));
  },

  output(pin) {
    const { outputEnable, value, functionSelect } = mcu.gpio[pin];
    const slice = PWM_SLICES + SLICE_BYTES * ((pin >> 1) & 7);
    const duty = ((mcu.readUint32(slice + CC) >>> (16 * (pin & 1))) & 0xffff) / (mcu.readUint32(slice + TOP) + 1);
    const level = functionSelect === 4 ? duty : Number(value === GPIOPinState.High);
    return outputEnable ? [Math.round(1000 * level)] : [];
  },
  measure() {
    const results = [driven, mcuBus.takeSlowest(), lowestStack];
    driven = 0;
    return results;
  },

  slow: () => flash.slow(),
  cut: (seed) => flash.cut(seed),
});
