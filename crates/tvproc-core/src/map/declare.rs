//! The macros that turn one declaration into accessors, the field table and the documentation.

use core::fmt;

use crate::controls::Control;
use crate::{Chip, Code, Hazard, Refused, SubAddress};

/// Neighbouring bits of one register.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub sub_address: SubAddress,
    pub offset: u8,
    pub width: u8,
}

/// The contents of a [`Field`](crate::Field).
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug)]
pub struct FieldSpec<C> {
    pub name: &'static str,
    pub summary: &'static str,
    pub parts: &'static [Part],
    pub max: u16,
    pub values: &'static [(&'static str, u16)],
    pub hazard: Option<(Hazard, u16)>,
    pub get: fn(&C) -> u16,
    pub set: fn(&mut C, u16) -> Result<(), Refused>,
}

/// How many of `all` come before `sub_address`.
pub const fn position(all: &[SubAddress], sub_address: u8) -> usize {
    match all {
        [first, rest @ ..] if first.0 != sub_address => 1 + position(rest, sub_address),
        _ => 0,
    }
}

/// A control whose range is read off the type of `_getter`.
pub const fn control<C: Chip, const MAX: u16>(
    _getter: fn(&C) -> Code<MAX>,
    get: fn(&C) -> u16,
    set: fn(&mut C, u16),
) -> Control<C> {
    Control::new(MAX, get, set)
}

/// Begins to print `settings` by field name.
pub fn debug_fields<'a, 'b, C: Chip>(
    settings: &C,
    f: &'a mut fmt::Formatter<'b>,
) -> fmt::DebugStruct<'a, 'b> {
    let mut out = f.debug_struct(C::NAME);
    for field in C::FIELDS {
        let code = field.get(settings);
        match field.value_name(code) {
            Some(name) => out.field(field.name(), &format_args!("{name}")),
            None => out.field(field.name(), &code),
        };
    }
    out.field("bytes", &format_args!("{:02x?}", settings.bytes()));
    out
}

/// Implements traits of [`controls`](crate::controls) through the fields of the same names.
///
/// `impl_controls!(impl[] Settings: Contrast { contrast }, WhiteBalance { drive_red, drive_blue });`
#[macro_export]
macro_rules! impl_controls {
    (impl $generics:tt $settings:ty: $($capability:ident $controls:tt),+ $(,)?) => {
        $($crate::impl_controls!(@one $generics $settings, $capability $controls);)+
    };
    (@one [$($generics:tt)*] $settings:ty, $capability:ident { $($control:ident),+ }) => {
        $crate::map::__private::paste! {
            impl<$($generics)*> $crate::controls::$capability for $settings { $(
                const [<$control:upper>]: $crate::controls::Control<Self> =
                    $crate::map::__private::control(
                        Self::$control,
                        |s| s.$control().get(),
                        |s, code| s.[<set_ $control>]($crate::Code::saturating(code)),
                    );
            )+ }
        }
    };
}

