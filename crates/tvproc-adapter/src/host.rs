//! The adapter as the console sees it: its commands, its status and its settings.

use core::fmt::Display;

use tvproc_bridge::console::COMMANDS as RULE_COMMANDS;
use tvproc_core::{ColourStandard, Field, Standard};
use tvproc_service::{ErrorCode, Failed, Host, Mode, Reply, Saved};

use crate::bridging::Bridged;
use crate::choices::Choices;
use crate::crystals;
use crate::device::Device;
use crate::drive::Drive;
use crate::record::{Bytes, Record};
use crate::selftest::SelfTest;

const FIRMWARE: &str = concat!("firmware = tvproc-adapter ", env!("CARGO_PKG_VERSION"));
const NO_BUS: &str = "this chip has no bus to bridge";

pub(crate) struct AdapterHost<'a, 'b, 'c, 'd, 'e, C> {
    pub(crate) choices: Choices<C>,
    /// On a chip that can be bridged.
    pub(crate) bridged: Option<&'b mut dyn Bridged<C>>,
    /// In `drive` mode.
    pub(crate) drive: Option<Drive<'c, C>>,
    /// In `listen` mode.
    pub(crate) selftest: Option<SelfTest<'e>>,
    pub(crate) device: &'a mut Device<'d>,
    pub(crate) chips: &'a [&'static str],
    /// The record to go on with, once the user has picked another chip or mode.
    pub(crate) next: Option<Bytes>,
}

impl<C: ColourStandard> AdapterHost<'_, '_, '_, '_, '_, C> {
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
        if self.choices.chosen { C::NAME } else { "none" }
    }

    fn check_chosen(&self, reply: &mut Reply) -> Result<(), Failed> {
        if !self.choices.chosen {
            return Err(reply.fail("no chip is chosen; try chip"));
        }
        Ok(())
    }

    /// Makes `settings` those for `drive`, and in that mode sends them.
    fn keep(&mut self, settings: C, reply: &mut Reply) -> Result<(), Failed> {
        self.check_chosen(reply)?;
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
        let (word, confirmed) = match words {
            [word] => (word, false),
            [word, last] if last.eq_ignore_ascii_case("confirm") => (word, true),
            _ => {
                return Err(bad_argument(
                    reply,
                    format_args!("usage: {name} [NAME [confirm]]"),
                ));
            }
        };
        let next = match name {
            "chip" => self.with_chip(word, reply)?,
            _ => self.with_mode(word, reply)?,
        };
        let is_driving = self.bridged.as_ref().is_some_and(|it| it.is_driving());
        if next.is_some() && is_driving && !confirmed {
            return Err(reply.fail_with(
                ErrorCode::Unconfirmed,
                "the MCU could no longer stop the drive: turn the set off, or add confirm",
            ));
        }
        let record = next.as_deref().and_then(Record::decode);
        let chip = record.map_or(self.chip_name(), |it| it.chip);
        let mode = record.map_or(self.choices.mode.name(), |it| it.mode);
        reply.line(format_args!("chip = {chip}"));
        reply.line(format_args!("mode = {mode}"));
        self.next = next;
        Ok(())
    }

    /// The record for another chip. Nothing of this one's carries over.
    fn with_chip(&self, word: &str, reply: &mut Reply) -> Result<Option<Bytes>, Failed> {
        let Some(&chip) = self.chips.iter().find(|it| it.eq_ignore_ascii_case(word)) else {
            return Err(bad_argument(
                reply,
                format_args!("there is no chip '{word}'; try chip"),
            ));
        };
        let record = Record {
            chip,
            mode: Mode::Listen.name(),
            ..Record::default()
        };
        Ok((chip != self.chip_name()).then(|| record.encode()))
    }

    /// The record for another mode.
    fn with_mode(&self, word: &str, reply: &mut Reply) -> Result<Option<Bytes>, Failed> {
        let Some(mode) = Mode::from_name(word) else {
            return Err(bad_argument(
                reply,
                "the modes are listen, bridge and drive",
            ));
        };
        if mode == self.choices.mode {
            return Ok(None);
        }
        self.check_chosen(reply)?;
        if !self.choices.offer.modes.contains(&mode) {
            return Err(reply.fail(match mode {
                Mode::Drive => "this chip needs its protection run: flash the chassis firmware",
                _ => NO_BUS,
            }));
        }
        self.encode(mode, reply).map(Some)
    }

    fn encode(&self, mode: Mode, reply: &mut Reply) -> Result<Bytes, Failed> {
        let bytes = self.choices.encode(mode, self.bridged.as_deref());
        bytes.map_err(|error| reply.fail(error))
    }

    fn choose_board(&mut self, words: &[&str], reply: &mut Reply) -> Result<(), Failed> {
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

    fn views(&self) -> Option<(C, C)> {
        self.bridged.as_ref()?.views()
    }
}

impl<C: ColourStandard> Host for AdapterHost<'_, '_, '_, '_, '_, C> {
    type Settings = C;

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
    const MAX_LINE: usize = 160;
    const MAX_ARGUMENTS: usize = 12;

    fn settings(&self) -> C {
        self.views().map_or(self.choices.settings, |(_, chip)| chip)
    }

    fn mcu_settings(&self) -> Option<C> {
        self.views().map(|(mcu, _)| mcu)
    }

    fn is_known(&self, field: &Field<C>) -> bool {
        (self.bridged.as_ref()).is_none_or(|bridged| bridged.is_known(field))
    }

    fn apply(&mut self, settings: C, reply: &mut Reply) -> Result<(), Failed> {
        if self.choices.mode == Mode::Bridge {
            return Err(reply.fail("the settings are the MCU's: use a rule"));
        }
        self.keep(settings, reply)
    }

    /// The standard is kept for `drive`, whatever the present mode is.
    fn set_standard(
        &mut self,
        standard: Option<Standard>,
        reply: &mut Reply,
    ) -> Result<(), Failed> {
        self.check_chosen(reply)?;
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
        if let Some(bridged) = &self.bridged {
            reply.line(format_args!("keep.output = {}", bridged.output()));
        }
        let settings = &self.choices.settings;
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
        let record = self.encode(self.choices.mode, reply)?;
        self.device.save(&record, overwrite, reply).map(Some)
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
            (_, _, Some(bridged)) => bridged.listing(name, index, reply),
            _ => {}
        }
    }
}

fn bad_argument(reply: &mut Reply, cause: impl Display) -> Failed {
    reply.fail_with(ErrorCode::BadArgument, cause)
}
