//! The bare AN5693K driver: a load, then four controls.
#![no_std]
#![no_main]

use baselines::{Bare, Error};
use size::{Bus, BusError, input, program};

fn scenario(tv: &mut Bare<Bus>) -> Result<(), Error<BusError>> {
    tv.load()?;
    tv.adjust(|| input() as u8)
}

program!(keep: Bare<Bus> = Bare::new(Bus); scenario);
