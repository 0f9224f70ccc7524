// As much of a NUCLEO-G071RB as its example uses, around rp2040js's Cortex-M0+. The peripherals
// have only the behaviour that the example meets. A register that none of them claims is plain memory.

import { ConsoleLogger, LogLevel, RP2040, Simulator } from 'rp2040js';
import { serve, start } from '../commands.js';
import { Faults } from '../faults.js';
import { Lines } from '../lines.js';
import { Wire } from '../wire.js';
import { Block } from './block.js';
import { Dma } from './dma.js';
import { Gpio } from './gpio.js';
import { I2c } from './i2c.js';
import { Timer } from './timer.js';
import { Usart } from './usart.js';

const [FLASH, RAM] = [0x0800_0000, 0x2000_0000];
const [TIM15, USART2, I2C1, DMA1] = [0x4001_4000, 0x4000_4400, 0x4000_5400, 0x4002_0000];
const [RCC, GPIOA, GPIOB] = [0x4002_1000, 0x5000_0000, 0x5000_0400];
const [RCC_CR, RCC_APBRSTR1, RCC_CSR] = [0x00, 0x2c, 0x60];
const [HSIRDY, LSIRDY, USART2RST, I2C1RST] = [1 << 10, 1 << 1, 1 << 17, 1 << 21];
const SEV = 0xbf40;
const HZ = 16e6;

/** @param {number} address */
const inFlash = (address) => address >= FLASH && address < RAM;
/** @param {number} address */
const isRegister = (address) => address >= 0x4000_0000 && address < 0x6000_0000;

class Stm32 extends RP2040 {
  /** @param {number} address */
  readUint32(address) {
    if (inFlash(address)) return this.flashView.getUint32(address - FLASH, true);
    if (!isRegister(address)) return super.readUint32(address);
    const value = blockAt(address).read(address & 0x3ff);
    settle();
    return value >>> 0;
  }

  /** @param {number} address */
  readUint16(address) {
    if (!inFlash(address)) return super.readUint16(address);
    const value = this.flashView.getUint16(address - FLASH, true);
    // rp2040js ignores this instruction, with which Embassy's executor wakes itself.
    if (value === SEV && address === this.core.PC) this.core.eventRegistered = true;
    return value;
  }

  /** @type {(address: number, value: number) => void} */
  writeUint32(address, value) {
    if (!isRegister(address)) return super.writeUint32(address, value);
    blockAt(address).write(address & 0x3ff, value);
    settle();
  }

  /** @type {(address: number, value: number) => void} */
  writeUint16(address, value) {
    if (isRegister(address)) this.writeUint32(address, value & 0xffff);
    else super.writeUint16(address, value);
  }

  /** @type {(address: number, value: number) => void} */
  writeUint8(address, value) {
    if (isRegister(address)) this.writeUint32(address, value & 0xff);
    else super.writeUint8(address, value);
  }
}

/** Its oscillators are ready at once, and it can reset the USART and the I²C block. */
class Rcc extends Block {
  /** @param {number} offset */
  read(offset) {
    return super.read(offset) | ({ [RCC_CR]: HSIRDY, [RCC_CSR]: LSIRDY }[offset] ?? 0);
  }

  /** @type {(offset: number, value: number) => void} */
  write(offset, value) {
    super.write(offset, value);
    if (offset === RCC_APBRSTR1 && value & I2C1RST) i2c.reset();
    if (offset === RCC_APBRSTR1 && value & USART2RST) usart.reset();
  }
}

const { clock } = new Simulator();
const mcu = new Stm32(clock);
mcu.clkSys = HZ;
mcu.logger = new ConsoleLogger(LogLevel.Error, true);

const portA = new Gpio(() => {});
/** @type {Gpio} */
const portB = new Gpio(() => wire.lines.update());
const wire = new Wire(clock, new Lines(clock, portB.pad(9), portB.pad(8)));
const timer = new Timer(clock, HZ, settle);
const usart = new Usart(clock, HZ, settle);
const i2c = new I2c(wire, HZ, settle);
const dma = new Dma(mcu, (address) => blockAt(address));
/** @type {Record<number, Block>} */
const blocks = {
  [RCC]: new Rcc(),
  [GPIOA]: portA,
  [GPIOB]: portB,
  [TIM15]: timer,
  [USART2]: usart,
  [I2C1]: i2c,
  [DMA1]: dma,
};

/** @param {number} address */
function blockAt(address) {
  return (blocks[address & ~0x3ff] ??= new Block());
}

/** Serves DMA requests and sets the interrupt lines, after anything has changed. */
function settle() {
  dma.serve();
  mcu.setInterrupt(9, dma.interrupts(1));
  mcu.setInterrupt(10, dma.interrupts(2, 3));
  mcu.setInterrupt(11, dma.interrupts(4, 5, 6, 7));
  mcu.setInterrupt(20, timer.interrupts());
  mcu.setInterrupt(23, i2c.interrupts());
  mcu.setInterrupt(28, usart.interrupts());
}

/** @type {import('../commands.js').Board} */
const board = {
  mcu,
  flashAddress: FLASH,
  wire,
  faults: new Faults(mcu),
  drive: (pin, high) => portA.pad(pin).show(high),
  feed: (byte) => usart.feed(byte),
  watchdogFired: () => false,
};

serve(board, clock, { boot: () => start(mcu, FLASH) });
