// The flash's serial interface, the SSI (RP2040 datasheet, 4.10), as far as it decides whether the
// flash is mapped.
//
// In plain SPI mode the SSI drops chip select when it runs out of data, which cuts a command short.
// On a real Pico an interrupt does that only now and then. Here one comes after every such store,
// once the firmware has enabled the non-maskable interrupt.

const SSI = 0x1800_0000;
const [CTRLR0, SSIENR, BAUDR, DR0, SPI_CTRLR0] = [0x0, 0x8, 0x14, 0x60, 0xf4];
const [QUAD_READ, CONTINUOUS] = [0xeb, 0xa0];
/** The formats of a quad read with its command and without, as the second-stage loader has them. */
const [WITH_COMMAND, WITHOUT_COMMAND] = [0x2221, 0xa000_2022];
/** The clock dividers of the loader and of the ROM. */
const [FAST, SLOW] = [2, 6];
/** The commands that read a status register, which takes a second byte. */
const READ_STATUS = [0x05, 0x35];

/** @param {import('rp2040js').RP2040} mcu */
export function connectSsi(mcu) {
  const { core, clock } = mcu;
  const ssi = mcu.findPeripheral(SSI);
  const write = ssi.writeUint32.bind(ssi);
  const isQuad = () => ((ssi.readUint32(CTRLR0) >> 21) & 3) === 2;
  const hasFormat = (/** @type {number} */ format) => isQuad() && ssi.readUint32(SPI_CTRLR0) >>> 0 === format;
  let [isContinuous, lastWord] = [false, 0];
  /** @type {number | undefined} When the first byte of a status read has gone out. */
  let runsDryAt;

  const sendPlain = (/** @type {number} */ byte) => {
    if (runsDryAt !== undefined && clock.nanos > runsDryAt) {
      throw new Error("an interrupt cut short a read of the flash's status");
    }
    const beginsRead = runsDryAt === undefined && READ_STATUS.includes(byte);
    runsDryAt = beginsRead ? clock.nanos + (8e9 * ssi.readUint32(BAUDR)) / mcu.clkSys : undefined;
    if (core.interruptNMIMask === 0) return;
    core.pendingNMI = true;
    core.interruptsUpdated = true;
  };

  const state = {
    isMapped: false,
    /** What the ROM's `flash_exit_xip` leaves. */
    exitXip() {
      state.isMapped = isContinuous = false;
      write(CTRLR0, 7 << 16);
      write(BAUDR, SLOW);
    },
  };
  ssi.writeUint32 = (offset, value) => {
    if (offset === DR0) {
      if (!isQuad()) sendPlain(value);
      isContinuous ||= hasFormat(WITH_COMMAND) && lastWord === QUAD_READ && value === CONTINUOUS;
      lastWord = value;
    }
    if (offset === SSIENR) {
      state.isMapped = value === 1 && isContinuous && hasFormat(WITHOUT_COMMAND) && ssi.readUint32(BAUDR) === FAST;
    }
    write(offset, value);
  };
  return state;
}
