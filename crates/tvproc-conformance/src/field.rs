//! Each field's bits on the bus.

use std::fmt::Debug;

use tvproc_core::{AcceptHazard, Chip, Registers, SubAddress};

use crate::bench::{Bench, word};

/// Settings whose bytes are all 00, and settings whose bytes are all FF.
pub fn zeros_and_ones<C: Chip>() -> [C; 2] {
    [0x00, 0xFF].map(|fill| {
        let mut settings = C::DEFAULT;
        settings.bytes_mut(AcceptHazard).fill(fill);
        settings
    })
}

/// Checks one `value` of the field `name`, whose getter and setter are `get` and `set`.
///
/// The value is set twice: in settings whose bytes are all 00, and in settings whose bytes are all
/// FF. Give a row for each register that the field has bits in. A row is the sub-address, then the
/// register's value in the first case, then its value in the second.
///
/// The driver must send just the registers that change. Setting the field by name must give the
/// same bytes.
pub fn field<C: Registers, T: Copy + PartialEq + Debug>(
    name: &str,
    get: fn(&C) -> T,
    set: fn(&mut C, T),
    value: T,
    rows: &[[u8; 3]],
) {
    field_among(zeros_and_ones(), name, get, set, value, rows);
}

/// Like [`field`], but starts from the two settings in `backgrounds`. Use it if the chip's rules
/// forbid all zeros or all ones.
pub fn field_among<C: Registers, T: Copy + PartialEq + Debug>(
    backgrounds: [C; 2],
    name: &str,
    get: fn(&C) -> T,
    set: fn(&mut C, T),
    value: T,
    rows: &[[u8; 3]],
) {
    for (mut settings, column) in backgrounds.into_iter().zip(1..) {
        println!("{name} = {value:?} among {:02X?}", settings.bytes());
        let changes = |row: &&[u8; 3]| settings.register(SubAddress(row[0])) != Some(row[column]);
        let changed = rows.iter().filter(changes);
        let frames: Vec<_> = changed.map(|row| word(row[0], row[column])).collect();
        let mut bench = Bench::loaded(settings);
        bench.sends(&frames, |s| set(s, value));
        let sent = bench.tv.settings();
        assert_eq!(get(sent), value);
        let field = C::field(name).unwrap();
        (field.force(&mut settings, field.get(sent), AcceptHazard)).unwrap();
        assert_eq!(settings.bytes(), sent.bytes());
    }
}

/// The names of the fields that are not among `tested`, with spaces between them.
pub fn untested<C: Chip>(tested: &[&str]) -> String {
    let names = C::FIELDS.iter().map(|field| field.name());
    Vec::from_iter(names.filter(|name| !tested.contains(name))).join(" ")
}

/// Checks where each field's bits are, and that no field is forgotten.
///
/// [The crate's front page](crate) has an example. Each line names a field, and gives one or more
/// values with their bytes. Each value is checked with [`field`](fn@field).
///
/// - After `except`, name the fields that have no line. Put spaces between them, and keep the order
///   of `Chip::FIELDS`.
/// - For a field with a hazardous value, begin the line with `name(AcceptHazard):`.
/// - For a field in two registers, give two rows, as in
///   `VALUE => [0x01, 0x80, 0xFF] [0x02, 0x00, 0xFE]`.
/// - To use [`field_among`], begin with `Settings among BACKGROUNDS` in place of `Settings`.
#[macro_export]
macro_rules! fields {
    ($settings:ident, $($rest:tt)+) => {
        $crate::fields!($settings among $crate::zeros_and_ones(), $($rest)+)
    };
    (
        $settings:ident among $backgrounds:expr, except $others:expr;
        $($name:ident $(($accept:expr))?: $($value:expr => $([$($byte:literal),+])+),+;)+
    ) => { $crate::__private::paste! { {
        $({
            let set = |s: &mut $settings, value| s.[<set_ $name>](value $(, $accept)?);
            $($crate::field_among(
                $backgrounds, stringify!($name), $settings::$name, set, $value, &[$([$($byte),+]),+],
            );)+
        })+
        let untested = $crate::__private::untested::<$settings>(&[$(stringify!($name)),+]);
        assert_eq!(untested, $others, "the fields that have no line");
    } } };
}

/// Checks the values that a datasheet quotes.
///
/// Each row is a field's name, a code, and the [word](crate#frames-and-words) that the driver must
/// send for it.
///
/// The rows are set one after another, starting from `settings`. Each is sent even if the chip
/// already has that value.
pub fn quoted<C: Registers>(settings: C, rows: &[(&str, u16, u16)]) -> Bench<C> {
    let mut bench = Bench::loaded(settings);
    for &(name, code, frame) in rows {
        println!("{name} = {code}");
        let at = SubAddress(frame.to_be_bytes()[0]);
        let index = C::SUB_ADDRESSES.iter().position(|&it| it == at).unwrap();
        bench.tv.image_mut().invalidate(1 << index);
        bench.sends(&[frame], |s| C::field(name).unwrap().set(s, code).unwrap());
    }
    bench
}
