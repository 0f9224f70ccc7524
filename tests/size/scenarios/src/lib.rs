//! What the measured programs share. The method is in `docs/reference/size.md`.
#![no_std]

pub mod picture;
mod stubs;
pub mod supervised;

use core::arch::asm;
use core::pin::pin;
use core::task::{Context, Poll, Waker};

pub use stubs::{Bus, BusError, input, output};

/// Defines the entry point, which evaluates `$scenario` and hands its result out.
#[macro_export]
macro_rules! program {
    // `$state` lives in a static, so that it counts as RAM, and the optimiser must keep all of it.
    (keep: $state:ty = $initial:expr; $scenario:expr) => {
        $crate::program!({
            static mut STATE: core::mem::MaybeUninit<$state> = core::mem::MaybeUninit::uninit();
            let state = &raw mut STATE;
            // SAFETY: `main` runs once, and nothing else names the static.
            let state = unsafe { &mut *state }.write($initial);
            $scenario(core::hint::black_box(state))
        });
    };
    ($scenario:expr) => {
        #[unsafe(no_mangle)]
        extern "C" fn main() {
            $crate::output(&$scenario);
        }
    };
}

/// The smallest possible executor. It records the size of `future` in the symbol `FUTURE_SIZE`.
pub fn block_on<F: Future>(future: F) -> F::Output {
    // SAFETY: these are directives, not instructions.
    unsafe { asm!(".globl FUTURE_SIZE", ".set FUTURE_SIZE, {}", const size_of::<F>()) };
    let mut future = pin!(future);
    loop {
        // As in a real executor, the optimiser cannot tell in which state a poll finds the future.
        let future = core::hint::black_box(future.as_mut());
        if let Poll::Ready(output) = future.poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}
