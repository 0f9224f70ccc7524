//! Keeping the pins at what the settings need.

use tvproc_core::voltage::Drive;
use tvproc_core::{ColourStandard, Refused, Standard, Standards};

#[cfg(feature = "async")]
use crate::wiring::AsyncOutputs;
use crate::wiring::{Outputs, Wiring};
use crate::{Error, Pin, Settings};

/// A µPC1830 behind the [wiring](crate::wiring) `W`.
///
/// The driver sets only the pins that are *pending* (dirty). Every pin is pending at first, and again
/// when its level changes. It stays so until its output has taken the level, so an error loses nothing.
///
/// A pin that the wiring does not declare cannot be changed. The driver assumes that it is at the
/// level of the first settings.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Upc1830<W> {
    wiring: W,
    settings: Settings,
    /// One bit for each of [`Pin::ALL`].
    pending: u8,
}

impl<W: Wiring> Upc1830<W> {
    /// A driver with the default settings. It sets no pin yet: the first update does.
    ///
    /// Where a strap or a weak output cannot give a default, the setting follows what it can give.
    pub fn new(wiring: W) -> Self {
        let mut tv = Self::with_settings(wiring, Settings::DEFAULT);
        for pin in Pin::ALL {
            if let Err(Error::Unreachable { nearest, .. }) = tv.check_pin(pin, &tv.settings) {
                let adopted = tv.settings.adopting(pin, nearest);
                if tv.check_pin(pin, &adopted).is_ok() {
                    tv.settings = adopted;
                }
            }
        }
        tv
    }

    /// A driver with `settings`. It sets no pin yet: the first update checks them and does.
    pub fn with_settings(wiring: W, settings: Settings) -> Self {
        Self {
            wiring,
            settings,
            pending: u8::MAX,
        }
    }

    /// The settings that the chip has, or will have after the next flush.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Whether every output has taken its present level.
    pub fn is_synced(&self) -> bool {
        self.pending == 0
    }

    /// The standards that both the crystals and the wiring allow: the ones to search.
    pub fn standards(&self) -> Standards {
        let reachable = |&standard: &Standard| {
            let mut next = self.settings;
            next.set_standard(standard).is_ok()
                && Pin::ALL
                    .iter()
                    .all(|&pin| self.check_pin(pin, &next).is_ok())
        };
        Standards::ALL.iter().filter(reachable).collect()
    }

    /// Gives the wiring back. The pins stay as they are.
    pub fn release(self) -> W {
        self.wiring
    }

    fn check_pin(&self, pin: Pin, next: &Settings) -> Result<(), Error<W::Error>> {
        let vcc_mv = self.wiring.vcc_mv();
        let need = next.need(pin, vcc_mv);
        let needed = need.aim();
        match self.wiring.nearest(pin, needed) {
            None if need == self.settings.need(pin, vcc_mv) => Ok(()),
            None => Err(Error::NotWired { pin, needed }),
            Some(_) if need.is_met(vcc_mv, |wanted| self.wiring.nearest(pin, wanted)) => Ok(()),
            Some(nearest) => Err(Error::Unreachable {
                pin,
                needed,
                nearest,
            }),
        }
    }

    /// Takes the edit only if every pin can follow it.
    fn edit(
        &mut self,
        edit: impl FnOnce(&mut Settings) -> Result<(), Refused>,
    ) -> Result<(), Error<W::Error>> {
        let vcc_mv = self.wiring.vcc_mv();
        if !(4500..=5500).contains(&vcc_mv) {
            return Err(Error::Supply(vcc_mv));
        }
        let mut next = self.settings;
        edit(&mut next)?;
        let mut changed = 0;
        for pin in Pin::ALL {
            self.check_pin(pin, &next)?;
            if next.need(pin, vcc_mv) != self.settings.need(pin, vcc_mv) {
                changed |= 1 << pin as u8;
            }
        }
        self.pending |= changed;
        self.settings = next;
        Ok(())
    }

