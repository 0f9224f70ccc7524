//! The scenario of every chip: a load, then four picture controls from run-time values.

use tvproc_core::controls::{Brightness, Colour, Contrast, Tint};
use tvproc_core::{Driver, Error, Level, Registers};

use crate::{Bus, BusError, block_on, input};

/// Settings with the four controls.
pub trait Picture: Registers + Contrast + Brightness + Colour + Tint {}

impl<C: Registers + Contrast + Brightness + Colour + Tint> Picture for C {}

/// In one update.
pub fn together<C: Picture>(tv: &mut Driver<C, Bus>) -> Result<(), Error<BusError>> {
    tv.flush()?;
    tv.update(set_all)
}

/// In four updates.
pub fn separate<C: Picture>(tv: &mut Driver<C, Bus>) -> Result<(), Error<BusError>> {
    tv.flush()?;
    tv.update(|s| s.set_contrast(level()))?;
    tv.update(|s| s.set_brightness(level()))?;
    tv.update(|s| s.set_colour(level()))?;
    tv.update(|s| s.set_tint(level()))
}

/// In one async update.
pub fn asynchronous<C: Picture>(tv: &mut Driver<C, Bus>) -> Result<(), Error<BusError>> {
    block_on(async move {
        tv.flush_async().await?;
        tv.update_async(set_all).await
    })
}

fn set_all(s: &mut impl Picture) {
    s.set_contrast(level());
    s.set_brightness(level());
    s.set_colour(level());
    s.set_tint(level());
}

#[inline(always)]
fn level() -> Level {
    Level::from_raw(input() as u16)
}
