//! MC44002: a load, then four controls in one async update.
#![no_std]
#![no_main]

use size::{Bus, picture, program};
use tvproc_mc44002::Mc44002;

program!(keep: Mc44002<Bus> = Mc44002::new(Bus); picture::asynchronous);