    fn next_pending(&self) -> Option<(Pin, Drive)> {
        let pin = (Pin::ALL.into_iter()).find(|&pin| self.pending & 1 << pin as u8 != 0)?;
        Some((pin, self.settings.drive(pin, self.wiring.vcc_mv())))
    }

    fn settle(&mut self, pin: Pin, result: Result<(), W::Error>) -> Result<(), Error<W::Error>> {
        result.map_err(|error| Error::Output { pin, error })?;
        self.pending &= !(1 << pin as u8);
        Ok(())
    }
}

fn never_refused(
    edit: impl FnOnce(&mut Settings),
) -> impl FnOnce(&mut Settings) -> Result<(), Refused> {
    |settings| {
        edit(settings);
        Ok(())
    }
}

impl<W: Outputs> Upc1830<W> {
    /// Edits the settings, then sets the pending pins.
    ///
    /// # Errors
    ///
    /// Any [`Error`]. If the wiring cannot meet the edit, no part of it is kept and no pin moves.
    pub fn update(&mut self, edit: impl FnOnce(&mut Settings)) -> Result<(), Error<W::Error>> {
        self.try_update(never_refused(edit))
    }

    /// [`update`](Self::update) with an edit that can be refused.
    ///
    /// # Errors
    ///
    /// As for `update`.
    pub fn try_update(
        &mut self,
        edit: impl FnOnce(&mut Settings) -> Result<(), Refused>,
    ) -> Result<(), Error<W::Error>> {
        self.edit(edit)?;
        while let Some((pin, drive)) = self.next_pending() {
            let result = self.wiring.set(pin, drive);
            self.settle(pin, result)?;
        }
        Ok(())
    }

    /// Sets the pending pins.
    ///
    /// # Errors
    ///
    /// As for [`update`](Self::update).
    pub fn flush(&mut self) -> Result<(), Error<W::Error>> {
        self.update(|_| {})
    }

    /// Sets every pin again, as after a DAC lost power.
    ///
    /// # Errors
    ///
    /// As for [`update`](Self::update).
    pub fn resync(&mut self) -> Result<(), Error<W::Error>> {
        self.pending = u8::MAX;
        self.flush()
    }
}

/// Each method does what its blocking version does. All are cancel safe: the edit is made at once, and
/// a future that is dropped counts as a failed output.
#[cfg(feature = "async")]
impl<W: AsyncOutputs> Upc1830<W> {
    /// The async version of [`update`](Self::update).
    ///
    /// Needs the `async` feature.
    pub fn update_async(
        &mut self,
        edit: impl FnOnce(&mut Settings),
    ) -> impl Future<Output = Result<(), Error<W::Error>>> {
        self.try_update_async(never_refused(edit))
    }

    /// The async version of [`try_update`](Self::try_update).
    ///
    /// Needs the `async` feature.
    pub fn try_update_async(
        &mut self,
        edit: impl FnOnce(&mut Settings) -> Result<(), Refused>,
    ) -> impl Future<Output = Result<(), Error<W::Error>>> {
        let edited = self.edit(edit);
        async move {
            edited?;
            while let Some((pin, drive)) = self.next_pending() {
                let result = self.wiring.set_async(pin, drive).await;
                self.settle(pin, result)?;
            }
            Ok(())
        }
    }

    /// The async version of [`flush`](Self::flush).
    ///
    /// Needs the `async` feature.
    pub fn flush_async(&mut self) -> impl Future<Output = Result<(), Error<W::Error>>> {
        self.update_async(|_| {})
    }

    /// The async version of [`resync`](Self::resync).
    ///
    /// Needs the `async` feature.
    pub fn resync_async(&mut self) -> impl Future<Output = Result<(), Error<W::Error>>> {
        self.pending = u8::MAX;
        self.flush_async()
    }
}
