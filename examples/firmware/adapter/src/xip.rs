//! Puts the flash back into the memory map after a write, while interrupts are running.
//!
//! The usual way is to call the second-stage loader again. That is not safe here. The loader reads
//! the flash's status with two separate stores, and the flash's serial interface (the SSI) drops chip
//! select as soon as it runs out of data. An interrupt between the stores would give a wrong status.
//! The loader would then rewrite the status register, and might map a flash that is still busy.
//!
//! The ROM's `flash_enter_cmd_xip` is no way out either. A cache miss then takes about 6 µs, and even
//! the non-maskable interrupt has to wait for it, so the tap would answer too late.
//!
//! The status was settled at boot and needs no second look. So this only restores the registers that
//! the loader set, and puts the flash back into continuous read mode.

const SSI: usize = 0x1800_0000;
const CTRLR0: usize = SSI;
const CTRLR1: usize = SSI + 0x04;
const SSIENR: usize = SSI + 0x08;
const BAUDR: usize = SSI + 0x14;
const SR: usize = SSI + 0x28;
const DR0: usize = SSI + 0x60;
const RX_SAMPLE_DLY: usize = SSI + 0xf0;
const SPI_CTRLR0: usize = SSI + 0xf4;

const PADS_QSPI: usize = 0x4002_0000;

/// What the loader sets and the ROM changes: the pads of the clock and the data lines, and the SSI.
const REGISTERS: [usize; 9] = [
    PADS_QSPI + 0x04,
    PADS_QSPI + 0x08,
    PADS_QSPI + 0x0c,
    PADS_QSPI + 0x10,
    PADS_QSPI + 0x14,
    BAUDR,
    RX_SAMPLE_DLY,
    CTRLR0,
    CTRLR1,
];

// In SR.
const BUSY: u32 = 1 << 0;
const FIFO_EMPTY: u32 = 1 << 2;

// In SPI_CTRLR0.
const ADDRESS_AND_WAIT_LENGTHS: u32 = 0xf << 2 | 0x1f << 11;
const COMMAND_OF_8_BITS: u32 = 2 << 8;
const SERIAL_COMMAND_QUAD_ADDRESS: u32 = 1;

/// The W25Q16JV's "Fast Read Quad I/O".
const QUAD_READ: u32 = 0xeb;
/// Address 0, and the mode bits that make every later read do without a command.
const CONTINUOUS: u32 = 0xa0;

/// How the second-stage loader set up the flash's interface.
pub struct FastReads {
    values: [u32; REGISTERS.len()],
    format: u32,
}

impl FastReads {
    /// Call it while the flash is mapped.
    pub fn remember() -> Self {
        Self {
            values: REGISTERS.map(read),
            format: read(SPI_CTRLR0),
        }
    }

    /// # Safety
    ///
    /// The flash must be idle and unmapped, and the caller in RAM.
    pub unsafe fn restore(&self) {
        // SAFETY: each is a register, and nothing else uses the SSI meanwhile.
        let write = |address: usize, value| unsafe { (address as *mut u32).write_volatile(value) };
        write(SSIENR, 0);
        for (&address, &value) in REGISTERS.iter().zip(&self.values) {
            write(address, value);
        }
        let lengths = self.format & ADDRESS_AND_WAIT_LENGTHS;
        write(
            SPI_CTRLR0,
            lengths | COMMAND_OF_8_BITS | SERIAL_COMMAND_QUAD_ADDRESS,
        );
        write(SSIENR, 1);

        // A quad read starts only once it has its address, so an interrupt between these is harmless.
        write(DR0, QUAD_READ);
        write(DR0, CONTINUOUS);
        while read(SR) & (FIFO_EMPTY | BUSY) != FIFO_EMPTY {}

        write(SSIENR, 0);
        write(SPI_CTRLR0, self.format);
        write(SSIENR, 1);
    }
}

fn read(address: usize) -> u32 {
    // SAFETY: each is a register that a read leaves as it is.
    unsafe { (address as *const u32).read_volatile() }
}
