// The chip's bus, on GP4 and GP5: a target at the pins, whose answers come from the test. It fails on
// any time shorter than I²C's standard mode allows, with 1 µs for each rising edge.

import { GPIOPinState } from 'rp2040js';
import { ask, send } from '../link.js';

const [SDA_PIN, SCL_PIN] = [4, 5];
const HZ = 100_000;
const RISE = 1000;
/** The divider's fraction moves an edge by a cycle. */
const JITTER = 10;

/**
 * @param {import('rp2040js').RP2040} mcu
 * @param {() => boolean} isInSet whether the leads still go to the set
 * @returns {(clocks: number) => void} makes the chip hold SDA low until SCL has fallen so often
 */
export function connectChipBus(mcu, isInSet) {
  const [sdaPin, sclPin] = [mcu.gpio[SDA_PIN], mcu.gpio[SCL_PIN]];
  const now = () => Math.round(mcu.clock.nanos);
  let [sda, scl, pulling, held] = [true, true, false, 0];
  const last = { rise: -1e9, fall: -1e9, sda: -1e9, start: -1e9, stop: -1e9 };
  /** @type {(what: string, since: number, least: number) => void} */
  const demand = (what, since, least) => {
    if (now() - since < least - JITTER) throw new Error(`${what} took only ${now() - since} ns, at ${now()}`);
  };

  /** @type {'idle' | 'address' | 'write' | 'read'} */
  let state = 'idle';
  let [count, bits, sending] = [0, 0, 0];

  /** Ends a bit, and returns whether the chip pulls SDA in the next. */
  const clocked = () => {
    if (state === 'idle') return false;
    bits = (bits << 1) | Number(sda);
    count += 1;
    if (count === 8 && state === 'address') {
      const acknowledged = ask('connect', last.start, (bits >> 1) & 0x7f, bits & 1, HZ) > 0;
      state = !acknowledged ? 'idle' : bits & 1 ? 'read' : 'write';
      return acknowledged;
    }
    if (count === 8 && state === 'write') send('write', bits & 0xff);
    if (count === 8) return state === 'write';
    count %= 9;
    if (state === 'read' && count === 0 && sda) state = 'idle';
    if (state !== 'read') return false;
    if (count === 0) sending = ask('read');
    return ((sending << count) & 0x80) === 0;
  };

  const updateSda = () => {
    sda = !pulling && held === 0 && sdaPin.value !== GPIOPinState.Low;
    sdaPin.setInputValue(sda);
  };
  sclPin.addListener((level) => {
    if (!isInSet()) return;
    if (level === GPIOPinState.High) throw new Error("the Pico drove the chip's SCL high");
    if (scl === (level !== GPIOPinState.Low)) return;
    scl = !scl;
    sclPin.setInputValue(scl);
    if (scl) {
      demand('a low clock', last.fall, 4700);
      demand('a period', last.rise, 10_000);
      demand("a bit's set-up", last.sda, 250 + RISE);
      last.rise = now();
    } else {
      demand('a high clock', last.rise, 4000 + RISE);
      demand('a start', last.start, 4000);
      last.fall = now();
      held = Math.max(held - 1, 0);
      pulling = clocked();
      updateSda();
    }
  });
  sdaPin.addListener((level) => {
    if (!isInSet()) return;
    if (level === GPIOPinState.High) throw new Error("the Pico drove the chip's SDA high");
    const before = sda;
    updateSda();
    if (sda === before) return;
    last.sda = now();
    if (!scl) return demand("a bit's hold", last.fall, 300);
    if (sda) {
      demand("a stop's set-up", last.rise, 4000 + RISE);
      last.stop = now();
      send('stop', now());
      state = 'idle';
    } else {
      if (state !== 'idle') throw new Error('a frame to the chip had no stop');
      demand('the free bus', Math.max(last.stop, last.rise), 4700 + RISE);
      last.start = now();
      [state, count] = ['address', -1];
    }
  });
  sdaPin.setInputValue(true);
  sclPin.setInputValue(true);

  return (clocks) => {
    held = clocks;
    updateSda();
  };
}
