//! Links panic, formatting and floating-point code, to prove that the check for them can fail.
#![no_std]
#![no_main]

use core::fmt::{self, Write};

use size::{block_on, input, output, program};

struct Sink;

impl Write for Sink {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        output(&text);
        Ok(())
    }
}

// It is async, so that the one panic that is allowed must not hide the other.
program!(block_on(async {
    assert!(input() != 0);
    write!(Sink, "{}", (input() as f32 * 0.7) as u32)
}));
