//! The order of writes that keeps a field in two registers from passing through a harmful value.
//!
//! A cut-off with two sections has a code and a section bit. Suppose that the level rises across
//! the sections. If the section bit went first, the old, high code would briefly sit in the high
//! section, and the gun would flash. So the code goes first. When the level falls across the
//! sections, the section bit goes first.
//!
//! The MC44002/7's colour source is in registers 7C and 7D (Table 3). Between SECAM and "no colour"
//! lies NTSC, which a doubled scan cannot take (FSI, under "Software Control Functions").

use tvproc_core::Span;
use tvproc_core::table::{FieldBits, Layout, Tabled};

use crate::register::{Mask, first_of, only};
use crate::view::View;

/// The cut-off of one gun.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gun {
    section: Span,
    code: Span,
}

/// The chip's guns that have two sections.
fn guns(layout: &Layout) -> impl Iterator<Item = Gun> {
    (layout.cutoffs.iter()).map(|&(section, code)| Gun { section, code })
}

/// What the chip has, what it should have, and so the registers that are due to be written.
pub(crate) struct Change<'a, C> {
    pub(crate) chip: &'a View<C>,
    pub(crate) wanted: &'a View<C>,
    pub(crate) due: Mask,
}

impl<C: Tabled> Change<'_, C> {
    /// The register to write now, on the way to writing the one at `index`.
    pub(crate) fn on_the_way_to(&self, index: usize) -> usize {
        // There can be two steps, because all guns' section bits share one register. Suppose that
        // red falls and blue rises. Red's code must follow the sections' register, and that
        // register must follow blue's code. So blue's code goes first.
        let step = |index| self.goes_before(only(index), &|_| true).unwrap_or(index);
        step(step(index))
    }

    /// A due register that must reach the chip before a frame that writes the registers in `frame`.
    /// Only the guns that `matters` picks are considered.
    pub(crate) fn goes_before(&self, frame: Mask, matters: &dyn Fn(Gun) -> bool) -> Option<usize> {
        let layout = self.chip.layout();
        for gun in guns(layout) {
            let first = self.for_gun(gun, frame);
            if first.is_some() && matters(gun) {
                return first;
            }
        }
        (layout.split_fields()).find_map(|(field, code)| self.to_avoid(field, code, frame))
    }

    fn for_gun(&self, gun: Gun, frame: Mask) -> Option<usize> {
        let (section, code) = (gun.section.index.into(), gun.code.index.into());
        let wanted_section = self.wanted.bits(gun.section);
        if self.chip.knows(only(section)) && self.chip.bits(gun.section) == wanted_section {
            return None;
        }
        let (first, second) = match wanted_section {
            0 => (section, code),
            _ => (code, section),
        };
        // A burst writes its registers in rising order.
        let in_order = frame & only(first) != 0 && first < second;
        (self.due & only(first) != 0 && frame & only(second) != 0 && !in_order).then_some(first)
    }

    /// The register to write first, so that `field` does not pass through `code` between two
    /// writes.
    ///
    /// It is one whose wanted bits differ from those of `code`. Once the chip has that register,
    /// the field cannot be at `code`, whatever its other registers hold.
    fn to_avoid(&self, field: &FieldBits, code: u16, frame: Mask) -> Option<usize> {
        let mut differing = 0;
        let mut rest = code;
        for &span in field.spans().iter().rev() {
            if span.with_code(0, rest) != span.with_code(0, self.wanted.bits(span)) {
                differing |= only(span.index.into());
            }
            rest = rest.wrapping_shr(span.width.into());
        }
        let writes_another = frame & field.registers() & !differing != 0;
        let chip_has_one = differing & !self.due != 0;
        first_of(differing).filter(|_| writes_another && !chip_has_one)
    }

    /// The bits of the register at `index` that must have their final value all through a data
    /// refresh, which is a frame that writes one register many times.
    ///
    /// A `passing` level is safe only if it goes with what the chip has in the gun's other register.
    pub(crate) fn held_bits(&self, index: usize, passing: &View<C>) -> u8 {
        let mut held = 0;
        for gun in guns(self.chip.layout()) {
            for (here, there) in [(gun.code, gun.section), (gun.section, gun.code)] {
                let is_due = self.due & only(there.index.into()) != 0;
                let is_unfit = is_due || passing.bits(there) != self.wanted.bits(there);
                if usize::from(here.index) == index && is_unfit {
                    held |= here.mask();
                }
            }
        }
        held
    }
}

impl Gun {
    pub(crate) fn registers(self) -> Mask {
        only(self.section.index.into()) | only(self.code.index.into())
    }

    pub(crate) fn code_register(self) -> Mask {
        only(self.code.index.into())
    }

    /// Whether the cut-off has the same bits in both views.
    pub(crate) fn is_same<C: Tabled>(self, one: &View<C>, other: &View<C>) -> bool {
        let same = |span| one.bits(span) == other.bits(span);
        same(self.section) && same(self.code)
    }
}
