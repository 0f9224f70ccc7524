// The bridge circuit on a desk, for the self-test. Each of GP2 to GP5 goes through one channel of a
// TCA9517 to a net on its side A. Joining two leads puts them on the same net.
//
// A net without a pull-up keeps its last level. A buffer without power passes nothing.

import { GPIOPinState } from 'rp2040js';

const PINS = [2, 3, 4, 5];
const [CHIP_SDA, CHIP_SCL] = [2, 3];
/** Through one buffer and back through the other, at the datasheet's worst. */
const DELAY_NANOS = 480;

/** @param {import('rp2040js').RP2040} mcu */
export function connectDesk(mcu) {
  const pins = PINS.map((number) => mcu.gpio[number]);
  /** @type {number[] | undefined} */
  let circuit;
  /** For each net, whether it is low, and whether the buffers have passed that on yet. */
  let [isLow, seemsLow] = [[false], [false]];
  let starts = 0;
  const arrivals = PINS.map((_, net) => mcu.clock.createAlarm(() => {
    seemsLow[net] = isLow[net];
    update();
  }));

  function update() {
    if (!circuit) return;
    const nets = circuit.slice(0, PINS.length);
    const [unpowered, withoutPullUp, tiedHigh, pulledUpNets, groundedNets, riseNanos] = circuit.slice(PINS.length);
    const has = (/** @type {number} */ mask, /** @type {number} */ index) => ((mask >> index) & 1) === 1;
    const pulls = pins.map(({ value }, index) => {
      if (value === GPIOPinState.High) throw new Error('the Pico drove a bus line high');
      const sinks = value === GPIOPinState.InputPullDown && has(withoutPullUp, index);
      return (value === GPIOPinState.Low || sinks) && !has(tiedHigh, index);
    });
    arrivals.forEach((arrival, net) => {
      const pulled = pulls.some((pull, index) => pull && nets[index] === net && !has(unpowered, index));
      const low = pulled || has(groundedNets, net) || (isLow[net] && !has(pulledUpNets, net));
      if (low === isLow[net]) return;
      if (low && net === nets[CHIP_SDA] && !pulls[CHIP_SCL] && !isLow[nets[CHIP_SCL]]) starts += 1;
      isLow[net] = low;
      arrival.schedule(DELAY_NANOS + (low ? 0 : riseNanos));
    });
    pins.forEach((pin, index) => {
      const low = pulls[index] || (seemsLow[nets[index]] && !has(unpowered, index));
      pin.setInputValue(!low || has(tiedHigh, index));
    });
  }
  for (const pin of pins) pin.addListener(update);

  return {
    isInSet: () => !circuit,
    /**
     * Takes the adapter out of the set, and wires it afresh.
     * @param {number[]} numbers The net of each pin. Masks of the pins whose buffer has no power,
     *   that have no pull-up, and that are tied high. Masks of the nets that have a pull-up, and that
     *   are grounded. The time that a net takes to rise.
     */
    wire(numbers) {
      circuit = numbers;
      [isLow, seemsLow] = [PINS.map(() => false), PINS.map(() => false)];
      update();
    },
    /** The start conditions on the chip's side since the last call. */
    takeStarts() {
      const count = starts;
      starts = 0;
      return count;
    },
  };
}
