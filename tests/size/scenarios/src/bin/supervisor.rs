//! The MC44002 supervisor with its first settings and its configuration known only at run time.
#![no_std]
#![no_main]

use core::hint::black_box;

use size::supervised::{Tv, run};
use size::{Bus, program};
use tvproc_mc44002::Settings;

program!(keep: Tv = Tv::new(Bus, *black_box(&Settings::DEFAULT)); run);
