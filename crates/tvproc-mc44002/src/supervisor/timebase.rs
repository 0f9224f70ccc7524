//! Steering the timebases by whether there is a signal.

use super::config::Config;
use crate::part::Part;
use crate::{Calibration, PhaseGain, SettingsOf, Status, VerticalMode};

/// What the timebases make of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Signal {
    /// A signal is being captured: injection lock, high phase gain, calibration on.
    Acquiring,
    /// Auto countdown, the user's phase gain, calibration off.
    Locked,
    /// There is none: a forced raster with the last line count, high phase gain, calibration on.
    Absent,
}

#[derive(Clone, Debug, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Timebase {
    signal: Signal,
    present: bool,
    /// How long `present` has held in this state.
    fields: u8,
}

impl Timebase {
    pub(super) const NEW: Self = Self {
        signal: Signal::Acquiring,
        present: false,
        fields: 0,
    };

    pub(super) fn signal(&self) -> Signal {
        self.signal
    }

    pub(super) fn observe(&mut self, config: &Config, status: Status) {
        // A forced raster ignores the input, so its countdown flag says nothing.
        let present = match self.signal {
            Signal::Absent => !status.out_of_lock(),
            _ => status.signal_present(),
        };
        if present != self.present {
            self.present = present;
            self.fields = 0;
        }
        self.fields += 1;
        let limit = if present {
            config.lock_fields
        } else {
            config.loss_fields
        };
        if self.fields >= limit {
            self.fields = 0;
            self.signal = match self.signal {
                _ if !present => Signal::Absent,
                Signal::Absent => Signal::Acquiring,
                _ => Signal::Locked,
            };
        }
    }

    /// Sets the timebases' bits. `Ident::apply` runs next, and gives a forced raster its line count.
    pub(super) fn apply<P: Part>(&self, settings: &mut SettingsOf<P>) {
        settings.set_vertical_mode(match self.signal {
            Signal::Acquiring => VerticalMode::InjectionLock,
            Signal::Locked => VerticalMode::AutoCountdown,
            Signal::Absent => VerticalMode::Force625,
        });
        if self.signal == Signal::Locked {
            settings.set_calibration(Calibration::Disabled);
        } else {
            settings.set_calibration(Calibration::Enabled);
            settings.set_phase_gain(PhaseGain::High);
        }
    }
}
