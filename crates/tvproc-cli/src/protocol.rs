//! What the frames to a chip mean, as its driver has it.

use std::convert::Infallible;

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use tvproc_core::map::Command;
use tvproc_core::{Driver, Flags, Registers, SubAddress};

/// Each status flag's name, and whether it is set.
pub(crate) type Status = Vec<(&'static str, bool)>;

pub(crate) struct Protocol {
    pub(crate) address: u8,
    pub(crate) sub_addresses: &'static [SubAddress],
    pub(crate) auto_increment: bool,
    /// The bit of a sub-address that keeps a frame's bytes in one register, or 0.
    pub(crate) data_refresh: u8,
    /// Sub-addresses that act when they are written, and what they do.
    pub(crate) commands: Vec<(SubAddress, &'static str)>,
    /// Reads the two status bytes, on a chip that has them.
    pub(crate) status: Option<fn([u8; 2]) -> Option<Status>>,
}

impl Protocol {
    pub(crate) fn of<C: Registers>() -> Self {
        Self {
            address: C::ADDRESS,
            sub_addresses: C::SUB_ADDRESSES,
            auto_increment: C::AUTO_INCREMENT,
            data_refresh: 0,
            commands: Vec::new(),
            status: None,
        }
    }
}

pub(crate) fn status<F: Flags>(bytes: [u8; 2]) -> Option<Status> {
    F::from_bytes(bytes).map(|status| status.flags().collect())
}

/// The sub-address of the last frame of `command`, learnt by running the driver with no bus.
pub(crate) fn last_sub_address<C: Registers>(command: impl Command<C>) -> SubAddress {
    let mut driver = Driver::<C, _>::new(LastSubAddress(0));
    let result = driver.command(command);
    result.expect("the default settings refuse no command");
    SubAddress(driver.release().0)
}

struct LastSubAddress(u8);

impl ErrorType for LastSubAddress {
    type Error = Infallible;
}

impl I2c for LastSubAddress {
    fn transaction(&mut self, _: u8, operations: &mut [Operation<'_>]) -> Result<(), Infallible> {
        if let [Operation::Write([sub_address, ..])] = operations {
            self.0 = *sub_address;
        }
        Ok(())
    }
}
