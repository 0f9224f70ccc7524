// Corrects rp2040js's UART where the datasheet (4.2) says otherwise: sending takes time, and a byte
// that finds the receive FIFO full is not lost in silence.

const [UARTRSR, UARTFR] = [0x04, 0x18];
const [DR_OVERRUN, RSR_OVERRUN] = [1 << 11, 1 << 3];
const [BUSY, TXFF, RXFF, TXFE] = [1 << 3, 1 << 5, 1 << 6, 1 << 7];
const FIFO_DEPTH = 32;

/**
 * @param {import('rp2040js').RP2040} mcu
 * @param {(byte: number) => void} onByte takes each byte once it has left the first UART
 * @returns {(byte: number) => void} hands that UART a byte
 */
export function connectUart(mcu, onByte) {
  const [uart] = mcu.uart;
  const read = uart.readUint32.bind(uart);
  const write = uart.writeUint32.bind(uart);

  /** @type {number[]} The byte on the wire, then the FIFO. */
  const sending = [];
  const sendNext = () => sent.schedule(10e9 / uart.baudRate);
  const sent = mcu.clock.createAlarm(() => {
    onByte(sending[0]);
    sending.shift();
    if (sending.length > 0) sendNext();
  });
  uart.onByte = (byte) => {
    if (sending.length <= FIFO_DEPTH && sending.push(byte) === 1) sendNext();
  };

  // The status register shows an overrun at once. The data register marks the next byte that fits.
  let status = 0;
  let mark = 0;
  uart.readUint32 = (offset) => {
    if (offset === UARTRSR) return status;
    if (offset !== UARTFR) return read(offset);
    const full = sending.length > FIFO_DEPTH ? TXFF : 0;
    const empty = sending.length <= 1 ? TXFE : 0;
    return (read(UARTFR) & ~TXFE) | full | empty | (sending.length > 0 ? BUSY : 0);
  };
  uart.writeUint32 = (offset, value) => {
    if (offset === UARTRSR) status = 0;
    else write(offset, value);
  };
  return (byte) => {
    if (read(UARTFR) & RXFF) {
      status = RSR_OVERRUN;
      mark = DR_OVERRUN;
    } else {
      uart.feedByte(byte | mark);
      mark = 0;
    }
  };
}
