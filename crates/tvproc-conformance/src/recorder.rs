//! A bus that keeps what it is sent.

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};
use tvproc_core::{Protocol, Registers, Target};

#[derive(Default)]
pub(crate) struct Recorder {
    /// The frames that were acknowledged.
    pub(crate) frames: Vec<Vec<u8>>,
    /// After this many frames, one write fails.
    pub(crate) fails_after: Option<usize>,
}

impl Recorder {
    /// The index and the value of each register write. It panics if a byte went anywhere else.
    pub(crate) fn writes<C: Registers>(&self) -> Vec<(usize, u8)> {
        let protocol = Protocol::of::<C>();
        let writes = self.frames.iter().flat_map(|frame| protocol.writes(frame));
        let registers = writes.map(|write| match write.target {
            Target::Register { index, .. } => (index, write.value),
            other => panic!("a flush sent a byte to {other:?}"),
        });
        registers.collect()
    }

    /// Checks that the frames wrote each register of `settings` once.
    pub(crate) fn assert_loaded<C: Registers>(&self, settings: &C) {
        let mut writes = self.writes::<C>();
        writes.sort_unstable();
        let registers = Vec::from_iter(settings.bytes().iter().copied().enumerate());
        assert_eq!(writes, registers, "a load must write each register once");
    }
}

impl ErrorType for Recorder {
    type Error = ErrorKind;
}

impl I2c for Recorder {
    fn transaction(&mut self, _: u8, operations: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        let [Operation::Write(frame)] = operations else {
            panic!("a frame must be one write of one buffer");
        };
        if self.fails_after == Some(self.frames.len()) {
            self.fails_after = None;
            return Err(ErrorKind::Bus);
        }
        self.frames.push(frame.to_vec());
        Ok(())
    }
}
