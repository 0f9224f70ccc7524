//! The types that a field can have.

use crate::Scale;

/// A type that a field can have: a [`Code`](crate::Code), a [`Signed`](crate::Signed), or an enum
/// made by [`choice!`](crate::choice).
pub trait Value: Copy {
    /// The highest code.
    const MAX: u16;
    /// Each value's name and code.
    const NAMES: &'static [(&'static str, u16)];
    /// The numbers that the codes stand for.
    const SCALE: Scale = Scale::unsigned(Self::MAX);

    /// The value that `code` reads as.
    fn from_code(code: u16) -> Self;
    /// The code that the value writes.
    fn code(self) -> u16;
}

/// The code of the value that `code` reads as.
pub fn acts_as<T: Value>(code: u16) -> u16 {
    T::from_code(code).code()
}

/// Every bit that one of `codes` uses.
pub const fn used_bits(codes: &[u16]) -> u16 {
    match codes {
        [first, rest @ ..] => *first | used_bits(rest),
        [] => 0,
    }
}

/// Declares enums for [`register_map!`](crate::register_map), whose variants name a field's values.
///
/// - Write each variant with its code, as in `Tuner = 0`.
/// - A variant may have several codes. `External = 4 | 5` is written as 4, and both codes read as
///   it.
/// - A code that no variant has reads as the first variant.
/// - Consoles and tools show the variants' names in snake case.
/// - The enums are `defmt::Format` if the core has that feature.
#[macro_export]
macro_rules! choice {
    ($(
        $(#[$meta:meta])*
        pub enum $name:ident {
            $($(#[$doc:meta])* $variant:ident = $code:literal $(| $alias:literal)*,)+
        }
    )*) => { $crate::map::__private::paste! { $(
        $crate::__derive_format! {
            $(#[$meta])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum $name {
                $($(#[$doc])* $variant = $code,)+
            }
        }

        impl $crate::map::Value for $name {
            const MAX: u16 = $crate::map::__private::used_bits(&[$($code, $($alias,)*)+]);
            const NAMES: &'static [(&'static str, u16)] =
                &[$((stringify!([<$variant:snake>]), $code)),+];

            #[inline]
            #[allow(clippy::manual_range_patterns)]
            fn from_code(code: u16) -> Self {
                match code {
                    $($code $(| $alias)* => Self::$variant,)+
                    _ => const { [$(Self::$variant),+][0] },
                }
            }

            #[inline]
            fn code(self) -> u16 {
                self as u16
            }
        }
    )* } };
}

choice! {
    /// The value of a field that is either on or off.
    pub enum Switch {
        /// Off.
        Off = 0,
        /// On.
        On = 1,
    }

    /// The rate of the vertical scan.
    pub enum FieldRate {
        /// 50 Hz, 625 lines.
        Hz50 = 0,
        /// 60 Hz, 525 lines.
        Hz60 = 1,
    }

    /// One of the two overlapping ranges of a DAC.
    pub enum Section {
        /// No offset.
        Low = 0,
        /// With the offset added.
        High = 1,
    }
}

impl From<bool> for Switch {
    #[inline]
    fn from(on: bool) -> Self {
        if on { Self::On } else { Self::Off }
    }
}

impl From<Switch> for bool {
    fn from(switch: Switch) -> Self {
        switch == Switch::On
    }
}
