//! The adapter as the console sees it: its commands, its status and its settings.

mod describe;

use core::fmt::Display;

use tvproc_bridge::console::COMMANDS as RULE_COMMANDS;
use tvproc_core::Standard;
use tvproc_service::{AnyHost, AnySettings, ErrorCode, Failed, Mode, Reply, Saved};

use crate::bridging::Bridged;
use crate::choices::{Choices, Setup};
use crate::crystals;
use crate::device::Device;
use crate::drive::Drive;
use crate::record::Record;
use crate::selftest::SelfTest;
use crate::settings::{ONLY_BRIDGED, Settings};

const FIRMWARE: &str = concat!("firmware = tvproc-adapter ", env!("CARGO_PKG_VERSION"));
const NO_BUS: &str = "this chip has no bus to bridge";

pub(crate) struct AdapterHost<'a, 'b, 'c, 'd, 'e> {
    pub(crate) choices: Choices,
    /// `None` unless the chip can be bridged.
    pub(crate) bridged: Option<&'b mut dyn Bridged>,
    /// `None` outside `drive` mode.
    pub(crate) drive: Option<Drive<'c>>,
    /// `None` outside `listen` mode.
    pub(crate) selftest: Option<SelfTest<'e>>,
    pub(crate) device: &'a mut Device<'d>,
    pub(crate) chips: &'a [&'static str],
    /// Where a setup is prepared, for a save or for the next session.
    pub(crate) next: &'a mut Setup,
    /// Whether the user has picked another chip or mode. The session then ends, and `next` starts.
    pub(crate) is_over: bool,
}

impl AdapterHost<'_, '_, '_, '_, '_> {
    pub(crate) fn step(&mut self) {
        if let Some(bridged) = &mut self.bridged {
            bridged.step();
        }
        if let Some(drive) = &mut self.drive {
            drive.step();
            self.choices.settings = drive.tv.settings();
        }
    }

    pub(crate) fn set_searching(&mut self, searching: bool) {
        self.choices.searching = searching;
        if let Some(drive) = &mut self.drive {
            drive.set_searching(searching);
        }
    }

    fn chip_name(&self) -> &'static str {
        if self.choices.chosen {
            self.choices.settings.chip_name()
        } else {
            "none"
        }
    }

    fn check_chosen(&self, reply: &mut Reply) -> Result<(), Failed> {
        if !self.choices.chosen {
            return Err(reply.fail("no chip is chosen; try chip"));
        }
        Ok(())
    }

    fn check_kept(&self, reply: &mut Reply) -> Result<(), Failed> {
        self.check_chosen(reply)?;
        if !self.choices.settings.are_kept() {
            return Err(reply.fail(format_args!("{ONLY_BRIDGED}: use a rule")));
        }
        Ok(())
    }

    /// Makes `settings` those for `drive`, and in that mode sends them.
    fn keep(&mut self, settings: Settings, reply: &mut Reply) -> Result<(), Failed> {
        self.check_kept(reply)?;
        let Some(drive) = &mut self.drive else {
            self.choices.settings = settings;
            return Ok(());
        };
        let sent = drive.tv.update(settings);
        self.choices.settings = drive.tv.settings();
        sent.map_err(|fault| reply.fail(fault))
    }

    /// Carries out `chip` or `mode`.
    fn change(&mut self, name: &str, words: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        let (word, confirmed) = word_and_confirm(words)
            .ok_or_else(|| bad_argument(reply, format_args!("usage: {name} [NAME [confirm]]")))?;
        let is_change = match name {
            "chip" => self.prepare_chip(word, reply)?,
            _ => self.prepare_mode(word, reply)?,
        };
        if is_change && !confirmed {
            self.check_not_driving(reply)?;
        }
        self.conclude(is_change, reply);
        Ok(())
    }

    /// Ending the session would end its bridge. So this asks for `confirm` while a line drive runs.
    fn check_not_driving(&self, reply: &mut Reply) -> Result<(), Failed> {
        if self.bridged.as_ref().is_some_and(|it| it.is_driving()) {
            return Err(reply.fail_with(
                ErrorCode::Unconfirmed,
                "the MCU could no longer stop the drive: turn the set off, or add confirm",
            ));
        }
        Ok(())
    }

    /// Ends the session if `next` is a change, and says what the chip and the mode will be.
    fn conclude(&mut self, is_change: bool, reply: &mut Reply) {
        let record = Record::decode(&self.next.record).filter(|_| is_change);
        let chip = record.map_or(self.chip_name(), |it| it.chip);
        let mode = record.map_or(self.choices.mode.name(), |it| it.mode);
        reply.line(format_args!("chip = {chip}"));
        reply.line(format_args!("mode = {mode}"));
        self.is_over = is_change;
    }

    /// Prepares `next` if `word` names another chip, and says whether it does. Nothing carries over.
    fn prepare_chip(&mut self, word: &str, reply: &mut Reply) -> Result<bool, Failed> {
        if self.choices.chosen && word.eq_ignore_ascii_case(self.chip_name()) {
            return Ok(false);
        }
        let Some(&chip) = self.chips.iter().find(|it| it.eq_ignore_ascii_case(word)) else {
            return Err(bad_argument(
                reply,
                format_args!("there is no chip '{word}'; try chip"),
            ));
        };
        self.next.begin_with(chip, None);
        Ok(true)
    }

    /// Prepares `next` if `word` names another mode, and says whether it does.
    fn prepare_mode(&mut self, word: &str, reply: &mut Reply) -> Result<bool, Failed> {
        let Some(mode) = Mode::from_name(word) else {
            return Err(bad_argument(
                reply,
                "the modes are listen, bridge and drive",
            ));
        };
        if mode == self.choices.mode {
            return Ok(false);
        }
        self.check_chosen(reply)?;
        if !self.choices.offer.has(mode) {
            return Err(reply.fail(match mode {
                Mode::Drive if !self.choices.settings.are_kept() => ONLY_BRIDGED,
                Mode::Drive => "this chip needs its protection run: flash the chassis firmware",
                _ => NO_BUS,
            }));
        }
        self.prepare(mode, reply).map(|()| true)
    }

    /// Puts all that the user has chosen into `next`, but with `mode`.
    fn prepare(&mut self, mode: Mode, reply: &mut Reply) -> Result<(), Failed> {
        self.device.set_patient(true);
        let written = self.choices.write(mode, self.bridged.as_deref(), self.next);
        self.device.set_patient(false);
        written.map_err(|error| reply.fail(error))
    }

    fn choose_board(&mut self, words: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        if !self.choices.settings.are_kept() {
            return Err(reply.fail(ONLY_BRIDGED));
        }
        if !words.is_empty() {
            let board = crystals::parse(&mut words.iter().copied());
            let board = board.ok_or_else(|| bad_argument(reply, crystals::USAGE))?;
            let mut settings = self.choices.settings;
            settings
                .set_board(board)
                .map_err(|refused| reply.fail(refused))?;
            let kept = self.keep(settings, reply);
            self.set_searching(self.choices.searching);
            kept?;
        }
        let board = crystals::Words(self.choices.settings.board());
        reply.line(format_args!("board = {board}"));
        Ok(())
    }

    fn run_selftest(&mut self, reply: &mut Reply) -> Result<(), Failed> {
        let Some(selftest) = &mut self.selftest else {
            return Err(reply.fail("the self-test needs listen mode: take the adapter out of the set, and type `mode listen`"));
        };
        reply.line(FIRMWARE);
        selftest(self.device, reply)
    }

    /// The MCU's settings and the chip's, in `bridge` mode.
    fn views(&self) -> Option<[Settings; 2]> {
        let views = self.bridged.as_ref()?.views()?;
        Some(views.map(|view| self.choices.settings.of_view(&view)))
    }
}

