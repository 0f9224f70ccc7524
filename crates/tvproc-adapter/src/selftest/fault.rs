//! What the self-test can find, with the likely cause of each.

use crate::hardware::{BusError, BusPin};
use crate::store;

/// A fault that the self-test found. Where a variant holds a `&str`, that is the line: SDA or SCL.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error(
        "there is traffic on the MCU's side: take the adapter out of the set, and join its leads"
    )]
    Traffic,
    #[error(
        "the two sides are not joined, or a buffer is unpowered: check the leads, both supplies and EN"
    )]
    NotJoined,
    #[error("{0} is open between the two sides: check its lead, and its wires to both buffers")]
    Open(&'static str),
    #[error("SDA and SCL are swapped on one side")]
    Swapped,
    #[error("SDA and SCL are shorted together")]
    Shorted,
    #[error("{0} stays low: it is shorted to ground, or has no pull-up to 5 V")]
    StaysLow(&'static str),
    #[error("GP{} cannot be pulled low: it is shorted to a supply", *.0 as u8)]
    StaysHigh(BusPin),
    #[error("GP{} has no pull-up to 3V3", *.0 as u8)]
    NoPullUp(BusPin),
    #[error(
        "{0} rises too slowly: its pull-up to 5 V is missing or too large, or its leads are too long"
    )]
    SlowRise(&'static str),
    #[error("GP2 cannot pull the chip's SDA low: the MCU's side needs a two-way buffer")]
    OneWay,
    #[error("a frame failed ({0}): look for a loose wire or a missing 100 nF capacitor")]
    Bus(BusError),
    #[error("a frame arrived changed: look for a loose wire or a missing 100 nF capacitor")]
    Garbled,
    #[error("another device answers on the bus: take the adapter out of the set")]
    OtherDevice,
    #[error("the frames stopped: please report this")]
    Stalled,
    #[error("{0}")]
    Flash(store::Error),
}
