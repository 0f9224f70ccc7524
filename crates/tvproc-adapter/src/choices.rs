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
///
/// It is large, so it is filled in place.
#[derive(Default)]
pub(crate) struct Setup {
    /// An encoded [`Record`].
    pub(crate) record: Bytes,
    /// The chip that the record names, unless that is a built-in one.
    pub(crate) described: Option<Described>,
}

impl Setup {
    /// Makes it a fresh start with `chip`, in `listen`.
    pub(crate) fn begin_with(&mut self, chip: &str, described: Option<Described>) {
        let record = Record {
            chip,
            mode: Mode::Listen.name(),
            ..Record::default()
        };
        record.encode(&mut self.record);
        self.described = described;
    }

    /// Makes it a start with no chip chosen.
    pub(crate) fn begin_without_chip(&mut self) {
        Record::default().encode(&mut self.record);
        self.described = None;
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
    /// Whether the user has chosen a chip. Until then, the settings are a placeholder.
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

    /// Puts these choices into `setup`, but with `mode`.
    pub(crate) fn write(
        &self,
        mode: Mode,
        bridged: Option<&dyn Bridged>,
        setup: &mut Setup,
    ) -> Result<(), StoreError> {
        if !self.chosen {
            setup.begin_without_chip();
            return Ok(());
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
        setup.described = self.described;
        match bridged {
            Some(bridged) => bridged.encode(record, &mut setup.record)?,
            None => record.encode(&mut setup.record),
        }
        Ok(())
    }
}
