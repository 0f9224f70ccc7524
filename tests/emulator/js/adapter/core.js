// What rp2040js lacks around the core: the non-maskable interrupt, the cycles that an exception
// takes, the crystal's start, and blocks that do not work until their reset is released.

const NMI = 2;
/** Cortex-M0+ Technical Reference Manual, 3.6.1. A return unstacks as much as an entry stacks. */
const EXCEPTION_CYCLES = 15;
const XOSC = 0x4002_4000;
const [XOSC_CTRL, XOSC_STATUS, XOSC_STARTUP, XOSC_STABLE] = [0x0, 0x4, 0xc, 1 << 31];
const RESETS = 0x4000_c000;
/** The bits in RESETS of the blocks that the adapter uses, by address (RP2040 datasheet, 2.14.3). */
const RESET_BITS = new Map([
  [0x4000_4000, 18], // SYSCFG
  [0x4001_4000, 5], // IO_BANK0
  [0x4001_c000, 8], // PADS_BANK0
  [0x4002_8000, 12], // PLL_SYS
  [0x4002_c000, 13], // PLL_USB
  [0x4003_4000, 22], // UART0
  [0x4005_0000, 14], // PWM
  [0x4005_4000, 21], // TIMER
  [0x5011_0000, 24], // USBCTRL
  [0x5020_0000, 10], // PIO0
  [0x5030_0000, 11], // PIO1
]);

/**
 * @param {import('rp2040js').RP2040} mcu
 * @param {(cycles: number) => void} stall charges the core
 */
export function correctCore(mcu, stall) {
  const { core } = mcu;
  let asserted = 0;
  const pendNmi = () => {
    core.pendingNMI = true;
    core.interruptsUpdated = true;
  };
  mcu.setInterrupt = (irq, value) => {
    const bit = 1 << irq;
    if (value && ~asserted & core.interruptNMIMask & bit) pendNmi();
    asserted = value ? asserted | bit : asserted & ~bit;
    core.setInterrupt(irq, value);
  };

  const check = core.checkForInterrupts.bind(core);
  core.checkForInterrupts = () => {
    if (core.IPSR !== NMI) return check();
    core.interruptsUpdated = false;
    return false;
  };
  const enter = core.exceptionEntry.bind(core);
  core.exceptionEntry = (number) => {
    stall(EXCEPTION_CYCLES);
    enter(number);
    core.PC &= ~1;
  };
  const leave = core.exceptionReturn.bind(core);
  core.exceptionReturn = (code) => {
    stall(EXCEPTION_CYCLES);
    leave(code);
    if (asserted & core.interruptNMIMask) pendNmi();
  };

  const resets = mcu.findPeripheral(RESETS);
  for (const [address, bit] of RESET_BITS) {
    resets.writeUint32(0, resets.readUint32(0) | (1 << bit));
    const block = mcu.findPeripheral(address);
    const write = block.writeUint32Atomic.bind(block);
    block.writeUint32Atomic = (offset, value, kind) => {
      if (resets.readUint32(0) & (1 << bit)) throw new Error(`0x${address.toString(16)} is held in reset`);
      write(offset, value, kind);
    };
  }

  // RP2040 datasheet, 2.16.3. The core runs from the ring oscillator until the firmware says otherwise.
  mcu.clkSys = mcu.roscFreq;
  const xosc = mcu.findPeripheral(XOSC);
  const [read, write] = [xosc.readUint32.bind(xosc), xosc.writeUint32.bind(xosc)];
  let enabledAt = Infinity;
  xosc.writeUint32 = (offset, value) => {
    if (offset === XOSC_CTRL) enabledAt = Math.min(enabledAt, mcu.clock.nanos);
    write(offset, value);
  };
  xosc.readUint32 = (offset) => {
    const stable = mcu.clock.nanos >= enabledAt + (read(XOSC_STARTUP) * 256e9) / mcu.xoscFreq;
    return offset === XOSC_STATUS && !stable ? read(offset) & ~XOSC_STABLE : read(offset);
  };
}
