//! M52775FP: a load, then four controls in one async update.
#![no_std]
#![no_main]

use size::{Bus, picture, program};
use tvproc_m52775fp::M52775fp;

program!(keep: M52775fp<Bus> = M52775fp::new(Bus); picture::asynchronous);
