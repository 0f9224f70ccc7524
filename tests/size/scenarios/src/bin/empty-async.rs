//! What the async programs are measured over: the executor, and a task that awaits the bus once.
#![no_std]
#![no_main]

use embedded_hal_async::i2c::I2c;
use size::{Bus, block_on, program};

program!(block_on(async { Bus.write(0, &[]).await }));
