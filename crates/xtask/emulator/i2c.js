// Connects an I²C controller to xtask. rp2040js would finish each byte at once; here it takes the
// time that the controller's own dividers give it.

import { I2CMode } from 'rp2040js';
import { ask, send } from './link.js';

const IC_FS_SPKLEN = 0xa0;
/** The answers to `connect`. */
const [ACKNOWLEDGED, STUCK] = [1, 2];

/**
 * @param {import('rp2040js').RP2040} mcu
 * @returns {() => boolean} whether a frame is on the wire
 */
export function connectI2c(mcu) {
  const [i2c] = mcu.i2c;
  const now = () => Math.round(mcu.clock.nanos);
  // RP2040 datasheet, 4.3.14: the high phase is longer by SPKLEN + 7 cycles, the low one by 1.
  const hz = () =>
    mcu.clkSys / (i2c.sclHighPeriod + i2c.readUint32(IC_FS_SPKLEN) + 7 + i2c.sclLowPeriod + 1);
  /** @type {(clocks: number, then: () => void) => void} */
  const after = (clocks, then) => mcu.clock.createAlarm(then).schedule((clocks * 1e9) / hz());

  let [busy, reading, target] = [false, false, 0];
  const connect = () => ask('connect', now(), target, Number(reading), Math.round(hz()));

  i2c.onConnect = (address, mode) => {
    [reading, target] = [mode === I2CMode.Read, address];
    const answer = connect();
    busy = answer !== STUCK;
    if (busy) after(10, () => i2c.completeConnect(answer === ACKNOWLEDGED));
  };
  i2c.onWriteByte = (byte) => {
    send('write', byte);
    after(9, () => i2c.completeWrite(true));
  };
  i2c.onReadByte = () => {
    // The real controller sends a repeated start when the direction changes; rp2040js does not.
    const turning = !reading;
    reading = true;
    if (turning) connect();
    const byte = ask('read');
    after(turning ? 19 : 9, () => i2c.completeRead(byte));
  };
  i2c.onStop = () =>
    after(1, () => {
      send('stop', now());
      busy = false;
      i2c.completeStop();
    });
  return () => busy;
}
