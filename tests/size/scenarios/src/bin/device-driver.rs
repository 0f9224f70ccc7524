//! The AN5693K driver on the `device-driver` crate: a load, then four controls.
#![no_std]
#![no_main]

use baselines::{Error, Generated};
use size::{Bus, BusError, input, program};

fn scenario(tv: &mut Generated<Bus>) -> Result<(), Error<BusError>> {
    tv.load()?;
    tv.adjust(|| input() as u8)
}

program!(keep: Generated<Bus> = Generated::new(Bus); scenario);
