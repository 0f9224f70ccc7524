//! The rows of a map: where each run of bits is, and the checks on that.

use crate::{Scale, Span, SubAddress};

/// The index of `sub_address` in `all`.
pub const fn position(all: &[SubAddress], sub_address: u8) -> usize {
    match all {
        [first, rest @ ..] if first.0 != sub_address => 1 + position(rest, sub_address),
        _ => 0,
    }
}

/// Whether `sub_address` is higher than the one before it, wherever it stands in `all`.
pub const fn follows(all: &[SubAddress], sub_address: u8) -> bool {
    match all {
        [before, it, ..] if it.0 == sub_address && before.0 >= it.0 => false,
        [_, rest @ ..] => follows(rest, sub_address),
        [] => true,
    }
}

/// Whether every code of `scale` fits in `spans`, and they have at most 16 bits. A signed type must
/// fill them exactly, because its sign is their highest bit.
pub const fn fits(scale: Scale, mut spans: &[Span]) -> bool {
    let mut width = 0;
    while let [span, others @ ..] = spans {
        width += span.width as u32;
        spans = others;
    }
    let needed = u16::BITS - scale.max().leading_zeros();
    if scale.is_signed() {
        needed == width
    } else {
        needed <= width && width <= u16::BITS
    }
}

/// Whether `span` is one of `spans`.
pub const fn contains(spans: &[Span], span: Span) -> bool {
    match spans {
        [it, ..] if it.index == span.index && it.offset == span.offset => true,
        [_, rest @ ..] => contains(rest, span),
        [] => false,
    }
}

/// Declares `SUB_ADDRESSES`, and in the module `bits` one type for each named run of bits.
#[doc(hidden)]
#[macro_export]
macro_rules! __bits {
    ($($sub:literal { $($name:ident: $width:tt,)+ })+) => {
        pub(crate) const SUB_ADDRESSES: &[$crate::SubAddress] = &[$($crate::SubAddress($sub)),+];

        const _: () = assert!(SUB_ADDRESSES.len() <= 32, "a chip has 32 registers at most");

        #[allow(dead_code, non_camel_case_types)]
        pub(crate) mod bits {
            $($($crate::__bits!(@type $name);)+)+
            $($crate::__bits!(@row $sub $($name $width)+);)+
        }
    };

    (@type __) => {};
    // With braces, a field called `code` or `bytes` does not clash with the variables below.
    (@type $name:ident) => { pub(crate) struct $name {} };

    (@row $sub:literal $($name:ident $width:tt)+) => {
        const _: () = assert!(
            $crate::map::__private::follows(super::SUB_ADDRESSES, $sub),
            concat!("sub-address ", stringify!($sub), " is not higher than the one before it"),
        );
        $crate::__bits!(@count [] [$($width)+] $sub $($name $width)+);
    };

    // The widths are counted here, since `bitfield` could not say which row is wrong.
    (@count [$($bit:tt)*] [1 $($more:tt)*] $($row:tt)+) => {
        $crate::__bits!(@count [$($bit)* b] [$($more)*] $($row)+);
    };
    (@count [$($bit:tt)*] [2 $($more:tt)*] $($row:tt)+) => {
        $crate::__bits!(@count [$($bit)* b b] [$($more)*] $($row)+);
    };
    (@count [$($bit:tt)*] [3 $($more:tt)*] $($row:tt)+) => {
        $crate::__bits!(@count [$($bit)* b b b] [$($more)*] $($row)+);
    };
    (@count [$($bit:tt)*] [4 $($more:tt)*] $($row:tt)+) => {
        $crate::__bits!(@count [$($bit)* b b b b] [$($more)*] $($row)+);
    };
    (@count [$($bit:tt)*] [5 $($more:tt)*] $($row:tt)+) => {
        $crate::__bits!(@count [$($bit)* b b b b b] [$($more)*] $($row)+);
    };
    (@count [$($bit:tt)*] [6 $($more:tt)*] $($row:tt)+) => {
        $crate::__bits!(@count [$($bit)* b b b b b b] [$($more)*] $($row)+);
    };
    (@count [$($bit:tt)*] [7 $($more:tt)*] $($row:tt)+) => {
        $crate::__bits!(@count [$($bit)* b b b b b b b] [$($more)*] $($row)+);
    };
    (@count [$($bit:tt)*] [8 $($more:tt)*] $($row:tt)+) => {
        $crate::__bits!(@count [$($bit)* b b b b b b b b] [$($more)*] $($row)+);
    };
    (@count [b b b b b b b b] [] $($row:tt)+) => { $crate::__bits!(@layout $($row)+); };
    (@count $bits:tt $more:tt $sub:literal $($name:ident $width:tt)+) => {
        compile_error!(concat!("the widths in register ", stringify!($sub), " do not add up to 8 bits"));
        // The row is wrong. Declare a valid layout all the same, so that the compiler's further
        // errors do not bury that one.
        $($crate::__bits!(@layout $sub $name 8);)+
    };

    (@layout $sub:literal $($name:ident $width:tt)+) => {
        const _: () = {
            #[$crate::map::bitfield(u8, order = Msb, debug = false, default = false, new = false)]
            struct Register { $(#[bits($width)] $name: u8,)+ }

            $($crate::__bits!(@run $sub $name);)+
        };
    };

    (@run $sub:literal __) => {};
    (@run $sub:literal $name:ident) => { $crate::map::__private::paste! {
        impl $name {
            pub(crate) const INDEX: usize =
                $crate::map::__private::position(super::SUB_ADDRESSES, $sub);
            pub(crate) const SPAN: $crate::Span = $crate::Span {
                index: Self::INDEX as u8,
                sub_address: $crate::SubAddress($sub),
                offset: Register::[<$name:upper _OFFSET>] as u8,
                width: Register::[<$name:upper _BITS>] as u8,
            };
            pub(crate) const MASK: u8 = Self::SPAN.mask();

            #[inline]
            pub(crate) fn get(bytes: &[u8; super::SUB_ADDRESSES.len()]) -> u16 {
                Register::from_bits(bytes[Self::INDEX]).$name().into()
            }

            /// Takes as many of the low bits of `code` as fit.
            #[inline]
            pub(crate) fn put(bytes: &mut [u8; super::SUB_ADDRESSES.len()], code: u16) {
                let code = code as u8 & Self::MASK >> Self::SPAN.offset;
                let register = Register::from_bits(bytes[Self::INDEX]);
                if let Ok(register) = register.[<with_ $name _checked>](code) {
                    bytes[Self::INDEX] = register.into_bits();
                }
            }
        }
    } };
}
