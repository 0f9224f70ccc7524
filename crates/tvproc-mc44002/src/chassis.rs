//! What belongs to the chassis, and how a driver keeps every edit from harming it.

use tvproc_core::{AcceptHazard, ColourStandard, FieldRate, Refused, Standard, Switch};

use crate::part::Part;
use crate::settings::bits;
use crate::standard::NO_120_HZ;
use crate::{ColourSource, HorizontalDrive, LineRate, Lines, SettingsOf, VerticalMode};

/// # What belongs to the chassis
///
/// A chassis is built for one line rate, and another rate can destroy it. So assigning
/// [`DEFAULT`](Self::DEFAULT) to a driver leaves a doubled line rate as it is. To lower the rate, call
/// [`set_line_rate`](Self::set_line_rate) on the driver's own settings:
///
/// ```
/// use tvproc_mc44002::{AcceptHazard, LineRate, Mc44002, Settings};
///
/// # let i2c = ();
/// let mut tv = Mc44002::new(i2c);
/// tv.stage(|s| s.set_line_rate(LineRate::Double, AcceptHazard));
///
/// tv.stage(|s| *s = Settings::DEFAULT);
/// assert_eq!(tv.settings().line_rate(), LineRate::Double);
///
/// tv.stage(|s| s.set_line_rate(LineRate::Normal, AcceptHazard));
/// assert_eq!(*tv.settings(), Settings::DEFAULT);
/// ```
///
/// Field doubling and the [board](ColourStandard::set_board) are kept in the same way. Their defaults
/// are off, and [`Board::DUAL`](crate::Board::DUAL). The supervisor follows the same rules as the driver.
///
/// | What you do to a doubled chassis | Its rate afterwards |
/// |---|---|
/// | Assign settings that were never doubled: `DEFAULT`, an exported constant, or a record that was loaded into one of these | Still doubled |
/// | Call [`reset`](ColourStandard::reset) | Still doubled |
/// | Call the setter on its settings | Normal |
/// | Load a record at the normal rate straight into its settings, or make another raw write with [`AcceptHazard`] | Normal |
/// | Do one of the last two to a copy of its settings, and assign the copy | Normal |
///
/// Calling the setter on settings that are already at the normal rate has no effect. So to assign
/// new settings and also lower the rate, make two edits.
///
/// Whatever the edit, these rules hold too:
///
/// - The line rate and the field doubling never change under a running drive. The supervisor keeps
///   the new value for the next start. The plain driver **stops the drive** first, and leaves it off.
/// - If the settings select a crystal that the board lacks, the chip gets the most common standard
///   that the board supports.
/// - The chip cannot scan at 120 Hz. With field doubling on, it gets 625 lines in place of 525, and
///   the most common 50 Hz standard in place of NTSC.
///
/// ## Comparing settings
///
/// Equal settings always behave alike, so `==` can tell settings apart that have the same registers.
/// For example, a doubled copy that you have lowered would lower a chassis. It is therefore not equal
/// to settings that were never doubled. The same goes for a board that you set back to `Board::DUAL`,
/// and for doubled settings on which you called [`bytes_mut`](crate::Chip::bytes_mut).
///
/// The difference ends when a driver takes the settings, or at the supervisor's next call. To compare
/// only the registers, compare [`bytes`](crate::Chip::bytes).
impl<P: Part> SettingsOf<P> {
    /// Sets [`line_rate`](Self::line_rate), which is **hazardous**.
    pub fn set_line_rate(&mut self, value: LineRate, _: AcceptHazard) {
        self.before_change();
        self.put_line_rate(value);
        self.after_change();
    }

    /// Sets [`field_doubling`](Self::field_doubling), which is **hazardous**.
    ///
    /// # Errors
    ///
    /// [`Refused::Conflict`] with NTSC or 525 lines: the chip cannot scan at 120 Hz.
    pub fn set_field_doubling(&mut self, value: Switch, _: AcceptHazard) -> Result<(), Refused> {
        self.unless_120_hz(|next| {
            next.before_change();
            next.put_field_doubling(value);
            next.after_change();
        })
    }

    /// Makes `edit`, unless the result has field doubling together with any sign of 60 Hz.
    pub(crate) fn unless_120_hz(&mut self, edit: impl FnOnce(&mut Self)) -> Result<(), Refused> {
        let mut next = *self;
        edit(&mut next);
        let sixty_hz = next.blanking_lines() == Lines::Lines525
            || next.vertical_mode() == VerticalMode::Force525
            || next.source() == ColourSource::Ntsc;
        if sixty_hz && next.field_doubling() == Switch::On {
            return Err(NO_120_HZ);
        }
        *self = next;
        Ok(())
    }

    /// Applies the rules above to settings that replace `before`.
    pub(crate) fn protect_chassis(&mut self, before: &Self) {
        self.inherit(before);

        let doubled = self.field_doubling() == Switch::On;
        if doubled {
            self.set_line_count(FieldRate::Hz50);
        }
        let no_crystal = self.fitted(self.crystal()).is_none();
        if no_crystal || doubled && self.source() == ColourSource::Ntsc {
            self.fall_back();
        }

        let new_rates = self.line_rate() != before.line_rate()
            || self.field_doubling() != before.field_doubling();
        // An edit, raw or not, can turn the drive off but never on.
        if new_rates || before.horizontal_drive() == HorizontalDrive::Off {
            self.put_horizontal_drive(HorizontalDrive::Off);
        }
    }

    /// Selects the most common standard that the chassis supports. There is none only with field
    /// doubling on a 60 Hz board, and then the colour is killed.
    fn fall_back(&mut self) {
        let mut all = Standard::ALL.iter();
        if !all.any(|&standard| self.set_standard(standard).is_ok()) {
            let crystal = self.first_crystal();
            self.tune(crystal, FieldRate::Hz50, ColourSource::None, false);
        }
    }

    /// Which of the registers that are `due` must wait, so that a doubled scan never passes through
    /// NTSC.
    ///
    /// "No colour" sets both SSA and SSB, which are in different registers (Tables 2b and 3). SSA alone
    /// selects NTSC, so SSB must go first.
    pub(crate) fn held_for_ssb(&self, due: u32) -> u32 {
        let killed = self.source() == ColourSource::None && self.field_doubling() == Switch::On;
        if killed && due & 1 << bits::ssb::INDEX != 0 {
            1 << bits::ssa::INDEX
        } else {
            0
        }
    }
}
