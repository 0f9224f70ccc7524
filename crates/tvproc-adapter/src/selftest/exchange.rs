//! Sends frames from the controller to the tap, and checks each. It runs in the interrupt, so that
//! it goes on during a save.

use core::cell::RefCell;

use critical_section::{CriticalSection, Mutex};

use super::fault::Fault;
use crate::frames::Byte;
use crate::hardware::{BusError, Controller, Handler, Platform};
use crate::tap::TapReader;

/// The tap answers here. None of our chips has this address, or the next.
pub(super) const ADDRESS: u8 = 0x0e;
const NOBODY: u8 = 0x0f;

/// The pause after each transfer. The tap has queued a write by its end.
const PAUSE_US: u32 = 100;

/// The transfers take turns in this order. The first shows that no other device is there.
#[derive(Clone, Copy)]
enum Kind {
    Refused,
    Write,
    Read,
}

#[derive(Clone, Copy)]
enum State {
    Ready,
    Sending,
    /// The pause after a transfer, and when it began.
    Pausing(u32),
    Failed(Fault),
}

pub(super) struct Exchange<'a, 'b, P: Platform>(Mutex<RefCell<Parts<'a, 'b, P>>>);

struct Parts<'a, 'b, P: Platform> {
    tap: &'a mut TapReader<'b>,
    controller: &'a mut P::Controller,
    platform: &'a P,
    state: State,
    kind: Kind,
    /// The frames that have passed their check.
    count: u32,
}

impl<'a, 'b, P: Platform> Exchange<'a, 'b, P> {
    pub(super) fn new(
        tap: &'a mut TapReader<'b>,
        controller: &'a mut P::Controller,
        platform: &'a P,
    ) -> Self {
        Self(Mutex::new(RefCell::new(Parts {
            tap,
            controller,
            platform,
            state: State::Ready,
            kind: Kind::Refused,
            count: 0,
        })))
    }

    /// How many frames have passed so far, or the fault that stopped them.
    pub(super) fn count(&self) -> Result<u32, Fault> {
        critical_section::with(|cs| {
            let parts = self.0.borrow_ref(cs);
            match parts.state {
                State::Failed(fault) => Err(fault),
                _ => Ok(parts.count),
            }
        })
    }
}

impl<P: Platform> Handler for Exchange<'_, '_, P> {
    fn handle(&self, cs: CriticalSection) {
        let mut parts = self.0.borrow_ref_mut(cs);
        parts.state = parts.step().unwrap_or_else(State::Failed);
    }
}

impl<P: Platform> Parts<'_, '_, P> {
    fn step(&mut self) -> Result<State, Fault> {
        let now = self.platform.now_us();
        match self.state {
            State::Ready => self.begin(now),
            State::Sending => self.check_outcome(now),
            State::Pausing(since) if now.wrapping_sub(since) >= PAUSE_US => {
                self.check_queue()?;
                self.count += 1;
                self.kind = match self.kind {
                    Kind::Refused => Kind::Write,
                    Kind::Write => Kind::Read,
                    Kind::Read => Kind::Refused,
                };
                self.begin(now)
            }
            State::Pausing(_) | State::Failed(_) => Ok(self.state),
        }
    }

    /// The data of the present frame. It differs from that of the frames before.
    fn data(&self) -> [u8; 4] {
        let number = self.count as u8;
        [number, 0x00, 0xff, !number]
    }

    fn begin(&mut self, now: u32) -> Result<State, Fault> {
        let data = self.data();
        self.tap.shared.offer(Some(&data), now);
        let begun = match self.kind {
            Kind::Refused => self.controller.begin_write(NOBODY, &data),
            Kind::Write => self.controller.begin_write(ADDRESS, &data),
            Kind::Read => self.controller.begin_read(ADDRESS, data.len()),
        };
        begun.map(|()| State::Sending).map_err(Fault::Bus)
    }

    fn check_outcome(&mut self, now: u32) -> Result<State, Fault> {
        let data = self.data();
        let Some(outcome) = self.controller.poll() else {
            return Ok(State::Sending);
        };
        match (self.kind, outcome) {
            (Kind::Refused, Err(BusError::AddressRefused)) => Ok(State::Pausing(now)),
            (Kind::Refused, Ok(_) | Err(BusError::ByteRefused)) => Err(Fault::OtherDevice),
            (_, Err(error)) => Err(Fault::Bus(error)),
            (Kind::Read, Ok(bytes)) if bytes != data => Err(Fault::Garbled),
            (_, Ok(_)) => Ok(State::Pausing(now)),
        }
    }

    /// The tap must have queued each write, and nothing else.
    fn check_queue(&mut self) -> Result<(), Fault> {
        let is_right = match (self.kind, self.tap.frames.oldest()) {
            (Kind::Write, Some(frame)) => frame.bytes().map(Byte::value).eq(self.data()),
            (Kind::Write, None) => false,
            (_, frame) => frame.is_none(),
        };
        self.tap.frames.remove_oldest();
        is_right.then_some(()).ok_or(Fault::Garbled)
    }
}
