//! The rig of an I²C chip.

use std::collections::BTreeMap;
use std::time::Duration;

use tvproc_core::map::{Command, Frame, Image};
use tvproc_core::{Driver, Refused, Registers};
use tvproc_sim::{self as sim, Bus, Clock, Crystal, Fault, Signal};

use super::{Outcome, Rig, Seen, Subject};

/// A flush as a command, so that one test can cut either short.
pub(crate) struct Flush;

impl<C: Registers> Command<C> for Flush {
    fn next_frame(&mut self, _: usize, image: &mut Image<C>) -> Option<Frame<'_>> {
        image.plan()
    }
}

/// The settings of an I²C chip that has a model.
pub(crate) trait Modelled: Subject + Registers {
    type Model: sim::Model;

    fn model(bus: &Bus, seed: u64) -> sim::Chip<Self::Model>;
    fn seen(chip: &sim::Chip<Self::Model>) -> Seen;

    /// The registers that a model in step with these settings has.
    fn image(&self) -> BTreeMap<u8, u8> {
        let sub_addresses = Self::SUB_ADDRESSES.iter().map(|at| at.0);
        sub_addresses.zip(self.bytes().iter().copied()).collect()
    }
}

/// A way to cut a command short.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cut {
    RefusedByte,
    #[cfg(feature = "async")]
    RefusedAsyncByte,
    #[cfg(feature = "async")]
    DroppedFuture,
}

impl Cut {
    pub(crate) const ALL: &[Self] = &[
        Self::RefusedByte,
        #[cfg(feature = "async")]
        Self::RefusedAsyncByte,
        #[cfg(feature = "async")]
        Self::DroppedFuture,
    ];
}

pub(crate) struct OnBus<C: Modelled> {
    pub(crate) bus: Bus,
    pub(crate) chip: sim::Chip<C::Model>,
    pub(crate) tv: Driver<C, Bus>,
}

impl<C: Modelled> OnBus<C> {
    /// Cuts `command` short after so many bytes or polls, and tells whether it finished even so.
    pub(crate) fn attempt(&mut self, command: impl Command<C>, cut: Cut, after: usize) -> bool {
        let finished = match cut {
            Cut::RefusedByte => {
                self.fail_after(after);
                self.tv.command(command).is_ok()
            }
            #[cfg(feature = "async")]
            Cut::RefusedAsyncByte => {
                self.fail_after(after);
                embassy_futures::block_on(self.tv.command_async(command)).is_ok()
            }
            #[cfg(feature = "async")]
            Cut::DroppedFuture => {
                let result = super::poll_then_drop(self.tv.command_async(command), after);
                result.map(Result::unwrap).is_some()
            }
        };
        self.bus.clear_faults();
        finished
    }

    /// The bytes of each frame since the last call.
    pub(crate) fn take_frames(&self) -> Vec<Vec<u8>> {
        self.bus
            .take_log()
            .into_iter()
            .map(|frame| frame.bytes)
            .collect()
    }
}

impl<C: Modelled> Rig for OnBus<C> {
    type Settings = C;

    fn new(settings: C) -> Self {
        let bus = Bus::new();
        let chip = C::model(&bus, 1);
        let tv = Driver::with_settings(bus.clone(), settings);
        Self { bus, chip, tv }
    }

    fn settings(&self) -> C {
        *self.tv.settings()
    }

    fn try_update(&mut self, edit: impl FnOnce(&mut C) -> Result<(), Refused>) -> Outcome {
        Ok(self.tv.try_update(edit)?)
    }

    fn resync(&mut self) -> Outcome {
        Ok(self.tv.resync()?)
    }

    fn reboot(&mut self, settings: C) {
        self.tv = Driver::with_settings(self.bus.clone(), settings);
    }

    fn clock(&self) -> &Clock {
        self.bus.clock()
    }

    fn seen(&self) -> Seen {
        C::seen(&self.chip)
    }

    fn take_traffic(&mut self) -> usize {
        self.bus.take_log().len()
    }

    #[track_caller]
    fn assert_in_step(&self) {
        assert!(self.tv.is_synced());
        assert_eq!(self.chip.registers(), self.settings().image());
        assert_eq!(self.chip.violations(), []);
    }

    fn fail_after(&self, count: usize) {
        self.bus.inject(Fault::RefuseByte(count));
    }

    fn corrupt(&self) {
        for (at, value) in self.chip.registers() {
            self.chip.corrupt(at, !value).unwrap();
        }
    }

    fn set_crystals(&self, [socket_443, socket_358]: [Crystal; 2]) {
        self.chip.set_crystals(socket_443, socket_358);
    }

    fn set_signal(&self, signal: Signal) {
        self.chip.set_signal(signal);
    }

    fn drop_out(&self, length: Duration) {
        self.chip.drop_out(length);
    }
}
