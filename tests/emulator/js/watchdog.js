// The RP2040's watchdog. It only reports a reset: the test then boots a new emulator.

const [CTRL, SCRATCH4, TRIGGER] = [0x4005_8000, 0x4005_801c, 0x8000_0000];
const PSM_WDSEL = 0x4001_0008;

export class Watchdog {
  fired = false;

  /** @param {import('rp2040js').RP2040} mcu */
  constructor(mcu) {
    this.mcu = mcu;
  }

  /**
   * Leaves its registers as the last reset did.
   * @type {(byWatchdog: number, scratch: number) => void}
   */
  boot(byWatchdog, scratch) {
    const { mcu } = this;
    if (byWatchdog) mcu.writeUint32(CTRL, TRIGGER);
    mcu.writeUint32(SCRATCH4, scratch);
    Object.assign(mcu.findPeripheral(CTRL), {
      onWatchdogTrigger: () => {
        this.fired = mcu.readUint32(PSM_WDSEL) !== 0; // It resets only what is selected.
        mcu.writeUint32(CTRL, 0); // Or it would fire for ever at the same instant.
      },
    });
  }
}
