//! Two other AN5693K drivers, whose size tvproc's is compared with.
//!
//! Each loads the chip in one burst and sends one frame a change, with a range check and no retry.
#![no_std]

mod bare;
mod chip;
mod generated;

pub use bare::Bare;
pub use chip::Error;
pub use generated::Generated;
