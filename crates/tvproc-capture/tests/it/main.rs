//! Tests of the reader through its public interface.

mod boundaries;
mod channels;
mod decoder;
mod formats;
mod glitches;
mod layouts;
mod limits;
mod losses;
mod mangled;
mod scripts;
mod second_opinion;
mod stream;
mod support;
mod tables;
mod vcd;
mod wave;
