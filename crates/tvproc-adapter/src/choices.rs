//! What the user chose for one chip, apart from the rules and the output.

use core::fmt::Write;

use heapless::String;
use tvproc_bridge::StoreError;
use tvproc_core::AcceptHazard;
use tvproc_service::{AnySettings, Mode};

use crate::bridging::Bridged;
use crate::crystals;
use crate::description::Described;
use crate::record::{Bytes, Record};
use crate::settings::{Kind, Settings};

/// All that a session starts from. A save stores it, and each session hands one to the next.
pub(crate) struct Setup {
    /// An encoded [`Record`].
    pub(crate) record: Bytes,
    /// The chip that the record names, unless that is a built-in one.
    pub(crate) described: Option<Described>,
}

impl Setup {
    /// A fresh start with `chip`, in `listen`.
    pub(crate) fn fresh(chip: &str, described: Option<Described>) -> Self {
        let record = Record {
            chip,
            mode: Mode::Listen.name(),
            ..Record::default()
        };
        let record = record.encode();
        Self { record, described }
    }

    pub(crate) fn without_chip() -> Self {
        Self {
            record: Record::default().encode(),
            described: None,
        }
    }
}

/// What the adapter can do with a chip. It can always listen.
#[derive(Clone, Copy)]
pub(crate) struct Offer {
    pub(crate) bridge: bool,
    pub(crate) drive: bool,
    /// Whether it has a killer pin, by which `drive` can search for the standard.
    pub(crate) search: bool,
}

impl Offer {
    pub(crate) fn has(self, mode: Mode) -> bool {
        match mode {
            Mode::Listen => true,
            Mode::Bridge => self.bridge,
            Mode::Drive => self.drive,
            _ => false,
        }
    }
}

pub(crate) struct Choices {
    pub(crate) offer: Offer,
    /// Until a chip is chosen, the settings are only a stand-in's.
    pub(crate) chosen: bool,
    pub(crate) described: Option<Described>,
    pub(crate) mode: Mode,
    /// The settings that `drive` sends.
    pub(crate) settings: Settings,
    pub(crate) searching: bool,
}

impl Choices {
    pub(crate) fn load(
        record: &Record,
        kind: Kind,
        offer: Offer,
        described: Option<Described>,
    ) -> Option<Self> {
        let mut settings = kind.defaults();
        if !record.board.is_empty() {
            let board = crystals::parse(&mut record.board.split(' '))?;
            settings.set_board(board).ok()?;
        }
        match settings.bytes_mut(AcceptHazard) {
            bytes if bytes.len() == record.settings.len() => bytes.copy_from_slice(record.settings),
            _ if record.settings.is_empty() => {}
            _ => return None,
        }
        settings.clear_momentary_hazards();
        Some(Self {
            offer,
            chosen: !record.chip.is_empty(),
            described,
            mode: record.mode().filter(|&mode| offer.has(mode))?,
            settings,
            searching: offer.search && record.standard == "auto",
        })
    }

    /// The setup that has these choices, but `mode`.
    pub(crate) fn setup(
        &self,
        mode: Mode,
        bridged: Option<&dyn Bridged>,
    ) -> Result<Setup, StoreError> {
        if !self.chosen {
            return Ok(Setup::without_chip());
        }
        let mut settings = self.settings;
        settings.clear_momentary_hazards();
        let mut record = Record {
            chip: settings.chip_name(),
            mode: mode.name(),
            standard: if self.searching { "auto" } else { "" },
            ..Record::default()
        };
        let mut board = String::<24>::new();
        if settings.are_kept() {
            // The longest, `pal-m pal-n secam`, fits.
            let _ = write!(board, "{}", crystals::Words(settings.board()));
            record.board = &board;
            record.settings = settings.bytes();
        }
        Ok(Setup {
            record: bridged.map_or_else(|| Ok(record.encode()), |it| it.encode(record))?,
            described: self.described,
        })
    }
}
