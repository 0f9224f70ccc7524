//! `defmt::Format` for what the macros declare.
//!
//! It depends on the core's `defmt` feature. So a chip's crate needs no feature of its own, and no
//! dependency on `defmt`.

#[cfg(feature = "defmt")]
#[doc(hidden)]
#[macro_export]
macro_rules! __derive_format {
    ($($item:tt)*) => {
        #[derive($crate::map::__private::defmt::Format)]
        #[defmt(crate = $crate::map::__private::defmt)]
        $($item)*
    };
}

#[cfg(not(feature = "defmt"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __derive_format {
    ($($item:tt)*) => { $($item)* };
}

/// A derive would need every member to be `Format` whenever any crate turned the feature on.
#[cfg(feature = "defmt")]
#[doc(hidden)]
#[macro_export]
macro_rules! __format_settings {
    ([$($generics:tt)*] $settings:ty) => {
        impl<$($generics)*> $crate::map::__private::defmt::Format for $settings {
            fn format(&self, f: $crate::map::__private::defmt::Formatter<'_>) {
                $crate::map::__private::format_bytes(<Self as $crate::Chip>::NAME, &self.bytes, f);
            }
        }
    };
}

#[cfg(not(feature = "defmt"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __format_settings {
    ($($settings:tt)*) => {};
}

/// Logs the settings of the chip `name`.
#[cfg(feature = "defmt")]
pub fn format_bytes(name: &str, bytes: &[u8], f: defmt::Formatter<'_>) {
    defmt::write!(f, "{=str} {=[u8]:02x}", name, bytes);
}
