//! The interrupt's part of `bridge`. It takes frames from the tap, passes them through `tvproc-bridge`,
//! and gives them to the controller.

use core::cell::RefCell;

use critical_section::{CriticalSection, Mutex};
use heapless::Vec;
use tvproc_bridge::{Bridge, Failure, Transfer};
use tvproc_core::Protocol;
use tvproc_core::table::{AnyChip, Table};

use crate::frames::Byte;
use crate::hardware::{BusError, Controller, Handler, LONGEST_WRITE, Platform};
use crate::tap::{OFFER_US, TapReader};

/// Holds 1,024 frames of one register.
const QUEUE_BYTES: usize = 4096;

/// The time of a byte at 25 kHz. If the MCU was heard less than this long ago, a frame may be arriving.
const BYTE_US: u32 = 360;
/// The bridge's own transfers, such as status reads, wait this long for a busy MCU to pause.
/// They then wait for the early part of one of its frames.
const PATIENCE_US: u32 = 2000;
/// How long the early part of a frame lasts. A write of one register takes 290 µs at 100 kHz. The
/// time that is left is enough to check the chip against 32 rules, so the frame never waits for
/// that check.
const EARLY_US: u32 = 150;
/// A check that finds nothing to do is repeated only after this many times its length. Otherwise
/// many rules on fields of many parts could leave the main loop no time.
const CHECK_PERIODS: u32 = 3;

pub(crate) struct Forwarder<'a, 'b, P: Platform>(Mutex<RefCell<Parts<'a, 'b, P>>>);

struct Parts<'a, 'b, P: Platform> {
    bridge: Bridge<AnyChip, QUEUE_BYTES>,
    protocol: &'static Protocol,
    tap: &'a mut TapReader<'b>,
    controller: &'a mut P::Controller,
    platform: &'a P,
    /// When the bridge last had the chance of a transfer of its own.
    own_turn_us: u32,
    /// How long it then took to find nothing to do. It is 0 if it began a transfer.
    check_us: u32,
}

impl<'a, 'b, P: Platform> Forwarder<'a, 'b, P> {
    pub(crate) fn new(
        table: &'static Table,
        tap: &'a mut TapReader<'b>,
        controller: &'a mut P::Controller,
        platform: &'a P,
    ) -> Self {
        Self(Mutex::new(RefCell::new(Parts {
            bridge: Bridge::for_table(table),
            protocol: &table.layout().protocol,
            tap,
            controller,
            platform,
            own_turn_us: 0,
            check_us: 0,
        })))
    }

    /// Holds the interrupt off, so keep `action` short. It is not inlined, so that it runs from RAM.
    #[inline(never)]
    pub(crate) fn with<R>(&self, action: impl FnOnce(&mut Bridge<AnyChip, QUEUE_BYTES>) -> R) -> R {
        critical_section::with(|cs| action(&mut self.0.borrow_ref_mut(cs).bridge))
    }
}

impl<P: Platform> Handler for Forwarder<'_, '_, P> {
    fn handle(&self, cs: CriticalSection) {
        self.0.borrow_ref_mut(cs).serve();
    }
}

impl<P: Platform> Parts<'_, '_, P> {
    fn serve(&mut self) {
        if let Some(outcome) = self.controller.poll() {
            self.bridge.finish(outcome.map_err(failure));
        }
        let mut announced = None;
        while let Some(frame) = self.tap.frames.oldest() {
            // A frame that began while the adapter was still listening may be for another device.
            if frame.address().value() == self.protocol.address << 1 {
                // Applying the rules takes a while, so the chip's address goes out in the meantime.
                if frame.len() > 1 && self.is_sure_to_write() {
                    self.controller.announce_write(self.protocol.address);
                    announced = Some(frame.byte(0).value());
                }
                let mut bytes = Vec::<u8, LONGEST_WRITE>::new();
                bytes.extend(frame.bytes().take(LONGEST_WRITE).map(Byte::value));
                self.bridge.receive(&bytes);
            }
            self.tap.frames.remove_oldest();
        }
        let now = self.platform.now_us();
        if !self.controller.is_busy() && !self.gives_way(now) {
            self.begin_next(now, announced);
        }
        let status = self.bridge.status(now.wrapping_add(OFFER_US));
        self.tap.shared.offer(status, now);
    }

    /// Whether a frame that arrives now is followed at once by a write on the chip's bus. A chip that
    /// can be read may have to be read first.
    fn is_sure_to_write(&self) -> bool {
        let is_free = self.bridge.is_idle() && !self.controller.is_busy();
        self.protocol.status_bytes == 0 && is_free && !self.bridge.is_failing()
    }

    /// Whether the bridge's own reads and writes should wait for a frame that may be about to arrive.
    fn gives_way(&mut self, now: u32) -> bool {
        if !self.bridge.is_idle() {
            return false;
        }
        let waited = now.wrapping_sub(self.own_turn_us);
        let is_mcu_busy = self.tap.shared.quiet_us(self.platform) < BYTE_US;
        if is_mcu_busy && !self.cuts_in(waited) || waited < CHECK_PERIODS * self.check_us {
            return true;
        }
        self.own_turn_us = now;
        false
    }

    /// Whether the bridge should make a transfer of its own although the MCU is busy. `waited` is
    /// the time since its last chance.
    fn cuts_in(&self, waited: u32) -> bool {
        let is_early = || self.tap.shared.since_start_us(self.platform) < EARLY_US;
        // The copy of the status must not go stale, even if no good moment comes.
        let is_read_overdue = self.protocol.status_bytes > 0 && waited >= 2 * PATIENCE_US;
        waited >= PATIENCE_US && (is_read_overdue || is_early())
    }

    /// `announced` is the sub-address of a frame for which the address has gone out already.
    fn begin_next(&mut self, now: u32, announced: Option<u8>) {
        let address = self.protocol.address;
        let transfer = self.bridge.next(now);
        self.check_us = match transfer {
            Some(_) => 0,
            None => self.platform.now_us().wrapping_sub(now),
        };
        let begun = match transfer {
            Some(Transfer::Write(bytes)) => self.controller.begin_write(address, bytes),
            Some(Transfer::Read(count)) => self.controller.begin_read(address, count),
            // If the address has gone out, the frame must be ended. A lone sub-address changes nothing.
            None => announced.map_or(Ok(()), |first| {
                self.controller.begin_write(address, &[first])
            }),
        };
        if let Err(error) = begun {
            self.bridge.finish(Err(failure(error)));
        }
    }
}

fn failure(error: BusError) -> Failure {
    match error {
        BusError::ByteRefused | BusError::Unsupported => Failure::Refused,
        BusError::AddressRefused | BusError::Stuck => Failure::Silent,
    }
}
