//! Cut-off DACs with two overlapping sections.

use crate::{Code, Section};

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

/// The bits of the section `register` that are low now, but may still be high in the chip.
///
/// A code that goes out before its section rises, and after it falls, never gives more than both the
/// old and the new level. The planner's rising order sees to the first; holding back the codes of
/// these sections sees to the second.
#[inline]
pub fn falling(register: u8, pending: bool, memo: &mut u8) -> u8 {
    *memo = if pending { *memo | register } else { register };
    *memo & !register
}

/// Makes continuous controls of two-section cut-offs, in the module of a
/// [`register_map!`](crate::register_map).
///
/// Each line names a control, which has fields `NAME_code` and `NAME_section`, and then the parts of
/// those two. The section bits share one register, which follows the codes in the map. Call the
/// generated `held_cutoffs` from [`Registers::held`](crate::Registers::held).
#[macro_export]
macro_rules! two_section_cutoffs {
    (impl $settings:ty, max = $max:literal; $($control:ident: $code:ident, $section:ident;)+) => {
        $crate::map::__private::paste! { impl $settings {
            $(
                /// The gun's black level, across both sections.
                pub fn $control(&self) -> $crate::Code<$max> {
                    $crate::map::__private::join(self.[<$control _section>](), self.[<$control _code>]())
                }

                /// Sets the gun's code and section together, allowing for the sections' overlap.
                ///
                /// When the section changes, the driver orders its writes so that the gun is never
                /// brighter than both the old and the new level. The first load is the
                /// exception: what the chip held until then is unknown.
                pub fn [<set_ $control>](&mut self, value: impl Into<$crate::Code<$max>>) {
                    let level = value.into();
                    if level != self.$control() {
                        let (section, code) = $crate::map::__private::split(level);
                        self.[<set_ $control _section>](section);
                        self.[<set_ $control _code>](code);
                    }
                }
            )+

            #[inline]
            fn held_cutoffs(&self, pending: u32, memo: &mut u8) -> u32 {
                const SECTIONS: usize = [$(bits::$section::INDEX),+][0];
                let pending = pending & 1 << SECTIONS != 0;
                let falling = $crate::map::__private::falling(self.bytes[SECTIONS], pending, memo);
                0 $(| u32::from(falling & bits::$section::MASK != 0) << bits::$code::INDEX)+
            }
        } }
    };
}
