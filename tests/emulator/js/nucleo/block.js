// A kilobyte of registers that do nothing but keep their values.

export class Block {
  words = new Int32Array(256);

  /** @param {number} offset */
  read(offset) {
    return this.words[offset >> 2];
  }

  /** @type {(offset: number, value: number) => void} */
  write(offset, value) {
    this.words[offset >> 2] = value;
  }

  /**
   * Whether the data register at this offset asks for a DMA transfer.
   * @type {(offset: number) => boolean}
   */
  requests() {
    return false;
  }
}
