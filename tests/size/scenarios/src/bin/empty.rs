//! The empty program, whose size is subtracted from each blocking scenario.
#![no_std]
#![no_main]

size::program!(());