/// Declares a chip's settings: each bit position once, and the typed fields made of those bits.
///
/// It gives the struct its accessors, `DEFAULT`, `Default`, `Debug` and [`Chip`], and documents the
/// register map. The struct has a member `bytes: [u8; N]`; `default` gives any others. The module
/// gains `SUB_ADDRESSES`, and `bits::NAME::INDEX` and `MASK` for each part.
///
/// ```
/// use tvproc_core::{AcceptHazard, Chip, Code, Level, Switch};
///
/// #[derive(Clone, Copy, PartialEq, Eq)]
/// pub struct Settings {
///     bytes: [u8; 2],
/// }
///
/// tvproc_core::register_map! {
///     impl[] Settings, name = "example", bus = true, default = {};
///
///     // Sub-address, default, and the parts from D7 down. `__` is unassigned.
///     registers {
///         0x00 = 0x20 { ssw: 1, gain_high: 1, contrast: 6 }
///         0x01 = 0x00 { __: 7, gain_low: 1 }
///     }
///
///     fields {
///         /// The first line is the field's summary.
///         contrast: Code<63> = [contrast];
///         /// A word of several parts, most significant first.
///         gain: Code<3> = [gain_high, gain_low];
///         /// A hazard names its kind and value. Its setter takes `AcceptHazard`.
///         service_mode: Switch = [ssw], hazard Momentary if Switch::On;
///     }
///
///     // Controls with a getter and a setter of your own.
///     derived {}
/// }
///
/// # fn main() {
/// let mut settings = Settings::DEFAULT;
/// settings.set_gain(Level::MAX);
/// settings.set_service_mode(Switch::On, AcceptHazard);
/// assert_eq!(settings.bytes(), [0xe0, 0x01]);
/// # }
/// ```
///
/// A field that ends in `, set |s, value| …` gets no public setter. Write your own on the private
/// `put_NAME`, and call it from that closure, which the table uses and which returns
/// `Result<(), Refused>`.
#[macro_export]
macro_rules! register_map {
    (
        impl[$($generics:tt)*] $settings:ty,
        name = $name:expr, bus = $bus:tt, default = { $($member:ident: $initial:expr),* };

        registers { $($sub:literal = $default:literal { $($part:ident: $width:literal),+ })+ }

        fields { $(
            #[doc = $summary:literal] $(#[doc = $more:literal])*
            $field:ident: $type:ty = [$($of:ident),+]
            $(, hazard $kind:ident if $hazardous:path)?
            $(, set $set:expr)?;
        )+ }

        derived { $(#[doc = $about:literal] $derived:ident: $derived_type:ty;)* }
    ) => { $crate::map::__private::paste! {
        #[allow(dead_code)]
        pub(crate) const SUB_ADDRESSES: &[$crate::SubAddress] = &[$($crate::SubAddress($sub)),+];

        #[allow(dead_code, non_camel_case_types)]
        pub(crate) mod bits {
            type Bytes = [u8; super::SUB_ADDRESSES.len()];
            $(
                #[$crate::map::__private::bitfield(u8, order = Msb, debug = false, default = false)]
                struct [<R $sub>] { $(#[bits($width)] $part: u8,)+ }
                $($crate::register_map!(@part [<R $sub>] $sub $part);)+
            )+
        }

        #[doc = $crate::register_map!(@table $bus $($sub $default $($part $width)+,)+)]
        impl<$($generics)*> $settings {
            /// The settings that a new driver starts from. No hazard is active in them.
            pub const DEFAULT: Self = Self { bytes: [$($default),+], $($member: $initial),* };

            /// The settings that [`Chip::bytes`](tvproc_core::Chip::bytes) gave, with no check.
            pub const fn from_bytes(
                bytes: [u8; SUB_ADDRESSES.len()],
                _: $crate::AcceptHazard,
            ) -> Self {
                Self { bytes, $($member: $initial),* }
            }

            $(
                #[doc = $summary] $(#[doc = $more])*
                #[doc = $crate::register_map!(@made_of $bus $($of)+)]
                #[inline]
                pub fn $field(&self) -> $type {
                    $crate::map::__private::Value::from_code(self.[<raw_ $field>]())
                }

                #[inline]
                pub(crate) fn [<raw_ $field>](&self) -> u16 {
                    let mut code = 0;
                    $(code = code << bits::$of::PART.width | bits::$of::get(&self.bytes);)+
                    code
                }

                #[inline]
                pub(crate) fn [<put_ $field>](&mut self, value: $type) {
                    use $crate::map::__private::Value;
                    const { assert!(<$type>::MAX >> (0 $(+ bits::$of::PART.width)+) == 0) };
                    self.[<put_raw_ $field>](value.code());
                }

                #[inline]
                pub(crate) fn [<put_raw_ $field>](&mut self, code: u16) {
                    let mut shift = 0 $(+ bits::$of::PART.width)+;
                    $(
                        shift -= bits::$of::PART.width;
                        bits::$of::put(&mut self.bytes, code >> shift);
                    )+
                }

                $crate::register_map!(@setter $field $type, [$($kind)?] [$($set)?]);
            )+
        }

        impl<$($generics)*> $crate::Chip for $settings {
            const NAME: &'static str = $name;
            const DEFAULT: Self = Self::DEFAULT;
            const FIELDS: &'static [$crate::Field<Self>] = {
                use $crate::map::__private::{FieldSpec, Value};
                &[
                    $($crate::Field::__new(FieldSpec {
                        name: stringify!($field),
                        summary: $summary,
                        parts: if $bus { &[$(bits::$of::PART),+] } else { &[] },
                        max: <$type>::MAX,
                        values: <$type>::NAMES,
                        hazard: $crate::register_map!(
                            @or $(Some(($crate::Hazard::$kind, $hazardous as u16)),)? None
                        ),
                        get: Self::[<raw_ $field>],
                        set: |s, code| {
                            let set: fn(&mut Self, $type) -> Result<(), $crate::Refused> =
                                $crate::register_map!(@or $($set,)? |s, value| {
                                    s.[<put_ $field>](value);
                                    Ok(())
                                });
                            set(s, Value::from_code(code))
                        },
                    }),)+
                    $($crate::Field::__new(FieldSpec {
                        name: stringify!($derived),
                        summary: $about,
                        parts: &[],
                        max: <$derived_type>::MAX,
                        values: <$derived_type>::NAMES,
                        hazard: None,
                        get: |s| s.$derived().code(),
                        set: |s, code| {
                            s.[<set_ $derived>](<$derived_type>::from_code(code));
                            Ok(())
                        },
                    }),)*
                ]
            };

            #[inline]
            fn bytes(&self) -> &[u8] {
                &self.bytes
            }

            #[inline]
            fn bytes_mut(&mut self, _: $crate::AcceptHazard) -> &mut [u8] {
                &mut self.bytes
            }

            fn new_hazard(&self, _before: &Self) -> Option<&'static str> {
                $($(if self.$field() != _before.$field()
                    && (self.$field() == $hazardous || $crate::Hazard::$kind == $crate::Hazard::Lasting)
                {
                    return Some(stringify!($field));
                })?)+
                None
            }

            fn reset_fields(&mut self) {
                let _before = *self;
                self.bytes = Self::DEFAULT.bytes;
                $($(if $crate::Hazard::$kind == $crate::Hazard::Lasting {
                    self.[<put_ $field>](_before.$field());
                })?)+
            }

            fn clear_momentary_hazards(&mut self) {
                $($(if $crate::Hazard::$kind == $crate::Hazard::Momentary {
                    self.[<put_ $field>](Self::DEFAULT.$field());
                })?)+
            }
        }

        impl<$($generics)*> Default for $settings {
            fn default() -> Self {
                Self::DEFAULT
            }
        }

        impl<$($generics)*> core::fmt::Debug for $settings {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                $crate::map::__private::debug_fields(self, f)$(.field(stringify!($member), &self.$member))*.finish()
            }
        }
    } };

    (@or $first:expr $(, $otherwise:expr)?) => { $first };

    (@part $register:ident $sub:literal __) => {};
    (@part $register:ident $sub:literal $part:ident) => { $crate::map::__private::paste! {
        pub(crate) mod $part {
            use super::{Bytes, $register as Register};
            use $crate::map::__private::{Part, position};

            pub(crate) const INDEX: usize = position(super::super::SUB_ADDRESSES, $sub);
            pub(crate) const PART: Part = Part {
                sub_address: $crate::SubAddress($sub),
                offset: Register::[<$part:upper _OFFSET>] as u8,
                width: Register::[<$part:upper _BITS>] as u8,
            };
            const MAX: u8 = u8::MAX >> (8 - PART.width);
            pub(crate) const MASK: u8 = MAX << PART.offset;

            #[inline]
            pub(crate) fn get(bytes: &Bytes) -> u16 {
                Register::from_bits(bytes[INDEX]).$part().into()
            }

            /// Takes as many of the low bits of `code` as fit.
            #[inline]
            pub(crate) fn put(bytes: &mut Bytes, code: u16) {
                let register = Register::from_bits(bytes[INDEX]);
                if let Ok(register) = register.[<with_ $part _checked>](code as u8 & MAX) {
                    bytes[INDEX] = register.into_bits();
                }
            }
        }
    } };

    (@setter $field:ident $type:ty, $hazard:tt [$set:expr]) => {};
    (@setter $field:ident $type:ty, [] []) => { $crate::map::__private::paste! {
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        pub fn [<set_ $field>](&mut self, value: impl Into<$type>) {
            self.[<put_ $field>](value.into());
        }
    } };
    (@setter $field:ident $type:ty, [$kind:ident] []) => { $crate::map::__private::paste! {
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), "),")]
        /// which is **hazardous**.
        pub fn [<set_ $field>](&mut self, value: $type, _: $crate::AcceptHazard) {
            self.[<put_ $field>](value);
        }
    } };

    (@made_of false $($part:ident)+) => { "" };
    (@made_of true $($part:ident)+) => { concat!("\n\nBits:", $(" `", stringify!($part), "`",)+ ".") };

    (@table false $($rest:tt)*) => { "The fields." };
    (@table true $($sub:literal $default:literal $($part:ident $width:literal)+,)+) => { concat!(
        "# Register map\n\n",
        "Each row runs from D7 down to D0, with widths in bits. `__` is unassigned. Each getter below ",
        "names the bits that it is made of.\n\n",
        "| Sub-address | Default | Bits |\n|---|---|---|\n",
        $(
            "| ", stringify!($sub), " | ", stringify!($default), " |",
            $(" `", stringify!($part), ":", stringify!($width), "`",)+ " |\n",
        )+
    ) };
}
