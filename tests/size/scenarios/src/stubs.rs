//! The outside world, behind assembly that the optimiser cannot see through.
//!
//! Each stub only returns. The emulator stops there and does the work.

use core::arch::global_asm;
use core::future::poll_fn;
use core::panic::PanicInfo;
use core::task::Poll;

use embedded_hal::i2c::{self, ErrorKind, ErrorType, Operation};

global_asm!(
    ".section .stubs, \"ax\"",
    ".irp name, stub_write, stub_read, stub_busy, stub_input, stub_output",
    ".globl \\name",
    ".thumb_func",
    "\\name: bx lr",
    ".endr",
    ".balign 4",
);

unsafe extern "C" {
    fn stub_write(address: u8, bytes: *const u8, len: usize) -> Option<BusError>;
    fn stub_read(address: u8, bytes: *mut u8, len: usize) -> Option<BusError>;
    safe fn stub_busy() -> bool;
    safe fn stub_input() -> u32;
    safe fn stub_output(value: *const ());
}

/// A value that is known only at run time.
#[inline(always)]
pub fn input() -> u32 {
    stub_input()
}

/// Keeps the optimiser from removing any part of `value`.
#[inline(always)]
pub fn output<T>(value: &T) {
    stub_output(core::ptr::from_ref(value).cast());
}

/// It takes the message, which keeps the linker from folding one panic into another.
#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    loop {
        output(&info.message());
    }
}

/// A blocking and async I²C bus on which any transfer may fail.
pub struct Bus;

/// A HAL's error code.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct BusError(core::num::NonZeroU8);

impl i2c::Error for BusError {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

impl ErrorType for Bus {
    type Error = BusError;
}

impl i2c::I2c for Bus {
    #[inline(always)]
    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), BusError> {
        // SAFETY: the stub reads only `bytes`.
        unsafe { stub_write(address, bytes.as_ptr(), bytes.len()) }.map_or(Ok(()), Err)
    }

    #[inline(always)]
    fn read(&mut self, address: u8, bytes: &mut [u8]) -> Result<(), BusError> {
        // SAFETY: the stub writes only `bytes`.
        unsafe { stub_read(address, bytes.as_mut_ptr(), bytes.len()) }.map_or(Ok(()), Err)
    }

    fn transaction(&mut self, _: u8, _: &mut [Operation<'_>]) -> Result<(), BusError> {
        unimplemented!("no scenario makes a transaction")
    }
}

impl embedded_hal_async::i2c::I2c for Bus {
    fn write(&mut self, address: u8, bytes: &[u8]) -> impl Future<Output = Result<(), BusError>> {
        poll_fn(move |_| match stub_busy() {
            true => Poll::Pending,
            false => Poll::Ready(i2c::I2c::write(&mut Bus, address, bytes)),
        })
    }

    async fn transaction(&mut self, _: u8, _: &mut [Operation<'_>]) -> Result<(), BusError> {
        unimplemented!("no async scenario makes a transaction")
    }
}
