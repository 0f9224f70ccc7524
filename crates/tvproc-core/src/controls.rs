//! Picture controls that are the same on every chip, so that one menu serves any chassis.
//!
//! A chip's settings implement only the traits of the controls that the chip has. Each trait offers
//! its control both as methods and as a [`Control`] value, which a menu can keep in a table:
//!
//! ```
//! use tvproc_core::controls::{Colour, Contrast, Control};
//!
//! fn menu<C: Contrast + Colour>() -> [(&'static str, Control<C>); 2] {
//!     [("Contrast", C::CONTRAST), ("Colour", C::COLOUR)]
//! }
//! ```
//!
//! A [`Level`] is a part of a control's range, whichever chip has the control. A *code* counts the
//! chip's own steps, from 0. No control can set a hazardous value.

use core::fmt;

use pastey::paste;

use crate::{Chip, Code, Level};

/// One control of the settings `C`, with the chip's own range and default.
#[derive(Clone, Copy)]
pub struct Control<C> {
    max: u16,
    get: fn(&C) -> u16,
    set: fn(&mut C, u16),
}

impl<C: Chip> Control<C> {
    /// For chip crates: a control with the codes `0..=max`. `set` is never called with a higher
    /// one.
    ///
    /// [`impl_controls!`](crate::impl_controls) does this for fields that have the usual names.
    pub const fn new(max: u16, get: fn(&C) -> u16, set: fn(&mut C, u16)) -> Self {
        Self { max, get, set }
    }

    /// A control whose range is read off the type of `_getter`.
    #[doc(hidden)]
    pub const fn __of<const MAX: u16>(
        _getter: fn(&C) -> Code<MAX>,
        get: fn(&C) -> u16,
        set: fn(&mut C, u16),
    ) -> Self {
        Self::new(MAX, get, set)
    }

    /// The highest code. The lowest is 0.
    pub const fn max(self) -> u16 {
        self.max
    }

    /// The code in [`Chip::DEFAULT`].
    pub fn default_code(self) -> u16 {
        self.code(&C::DEFAULT)
    }

    /// The level in [`Chip::DEFAULT`].
    pub fn default_level(self) -> Level {
        self.level(&C::DEFAULT)
    }

    /// The code in `settings`.
    pub fn code(self, settings: &C) -> u16 {
        (self.get)(settings)
    }

    /// The level in `settings`. Setting it again changes nothing.
    pub fn level(self, settings: &C) -> Level {
        Level::from_code(self.code(settings), self.max)
    }

    /// Sets the level.
    pub fn set(self, settings: &mut C, level: Level) {
        (self.set)(settings, level.to_code(self.max));
    }

    /// Moves by `steps` of the chip's own codes, and stops at either end.
    pub fn step(self, settings: &mut C, steps: i16) {
        let code = self.code(settings).saturating_add_signed(steps);
        (self.set)(settings, code.min(self.max));
    }
}

impl<C> fmt::Debug for Control<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Control(0..={})", self.max)
    }
}

#[cfg(feature = "defmt")]
impl<C> defmt::Format for Control<C> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Control(0..={=u16})", self.max);
    }
}

macro_rules! capabilities {
    ($($(#[$doc:meta])* $capability:ident { $($control:ident: $what:literal),+ })*) => { paste! { $(
        $(#[$doc])*
        pub trait $capability: Chip { $(
            #[doc = concat!("The ", $what, " control.")]
            const [<$control:upper>]: Control<Self>;

            #[doc = concat!("The ", $what, ", as a part of its range.")]
            fn [<$control _level>](&self) -> Level {
                Self::[<$control:upper>].level(self)
            }

            #[doc = concat!("Sets the ", $what, ".")]
            fn [<set_ $control>](&mut self, level: Level) {
                Self::[<$control:upper>].set(self, level);
            }

            #[doc = concat!("Moves the ", $what, " by `steps` of the chip's own codes, and stops at either end.")]
            fn [<step_ $control>](&mut self, steps: i16) {
                Self::[<$control:upper>].step(self, steps);
            }
        )+ }
    )* } };
}

capabilities! {
    /// Picture gain.
    Contrast { contrast: "contrast" }
    /// Black level.
    Brightness { brightness: "brightness" }
    /// Colour saturation.
    Colour { colour: "colour saturation" }
    /// Hue. It rises with the chip's code; the direction on screen depends on the chip.
    Tint { tint: "tint" }
    /// Edge emphasis.
    Sharpness { sharpness: "sharpness" }
    /// The colour of white: the gains of the red and blue guns against green.
    WhiteBalance { drive_red: "red gun's gain", drive_blue: "blue gun's gain" }
    /// The colour of near-black, on chips that do not regulate it themselves.
    Cutoff { cutoff_red: "red cut-off", cutoff_green: "green cut-off", cutoff_blue: "blue cut-off" }
    /// Picture centring. It rises with the chip's code; the direction depends on the chip.
    HorizontalPosition { horizontal_position: "horizontal position" }
}

/// Implements traits of [`controls`](crate::controls) for a chip's settings. Each control uses the
/// field of the same name.
///
/// `impl_controls!(Settings: Contrast, WhiteBalance);` needs the fields `contrast`, `drive_red` and
/// `drive_blue`. Generic settings are written as in their map: `SettingsOf<P: Part>`.
#[macro_export]
macro_rules! impl_controls {
    ($settings:ident $(<$parameter:ident: $bound:path>)?: $first:ident $(, $more:ident)* $(,)?) => {
        $crate::impl_controls!(@all [$($parameter: $bound)?] $settings$(<$parameter>)?, $first $($more)*);
    };
    (@all $generics:tt $settings:ty, $($capability:ident)+) => {
        $($crate::impl_controls!(@one $capability $generics $settings);)+
    };
    (@one WhiteBalance $generics:tt $settings:ty) => {
        $crate::impl_controls!(@with WhiteBalance $generics $settings, drive_red drive_blue);
    };
    (@one Cutoff $generics:tt $settings:ty) => {
        $crate::impl_controls!(@with Cutoff $generics $settings, cutoff_red cutoff_green cutoff_blue);
    };
    (@one $capability:ident $generics:tt $settings:ty) => { $crate::map::__private::paste! {
        $crate::impl_controls!(@with $capability $generics $settings, [<$capability:snake>]);
    } };
    (@with $capability:ident [$($generics:tt)*] $settings:ty, $($control:ident)+) => {
        $crate::map::__private::paste! {
            impl<$($generics)*> $crate::controls::$capability for $settings { $(
                const [<$control:upper>]: $crate::controls::Control<Self> =
                    $crate::controls::Control::__of(
                        Self::$control,
                        |s| s.$control().get(),
                        |s, code| s.[<set_ $control>]($crate::Code::saturating(code)),
                    );
            )+ }
        }
    };
}
