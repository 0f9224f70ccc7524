//! The chip-neutral part of the tvproc drivers.
#![no_std]
