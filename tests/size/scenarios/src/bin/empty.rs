//! What the blocking programs are measured over.
#![no_std]
#![no_main]

size::program!(());
