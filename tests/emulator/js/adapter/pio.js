// Steps the first state machine of each PIO block in emulated time, with its divider and delays.
// (rp2040js steps them on a host timer.) It also joins and clears FIFOs, as the datasheet says (3.5.3).
//
// A machine that goes round a loop with no effect sleeps, and later wakes in the right phase.

import { FIFO } from 'rp2040js';

const SM0_SHIFTCTRL = 0xd0;
const [FJOIN_TX, FJOIN_RX] = [1 << 30, 1 << 31];

/**
 * @param {import('rp2040js').RP2040} mcu
 * @param {import('rp2040js').RPPIO} pio
 * @returns {() => void} to be called before anything changes that the machine can see
 */
function stepMachine(mcu, pio) {
  const [machine] = pio.machines;
  const { clock } = mcu;
  const cycle = () => ((machine.clockDivInt + machine.clockDivFrac / 256) * 1e9) / mcu.clkSys;
  /** When its next instruction is due, and its count of cycles at that time. */
  let [due, counted] = [0, 0];
  let running = false;
  /** Its state and time at the last backward jump, and the period of the loop while it sleeps. */
  const mark = { valid: false, time: 0, pc: 0, x: 0, y: 0, isr: 0, osr: 0, pushed: 0 };
  let period = 0;

  const account = () => {
    due += (machine.cycles - counted) * cycle();
    counted = machine.cycles;
  };
  const isLooping = () => {
    const { pc, x, y, inputShiftReg: isr, outputShiftReg: osr } = machine;
    const pushed = machine.rxFIFO.itemCount;
    const same = pc === mark.pc && x === mark.x && y === mark.y && isr === mark.isr && osr === mark.osr;
    period = mark.valid && same && pushed === mark.pushed ? due - mark.time : 0;
    Object.assign(mark, { valid: true, time: due, pc, x, y, isr, osr, pushed });
    return period > 0;
  };
  const alarm = clock.createAlarm(() => {
    const { pc } = machine;
    machine.step();
    account();
    const looping = machine.pc <= pc && !machine.waiting && isLooping();
    running = !machine.waiting && !looping;
    if (running) alarm.schedule(due - clock.nanos);
    if (pio.pinDirections !== pio.oldPinDirections) wake();
    pio.checkChangedPins();
  });
  const wake = () => {
    mark.valid = false;
    if (!period) return;
    due += Math.max(Math.floor((clock.nanos - due) / period), 0) * period;
    for (period = 0; due < clock.nanos; account()) machine.step();
    running = true;
    alarm.schedule(due - clock.nanos);
  };

  pio.run = () => {};
  const write = pio.writeUint32.bind(pio);
  pio.writeUint32 = (offset, value) => {
    wake();
    if (offset === SM0_SHIFTCTRL && (value ^ machine.shiftCtrl) & (FJOIN_RX | FJOIN_TX)) {
      const depth = (/** @type {number} */ join) => new FIFO(value & join ? 8 : 4);
      Object.assign(machine, { rxFIFO: depth(FJOIN_RX), txFIFO: depth(FJOIN_TX) });
    }
    write(offset, value);
    resume();
  };
  const readFifo = machine.readFIFO.bind(machine);
  machine.readFIFO = () => {
    const word = readFifo();
    resume();
    return word;
  };
  /** A stalled instruction ends at the next cycle, and then takes its delay. */
  const resume = () => {
    if (running || period || !machine.enabled || machine.waiting) return;
    due = clock.nanos + cycle();
    counted = Math.min(counted, machine.cycles);
    account();
    running = true;
    alarm.schedule(due - clock.nanos);
  };
  return wake;
}

/** @param {import('rp2040js').RP2040} mcu */
export function connectPio(mcu) {
  const blocks = mcu.pio.map((pio) => ({ machine: pio.machines[0], wake: stepMachine(mcu, pio) }));

  // rp2040js would ask all 30 pins at every sample.
  let levels = 0;
  Object.defineProperty(mcu, 'gpioValues', { get: () => levels });
  for (const pin of mcu.gpio) {
    const set = pin.setInputValue.bind(pin);
    pin.setInputValue = (high) => {
      // Neither program looks beyond its first two inputs.
      for (const { machine, wake } of blocks) if ((pin.index - machine.inBase) >>> 0 < 2) wake();
      set(high);
      levels = pin.inputValue ? levels | (1 << pin.index) : levels & ~(1 << pin.index);
    };
  }
}
