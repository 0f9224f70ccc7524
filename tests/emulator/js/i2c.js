// Connects the RP2040's first I²C controller to the test, and corrects rp2040js where the datasheet
// (4.3) says otherwise: an abort keeps the FIFO empty until it is cleared, and the block can be reset.

import { GPIOPinState, I2CMode, RPI2C } from 'rp2040js';
import { Lines } from './lines.js';
import { Wire } from './wire.js';

const [SDA, SCL] = [4, 5];
const [IC_DATA_CMD, IC_TX_ABRT_SOURCE, IC_FS_SPKLEN] = [0x10, 0x80, 0xa0];
const [TX_EMPTY, TX_ABRT] = [1 << 4, 1 << 6];
const [RESETS, RESET_I2C0] = [0x4000_c000, 1 << 3];
const I2C0 = 0x40044;

class Controller extends RPI2C {
  /** @param {number} reason */
  abort(reason) {
    super.abort(reason);
    this.setInterrupts(TX_EMPTY);
  }

  /** @param {number} offset */
  readUint32(offset) {
    return offset === IC_TX_ABRT_SOURCE ? this.abortSource : super.readUint32(offset);
  }

  /** @type {(offset: number, value: number) => void} */
  writeUint32(offset, value) {
    const flushed = offset === IC_DATA_CMD && this.intRaw & TX_ABRT;
    if (!flushed) super.writeUint32(offset, value);
  }
}

/** @param {import('rp2040js').RP2040} mcu */
export function connectI2c(mcu) {
  const pad = (/** @type {number} */ pin) => {
    mcu.gpio[pin].addListener(() => lines.update());
    return {
      pulls: () => mcu.gpio[pin].value === GPIOPinState.Low,
      show: (/** @type {boolean} */ high) => mcu.gpio[pin].setInputValue(high),
    };
  };
  /** @type {Lines} */
  const lines = new Lines(mcu.clock, pad(SDA), pad(SCL));
  const wire = new Wire(mcu.clock, lines);

  const resets = mcu.findPeripheral(RESETS);
  const writeResets = resets.writeUint32.bind(resets);
  resets.writeUint32 = (offset, value) => {
    if (offset === 0 && value & RESET_I2C0) reset(mcu, wire);
    writeResets(offset, value);
  };
  reset(mcu, wire);
  return wire;
}

/**
 * Puts a new controller on the wire.
 * @param {import('rp2040js').RP2040} mcu
 * @param {Wire} wire
 */
function reset(mcu, wire) {
  const i2c = new Controller(mcu, 'I2C0', mcu.i2c[0].irq);
  mcu.i2c[0] = mcu.peripherals[I2C0] = i2c;
  wire.abandon();
  wire.onLost = () => i2c.arbitrationLost();
  // 4.3.14: the high phase is longer by SPKLEN + 7 cycles, the low one by 1.
  const hz = () =>
    mcu.clkSys / (i2c.sclHighPeriod + i2c.readUint32(IC_FS_SPKLEN) + 7 + i2c.sclLowPeriod + 1);

  let reading = false;
  i2c.onConnect = (address, mode) => {
    reading = mode === I2CMode.Read;
    wire.start(address, reading, hz(), (ack) => i2c.completeConnect(ack));
  };
  i2c.onWriteByte = (byte) => wire.write(byte, (ack) => i2c.completeWrite(ack));
  i2c.onReadByte = () => {
    const read = () => wire.read((byte) => i2c.completeRead(byte));
    // The real controller sends a repeated start when the direction changes; rp2040js does not.
    if (reading) read();
    else wire.start(i2c.targetAddress, true, hz(), read);
    reading = true;
  };
  i2c.onStop = () => wire.stop(() => i2c.completeStop());
}
