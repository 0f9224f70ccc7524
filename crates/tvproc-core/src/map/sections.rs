//! Cut-off DACs with two overlapping sections.

use crate::{Chip, Code, Section};

/// The position of `code` in `section` on a continuous scale whose high section ends at `MAX`.
pub fn join<const MAX: u16>(section: Section, code: Code<255>) -> Code<MAX> {
    Code::saturating(match section {
        Section::Low => code.get(),
        Section::High => code.get() + (MAX - 255),
    })
}

/// The inverse of [`join`]. It uses the high section only above the top of the low one.
pub fn split<const MAX: u16>(level: Code<MAX>) -> (Section, Code<255>) {
    match Code::new(level.get()) {
        Ok(code) => (Section::Low, code),
        Err(_) => (Section::High, Code::saturating(level.get() - (MAX - 255))),
    }
}

/// The codes of two-section cut-offs that must wait, as their section is low now but may still be
/// high in the chip.
///
/// A code that goes out before its section rises, and after it falls, never gives more than both the
/// old and the new level. The planner's rising order sees to the first, and this to the second. It
/// is the default of [`Registers::held`](crate::Registers::held), which explains the arguments.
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
