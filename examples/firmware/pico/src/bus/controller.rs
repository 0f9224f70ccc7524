//! The RP2040's I²C block as a controller, with a timeout on every wait.

use embedded_hal::i2c::Operation;
use rp2040_hal::fugit::HertzU32;
use rp2040_hal::pac;

use super::error::BusError;
use super::time::Time;

const BUS_HZ: u32 = 100_000;

/// No wait spans more than five bytes, which take 0.5 ms. None of the chips stretches the clock.
const PATIENCE_US: u32 = 1000;

pub(super) struct Controller {
    block: pac::I2C0,
    /// System clocks in one clock of the bus.
    period: u16,
}

impl Controller {
    pub(super) fn new(block: pac::I2C0, resets: &mut pac::RESETS, system: HertzU32) -> Self {
        let period = system.to_Hz().div_ceil(BUS_HZ) as u16;
        let mut controller = Self { block, period };
        controller.reset(resets);
        controller
    }

    /// Carries out one transaction, and leaves the block idle whatever happens.
    pub(super) fn transfer(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        let is_empty = |operation: &Operation<'_>| match operation {
            Operation::Read(bytes) => bytes.is_empty(),
            Operation::Write(bytes) => bytes.is_empty(),
        };
        if address > 0x7F || operations.is_empty() || operations.iter().any(is_empty) {
            return Err(BusError::Unsupported);
        }

        // The address can change only while the block is off. Clearing the flags also ends an abort.
        self.block.ic_enable().write(|w| w.enable().disabled());
        let target = self.block.ic_tar();
        // SAFETY: any 7-bit address is valid.
        target.write(|w| unsafe { w.ic_tar().bits(address.into()) });
        self.block.ic_clr_intr().read();
        self.block.ic_enable().write(|w| w.enable().enabled());

        let result = self.exchange(operations).and_then(|()| self.finish());
        if result == Err(BusError::Disturbed) {
            // Without a reset, the block would send the rest of the frame whenever the line came
            // free. SAFETY: only this block's bit changes, and nothing can interrupt that.
            critical_section::with(|_| self.reset(&mut unsafe { pac::RESETS::steal() }));
        }
        result
    }

    /// Queues each byte while the one before is on the wire.
    fn exchange(&mut self, operations: &mut [Operation<'_>]) -> Result<(), BusError> {
        let block = &self.block;
        let data = block.ic_data_cmd();
        let aborted = || block.ic_raw_intr_stat().read().tx_abrt().bit();
        let has_room = || aborted() || block.ic_status().read().tfe().bit();
        let has_byte = || aborted() || block.ic_status().read().rfne().bit();

        // After an abort the block discards whatever is queued, until its flags are cleared.
        let count = operations.len();
        for (number, operation) in (1..).zip(operations) {
            match operation {
                Operation::Write(bytes) => {
                    for (sent, &byte) in (1..).zip(bytes.iter()) {
                        let last = number == count && sent == bytes.len();
                        wait(has_room)?;
                        // SAFETY: any byte is valid.
                        data.write(|w| unsafe { w.dat().bits(byte) }.stop().bit(last));
                    }
                }
                Operation::Read(bytes) => {
                    let length = bytes.len();
                    for (asked, byte) in (1..).zip(bytes.iter_mut()) {
                        let last = number == count && asked == length;
                        data.write(|w| w.cmd().read().stop().bit(last));
                        wait(has_byte)?;
                        *byte = data.read().dat().bits();
                    }
                }
            }
        }
        Ok(())
    }

    /// Waits for the stop. Only then is it known whether the last byte was acknowledged.
    fn finish(&mut self) -> Result<(), BusError> {
        let block = &self.block;
        let stopped = || block.ic_raw_intr_stat().read().stop_det().bit();
        wait(|| stopped() && !block.ic_status().read().mst_activity().bit())?;
        let abort = block.ic_tx_abrt_source().read();
        if abort.abrt_7b_addr_noack().bit() || abort.abrt_gcall_noack().bit() {
            Err(BusError::AddressRefused)
        } else if abort.abrt_txdata_noack().bit() {
            Err(BusError::DataRefused)
        } else if abort.bits() != 0 {
            Err(BusError::Disturbed)
        } else {
            Ok(())
        }
    }

    /// Resets the block, which lets go of both lines, and sets it up.
    fn reset(&mut self, resets: &mut pac::RESETS) {
        resets.reset().modify(|_, w| w.i2c0().set_bit());
        resets.reset().modify(|_, w| w.i2c0().clear_bit());
        // That takes a few cycles. Should it fail, so will every transfer.
        let _ = wait(|| resets.reset_done().read().i2c0().bit());

        // After a reset the block is a controller with repeated starts, and uses its fast-mode
        // timing registers. The chips need at most 4.7 µs for each half of a clock and for each
        // set-up time. These values give more than that. SDA changes 0.3 µs after the clock falls.
        let low = self.period * 13 / 25;
        let high = self.period - low;
        let hold = self.period * 3 / 100 + 1;
        let block = &self.block;
        // SAFETY: each value fits its field.
        unsafe {
            block.ic_fs_scl_lcnt().write(|w| w.bits(low.into()));
            block.ic_fs_scl_hcnt().write(|w| w.bits(high.into()));
            block.ic_fs_spklen().write(|w| w.bits((low / 16).into()));
            block.ic_sda_hold().write(|w| w.bits(hold.into()));
        }
    }
}

fn wait(done: impl Fn() -> bool) -> Result<(), BusError> {
    let over = Time::after(PATIENCE_US);
    loop {
        // Read the clock first. A long interrupt between the two checks then cannot cause a false
        // timeout.
        let late = over();
        if done() {
            return Ok(());
        }
        if late {
            return Err(BusError::Disturbed);
        }
    }
}
