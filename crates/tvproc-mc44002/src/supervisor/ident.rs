//! Standard identification: Table 6 and Appendix A of the datasheet.
//!
//! A standard, or none, is kept as a set, so that each rule is an intersection.

use tvproc_core::{Standard, Standards, Switch};

use super::Config;
use crate::part::Part;
use crate::standard::{FIFTY_HZ, NTSC, ON_14_3, ON_17_7, PAL, SECAM, SIXTY_HZ, Tuning, source_of};
use crate::{ColourSource, SettingsOf, Status};

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Ident {
    pub(super) forced: Standards,
    /// What the chip is set to decode.
    decoding: Standards,
    /// What identification may select with the crystal and line count that the chip is set to.
    eligible: Standards,
    found: Standards,
    /// The chip cannot scan at 120 Hz.
    doubled: bool,
    sixty_hz: bool,
    /// Whether it is the turn of the crystal that Table 6 does not give.
    fallback: bool,
    /// What the flags say, and for how many fields they have.
    reading: (bool, Standards),
    steady: u8,
    /// Colourless fields until the crystal changes, or 0 if it does not.
    wait: u8,
}

impl Ident {
    pub(super) const NEW: Self = Self {
        forced: Standards::NONE,
        decoding: Standards::NONE,
        eligible: Standards::NONE,
        found: Standards::NONE,
        doubled: false,
        sixty_hz: false,
        fallback: false,
        reading: (false, Standards::NONE),
        steady: 0,
        wait: 0,
    };

    pub(super) fn standard(&self) -> Option<Standard> {
        self.decoding.iter().next()
    }

    /// Kills the colour, and goes back to the crystal of Table 6.
    pub(super) fn reset(&mut self, config: &Config) {
        (self.fallback, self.found, self.steady) = (false, Standards::NONE, 0);
        self.wait = config.crystal_fields;
    }

    #[inline(never)]
    pub(super) fn observe(&mut self, config: &Config, status: Status) {
        let sixty_hz = status.under_576_lines() && !self.doubled;
        let standard = table_6(status, sixty_hz) & self.eligible;
        if (sixty_hz, standard) != self.reading {
            (self.reading, self.steady) = ((sixty_hz, standard), 0);
        }
        self.steady = self.steady.wrapping_add(1);
        if self.steady >= config.ident_fields {
            if sixty_hz != self.sixty_hz {
                self.sixty_hz = sixty_hz;
                return self.reset(config);
            }
            self.found = standard;
        }
        if !self.found.is_empty() {
            self.wait = config.crystal_fields;
        } else if standard.is_empty() && self.wait != 0 {
            self.wait -= 1;
            if self.wait == 0 {
                self.fallback = !self.fallback;
                self.wait = match self.fallback {
                    true => config.crystal_fields,
                    false => config.retry_fields,
                };
            }
        }
    }

    pub(super) fn apply<P: Part>(&mut self, config: &Config, settings: &mut SettingsOf<P>) {
        self.doubled = settings.field_doubling() == Switch::On;
        self.sixty_hz &= !self.doubled;
        let supported = settings.supported();
        let allowed =
            supported & config.standards & if self.sixty_hz { SIXTY_HZ } else { FIFTY_HZ };
        // The crystal whose turn it is, unless only the other can give colour, or is fitted.
        let turn = if self.sixty_hz == self.fallback {
            ON_17_7
        } else {
            ON_14_3
        };
        self.eligible = if (allowed & turn).is_empty() {
            allowed
        } else {
            allowed & turn
        };
        let mut tuning = Tuning {
            sixty_hz: self.sixty_hz,
            on_14_3: !(self.eligible & ON_14_3).is_empty() || (supported & ON_17_7).is_empty(),
        };
        let mut standard = self.forced & supported;
        if standard.is_empty() {
            standard = self.found & self.eligible;
        } else {
            (tuning, self.eligible) = (Tuning::of(standard), Standards::NONE);
        }
        let sought = if standard.is_empty() {
            self.eligible
        } else {
            standard
        };
        let mut source = source_of(standard);
        if settings.raw_colour_source() >= ColourSource::External as u16 {
            (standard, source) = (Standards::NONE, ColourSource::External);
        }
        self.decoding = standard;
        settings.tune(tuning, source, sought.contains(Standard::Secam));
    }
}

/// The standards that the flags allow. Table 6's four bus errors never become a [`Status`].
fn table_6(status: Status, sixty_hz: bool) -> Standards {
    match (status.acc_active(), status.pal_identified()) {
        _ if status.secam_identified() && !sixty_hz => SECAM,
        (false, _) => Standards::NONE,
        (true, false) => NTSC,
        (true, true) => PAL.with(Standard::Ntsc),
    }
}
