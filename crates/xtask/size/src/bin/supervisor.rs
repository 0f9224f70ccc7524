//! The MC44002 supervisor with its default configuration.
#![no_std]
#![no_main]

use size::supervised::{Tv, run};
use size::{Bus, program};
use tvproc_mc44002::Settings;

program!(keep: Tv = const { Tv::new(Bus, Settings::DEFAULT) }; run::<false>);
