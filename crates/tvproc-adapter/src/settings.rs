//! The settings of any of the adapter's chips, as one type. So the console is linked only once.

use core::marker::PhantomData;

use tvproc_core::table::{AnyChip, Fields, MAX_REGISTERS, Table, Tabled};
use tvproc_core::{AcceptHazard, Board, ColourStandard, Refused, Standard, Standards};
use tvproc_service::AnySettings;

/// Where the adapter's knowledge of a chip comes from.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    /// The chip's settings type. The adapter keeps settings for such a chip, and its setters check
    /// every edit.
    Typed(&'static dyn Typed),
    /// A table alone. That is enough to bridge the chip.
    Tabled(&'static Table),
}

impl Kind {
    pub(crate) const fn of<C: ColourStandard>() -> Self {
        Self::Typed(&PhantomData::<C>)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Typed(typed) => typed.name(),
            Self::Tabled(table) => table.name(),
        }
    }

    pub(crate) fn defaults(self) -> Settings {
        match self {
            Self::Typed(typed) => typed.defaults(),
            Self::Tabled(table) => {
                Settings::new(self, AnyChip::new(table).register_bytes(), Board::DUAL)
            }
        }
    }
}

/// A chip's bytes and its board. That is all that a save keeps of its settings, too.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    kind: Kind,
    bytes: [u8; MAX_REGISTERS],
    len: usize,
    board: Board,
}

impl Settings {
    fn new(kind: Kind, bytes: &[u8], board: Board) -> Self {
        let mut all = [0; MAX_REGISTERS];
        all[..bytes.len()].copy_from_slice(bytes);
        Self {
            kind,
            bytes: all,
            len: bytes.len(),
            board,
        }
    }

    #[inline(never)]
    pub(crate) fn from_typed<C: ColourStandard>(typed: &C) -> Self {
        Self::new(Kind::of::<C>(), typed.bytes(), typed.board())
    }

    /// `C` must be the type that these settings came from.
    #[inline(never)]
    pub(crate) fn to_typed<C: ColourStandard>(self) -> C {
        let mut typed = C::DEFAULT;
        // The same chip has taken this board before.
        let _ = typed.set_board(self.board);
        typed.bytes_mut(AcceptHazard).copy_from_slice(self.bytes());
        typed
    }

    /// The same chip's default settings, overwritten with one of the bridge's views.
    pub(crate) fn of_view(&self, view: &AnyChip) -> Self {
        Self::new(self.kind, view.register_bytes(), self.defaults().board)
    }

    /// Whether the adapter keeps settings for this chip. If not, the chip is only bridged.
    pub(crate) fn are_kept(&self) -> bool {
        self.typed().is_ok()
    }

    pub(crate) fn board(&self) -> Board {
        self.board
    }

    pub(crate) fn set_board(&mut self, board: Board) -> Result<(), Refused> {
        self.typed()?.edit(self, Edit::Board(board))
    }

    pub(crate) fn standard(&self) -> Option<Standard> {
        self.typed().ok()?.standard(self)
    }

    pub(crate) fn set_standard(&mut self, standard: Standard) -> Result<(), Refused> {
        self.typed()?.edit(self, Edit::Standard(standard))
    }

    pub(crate) fn clear_momentary_hazards(&mut self) {
        if let Ok(typed) = self.typed() {
            // This edit is never refused.
            let _ = typed.edit(self, Edit::ClearMomentaryHazards);
        }
    }

    fn typed(&self) -> Result<&'static dyn Typed, Refused> {
        match self.kind {
            Kind::Typed(typed) => Ok(typed),
            Kind::Tabled(_) => Err(Refused::Conflict(ONLY_BRIDGED)),
        }
    }
}

pub(crate) const ONLY_BRIDGED: &str = "the adapter can only listen to this chip or bridge it";

impl AnySettings for Settings {
    fn chip_name(&self) -> &'static str {
        self.kind.name()
    }

    fn fields(&self) -> Fields {
        match self.kind {
            Kind::Typed(typed) => typed.fields(),
            Kind::Tabled(table) => table.fields(),
        }
    }

    fn defaults(&self) -> Self {
        self.kind.defaults()
    }

    fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    fn bytes_mut(&mut self, _: AcceptHazard) -> &mut [u8] {
        &mut self.bytes[..self.len]
    }

    fn force(&mut self, index: usize, code: u16, accept: AcceptHazard) -> Result<(), Refused> {
        if let Kind::Typed(typed) = self.kind {
            return typed.edit(self, Edit::Field { index, code });
        }
        if let Some(field) = self.fields().get(index) {
            field.bits().put(self.bytes_mut(accept), code, accept);
        }
        Ok(())
    }

    fn new_hazard(&self, before: &Self) -> Option<&'static str> {
        self.typed().ok()?.new_hazard(self, before)
    }

    fn standards(&self) -> Standards {
        let all = Standards::ALL.iter();
        all.filter(|&standard| { *self }.set_standard(standard).is_ok())
            .collect()
    }
}

/// A change that only a chip's own setters can make.
#[derive(Clone, Copy)]
pub(crate) enum Edit {
    Field { index: usize, code: u16 },
    Standard(Standard),
    Board(Board),
    ClearMomentaryHazards,
}

/// The code of one chip's settings type.
pub(crate) trait Typed {
    fn name(&self) -> &'static str;
    fn fields(&self) -> Fields;
    fn defaults(&self) -> Settings;
    fn standard(&self, settings: &Settings) -> Option<Standard>;
    fn new_hazard(&self, settings: &Settings, before: &Settings) -> Option<&'static str>;
    fn edit(&self, settings: &mut Settings, edit: Edit) -> Result<(), Refused>;
}

impl<C: ColourStandard> Typed for PhantomData<C> {
    fn name(&self) -> &'static str {
        C::NAME
    }

    fn fields(&self) -> Fields {
        Fields::of::<C>()
    }

    fn defaults(&self) -> Settings {
        Settings::from_typed(&C::DEFAULT)
    }

    fn standard(&self, settings: &Settings) -> Option<Standard> {
        settings.to_typed::<C>().standard()
    }

    fn new_hazard(&self, settings: &Settings, before: &Settings) -> Option<&'static str> {
        settings.to_typed::<C>().new_hazard(&before.to_typed())
    }

    fn edit(&self, settings: &mut Settings, edit: Edit) -> Result<(), Refused> {
        let mut typed: C = settings.to_typed();
        match edit {
            Edit::Field { index, code } => {
                C::FIELDS[index].force(&mut typed, code, AcceptHazard)?
            }
            Edit::Standard(standard) => typed.set_standard(standard)?,
            Edit::Board(board) => typed.set_board(board)?,
            Edit::ClearMomentaryHazards => typed.clear_momentary_hazards(),
        }
        *settings = Settings::from_typed(&typed);
        Ok(())
    }
}
