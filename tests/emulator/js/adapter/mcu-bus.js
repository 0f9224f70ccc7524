// The MCU's bus, on GP2 and GP3. The MCU plays a list of edges and never waits for the Pico.

import { GPIOPinState } from 'rp2040js';

const [SDA_PIN, SCL_PIN] = [2, 3];
/** The bits of an edge: which lines the MCU releases from then on, and whether it first reads SDA. */
const [SDA, SCL, SAMPLE] = [1, 2, 4];

/**
 * @param {import('rp2040js').RP2040} mcu
 * @param {() => boolean} isInSet whether the leads still go to the set
 */
export function connectMcuBus(mcu, isInSet) {
  const { clock } = mcu;
  const [sda, scl] = [mcu.gpio[SDA_PIN], mcu.gpio[SCL_PIN]];
  /** @type {number[]} Times and edges in turn. */
  let script = [];
  /** @type {number[]} */
  const samples = [];
  let [next, released, fellAt, slowest] = [0, SDA | SCL, 0, 0];

  const sdaIsHigh = () => (released & SDA) !== 0 && sda.value !== GPIOPinState.Low;
  const schedule = () => next < script.length && alarm.schedule(Math.max(script[next] - clock.nanos, 0));
  const alarm = clock.createAlarm(() => {
    const edge = script[next + 1];
    const changed = edge ^ released;
    if (edge & SAMPLE) samples.push(Number(sdaIsHigh()));
    if (changed & released & SCL) fellAt = clock.nanos;
    released = edge;
    if (changed & SCL) scl.setInputValue((edge & SCL) !== 0);
    if (changed & SDA) sda.setInputValue(sdaIsHigh());
    next += 2;
    schedule();
  });
  sda.addListener((state, before) => {
    if (state === GPIOPinState.High) throw new Error("the Pico drove the MCU's SDA high");
    if (!isInSet()) return;
    if (state !== GPIOPinState.Low && before !== GPIOPinState.Low) return;
    slowest = Math.max(slowest, clock.nanos - fellAt);
    sda.setInputValue(sdaIsHigh());
  });
  scl.addListener(() => {
    if (scl.outputEnable) throw new Error("the Pico drove the MCU's SCL");
  });
  sda.setInputValue(true);
  scl.setInputValue(true);

  return {
    /** @param {number[]} edges */
    play(edges) {
      script = script.slice(next).concat(edges);
      next = 0;
      schedule();
    },
    takeSamples: () => samples.splice(0),
    /** The longest time from a falling SCL to the Pico's move of SDA, since the last call. */
    takeSlowest() {
      const nanos = Math.round(slowest);
      slowest = 0;
      return nanos;
    },
  };
}