impl AnyHost for AdapterHost<'_, '_, '_, '_, '_> {
    type Settings = Settings;

    const COMMANDS: &'static [(&'static str, &'static str)] = &[
        ("chip [NAME]", "show the chips, or begin afresh with one"),
        (
            "mode [listen|bridge|drive]",
            "show or change what the adapter does",
        ),
        (
            "board [X443 X358 [secam]]",
            "show or declare the crystals: pal ntsc, pal none",
        ),
        (
            "output [CONDITION|off]",
            "show or say when GP20 is high: switch1, FIELD=VALUE",
        ),
        (
            "selftest",
            "check the bridge circuit on a desk, with its leads joined",
        ),
        RULE_COMMANDS[0],
        RULE_COMMANDS[1],
        RULE_COMMANDS[2],
        RULE_COMMANDS[3],
    ];
    const REQUESTS: &'static [&'static str] = &[".draft", ".describe", ".description"];
    const MAX_LINE: usize = 160;
    const MAX_ARGUMENTS: usize = 12;

    fn settings(&self) -> Settings {
        self.views().map_or(self.choices.settings, |[_, chip]| chip)
    }

    fn mcu_settings(&self) -> Option<Settings> {
        self.views().map(|[mcu, _]| mcu)
    }

    fn is_known(&self, index: usize) -> bool {
        match (self.choices.mode, &self.bridged) {
            (Mode::Bridge, Some(bridged)) => bridged.is_known(index),
            _ => self.choices.settings.are_kept(),
        }
    }

    fn apply(&mut self, settings: Settings, reply: &mut Reply) -> Result<(), Failed> {
        if self.choices.mode == Mode::Bridge {
            return Err(reply.fail("the settings are the MCU's: use a rule"));
        }
        self.keep(settings, reply)
    }

    fn standard(&self) -> Option<Standard> {
        self.settings().standard()
    }

    /// The standard is kept for `drive`, whatever the present mode is.
    fn set_standard(
        &mut self,
        standard: Option<Standard>,
        reply: &mut Reply,
    ) -> Result<(), Failed> {
        self.check_kept(reply)?;
        let mut settings = self.choices.settings;
        match standard {
            None if !self.choices.offer.search => {
                return Err(reply.fail("the adapter cannot search on this chip"));
            }
            Some(standard) if settings.standard() != Some(standard) => {
                (settings.set_standard(standard)).map_err(|refused| reply.fail(refused))?;
            }
            _ => {}
        }
        self.set_searching(standard.is_none());
        if self.choices.mode == Mode::Bridge {
            reply.line("kept for drive mode: under bridge, the MCU and the rules decide");
        }
        self.keep(settings, reply)
    }

    fn status(&mut self, reply: &mut Reply) -> Result<(), Failed> {
        if !self.choices.chosen {
            reply.line("chosen = none");
        }
        reply.line(format_args!("mode = {}", self.choices.mode.name()));
        if self.choices.described.is_some() {
            reply.line("hazards = unknown");
        }
        self.device.status(self.choices.mode, reply);
        if let Some(bridged) = &self.bridged {
            bridged.status(reply);
        }
        if let Some(drive) = &self.drive {
            drive.status(reply);
        }
        Ok(())
    }

    fn identify(&self, reply: &mut Reply) {
        reply.line(FIRMWARE);
        reply.line(format_args!("mode = {}", self.choices.mode.name()));
        if !self.choices.chosen {
            return reply.line("chosen = none");
        }
        if let Some(described) = self.choices.described {
            reply.line(format_args!("described = {}", described.text.len()));
        }
        if let Some(bridged) = &self.bridged {
            reply.line(format_args!("keep.output = {}", bridged.output()));
        }
        let settings = &self.choices.settings;
        if !settings.are_kept() {
            return;
        }
        reply.line(format_args!(
            "keep.board = {}",
            crystals::Words(settings.board())
        ));
        if self.choices.searching {
            reply.line("keep.standard = auto");
        } else if let Some(standard) = settings.standard() {
            reply.line(format_args!("keep.standard = {standard}"));
        }
    }

    fn save(&mut self, overwrite: bool, reply: &mut Reply) -> Result<Option<Saved>, Failed> {
        self.prepare(self.choices.mode, reply)?;
        self.device.save(self.next, overwrite, reply).map(Some)
    }

    fn command(&mut self, name: &str, arguments: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        match (name, arguments) {
            ("chip", []) => reply.line(format_args!(
                "chip = {}; these can be chosen:",
                self.chip_name()
            )),
            ("mode", []) => reply.line(format_args!("mode = {}", self.choices.mode.name())),
            ("chip" | "mode", words) => self.change(name, words, reply)?,
            ("selftest", []) => self.run_selftest(reply)?,
            ("selftest", _) => return Err(bad_argument(reply, "usage: selftest")),
            (".draft", words) => self.draft(words, reply)?,
            (".describe", words) => self.describe(words, reply)?,
            (".description", []) => {}
            (".description", _) => return Err(bad_argument(reply, "usage: .description")),
            ("board", words) => self.choose_board(words, reply)?,
            _ => match (&mut self.bridged, name, arguments) {
                (Some(bridged), ..) if self.choices.chosen => {
                    bridged.command(name, arguments, reply)?
                }
                (_, "rules", []) => reply.line("no rules"),
                _ => {
                    self.check_chosen(reply)?;
                    return Err(reply.fail(NO_BUS));
                }
            },
        }
        Ok(())
    }

    fn listing(&mut self, name: &str, index: usize, reply: &mut Reply) {
        match (name, self.chips.get(index), &self.bridged) {
            ("chip", Some(chip), _) => reply.line(chip),
            (".description", ..) => self.description_line(index, reply),
            (_, _, Some(bridged)) => bridged.listing(name, index, reply),
            _ => {}
        }
    }
}

fn bad_argument(reply: &mut Reply, cause: impl Display) -> Failed {
    reply.fail_with(ErrorCode::BadArgument, cause)
}

/// A command's one argument, and whether `confirm` follows it.
fn word_and_confirm<'a>(words: &[&'a str]) -> Option<(&'a str, bool)> {
    match words {
        [word] => Some((word, false)),
        [word, last] if last.eq_ignore_ascii_case("confirm") => Some((word, true)),
        _ => None,
    }
}
