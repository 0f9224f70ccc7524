//! What the user chose for one chip, apart from the rules and the output.

use core::fmt::Write;

use heapless::String;
use tvproc_bridge::StoreError;
use tvproc_core::{AcceptHazard, ColourStandard};
use tvproc_service::Mode;

use crate::bridging::Bridged;
use crate::crystals;
use crate::record::{Bytes, Record};

/// What the adapter can do with a chip.
#[derive(Clone, Copy)]
pub(crate) struct Offer {
    pub(crate) modes: &'static [Mode],
    /// Whether it has a killer pin, by which `drive` can search for the standard.
    pub(crate) search: bool,
}

pub(crate) struct Choices<C> {
    pub(crate) offer: Offer,
    /// Until a chip is chosen, `C` is only a stand-in.
    pub(crate) chosen: bool,
    pub(crate) mode: Mode,
    /// The settings that `drive` sends.
    pub(crate) settings: C,
    pub(crate) searching: bool,
}

impl<C: ColourStandard> Choices<C> {
    pub(crate) fn load(record: &Record, offer: Offer) -> Option<Self> {
        let mut settings = C::DEFAULT;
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
            mode: record.mode().filter(|mode| offer.modes.contains(mode))?,
            settings,
            searching: offer.search && record.standard == "auto",
        })
    }

    pub(crate) fn encode(
        &self,
        mode: Mode,
        bridged: Option<&dyn Bridged<C>>,
    ) -> Result<Bytes, StoreError> {
        if !self.chosen {
            return Ok(Record::default().encode());
        }
        let mut settings = self.settings;
        settings.clear_momentary_hazards();
        let mut board = String::<24>::new();
        // The longest, `pal-m pal-n secam`, fits.
        let _ = write!(board, "{}", crystals::Words(settings.board()));
        let record = Record {
            chip: C::NAME,
            mode: mode.name(),
            board: &board,
            standard: if self.searching { "auto" } else { "" },
            settings: settings.bytes(),
            ..Record::default()
        };
        bridged.map_or_else(|| Ok(record.encode()), |bridged| bridged.encode(record))
    }
}
