//! What the console works on: a chip as its fields and its bytes.

use tvproc_core::table::Fields;
use tvproc_core::{AcceptHazard, Refused, Standard, Standards};

use super::reply::{Failed, Reply};
use crate::Saved;

/// The settings of a chip that is chosen at run time, for an [`AnyHost`].
///
/// A field is named by its `index` in [`fields`](Self::fields).
pub trait AnySettings: Copy {
    /// The chip's name, in lower case.
    fn chip_name(&self) -> &'static str;

    /// The chip's fields.
    fn fields(&self) -> Fields;

    /// The same chip's default settings.
    #[must_use]
    fn defaults(&self) -> Self;

    /// The settings as bytes. On an I²C chip they are its registers, by rising sub-address.
    fn bytes(&self) -> &[u8];

    /// The same bytes, to overwrite with no check at all.
    fn bytes_mut(&mut self, _: AcceptHazard) -> &mut [u8];

    /// A field's code. By default it is read from the bytes.
    fn code(&self, index: usize) -> u16 {
        let field = self.fields().get(index);
        field.map_or(0, |field| field.get(self.bytes()))
    }

    /// Gives a field its `code`, as [`Field::force`](tvproc_core::Field::force) does.
    ///
    /// # Errors
    ///
    /// If the chip cannot take that code.
    fn force(&mut self, index: usize, code: u16, _: AcceptHazard) -> Result<(), Refused>;

    /// As [`Chip::new_hazard`](tvproc_core::Chip::new_hazard).
    fn new_hazard(&self, before: &Self) -> Option<&'static str>;

    /// The colour standards that can be selected.
    fn standards(&self) -> Standards;
}

/// A [`Host`](crate::Host) whose chip is chosen at run time, for
/// [`Console::feed_any`](crate::Console::feed_any).
///
/// Firmware for several chips links one console for each `Host`. With an `AnyHost`, it links one
/// for them all. Firmware for one chip does not need this trait.
///
/// Each item means what it does in `Host`, and so does each error.
#[allow(clippy::missing_errors_doc)]
pub trait AnyHost {
    /// The settings of whichever chip is chosen.
    type Settings: AnySettings;

    /// See [`Host::COMMANDS`](crate::Host::COMMANDS).
    const COMMANDS: &'static [(&'static str, &'static str)];

    /// The names of further commands that exist only in a program's requests. Each begins with `.`.
    ///
    /// They go to [`command`](Self::command) and [`listing`](Self::listing), and `help` omits them.
    const REQUESTS: &'static [&'static str] = &[];

    /// See [`Host::MAX_LINE`](crate::Host::MAX_LINE).
    const MAX_LINE: usize;

    /// See [`Host::MAX_ARGUMENTS`](crate::Host::MAX_ARGUMENTS).
    const MAX_ARGUMENTS: usize;

    /// The present settings.
    fn settings(&self) -> Self::Settings;

    /// Puts edited settings into effect.
    fn apply(&mut self, settings: Self::Settings, reply: &mut Reply) -> Result<(), Failed>;

    /// The colour standard in effect.
    fn standard(&self) -> Option<Standard>;

    /// Selects `standard`, or with `None` the automatic search.
    fn set_standard(&mut self, standard: Option<Standard>, reply: &mut Reply)
    -> Result<(), Failed>;

    /// Adds lines to the answer to `status`.
    fn status(&mut self, reply: &mut Reply) -> Result<(), Failed>;

    /// Saves the settings, or begins to and returns `None`.
    fn save(&mut self, overwrite: bool, reply: &mut Reply) -> Result<Option<Saved>, Failed>;

    /// How the save that was begun has ended, or `None` while it goes on.
    fn save_outcome(&mut self, reply: &mut Reply) -> Result<Option<Saved>, Failed> {
        Err(outcome_unknown(reply))
    }

    /// Carries out one of [`COMMANDS`](Self::COMMANDS) or [`REQUESTS`](Self::REQUESTS).
    fn command(&mut self, name: &str, arguments: &[&str], reply: &mut Reply) -> Result<(), Failed>;

    /// Continues an answer that is too long for one [`Reply`].
    fn listing(&mut self, name: &str, index: usize, reply: &mut Reply);

    /// Adds `KEY = VALUE` lines to what a program learns from `.hello`.
    fn identify(&self, reply: &mut Reply);

    /// On a bridge, the settings that the MCU has sent.
    fn mcu_settings(&self) -> Option<Self::Settings>;

    /// Whether the settings hold a real value of the field at `index`.
    fn is_known(&self, index: usize) -> bool;
}

/// The answer of a host that began a save and has no `save_outcome`.
pub(super) fn outcome_unknown(reply: &mut Reply) -> Failed {
    reply.fail("the outcome of the save is unknown")
}
