//! AN5607NK: a load, then four controls in one async update.
#![no_std]
#![no_main]

use size::{Bus, picture, program};
use tvproc_an5607nk::An5607nk;

program!(keep: An5607nk<Bus> = An5607nk::new(Bus); picture::asynchronous);
