//! What the console needs from the firmware around it.

use tvproc_core::{ColourStandard, Field, Standard};

use super::any_host::outcome_unknown;
use super::code::ErrorCode;
use super::reply::{Failed, Reply};
use crate::Saved;

/// The set, as a [`Console`](crate::Console) sees it. Only the first two methods are required.
///
/// The methods run inside the call that drives the console, which takes as long as they do. One that
/// fails returns what [`Reply::fail`] gave it, and the console then reports no success.
pub trait Host {
    /// The chip's settings.
    type Settings: ColourStandard;

    /// Further commands, as usage and help: `("g2 [on|off]", "guide the G2 adjustment")`.
    /// The first word of the usage is the name. The console's own commands take precedence.
    const COMMANDS: &'static [(&'static str, &'static str)] = &[];

    /// The most characters in a line, up to 160. A longer line is refused.
    const MAX_LINE: usize = 64;

    /// The most arguments of one of [`COMMANDS`](Self::COMMANDS), up to 12.
    const MAX_ARGUMENTS: usize = 3;

    /// The present settings. On a bridge, they are what the chip is given.
    fn settings(&self) -> Self::Settings;

    /// Puts edited settings into effect. The console has checked ranges and hazards.
    ///
    /// # Errors
    ///
    /// If they were refused or could not be sent.
    fn apply(&mut self, settings: Self::Settings, reply: &mut Reply) -> Result<(), Failed>;

    /// The colour standard in effect. By default, the one that the settings select.
    fn standard(&self) -> Option<Standard> {
        self.settings().standard()
    }

    /// Selects `standard`, or with `None` the automatic search. By default it edits the settings
    /// and has no search.
    ///
    /// # Errors
    ///
    /// If the set cannot do it.
    fn set_standard(
        &mut self,
        standard: Option<Standard>,
        reply: &mut Reply,
    ) -> Result<(), Failed> {
        let standard = standard.ok_or_else(|| reply.fail("this set has no automatic search"))?;
        let mut settings = self.settings();
        let selected = settings.set_standard(standard);
        selected.map_err(|refused| reply.fail(refused))?;
        self.apply(settings, reply)
    }

    /// Adds lines to the answer to `status`, after the chip's name and the standard.
    ///
    /// Use [`Reply::fault`] for anything that the user must see to.
    ///
    /// # Errors
    ///
    /// If the status could not be read.
    fn status(&mut self, _reply: &mut Reply) -> Result<(), Failed> {
        Ok(())
    }

    /// Saves the settings, or begins to and returns `None`. By default there is nowhere to save.
    ///
    /// `overwrite` is for [`Save::overwrite`](crate::Save::overwrite): the user typed
    /// `save overwrite`.
    ///
    /// # Errors
    ///
    /// If the save failed or could not begin.
    fn save(&mut self, _overwrite: bool, reply: &mut Reply) -> Result<Option<Saved>, Failed> {
        Err(reply.fail("this set has nowhere to save settings"))
    }

    /// How the save that [`save`](Self::save) began has ended, or `None` while it goes on.
    ///
    /// The console asks between lines until it has the answer, so keep that until then.
    ///
    /// # Errors
    ///
    /// If the save failed.
    fn save_outcome(&mut self, reply: &mut Reply) -> Result<Option<Saved>, Failed> {
        Err(outcome_unknown(reply))
    }

    /// Carries out one of [`COMMANDS`](Self::COMMANDS). `name` is spelt as it is there, and
    /// `arguments` are at most [`MAX_ARGUMENTS`](Self::MAX_ARGUMENTS) words, as typed. If it adds
    /// no line, the console says `ok`.
    ///
    /// # Errors
    ///
    /// If the arguments are wrong or the command failed.
    fn command(
        &mut self,
        name: &str,
        _arguments: &[&str],
        reply: &mut Reply,
    ) -> Result<(), Failed> {
        Err(reply.fail_with(
            ErrorCode::UnknownCommand,
            format_args!("this set cannot do {name}"),
        ))
    }

    /// Continues an answer that is too long for one [`Reply`].
    ///
    /// When the command `name` had no arguments and succeeded, the console calls this with
    /// `index` 0, 1 and so on, each time with an empty reply, until it adds no line.
    fn listing(&mut self, _name: &str, _index: usize, _reply: &mut Reply) {}

    /// Adds `KEY = VALUE` lines to what a program learns from `.hello`, such as
    /// `firmware = my-set 1.0`.
    fn identify(&self, _reply: &mut Reply) {}

    /// On a bridge between a set's own MCU and its chip, the settings that the MCU has sent.
    fn mcu_settings(&self) -> Option<Self::Settings> {
        None
    }

    /// Whether the settings hold a real value of `field`. On a bridge they do not until the MCU has
    /// written its registers.
    fn is_known(&self, _field: &Field<Self::Settings>) -> bool {
        true
    }
}
