//! The firmware's tests. They need Node 20 and the thumbv6m target: `cargo xtask emulate [NAME]`.

mod adapter;
mod bus;
mod chassis;
#[cfg(unix)]
mod end_to_end;
mod examples;
mod nucleo;
