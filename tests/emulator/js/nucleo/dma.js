// Seven channels that move bytes. Each serves whichever data register it points at.

import { Block } from './block.js';

const [ISR, IFCR] = [0x00, 0x04];
const [CCR, CNDTR, CPAR, CMAR] = [0x08, 0x0c, 0x10, 0x14];
const STRIDE = 0x14;
/** CCR's bits. The two that enable interrupts stand where a channel's flags do. */
const [EN, COMPLETE, HALF, FROM_MEMORY, CIRCULAR] = [1 << 0, 1 << 1, 1 << 2, 1 << 4, 1 << 5];
const CHANNELS = [0, 1, 2, 3, 4, 5, 6];

export class Dma extends Block {
  /** What was last written to each CNDTR. */
  lengths = CHANNELS.map(() => 0);

  /**
   * @param {import('rp2040js').RP2040} mcu
   * @param {(address: number) => Block} blockAt
   */
  constructor(mcu, blockAt) {
    super();
    this.mcu = mcu;
    this.blockAt = blockAt;
  }

  /** @type {(offset: number, value: number) => void} */
  write(offset, value) {
    if (offset === IFCR) return super.write(ISR, this.read(ISR) & ~value);
    if ((offset - CNDTR) % STRIDE === 0) this.lengths[(offset - CNDTR) / STRIDE] = value;
    super.write(offset, value);
  }

  serve() {
    for (const channel of CHANNELS) while (this.move(channel));
  }

  /**
   * Moves one byte, if one is asked for.
   * @param {number} channel
   */
  move(channel) {
    const get = (/** @type {number} */ register) => this.read(register + STRIDE * channel);
    if (!(get(CCR) & EN) || get(CNDTR) === 0) return false;
    const [block, offset] = [this.blockAt(get(CPAR)), get(CPAR) & 0x3ff];
    if (!block.requests(offset)) return false;

    const length = this.lengths[channel];
    const memory = get(CMAR) + length - get(CNDTR);
    if (get(CCR) & FROM_MEMORY) block.write(offset, this.mcu.readUint8(memory));
    else this.mcu.writeUint8(memory, block.read(offset));

    const left = get(CNDTR) - 1;
    const flags = (left === 0 ? COMPLETE : 0) | (left === length >> 1 ? HALF : 0);
    super.write(ISR, this.read(ISR) | (flags << (4 * channel)));
    super.write(CNDTR + STRIDE * channel, left === 0 && get(CCR) & CIRCULAR ? length : left);
    return true;
  }

  /** @param {number[]} numbers of channels, from 1 */
  interrupts(...numbers) {
    return numbers.some((number) => {
      const flags = this.read(ISR) >> (4 * (number - 1));
      return flags & this.read(CCR + STRIDE * (number - 1)) & (COMPLETE | HALF);
    });
  }
}
