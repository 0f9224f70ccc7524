//! Standard identification: Table 6 and Appendix A of the datasheet.

use tvproc_core::{FieldRate, Standard, Standards, Switch};

use super::config::Config;
use crate::part::Part;
use crate::standard::{crystal_for, source_for};
use crate::{ColourSource, Crystal, SettingsOf, Status};

/// What one status says of the signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Reading {
    rate: FieldRate,
    standard: Option<Standard>,
}

#[derive(Clone, Debug, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Ident {
    pub(super) forced: Option<Standard>,
    /// What the chip is set to decode.
    decoding: Option<Standard>,
    /// What identification may select with the crystal and line count that the chip is set to.
    candidates: Standards,
    /// The last reading that held for [`Config::ident_fields`].
    accepted: Reading,
    /// The latest reading, and for how many fields it has held.
    latest: Reading,
    steady: u8,
    /// Whether we are trying the other crystal than the one that Table 6 gives.
    other_crystal: bool,
    /// Colourless fields until the crystal changes, or 0 if it does not.
    wait: u8,
}

impl Ident {
    pub(super) const NEW: Self = {
        let nothing = Reading {
            rate: FieldRate::Hz50,
            standard: None,
        };
        Self {
            forced: None,
            decoding: None,
            candidates: Standards::NONE,
            accepted: nothing,
            latest: nothing,
            steady: 0,
            other_crystal: false,
            wait: 0,
        }
    };

    pub(super) fn standard(&self) -> Option<Standard> {
        self.decoding
    }

    /// Kills the colour, and goes back to the crystal of Table 6.
    pub(super) fn reset(&mut self, config: &Config) {
        self.accepted.standard = None;
        self.steady = 0;
        self.other_crystal = false;
        self.wait = config.crystal_fields;
    }

    pub(super) fn observe(&mut self, config: &Config, status: Status, doubling: Switch) {
        let rate = if status.under_576_lines() && doubling == Switch::Off {
            FieldRate::Hz60
        } else {
            FieldRate::Hz50
        };
        let standard = self.candidates.iter().find(|&it| table_6(status, rate, it));
        let reading = Reading { rate, standard };
        if reading != self.latest {
            self.latest = reading;
            self.steady = 0;
        }
        self.steady = self.steady.saturating_add(1).min(config.ident_fields);
        if self.steady == config.ident_fields {
            let new_rate = rate != self.accepted.rate;
            self.accepted = reading;
            if new_rate {
                return self.reset(config);
            }
        }
        if self.accepted.standard.is_some() {
            self.wait = config.crystal_fields;
        } else if standard.is_none() {
            self.count_colourless_field(config);
        }
    }

    /// Appendix A: a hybrid signal shows only on the other crystal, so the two take turns.
    fn count_colourless_field(&mut self, config: &Config) {
        match self.wait {
            0 => {}
            1 if self.other_crystal => {
                self.other_crystal = false;
                self.wait = config.retry_fields;
            }
            1 => {
                self.other_crystal = true;
                self.wait = config.crystal_fields;
            }
            _ => self.wait -= 1,
        }
    }

    pub(super) fn apply<P: Part>(&mut self, config: &Config, settings: &mut SettingsOf<P>) {
        if settings.field_doubling() == Switch::On {
            // The chip cannot scan at 120 Hz.
            self.accepted.rate = FieldRate::Hz50;
        }
        let external = settings.source() == ColourSource::External;
        let mut crystal = self.choose_crystal(config, settings);
        let mut rate = self.accepted.rate;

        let forced = self.forced.filter(|&it| settings.supports(it));
        let found = (self.accepted.standard).filter(|&it| self.candidates.contains(it));
        let standard = forced.or(found);
        let mut source = ColourSource::None;
        let mut seek_secam = self.candidates.contains(Standard::Secam);
        if let Some(standard) = standard {
            crystal = crystal_for(standard);
            rate = standard.field_rate();
            source = source_for(standard);
            seek_secam = standard == Standard::Secam;
        }
        self.decoding = standard;
        if external {
            source = ColourSource::External;
            self.decoding = None;
        }
        settings.tune(crystal, rate, source, seek_secam);
    }

    /// The crystal whose turn it is, unless only the other can give colour. It also sets `candidates`
    /// to the standards of that crystal.
    fn choose_crystal<P: Part>(&mut self, config: &Config, settings: &SettingsOf<P>) -> Crystal {
        let rate = self.accepted.rate;
        let turns = match (rate, self.other_crystal) {
            (FieldRate::Hz50, false) | (FieldRate::Hz60, true) => {
                [Crystal::Mhz17_7, Crystal::Mhz14_3]
            }
            _ => [Crystal::Mhz14_3, Crystal::Mhz17_7],
        };
        for crystal in turns {
            let suits = |&it: &Standard| {
                it.field_rate() == rate && crystal_for(it) == crystal && settings.supports(it)
            };
            self.candidates = config.standards.iter().filter(suits).collect();
            if !self.candidates.is_empty() {
                return crystal;
            }
        }
        settings.first_crystal()
    }
}

/// Whether the flags mean `standard`. Table 6's four bus errors never become a [`Status`].
fn table_6(status: Status, rate: FieldRate, standard: Standard) -> bool {
    if status.secam_identified() && rate == FieldRate::Hz50 {
        return standard == Standard::Secam;
    }
    match standard {
        Standard::Secam => false,
        Standard::Ntsc => status.acc_active(),
        // It shares its crystal with PAL 60, which the table does not cover.
        Standard::Ntsc443 => status.acc_active() && !status.pal_identified(),
        _ => status.acc_active() && status.pal_identified(),
    }
}
