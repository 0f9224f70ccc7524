//! A [`Host`] and its settings, as the console works on them.

use tvproc_core::table::Fields;
use tvproc_core::{AcceptHazard, Chip, ColourStandard, Refused, Standard, Standards};

use super::any_host::{AnyHost, AnySettings};
use super::host::Host;
use super::reply::{Failed, Reply};
use crate::Saved;

/// Wraps a host or settings whose chip is fixed by their type.
///
/// Without the wrapper, a program that imports both traits would see two methods of each name.
#[derive(Clone, Copy)]
pub(super) struct Typed<T>(pub(super) T);

impl<C: ColourStandard> AnySettings for Typed<C> {
    fn chip_name(&self) -> &'static str {
        C::NAME
    }

    fn fields(&self) -> Fields {
        Fields::of::<C>()
    }

    fn defaults(&self) -> Self {
        Self(C::DEFAULT)
    }

    fn bytes(&self) -> &[u8] {
        self.0.bytes()
    }

    fn bytes_mut(&mut self, accept: AcceptHazard) -> &mut [u8] {
        self.0.bytes_mut(accept)
    }

    /// The chip's own getter may also depend on what is not in the bytes, such as the board.
    fn code(&self, index: usize) -> u16 {
        C::FIELDS.get(index).map_or(0, |field| field.get(&self.0))
    }

    fn force(&mut self, index: usize, code: u16, accept: AcceptHazard) -> Result<(), Refused> {
        let field = C::FIELDS.get(index);
        field.map_or(Ok(()), |field| field.force(&mut self.0, code, accept))
    }

    fn new_hazard(&self, before: &Self) -> Option<&'static str> {
        self.0.new_hazard(&before.0)
    }

    fn standards(&self) -> Standards {
        self.0.standards()
    }
}

impl<H: Host> AnyHost for Typed<&mut H> {
    type Settings = Typed<H::Settings>;

    const COMMANDS: &'static [(&'static str, &'static str)] = H::COMMANDS;
    const MAX_LINE: usize = H::MAX_LINE;
    const MAX_ARGUMENTS: usize = H::MAX_ARGUMENTS;

    fn settings(&self) -> Self::Settings {
        Typed(self.0.settings())
    }

    fn apply(&mut self, settings: Self::Settings, reply: &mut Reply) -> Result<(), Failed> {
        self.0.apply(settings.0, reply)
    }

    fn standard(&self) -> Option<Standard> {
        self.0.standard()
    }

    fn set_standard(
        &mut self,
        standard: Option<Standard>,
        reply: &mut Reply,
    ) -> Result<(), Failed> {
        self.0.set_standard(standard, reply)
    }

    fn status(&mut self, reply: &mut Reply) -> Result<(), Failed> {
        self.0.status(reply)
    }

    fn save(&mut self, overwrite: bool, reply: &mut Reply) -> Result<Option<Saved>, Failed> {
        self.0.save(overwrite, reply)
    }

    fn save_outcome(&mut self, reply: &mut Reply) -> Result<Option<Saved>, Failed> {
        self.0.save_outcome(reply)
    }

    fn command(&mut self, name: &str, arguments: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        self.0.command(name, arguments, reply)
    }

    fn listing(&mut self, name: &str, index: usize, reply: &mut Reply) {
        self.0.listing(name, index, reply);
    }

    fn identify(&self, reply: &mut Reply) {
        self.0.identify(reply);
    }

    fn mcu_settings(&self) -> Option<Self::Settings> {
        self.0.mcu_settings().map(Typed)
    }

    fn is_known(&self, index: usize) -> bool {
        let field = H::Settings::FIELDS.get(index);
        field.is_some_and(|field| self.0.is_known(field))
    }
}
