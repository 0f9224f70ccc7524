//! A bus on which every frame can fail in every way, and the record of one call on it.

use std::task::{Context, Poll, Waker};

use embedded_hal_async::i2c::{ErrorKind, ErrorType, I2c, Operation};

use tvproc_explore::Choices;

use super::chip::{Chip, is_stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    Done,
    Refused,
    /// The chip has it, but the bus reports an error.
    AckLost,
    /// It never ends, so a time-out drops the future.
    Hangs,
    LandsAndHangs,
    /// A stop that is acknowledged, but does not reach the chip.
    Ignored,
}

/// A write, as the firmware attempted it.
#[derive(Clone, Copy)]
pub(super) struct Write {
    pub(super) sub_address: u8,
    pub(super) value: u8,
    pub(super) landed: bool,
    pub(super) chip_before: Chip,
    /// How many transfers the call had made before.
    pub(super) position: u16,
}

/// What a call did on the bus.
#[derive(Default)]
pub(super) struct Traffic {
    pub(super) writes: Vec<Write>,
    /// The chip as a status read found it, if one succeeded.
    pub(super) read: Option<Chip>,
    pub(super) failed: bool,
    pub(super) stop_acknowledged: bool,
    transfers: u16,
}

impl Traffic {
    pub(super) fn has_stop(&self) -> bool {
        (self.writes.iter()).any(|write| is_stop(write.sub_address, write.value))
    }
}

pub(super) struct Bus<'a> {
    pub(super) chip: &'a mut Chip,
    pub(super) traffic: &'a mut Traffic,
    pub(super) choices: &'a mut Choices,
    /// The status flags that the chip's values bring about in this field.
    pub(super) flags: &'a dyn Fn(&Chip) -> u16,
    pub(super) faults: Faults<'a>,
}

/// How a bus can fail.
#[derive(Clone, Copy)]
pub(super) struct Faults<'a> {
    /// The sub-addresses whose frames can fail.
    pub(super) at: &'a [u8],
    pub(super) writes: &'a [Fate],
    /// To the supervisor, an invalid status is the same as a refused read.
    pub(super) reads: &'a [Fate],
    pub(super) ignored_stops: bool,
}

impl Bus<'_> {
    fn fate(&mut self, fates: &[Fate]) -> Fate {
        if self.chip.unpowered {
            return Fate::Refused;
        }
        self.choices.pick(fates)
    }

    fn write_frame(&mut self, sub_address: u8, value: u8) -> Fate {
        use Fate::*;
        (self.choices).note(format_args!("{sub_address:02X}={value:02X}"));
        let fragile = self.faults.at.contains(&sub_address);
        let mut fate = self.fate(if fragile { self.faults.writes } else { &[Done] });
        let stops = is_stop(sub_address, value) && self.chip.is_driving();
        if fate == Done && stops && self.faults.ignored_stops {
            fate = self.fate(&[Done, Ignored]);
        }
        self.traffic.stop_acknowledged |=
            is_stop(sub_address, value) && matches!(fate, Done | Ignored);
        let landed = matches!(fate, Done | AckLost | LandsAndHangs);
        self.traffic.writes.push(Write {
            sub_address,
            value,
            landed,
            chip_before: *self.chip,
            position: self.traffic.transfers,
        });
        if landed {
            self.chip.write(sub_address, value);
        }
        fate
    }

    fn read_status(&mut self, buffer: &mut [u8]) -> Fate {
        self.choices.note(format_args!("read"));
        let fate = self.fate(self.faults.reads);
        if fate == Fate::Done {
            buffer.copy_from_slice(&self.chip.status((self.flags)(self.chip)));
            self.traffic.read = Some(*self.chip);
        }
        fate
    }
}

impl ErrorType for Bus<'_> {
    type Error = ErrorKind;
}

impl I2c for Bus<'_> {
    async fn transaction(&mut self, _: u8, frame: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        let fate = match frame {
            [Operation::Write([sub_address, value])] => self.write_frame(*sub_address, *value),
            [Operation::Read(buffer)] => self.read_status(buffer),
            _ => panic!("the chip takes no such frame"),
        };
        self.traffic.transfers += 1;
        self.traffic.failed |= !matches!(fate, Fate::Done | Fate::Ignored);
        match fate {
            Fate::Done | Fate::Ignored => Ok(()),
            Fate::Refused | Fate::AckLost => Err(ErrorKind::Bus),
            Fate::Hangs | Fate::LandsAndHangs => std::future::pending().await,
        }
    }
}

/// Runs `future`, and drops it if it hangs.
pub(super) fn with_time_out<T>(future: impl Future<Output = T>) -> Option<T> {
    match std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    }
}
