// A USART with its 8-byte FIFOs.

import { send } from '../link.js';
import { Block } from './block.js';

const [CR1, CR3, BRR, ISR, ICR, RDR, TDR] = [0x00, 0x08, 0x0c, 0x1c, 0x20, 0x24, 0x28];
/** ISR's flags. CR1 enables the last four as interrupts, at the same places. */
const [FE, ORE, IDLE, RXNE, TC, TXE] = [1 << 1, 1 << 3, 1 << 4, 1 << 5, 1 << 6, 1 << 7];
const [EIE, DMAR, DMAT] = [1 << 0, 1 << 6, 1 << 7];
const FIFO_DEPTH = 8;
/** Marks a fed byte whose stop bit was missing. */
const GARBLED = 0x100;

export class Usart extends Block {
  /** @type {number[]} The byte on the wire, then the FIFO. */
  sending = [];
  /** @type {number[]} */
  received = [];
  /** The flags that stay until they are cleared. */
  flags = TC;

  /**
   * @param {import('rp2040js').RP2040['clock']} clock
   * @param {number} hz
   * @param {() => void} changed
   */
  constructor(clock, hz, changed) {
    super();
    this.changed = changed;
    this.byteNanos = () => (10e9 * this.read(BRR)) / hz;
    this.idle = clock.createAlarm(() => {
      this.flags |= IDLE;
      changed();
    });
    this.sent = clock.createAlarm(() => {
      send('uart', ...this.sending.splice(0, 1));
      if (this.sending.length > 0) this.sent.schedule(this.byteNanos());
      else this.flags |= TC;
      changed();
    });
  }

  reset() {
    this.words.fill(0);
    this.idle.cancel();
    this.sent.cancel();
    this.sending = [];
    this.received = [];
    this.flags = TC;
  }

  /** @param {number} byte */
  feed(byte) {
    if (byte & GARBLED) this.flags |= FE;
    if (this.received.length < FIFO_DEPTH) this.received.push(byte & 0xff);
    else this.flags |= ORE;
    // Just after the next byte would have ended.
    this.idle.schedule(1.1 * this.byteNanos());
    this.changed();
  }

  /** @type {(offset: number) => number} */
  read(offset) {
    if (offset === RDR) return this.received.shift() ?? 0;
    if (offset !== ISR) return super.read(offset);
    const room = this.sending.length <= FIFO_DEPTH ? TXE : 0;
    return this.flags | room | (this.received.length > 0 ? RXNE : 0);
  }

  /** @type {(offset: number, value: number) => void} */
  write(offset, value) {
    if (offset === ICR) this.flags &= ~value;
    if (offset !== TDR) return super.write(offset, value);
    this.flags &= ~TC;
    if (this.sending.push(value & 0xff) === 1) this.sent.schedule(this.byteNanos());
  }

  /** @param {number} offset */
  requests(offset) {
    const [enabled, ready] = offset === TDR ? [DMAT, TXE] : [DMAR, RXNE];
    return (this.read(CR3) & enabled) !== 0 && (this.read(ISR) & ready) !== 0;
  }

  interrupts() {
    const errors = this.read(CR3) & EIE ? FE | ORE : 0;
    return (this.read(ISR) & (errors | (this.read(CR1) & (IDLE | RXNE | TC | TXE)))) !== 0;
  }
}
