//! The fields of a map: their accessors, their table, and the rest of [`Chip`].

use core::fmt;

use crate::{Chip, Field};

/// `fields`, with those that `first` names moved to the front in that order.
pub const fn ordered<C: Copy, const N: usize>(
    mut fields: [Field<C>; N],
    first: &[&str],
) -> [Field<C>; N] {
    let mut placed = 0;
    while placed < first.len() {
        let mut at = placed;
        while !same(fields[at].name().as_bytes(), first[placed].as_bytes()) {
            at += 1;
            assert!(at < N, "`order` names a field twice");
        }
        while at > placed {
            fields.swap(at - 1, at);
            at -= 1;
        }
        placed += 1;
    }
    fields
}

const fn same(mut a: &[u8], mut b: &[u8]) -> bool {
    while let ([x, a_rest @ ..], [y, b_rest @ ..]) = (a, b) {
        if *x != *y {
            return false;
        }
        a = a_rest;
        b = b_rest;
    }
    a.is_empty() && b.is_empty()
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
            None => out.field(field.name(), &field.raw().bits().scale().number(code)),
        };
    }
    out.field("bytes", &format_args!("{:02x?}", settings.bytes()));
    out
}

/// Implements the settings, from a map in which every field names its type and its runs of bits.
///
/// A *stored* field is its bits. Cut-offs and derived fields are computed from stored ones.
#[doc(hidden)]
#[macro_export]
macro_rules! __fields {
    (
        [$($generics:tt)*] $settings:ty, name = $name:expr, has_bus = $has_bus:expr, doc = $map:expr;
        bytes { $($default:literal)+ }
        members { $($member:ident = $initial:expr,)* }
        on_raw { $($on_raw:ident)? }
        around_raw { $($before_raw:ident $after_raw:ident)? }
        stored { $(
            $(#[doc = $doc:literal])*
            $(#[hazard($kind:ident, $hazardous:path)])?
            $(#[guard($($guard:tt)+)])?
            $(#[set($set:expr)])?
            $field:ident: $type:ty = [$($run:ident),+], $place:expr,
        )+ }
        cutoffs { $(
            $(#[doc = $cutoff_doc:literal])*
            $cutoff:ident: $cutoff_type:ty = [$section:ident, $code:ident],
        )* }
        derived { $(
            $(#[doc = $derived_doc:literal])*
            $derived:ident: $derived_type:ty = [$($source:ident),+],
        )* }
        order { $($first:ident)* }
    ) => { $crate::map::__private::paste! {
        #[doc = $map]
        impl<$($generics)*> $settings {
            /// The settings that a new driver starts from. No hazard is active in them.
            pub const DEFAULT: Self = {
                $(assert!(
                    $crate::map::__private::fits(
                        <$type as $crate::map::Value>::SCALE,
                        &[$(bits::$run::SPAN),+],
                    ),
                    concat!(
                        "the type of `", stringify!($field),
                        "` is too wide for its bits, or it has more than 16,",
                        " or it is signed and does not fill them",
                    ),
                );)+
                $crate::__fields!(@check_cutoffs $($cutoff $section $code)*);
                Self { bytes: [$($default),+], $($member: $initial),* }
            };

            /// Makes settings from the bytes that [`Chip::bytes`](tvproc_core::Chip::bytes) gave.
            /// Nothing is checked.
            pub const fn from_bytes(
                bytes: [u8; SUB_ADDRESSES.len()],
                _: $crate::AcceptHazard,
            ) -> Self {
                let mut settings = Self { bytes, $($member: $initial),* };
                settings.note_all_raw();
                settings
            }

            #[inline]
            fn __write_raw(&mut self, write: impl FnOnce(&mut Self)) {
                $(self.$before_raw();)?
                write(self);
                $(self.$after_raw();)?
            }

            const fn note_all_raw(&mut self) {
                $(
                    let mut index = 0;
                    while index < SUB_ADDRESSES.len() {
                        self.$on_raw(index);
                        index += 1;
                    }
                )?
            }

            $(
                $(#[doc = $doc])*
                #[doc = ""]
                #[doc = $place]
                #[inline]
                pub fn $field(&self) -> $type {
                    $crate::map::Value::from_code($crate::__fields!(@convert $type, self.[<raw_ $field>]()))
                }

                #[inline]
                pub(crate) fn [<raw_ $field>](&self) -> u16 {
                    let mut code = 0_u32;
                    $(code = code << bits::$run::SPAN.width | u32::from(bits::$run::get(&self.bytes));)+
                    code as u16
                }

                #[inline]
                pub(crate) fn [<put_ $field>](&mut self, value: $type) {
                    self.[<put_raw_ $field>]($crate::__fields!(@convert $type, $crate::map::Value::code(value)));
                }

                #[inline]
                pub(crate) fn [<put_raw_ $field>](&mut self, code: u16) {
                    let mut shift = 0 $(+ bits::$run::SPAN.width)+;
                    $(
                        shift -= bits::$run::SPAN.width;
                        bits::$run::put(&mut self.bytes, code >> shift);
                    )+
                }

                $crate::__fields!(@setter $field $type, [$($kind)?] [$($set)?]);
            )+

            $crate::two_section_cutoffs! { $(
                $(#[doc = $cutoff_doc])*
                $cutoff: $cutoff_type = [$section, $code],
            )* }
        }

        /// The fields as constants, for code that names one at compile time.
        impl<$($generics)*> $settings {
            $($crate::__fields! {
                @constant $field: $type = [$($run)+],
                hazard: $crate::__fields!(@or $(Some(($crate::Hazard::$kind, $hazardous as u16)),)? None),
                guard: $crate::__fields!(@or $(Some($crate::Guard::$($guard)+),)? None),
                coding: $crate::map::__private::Coding::Stored {
                    acts_as: $crate::map::__private::acts_as::<$type>,
                },
                is_cutoff: false,
                put: |s, code| $crate::__fields!(@put [$($kind)?] s, |s: &mut Self| {
                    s.[<put_raw_ $field>]($crate::__fields!(@convert $type, code));
                }),
            })+
            $($crate::__fields!(
                @computed $cutoff: $cutoff_type = [$section $code], true,
                $crate::map::__private::Coding::Cutoff {
                    section: bits::$section::SPAN,
                    code: bits::$code::SPAN,
                }
            );)*
            $($crate::__fields!(
                @computed $derived: $derived_type = [$($source)+], false,
                $crate::map::__private::Coding::Derived {
                    get: |bytes| {
                        let settings: Self = $crate::map::__private::settings_from(bytes);
                        $crate::map::Value::code(settings.$derived())
                    },
                    put: |bytes, code| $crate::map::__private::edit_bytes(bytes, |s: &mut Self| {
                        s.[<set_ $derived>](<$derived_type as $crate::map::Value>::from_code(code));
                    }),
                }
            );)*
        }

        impl<$($generics)*> $crate::Chip for $settings {
            const NAME: &'static str = $name;
            const DEFAULT: Self = Self::DEFAULT;
            const FIELDS: &'static [$crate::Field<Self>] = &$crate::map::__private::ordered(
                [
                    $($crate::__fields!(
                        @row $field: $type, [$($doc)*], $has_bus,
                        |s: &Self| $crate::__fields!(@convert $type, s.[<raw_ $field>]()),
                        $crate::__fields!(@or $($set,)? |s, value| {
                            s.[<put_ $field>](value);
                            Ok(())
                        })
                    ),)+
                    $($crate::__fields!(@computed_row $cutoff: $cutoff_type, [$($cutoff_doc)*]),)*
                    $($crate::__fields!(@computed_row $derived: $derived_type, [$($derived_doc)*]),)*
                ],
                &[$(Self::[<$first:upper _FIELD>].name()),*],
            );
            const CUTOFFS: &'static [($crate::Span, $crate::Span)] =
                &[$((bits::$section::SPAN, bits::$code::SPAN)),*];
            const ROWS: &'static [$crate::SubAddress] = SUB_ADDRESSES;

            type Buffer = $crate::map::__private::Buffer<
                { $crate::map::__private::longest_frame(SUB_ADDRESSES.len()) },
            >;

            #[inline]
            fn bytes(&self) -> &[u8] {
                &self.bytes
            }

            #[inline]
            fn bytes_mut(&mut self, _: $crate::AcceptHazard) -> &mut [u8] {
                self.note_all_raw();
                $(self.$before_raw();)?
                &mut self.bytes
            }

            fn put_byte(&mut self, index: usize, value: u8, accept: Option<$crate::AcceptHazard>) {
                if index >= self.bytes.len() {
                    return;
                }
                if accept.is_some() {
                    self.__write_raw(|s| s.bytes[index] = value);
                    $(self.$on_raw(index);)?
                } else {
                    self.bytes[index] = value;
                }
            }

            #[inline]
            fn cutoff_codes(_sections: u8) -> u32 {
                0 $(| u32::from(_sections & bits::$section::MASK != 0) << bits::$code::INDEX)*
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

        impl<$($generics)*> ::core::fmt::Debug for $settings {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::map::__private::debug_fields(self, f)
                    $(.field(stringify!($member), &self.$member))*
                    .finish()
            }
        }
    } };
    ([$($generics:tt)*] $($malformed:tt)*) => {
        compile_error!(
            "a field has its documentation first, then its `hazard`, `guard` and `set` in that order"
        );
    };

    (@or $first:expr $(, $otherwise:expr)?) => { $first };

    // Only a field with a hazard pays for `around_raw`.
    (@put [] $settings:ident, $write:expr) => { ($write)($settings) };
    (@put [$kind:ident] $settings:ident, $write:expr) => { $settings.__write_raw($write) };

    // From bits to a code, or back. The two differ only in a signed field.
    (@convert $type:ty, $value:expr) => { <$type as $crate::map::Value>::SCALE.convert($value) };

    (@summary $field:ident [$first:literal $($more:literal)*]) => { $first };
    (@summary $field:ident []) => {
        compile_error!(concat!(
            "the field `", stringify!($field), "` needs a line of documentation: put `/// …` before it",
        ))
    };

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

    (
        @constant $field:ident: $type:ty = [$($run:ident)+],
        hazard: $hazard:expr, guard: $guard:expr, coding: $coding:expr,
        is_cutoff: $is_cutoff:expr, put: $put:expr,
    ) => {
        $crate::map::__private::paste! {
            #[doc = concat!("The field [`", stringify!($field), "`](Self::", stringify!($field), ").")]
            pub const [<$field:upper _FIELD>]: $crate::TypedField<Self, $type> =
                $crate::TypedField::__new(&const {
                    $crate::RawField::__new($crate::map::__private::RawSpec {
                        bits: &const {
                            $crate::table::FieldBits::__new($crate::map::__private::BitsSpec {
                                name: stringify!($field),
                                spans: &[$(bits::$run::SPAN),+],
                                scale: <$type as $crate::map::Value>::SCALE,
                                named: <$type as $crate::map::Value>::NAMES.len() as u16,
                                hazard: $hazard,
                                guard: $guard,
                                coding: $coding,
                            })
                        },
                        is_cutoff: $is_cutoff,
                        get: |s: &Self| $crate::map::Value::code(s.$field()),
                        put: $put,
                    })
                });
        }
    };
    (@computed $field:ident: $type:ty = $runs:tt, $is_cutoff:literal, $coding:expr) => {
        $crate::map::__private::paste! { $crate::__fields! {
            @constant $field: $type = $runs,
            hazard: None,
            guard: None,
            coding: $coding,
            is_cutoff: $is_cutoff,
            put: |s, code| s.[<set_ $field>](<$type as $crate::map::Value>::from_code(code)),
        } }
    };

    (@row $field:ident: $type:ty, $doc:tt, $has_bits:expr, $get:expr, $set:expr) => {
        $crate::map::__private::paste! { $crate::Field::__new($crate::map::__private::FieldSpec {
            summary: $crate::__fields!(@summary $field $doc),
            raw: *Self::[<$field:upper _FIELD>].raw(),
            has_bits: $has_bits,
            values: <$type as $crate::map::Value>::NAMES,
            get: $get,
            set: |s, code| {
                let set: fn(&mut Self, $type) -> ::core::result::Result<(), $crate::Refused> = $set;
                set(s, $crate::map::Value::from_code(code))
            },
        }) }
    };
    (@computed_row $field:ident: $type:ty, $doc:tt) => { $crate::map::__private::paste! {
        $crate::__fields!(
            @row $field: $type, $doc, false,
            |s: &Self| $crate::map::Value::code(s.$field()),
            |s, value| {
                s.[<set_ $field>](value);
                Ok(())
            }
        )
    } };

    (@check_cutoffs) => {};
    (@check_cutoffs $($cutoff:ident $section:ident $code:ident)+) => {
        let sections = [$(bits::$section::INDEX),+][0];
        $(assert!(
            bits::$section::INDEX == sections && bits::$code::INDEX < sections,
            concat!(
                "the section of `", stringify!($cutoff),
                "` must share one register with all other sections, after the codes",
            ),
        );)+
    };
}
