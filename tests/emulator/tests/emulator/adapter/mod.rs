//! The adapter's image, tested at its pins.

mod bridge;
mod described;
mod drive;
mod image;
mod listen;
mod mc44002;
mod selftest;
mod storage;
