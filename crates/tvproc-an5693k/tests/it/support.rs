//! Helpers that the tests of all four I²C drivers share.

use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use tvproc_core::{AcceptHazard, Driver, Registers};

/// Runs `test` on a new driver, which must write exactly `frames` to `address`.
pub(crate) fn sends<C: Registers>(
    address: u8,
    frames: &[&[u8]],
    test: impl FnOnce(&mut Driver<C, Mock>),
) {
    let writes: Vec<_> = frames
        .iter()
        .map(|it| Transaction::write(address, it.to_vec()))
        .collect();
    let mut tv = Driver::new(Mock::new(&writes));
    test(&mut tv);
    tv.release().done();
}

/// Each row is a sub-address, then its byte after `set` among zeros, then among ones.
pub(crate) fn field<C: Registers, T: Copy + PartialEq + std::fmt::Debug>(
    get: fn(&C) -> T,
    set: fn(&mut C, T),
    value: T,
    rows: &[[u8; 3]],
) {
    for (fill, column) in [(0x00, 1), (0xFF, 2)] {
        let mut settings = C::DEFAULT;
        settings.bytes_mut(AcceptHazard).fill(fill);
        set(&mut settings, value);
        assert_eq!(get(&settings), value);
        for (at, &byte) in C::SUB_ADDRESSES.iter().zip(settings.bytes()) {
            let expected = rows
                .iter()
                .find(|row| row[0] == at.0)
                .map_or(fill, |row| row[column]);
            assert_eq!(byte, expected, "{value:?} at {at}");
        }
    }
}

/// Checks each line with [`field`], and that the table has no field but these and `others`.
macro_rules! fields {
    ($others:expr; $($name:ident $(($accept:expr))?: $($value:expr => $([$($byte:literal),+])+),+;)+) => { pastey::paste! {
        #[test]
        fn every_field_has_its_own_bits() {
            $({
                let set = |s: &mut Settings, value| s.[<set_ $name>](value $(, $accept)?);
                $(crate::support::field(Settings::$name, set, $value, &[$([$($byte),+]),+]);)+
            })+
            let tested = [$(stringify!($name)),+];
            let names = Settings::FIELDS.iter().map(|it| it.name());
            assert_eq!(names.filter(|it| !tested.contains(it)).collect::<Vec<_>>().join(" "), $others);
        }
    } };
}
