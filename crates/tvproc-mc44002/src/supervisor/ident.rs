//! Standard identification: Table 6 and Appendix A of the datasheet.

use tvproc_core::map::__private::Value;
use tvproc_core::map::decoded;
use tvproc_core::{FieldRate, Standard, Subcarrier, Switch};

use super::Config;
use crate::part::Part;
use crate::{ColourSource, Crystal, SettingsOf, Status};

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Ident {
    pub(super) forced: Option<Standard>,
    rate: FieldRate,
    /// Whether to use the crystal that Table 6 does not give for `rate`.
    fallback: bool,
    found: Option<Standard>,
    /// What the flags say, and for how many fields they have.
    reading: (FieldRate, Option<Standard>),
    steady: u8,
    /// Colourless fields until the crystal changes, or 0 if it does not.
    wait: u8,
}

impl Ident {
    pub(super) const fn new(rate: FieldRate) -> Self {
        Self {
            forced: None,
            rate,
            fallback: false,
            found: None,
            reading: (rate, None),
            steady: 0,
            wait: 0,
        }
    }

    /// Kills the colour, and goes back to the crystal of Table 6.
    pub(super) fn reset(&mut self, config: &Config) {
        (self.fallback, self.found, self.steady) = (false, None, 0);
        self.wait = config.crystal_fields;
    }

    /// `chip` is what the chip was set to when it gave `status`.
    pub(super) fn observe<P: Part>(
        &mut self,
        config: &Config,
        status: Status,
        chip: &SettingsOf<P>,
    ) {
        let rate = match status.under_576_lines() && chip.field_doubling() == Switch::Off {
            true => FieldRate::Hz60,
            false => FieldRate::Hz50,
        };
        let standard = table_6(status, rate, chip.fitted(chip.crystal()))
            .filter(|&it| allowed(config, chip, it) == Some(chip.crystal()));
        if (rate, standard) != self.reading {
            (self.reading, self.steady) = ((rate, standard), 0);
        }
        self.steady = self.steady.saturating_add(1);
        if self.steady >= config.ident_fields {
            if rate != self.rate {
                self.rate = rate;
                return self.reset(config);
            }
            self.found = standard;
        }
        if self.found.is_some() {
            self.wait = config.crystal_fields;
        } else if standard.is_none() && self.wait != 0 {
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

    /// Tunes `settings`, and returns the standard that they then decode.
    pub(super) fn apply<P: Part>(
        &mut self,
        config: &Config,
        settings: &mut SettingsOf<P>,
    ) -> Option<Standard> {
        if settings.field_doubling() == Switch::On {
            self.rate = FieldRate::Hz50;
        }
        let forced = self
            .forced
            .and_then(|it| Some((it, settings.crystal_for(it)?)));
        let (rate, crystal, standard) = match forced {
            Some((standard, crystal)) => (standard.field_rate(), crystal, Some(standard)),
            None => {
                let crystal = self.crystal(config, settings);
                let fits = |&it: &Standard| allowed(config, settings, it) == Some(crystal);
                (self.rate, crystal, self.found.filter(fits))
            }
        };
        let external = settings.source() == ColourSource::External;
        let seek_secam = rate == FieldRate::Hz50 && config.standards.contains(Standard::Secam);
        settings.tune(crystal, rate, standard, seek_secam);
        if external {
            settings.put_colour_source(Value::from_code(ColourSource::External.code()));
            return None;
        }
        standard
    }

    /// The crystal whose turn it is, unless only the other can give colour, or is fitted.
    fn crystal<P: Part>(&self, config: &Config, settings: &SettingsOf<P>) -> Crystal {
        let (first, second) = match self.rate {
            FieldRate::Hz50 => (Crystal::Mhz17_7, Crystal::Mhz14_3),
            FieldRate::Hz60 => (Crystal::Mhz14_3, Crystal::Mhz17_7),
        };
        let turn = if self.fallback { second } else { first };
        let mut best = match settings.fitted(first) {
            Some(_) => first,
            None => second,
        };
        for &standard in Standard::ALL {
            if let Some(crystal) = allowed(config, settings, standard)
                && standard.field_rate() == self.rate
            {
                best = crystal;
                if crystal == turn {
                    break;
                }
            }
        }
        best
    }
}

/// The crystal for `standard`, if identification may select it.
fn allowed<P: Part>(
    config: &Config,
    settings: &SettingsOf<P>,
    standard: Standard,
) -> Option<Crystal> {
    (settings.crystal_for(standard)).filter(|_| config.standards.contains(standard))
}

/// Table 6, extended to the other crystal. Its four bus errors never become a [`Status`].
fn table_6(status: Status, rate: FieldRate, crystal: Option<Subcarrier>) -> Option<Standard> {
    if rate == FieldRate::Hz50 && status.secam_identified() {
        return Some(Standard::Secam);
    }
    let ntsc = !status.pal_identified() || crystal == Some(Subcarrier::Ntsc);
    decoded(crystal, ntsc, rate).filter(|_| status.acc_active())
}
