//! Cut-off DACs that have two overlapping ranges, called *sections*. One bit selects the section,
//! and an 8-bit code gives the level within it.

use super::Value;
use crate::{Chip, Code, Section};

/// Joins `section` and `code` into a level on one continuous scale, from 0 to `max`.
#[inline]
pub(crate) fn level_of(section: u16, code: u16, max: u16) -> u16 {
    match section {
        0 => code,
        _ => code.wrapping_add(max.wrapping_sub(255)),
    }
}

/// The section and the code of `level`. The high section is used only above the top of the low one.
#[inline]
pub(crate) fn halves_of(level: u16, max: u16) -> (u16, u16) {
    match level {
        0..=255 => (0, level),
        _ => (1, level.wrapping_sub(max.wrapping_sub(255))),
    }
}

/// A cut-off's level, from its section and its code.
pub fn join<const MAX: u16>(section: Section, code: Code<255>) -> Code<MAX> {
    Code::saturating(level_of(section.code(), code.get(), MAX))
}

/// The inverse of [`join`].
pub fn split<const MAX: u16>(level: Code<MAX>) -> (Section, Code<255>) {
    let (section, code) = halves_of(level.get(), MAX);
    (Section::from_code(section), Code::saturating(code))
}

/// The registers that must wait, so that no gun with a two-section cut-off flashes.
///
/// The section and the code are in two registers. Between the two writes, the high section must not
/// meet a code that was meant for the low one, or the gun is too bright.
///
/// When a section rises, the gun's new code must go out first. It does, because its register comes
/// first. When a section falls, the code must go out last. So this holds a code back while its
/// section is low in the settings, but may still be high in the chip.
///
/// It is the default of [`Registers::held`](crate::Registers::held), which explains the arguments.
pub fn held_cutoffs<C: Chip>(settings: &C, pending: u32, memo: &mut u8) -> u32 {
    // All sections share one register.
    let Some((sections, _)) = C::CUTOFFS.first() else {
        return 0;
    };
    let Some(&high_now) = settings.bytes().get(usize::from(sections.index)) else {
        return 0;
    };
    let may_be_high = memo;
    if pending & 1 << sections.index == 0 {
        *may_be_high = high_now;
    } else {
        *may_be_high |= high_now;
    }
    let falling = *may_be_high & !high_now;
    C::cutoff_codes(falling)
}

/// Gives the `cutoffs` of a [`register_map!`](crate::register_map) their getters and setters.
///
/// The map calls this; a chip's crate has no need to.
#[macro_export]
macro_rules! two_section_cutoffs {
    ($($(#[doc = $doc:literal])* $control:ident: $type:ty = [$section:ident, $code:ident],)*) => {
        $crate::map::__private::paste! { $(
            $(#[doc = $doc])*
            pub fn $control(&self) -> $type {
                $crate::map::__private::join(self.$section(), self.$code())
            }

            /// Sets the gun's code and section together, allowing for the sections' overlap.
            ///
            /// When the section changes, the driver orders its writes so that the gun is never
            /// brighter than both the old and the new level. The first load is the
            /// exception: what the chip held until then is unknown.
            pub fn [<set_ $control>](&mut self, value: impl Into<$type>) {
                let level = value.into();
                if level != self.$control() {
                    let (section, code) = $crate::map::__private::split(level);
                    self.[<put_ $section>](section);
                    self.[<put_ $code>](code);
                }
            }
        )* }
    };
}
