//! What every chip's settings implement.

use core::fmt;

use crate::scale::is_spelling;
use crate::{AcceptHazard, Field, Hazard, Refused, Span, SubAddress};

/// The settings of one chip: a plain value, which does no I/O.
///
/// Implement it with [`register_map!`](crate::register_map), never by hand. A later release may add
/// items, which the macro will supply.
pub trait Chip: Copy + Eq + fmt::Debug + 'static {
    /// The part number in lower case, such as `an5693k`.
    const NAME: &'static str;
    /// The settings that a new driver starts from. No hazard is active in them.
    const DEFAULT: Self;
    /// The table of all fields, with their names. It costs no flash in firmware that does not use
    /// it.
    const FIELDS: &'static [Field<Self>];
    /// For each cut-off that has two ranges (*sections*): the bit that selects the section, and the
    /// bits of the code.
    const CUTOFFS: &'static [(Span, Span)] = &[];

    /// The sub-address of each row of the map.
    #[doc(hidden)]
    const ROWS: &'static [SubAddress] = &[];

    /// Room for the chip's longest frame.
    #[doc(hidden)]
    type Buffer: Default + AsMut<[u8]> + Send + Sync + Unpin;

    /// The settings as bytes. On an I²C chip they are its registers, by rising sub-address.
    fn bytes(&self) -> &[u8];

    /// The same bytes, for writing. Nothing that you write is checked.
    fn bytes_mut(&mut self, _: AcceptHazard) -> &mut [u8];

    /// Overwrites the byte at `index`, if there is one, with no check at all.
    fn force_byte(&mut self, index: usize, value: u8, accept: AcceptHazard) {
        self.put_byte(index, value, Some(accept));
    }

    /// The name of a field that has taken its hazardous value since `before`, if there is one. For a
    /// [lasting](crate::Hazard::Lasting) hazard, a change in either direction counts.
    fn new_hazard(&self, before: &Self) -> Option<&'static str>;

    /// Returns each [momentary](crate::Hazard::Momentary) hazard to its default.
    fn clear_momentary_hazards(&mut self);

    /// Returns every field but the [lasting](crate::Hazard::Lasting) hazards to its default.
    #[doc(hidden)]
    fn reset_fields(&mut self);

    /// Takes a mask of section bits, and returns the mask of the registers that hold those
    /// cut-offs' codes.
    #[doc(hidden)]
    fn cutoff_codes(_sections: u8) -> u32 {
        0
    }

    /// Overwrites the byte at `index`, if there is one. The map's `on_raw` and `around_raw` are
    /// called only if the caller gave the token.
    #[doc(hidden)]
    fn put_byte(&mut self, index: usize, value: u8, accept: Option<AcceptHazard>);

    /// Finds a field by its name. Letter case is ignored, and `-` may stand for `_`.
    fn field(name: &str) -> Option<&'static Field<Self>> {
        let mut fields = Self::FIELDS.iter();
        fields.find(|field| is_spelling(name, field.name()))
    }
}

impl<C: Chip> Field<C> {
    /// The code in [`Chip::DEFAULT`].
    pub fn default_code(&self) -> u16 {
        self.get(&C::DEFAULT)
    }

    /// Sets the field through its typed setter. Any field that depends on it changes too.
    ///
    /// # Errors
    ///
    /// [`Refused::Hazard`] for a hazardous value, and the errors of [`force`](Self::force).
    pub fn set(&self, settings: &mut C, code: u16) -> Result<(), Refused> {
        // A lasting hazard's setter may note that the value was chosen on purpose. This call has no
        // `AcceptHazard`, so it must not reach that setter.
        let unchanged = code == self.get(settings) && !self.is_hazardous(code);
        if unchanged && self.hazard() == Some(Hazard::Lasting) {
            return Ok(());
        }
        let mut next = *settings;
        self.force(&mut next, code, AcceptHazard)?;
        if self.is_hazardous(code) || next.new_hazard(settings).is_some() {
            return Err(Refused::Hazard(self.name()));
        }
        *settings = next;
        Ok(())
    }
}
