//! Values as people type them, and signed fields.

use tvproc_core::{AcceptHazard, BadValue, Chip, Level, Scale, Signed, parse_code, register_map};

register_map! {
    /// A chip with signed fields.
    pub struct Geometry;
    name = "geometry";

    registers {
        0x00 = 0x00 {
            /// Picture height.
            height: 8 as Signed<8>,
        }
        0x01 = 0xc0 { _: 2, [tilt_high]: 2, _: 3, [tilt_low]: 1 }
    }

    joined {
        /// Keystone correction.
        tilt: Signed<3> = [tilt_high, tilt_low],
    }
}

const NO_NAMES: &[(&str, u16)] = &[];

#[test]
fn every_spelling_of_a_name_or_a_number_is_read() {
    let names = [("off", 0), ("on", 1), ("free_running", 3)];
    for (text, code) in [
        ("ON", 1),
        ("true", 1),
        ("False", 0),
        ("free-running", 3),
        ("Free_Running", 3),
        ("2", 2),
        ("0b11", 3),
        ("0B10", 2),
        ("0x3", 3),
    ] {
        assert_eq!(Scale::unsigned(3).parse(text, &names), Ok(code), "{text}");
    }
    assert_eq!(Scale::unsigned(127).parse("70 %", NO_NAMES), Ok(89));
    assert_eq!(parse_code("70 %", 127), Some(89));
    assert_eq!(parse_code("0b101", 127), Some(5));
    assert!(Geometry::field("HEIGHT").is_some());
}

#[test]
fn only_a_single_unnamed_bit_is_on_or_off() {
    for (text, code) in [("on", 1), ("true", 1), ("off", 0), ("false", 0)] {
        assert_eq!(Scale::unsigned(1).parse(text, NO_NAMES), Ok(code));
        let unreadable = Err(BadValue::Unreadable);
        assert_eq!(Scale::unsigned(3).parse(text, NO_NAMES), unreadable);
        assert_eq!(Scale::signed(1).parse(text, NO_NAMES), unreadable);
        assert_eq!(Scale::unsigned(1).parse(text, &[("pal", 1)]), unreadable);
    }
}

#[test]
fn a_bad_value_has_its_reason() {
    for (texts, reason) in [
        (&["+1", "-1", "-0", "+0x10", "+5%"][..], BadValue::Signed),
        (
            &["128", "101%", "256%", "99999999999"],
            BadValue::OutOfRange,
        ),
        (
            &["", "+", "0x", "0x+1", "0b2", "+-1", "1.5", "%", "é"],
            BadValue::Unreadable,
        ),
    ] {
        for text in texts {
            assert_eq!(
                Scale::unsigned(127).parse(text, NO_NAMES),
                Err(reason),
                "{text}"
            );
        }
    }
}

#[test]
fn a_signed_field_takes_signed_numbers() {
    let height = Geometry::field("height").unwrap().info();
    for (text, number) in [
        ("-128", -128),
        ("-0x10", -16),
        ("+127", 127),
        ("5", 5),
        ("50%", 0),
    ] {
        let code = height.parse(text).unwrap();
        assert_eq!(height.show(code).to_string(), number.to_string());
    }
    for text in ["-129", "128", "0xfc"] {
        assert_eq!(height.parse(text), Err(BadValue::OutOfRange));
    }
    assert_eq!(
        (Scale::signed(0), Scale::signed(17)),
        (Scale::signed(1), Scale::signed(16))
    );
    assert_eq!(
        (Scale::signed(16).number(0), Scale::signed(16).max()),
        (-32768, 65535)
    );
}

#[test]
fn a_signed_field_is_stored_in_twos_complement() {
    let mut settings = Geometry::DEFAULT;
    assert_eq!((settings.height().get(), settings.tilt().get()), (0, 0));
    settings.set_height(Signed::saturating(-2));
    settings.set_tilt(Signed::new(-3).unwrap());
    assert_eq!(settings.bytes(), [0xfe, 0xe1]);
    assert!(format!("{settings:?}").contains("height: -2, tilt: -3"));
    settings.set_height(Level::MAX);
    assert_eq!(
        (settings.bytes()[0], settings.height().to_string()),
        (0x7f, "127".into())
    );
}

#[test]
fn a_signed_fields_codes_rise_with_its_numbers() {
    let tilt = Geometry::field("tilt").unwrap();
    for (code, number) in (0..=7).zip(-4..) {
        let (mut typed, mut raw) = (Geometry::DEFAULT, Geometry::DEFAULT);
        let mut bytes = [0x00, 0xc0];
        tilt.set(&mut typed, code).unwrap();
        tilt.raw().put(&mut raw, code, AcceptHazard);
        tilt.raw().bits().put(&mut bytes, code, AcceptHazard);
        assert_eq!(
            (typed.tilt().get(), raw, &bytes[..]),
            (number, typed, typed.bytes())
        );
        let read = [
            tilt.get(&typed),
            tilt.raw().get(&typed),
            tilt.info().get(&bytes),
        ];
        assert_eq!(read, [code; 3]);
    }
}

#[test]
fn a_signed_number_stays_in_its_range() {
    let kept = [-5, -4, 3, 4].map(|number| Signed::<3>::new(number).map(Signed::get));
    assert_eq!(kept, [None, Some(-4), Some(3), None]);
    let nearest = [-5, -4, 3, 4].map(|number| Signed::<3>::saturating(number).get());
    assert_eq!(nearest, [-4, -4, 3, 3]);
}
