//! One transfer, for both `I2c` traits.

use std::future::poll_fn;
use std::mem;
use std::pin::pin;
use std::sync::Mutex;
use std::task::{Context, Poll, Waker};

use embedded_hal::i2c::Operation;

use super::wire::{Open, Wire};
use crate::lock::lock;
use crate::{Direction, Error};

pub(super) fn blocking(
    wire: &Mutex<Wire>,
    address: u8,
    operations: &mut [Operation<'_>],
) -> Result<(), Error> {
    let transfer = pin!(transfer(wire, address, operations, false));
    match transfer.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result,
        // Without pauses, a transfer waits only for the bus.
        Poll::Pending => Err(Error::Busy),
    }
}

/// The async transfer. It returns `Pending` before each byte, and before it completes.
pub(super) async fn pausing(
    wire: &Mutex<Wire>,
    address: u8,
    operations: &mut [Operation<'_>],
) -> Result<(), Error> {
    transfer(wire, address, operations, true).await
}

async fn transfer(
    wire: &Mutex<Wire>,
    address: u8,
    operations: &mut [Operation<'_>],
    pauses: bool,
) -> Result<(), Error> {
    if address > 0x7F {
        return Err(Error::WideAddress(address));
    }
    while mem::replace(&mut lock(wire).busy, true) {
        pause().await;
    }
    let mut master = Master {
        wire,
        open: None,
        pauses,
        finished: false,
    };
    let result = master.run(address, operations).await;
    if pauses {
        pause().await;
    }
    master.finished = true;
    result
}

/// Holds the bus. Dropping it sends the stop condition.
struct Master<'a> {
    wire: &'a Mutex<Wire>,
    open: Option<Open>,
    pauses: bool,
    finished: bool,
}

impl Master<'_> {
    async fn run(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        for operation in operations {
            let (direction, length) = match operation {
                Operation::Write(bytes) => (Direction::Write, bytes.len()),
                Operation::Read(bytes) => (Direction::Read, bytes.len()),
            };
            let open = match &mut self.open {
                Some(open) if open.direction() == direction => open,
                slot => {
                    if self.pauses {
                        pause().await;
                    }
                    let mut wire = lock(self.wire);
                    if let Some(previous) = slot.take() {
                        wire.end(previous, false);
                    }
                    let open = slot.insert(wire.start(address, direction));
                    wire.address(open)?;
                    open
                }
            };
            for index in 0..length {
                if self.pauses {
                    pause().await;
                }
                match operation {
                    Operation::Write(bytes) => lock(self.wire).write(open, bytes[index])?,
                    Operation::Read(bytes) => bytes[index] = lock(self.wire).read(open)?,
                }
            }
        }
        Ok(())
    }
}

impl Drop for Master<'_> {
    fn drop(&mut self) {
        let mut wire = lock(self.wire);
        wire.busy = false;
        if let Some(mut open) = self.open.take() {
            if !self.finished {
                open.cancel();
            }
            wire.end(open, true);
        }
    }
}

/// A future that returns `Pending` once.
fn pause() -> impl Future<Output = ()> {
    let mut paused = false;
    poll_fn(move |context| {
        if mem::replace(&mut paused, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
}
