//! The map as its author writes it.

/// Declares a chip's settings from its register map.
///
/// It makes the struct, a getter and a setter for each field, and the implementation of
/// [`Chip`](crate::Chip). It also puts the map into your crate's documentation.
///
/// ```
/// use tvproc_core::{AcceptHazard, Chip, Code, Level, Switch};
///
/// tvproc_core::register_map! {
///     /// Everything that a TDA0000 can be told.
///     pub struct Settings;
///     name = "tda0000";
///
///     registers {
///         0x00 = 0x20 {
///             /// Stops the vertical scan.
///             #[hazard(Momentary, Switch::On)]
///             service_mode: 1 as Switch,
///             [gain_high]: 1,
///             /// Picture gain.
///             contrast: 6,
///         }
///         0x01 = 0x00 { _: 7, [gain_low]: 1 }
///     }
///
///     joined {
///         /// Gain of the video input.
///         gain: Code<3> = [gain_high, gain_low],
///     }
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
/// Use the macro at most once in a module. The `name` is in lower case, and has at most 16 bytes.
///
/// # Registers
///
/// A chip has up to 32 registers. Each row gives a sub-address, its default, and its bits from D7
/// down:
///
/// | Entry | Meaning |
/// |---|---|
/// | `contrast: 6` | A field of six bits, whose type is [`Code<63>`](crate::Code) |
/// | `trap: 1 as Trap` | A field with another type: an enum from [`choice!`](crate::choice), or a shorter `Code` |
/// | `height: 6 as Signed<6>` | A field that holds a number in two's complement: see [`Signed`](crate::Signed) |
/// | `[gain_low]: 1` | A part of a joined field |
/// | `_: 7` | Unassigned bits |
///
/// These mistakes are compile errors, which name the row or the field:
///
/// - a row that is not 8 bits;
/// - a sub-address out of order;
/// - a type that is too wide for its bits;
/// - a part that no field uses.
///
/// For a chip without a bus, write `packed` in place of `registers`, and number the rows from 0.
/// The rows then only say how the settings are stored.
///
/// # Fields
///
/// A field's first line of documentation is its summary in consoles and tools. Attributes follow
/// the documentation, in this order:
///
/// - `#[hazard(Momentary, Switch::On)]` gives the kind of [`Hazard`](crate::Hazard) and the
///   hazardous value. The setter then takes [`AcceptHazard`](crate::AcceptHazard).
/// - `#[guard(Reaches(0))]` gives a [`Guard`](crate::Guard).
/// - `#[set(Self::set_trap)]` is for a field that has rules, such as a value that another field
///   forbids. The macro then makes no public setter, so write your own with `put_trap`. The
///   attribute names the function that sets the field by name. Its type is
///   `fn(&mut Self, Trap) -> Result<(), Refused>`.
///
/// # The other blocks
///
/// Each is optional. They follow the registers, in this order:
///
/// - `joined` has each field that is made of several parts. List the most significant part first.
///   Such a field has at most 16 bits.
/// - `cutoffs` makes one control of a [`Section`](crate::Section) field and an 8-bit code:
///   `cutoff_red: Code<479> = [red_section, red_code]`. The type says where the high section ends.
///   All the `Section` fields must be in one register, which comes after those of the codes.
/// - `derived` has controls that are computed from other fields. You write the getter and the
///   setter. Give each control one line of documentation, and list the fields or parts that it
///   covers: `sharpness: Code<7> = [peaking]`.
/// - `order { contrast, gain }` names the fields that come first in
///   [`Chip::FIELDS`](crate::Chip::FIELDS), and so in menus and files. The rest follow as declared.
///
/// # The struct
///
/// It may have one type parameter, and members for what is not sent to the chip:
/// `pub struct SettingsOf<P: Part> { board: Board = Board::DUAL, part: PhantomData<P> = PhantomData }`.
/// It is `Copy`, `Debug`, `Eq` and `Hash`, so its members must be too. If the core has its `defmt`
/// feature, it is also `Format`, and logs its name and bytes.
///
/// A member may need to know of *raw writes*, which set whole bytes with `AcceptHazard`. For that,
/// write `name = "tda0000", on_raw = note_raw;`. Your `const fn note_raw(&mut self, index: usize)`
/// is then called for each byte that `from_bytes`, `bytes_mut`, `force_byte` or `force_register`
/// writes or hands out.
///
/// If a member must also know what a raw write changed, add `around_raw = [before, after]` next.
/// Each of the two is a `fn(&mut self)`. They are called around `force_byte`, `force_register`, and
/// the [`put`](crate::RawField::put) of a field that has a hazard. `bytes_mut` calls only `before`,
/// since it returns before the write is made.
///
/// Your crate, and only yours, can use these:
///
/// | Item | Meaning |
/// |---|---|
/// | `bytes`, `SUB_ADDRESSES` | The registers as an array, and their sub-addresses |
/// | `put_NAME(value)` | Sets a field's bits, with no check |
/// | `raw_NAME()`, `put_raw_NAME(code)` | A field's bits as a number |
/// | `bits::NAME::{SPAN, INDEX, MASK}` | The [`Span`](crate::Span) of an entry in a row, its register's place in `bytes`, and its bits there |
#[macro_export]
macro_rules! register_map {
    (
        $(#[$meta:meta])*
        $vis:vis struct $settings:ident $(<$parameter:ident: $bound:path>)?
        $({ $($member_vis:vis $member:ident: $member_type:ty = $initial:expr),* $(,)? })?
        $(;)?
        name = $name:expr $(, on_raw = $on_raw:ident)?
        $(, around_raw = [$before_raw:ident, $after_raw:ident])?;

        $rows:ident { $($sub:literal = $default:literal { $(
            $(_: $gap:tt)?
            $([$part:ident]: $part_width:tt)?
            $($(#[$($attribute:tt)+])* $field:ident: $width:tt $(as $type:ty)?)?
        ),+ })+ }

        $(joined { $(
            $(#[$($joined_attribute:tt)+])* $joined:ident: $joined_type:ty = [$($of:ident),+]
        ),* $(,)? })?
        $(cutoffs { $($(#[$($cutoff_doc:tt)+])* $cutoff:ident: $cutoff_type:ty = $halves:tt),* $(,)? })?
        $(derived { $($(#[$($derived_doc:tt)+])* $derived:ident: $derived_type:ty = $sources:tt),* $(,)? })?
        $(order { $($first:ident),* $(,)? })?
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        $vis struct $settings $(<$parameter>)? {
            pub(crate) bytes: [u8; SUB_ADDRESSES.len()],
            $($($member_vis $member: $member_type,)*)?
        }
        $crate::__format_settings!([$($parameter: $bound)?] $settings $(<$parameter>)?);

        $crate::__bits! {
            $($sub { $($($field: $width,)? $($part: $part_width,)? $(__: $gap,)?)+ })+
        }

        const _: () = {
            let _joined: &[$crate::Span] = &[$($($(bits::$of::SPAN,)+)*)?];
            $($($(assert!(
                $crate::map::__private::contains(_joined, bits::$part::SPAN),
                concat!("no joined field uses the part `", stringify!($part), "`"),
            );)?)+)+
        };
        $crate::register_map!(@check_now $settings $($parameter)?);

        $crate::__fields! {
            [$($parameter: $bound)?] $settings $(<$parameter>)?,
            name = $name,
            has_bus = $crate::register_map!(@has_bus $rows),
            doc = $crate::register_map!(@doc $rows
                "# Register map\n\n",
                "Each row runs from D7 down to D0, with widths in bits. `_` is unassigned.\n\n",
                "| Sub-address | Default | Bits |\n|---|---|---|\n",
                $(
                    "| ", stringify!($sub), " | ", stringify!($default), " |",
                    $(
                        $(" [`", stringify!($field), ":", $width, "`](Self::", stringify!($field), ")",)?
                        $(" `", stringify!($part), ":", $part_width, "`",)?
                        $(" `_:", $gap, "`",)?
                    )+
                    " |\n",
                )+
            );
            bytes { $($default)+ }
            members { $($($member = $initial,)*)? }
            on_raw { $($on_raw)? }
            around_raw { $($before_raw $after_raw)? }
            stored {
                $($($(
                    $(#[$($attribute)+])*
                    $field: $crate::register_map!(@type $width $($type)?) = [$field],
                    $crate::register_map!(@doc $rows "In register ", stringify!($sub), "."),
                )?)+)+
                $($(
                    $(#[$($joined_attribute)+])*
                    $joined: $joined_type = [$($of),+],
                    $crate::register_map!(@doc $rows "Bits:", $(" `", stringify!($of), "`",)+ "."),
                )*)?
            }
            cutoffs { $($($(#[$($cutoff_doc)+])* $cutoff: $cutoff_type = $halves,)*)? }
            derived { $($($(#[$($derived_doc)+])* $derived: $derived_type = $sources,)*)? }
            order { $($($first)*)? }
        }
    };

    // `DEFAULT` holds the checks on types. With a type parameter, they run where it is first used.
    (@check_now $settings:ident) => { const _: $settings = $settings::DEFAULT; };
    (@check_now $settings:ident $parameter:ident) => {};

    (@has_bus registers) => { true };
    (@has_bus packed) => { false };
    (@doc registers $($text:tt)+) => { concat!($($text)+) };
    (@doc packed $($text:tt)+) => { "" };

    (@type $width:tt $type:ty) => { $type };
    (@type 1) => { $crate::Code<1> };
    (@type 2) => { $crate::Code<3> };
    (@type 3) => { $crate::Code<7> };
    (@type 4) => { $crate::Code<15> };
    (@type 5) => { $crate::Code<31> };
    (@type 6) => { $crate::Code<63> };
    (@type 7) => { $crate::Code<127> };
    (@type $eight:tt) => { $crate::Code<255> };
}
