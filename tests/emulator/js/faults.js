// What the core and a debugger do about a fault or a breakpoint. rp2040js only reports them.

const HARD_FAULT = 3;
const BKPT = 0xbe;
const [WATCHDOG_CTRL, PAUSE_DBG0] = [0x4005_8000, 1 << 25];

export class Faults {
  /** Whether the core is halted or locked up. */
  stopped = false;
  attached = false;
  catchesFaults = false;
  /** Until a check has asked for a crash, one ends the emulator. */
  expected = false;

  /** @param {import('rp2040js').RP2040} mcu */
  constructor(mcu) {
    this.mcu = mcu;
    mcu.onBreak = () => {
      const { PC } = mcu.core;
      if (!this.expected) throw new Error(`the firmware panicked or trapped at 0x${PC.toString(16)}`);
      if (this.attached && mcu.readUint8(PC - 1) === BKPT) this.halt();
      else this.hardFault();
    };
  }

  /** @param {boolean} catchesFaults whether it halts the core ahead of the HardFault handler */
  attach(catchesFaults) {
    this.attached = true;
    this.catchesFaults = catchesFaults;
  }

  hardFault() {
    const { core } = this.mcu;
    this.expected = true;
    core.waiting = false;
    if (this.catchesFaults) this.halt();
    else if (core.IPSR === HARD_FAULT) this.stopped = true;
    else core.exceptionEntry(HARD_FAULT);
  }

  /**
   * @param {number} address of a function that panics or hangs
   * @param {number} argument
   */
  divert(address, argument) {
    const { core } = this.mcu;
    this.expected = true;
    core.waiting = false;
    core.registers[0] = argument;
    core.PC = address;
  }

  halt() {
    this.stopped = true;
    if (this.mcu.readUint32(WATCHDOG_CTRL) & PAUSE_DBG0) this.mcu.writeUint32(WATCHDOG_CTRL, 0);
  }
}
