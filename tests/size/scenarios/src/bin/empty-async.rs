//! The empty program, whose size is subtracted from each async scenario. It has the executor, and
//! a task that awaits the bus once.
#![no_std]
#![no_main]

use embedded_hal_async::i2c::I2c;
use size::{Bus, block_on, program};

program!(block_on(async { Bus.write(0, &[]).await }));
