//! `selftest`: the adapter talks to itself through both of its bus buffers.
//!
//! The user builds the bridge circuit on a desk, and joins its MCU-side leads to its chip-side leads.
//! The test listens first, then checks each wire, and only then sends frames.

mod exchange;
mod fault;
mod wires;

use tvproc_service::{Failed, Reply};

use crate::device::Device;
use crate::hardware::{Controller, Platform, Wiring};
use crate::tap::{Tap, TapReader};
use crate::target::Presence;
use exchange::Exchange;
use fault::Fault;

/// Some MCUs are silent for a second between their refreshes of the chip.
const LISTEN_US: u32 = 1_500_000;
/// Enough for about 60 frames.
const TALK_US: u32 = 40_000;
/// Enough for the stop that ends the last frame.
const STOP_US: u32 = 100;

/// The test, with the hardware that it needs.
pub(crate) type SelfTest<'a> = &'a mut dyn FnMut(&mut Device, &mut Reply) -> Result<(), Failed>;

/// Runs the test and writes its report. The tap must be listening, and is left so.
#[inline(never)]
pub(crate) fn run<P: Platform>(
    wiring: &mut Wiring<P>,
    tap: &Tap,
    device: &mut Device,
    reply: &mut Reply,
) -> Result<(), Failed> {
    // The session's own reader is idle during a command.
    let mut tap = TapReader::new(tap);
    let outcome = listen(wiring.platform, &tap, device)
        .and_then(|()| check_wires(wiring, device, reply))
        .and_then(|()| talk(wiring, &mut tap, device, reply));
    outcome.map_err(|fault| reply.fail(fault))?;
    reply.line("selftest = passed");
    Ok(())
}

fn wait(platform: &impl Platform, device: &mut Device, micros: u32) {
    let start = platform.now_us();
    while platform.now_us().wrapping_sub(start) < micros {
        device.feed_watchdog();
        platform.wait_for_tick();
    }
}

fn listen(platform: &impl Platform, tap: &TapReader, device: &mut Device) -> Result<(), Fault> {
    let heard_us = tap.shared.last_heard_us();
    wait(platform, device, LISTEN_US);
    if tap.shared.last_heard_us() != heard_us || tap.frames.oldest().is_some() {
        return Err(Fault::Traffic);
    }
    Ok(())
}

fn check_wires<P: Platform>(
    wiring: &mut Wiring<P>,
    device: &mut Device,
    reply: &mut Reply,
) -> Result<(), Fault> {
    let platform = wiring.platform;
    let settle = &mut || wait(platform, device, wires::SETTLE_US);
    let [sda, scl] = wires::check(wiring.pins, platform, settle)?;
    reply.line(format_args!(
        "rise = SDA under {sda} us, SCL under {scl} us"
    ));
    Ok(())
}

/// Exchanges frames with the tap, first alone and then while the flash is written.
fn talk<P: Platform>(
    wiring: &mut Wiring<P>,
    tap: &mut TapReader,
    device: &mut Device,
    reply: &mut Reply,
) -> Result<(), Fault> {
    let platform = wiring.platform;
    let first_number = tap.frames.next_number();
    tap.set_presence(Presence::Answering(exchange::ADDRESS));
    let exchange = Exchange::new(tap, &mut wiring.controller, platform);
    let outcome = platform.with_handler(&exchange, || {
        wait(platform, device, TALK_US);
        let before = exchange.count()?;
        reply.line(format_args!("frames = {before} in {} ms", TALK_US / 1000));

        let start = platform.now_us();
        device.rehearse_save().map_err(Fault::Flash)?;
        let millis = platform.now_us().wrapping_sub(start) / 1000;
        let during = exchange.count()? - before;
        reply.line(format_args!("save = {millis} ms, with {during} frames"));
        if before == 0 || during == 0 {
            return Err(Fault::Stalled);
        }
        Ok(())
    });
    // The frame that is still on the wire is not part of the test.
    let _ = wiring.controller.wait();
    wait(platform, device, STOP_US);
    tap.set_presence(Presence::Listening);
    // Otherwise `listen` would report the test's frames as dropped.
    tap.frames.set_next_number(first_number);
    outcome
}
