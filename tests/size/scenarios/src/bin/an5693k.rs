//! AN5693K: a load, then four controls in one update.
#![no_std]
#![no_main]

use size::{Bus, picture, program};
use tvproc_an5693k::An5693k;

program!(keep: An5693k<Bus> = An5693k::new(Bus); picture::together);
