//! Declared fields, the table of them, and raw access.

use tvproc_core::{
    AcceptHazard, Chip, Code, Field, Hazard, Level, Refused, Registers, SubAddress, Switch,
};

use crate::toys::{Burst, Source, Sparse};

fn field(name: &str) -> &'static Field<Burst> {
    Burst::field(name).unwrap()
}

#[test]
fn setters_touch_only_their_bits() {
    let mut s = Burst::from_bytes([0xff; 8], AcceptHazard);
    s.set_contrast(Level::MIN);
    s.set_gain(Code::of::<0b010>());
    s.set_source(Source::Tuner);
    assert_eq!(s.bytes(), [0xc0, 0xff, 0xff, 0xff, 0xe5, 0x7f, 0xff, 0xff]);
    assert_eq!(s.gain().get(), 0b010);
}

#[test]
fn an_enum_reads_aliases_and_unused_codes() {
    for (code, source) in [
        (3, Source::RearAv),
        (5, Source::FrontAv),
        (6, Source::Tuner),
    ] {
        let mut s = Burst::DEFAULT;
        s.set_register(SubAddress(0x14), code << 2).unwrap();
        assert_eq!((s.source(), field("source").get(&s)), (source, code.into()));
    }
    assert_eq!([false, true].map(Switch::from), [Switch::Off, Switch::On]);
}

#[test]
fn the_table_describes_each_field() {
    let gain = field("GAIN");
    assert_eq!(
        (gain.name(), gain.summary(), gain.max()),
        ("gain", "A word in two registers.", 7)
    );
    let bits = |name| Vec::from_iter(field(name).bits().map(|(at, bit)| (at.0, bit)));
    assert_eq!(bits("gain"), [(0x14, 1), (0x14, 0), (0x15, 7)]);
    assert_eq!(bits("source"), [(0x14, 4), (0x14, 3), (0x14, 2)]);
    assert_eq!(bits("red"), []);
    assert_eq!(field("contrast").default_code(), 32);
    assert_eq!(format!("{gain:?}"), r#"Field("gain")"#);
    assert!(Burst::field("nothing").is_none());

    let source = field("source");
    assert_eq!(source.max(), 7);
    assert_eq!(
        source.values(),
        [("tuner", 1), ("front_av", 4), ("rear_av", 3)]
    );
    assert_eq!(
        [4, 5].map(|code| source.value_name(code)),
        [Some("front_av"), None]
    );
    assert_eq!(
        ["REAR_av", "x"].map(|name| source.value_code(name)),
        [Some(3), None]
    );

    let hazards = ["gain", "service_mode", "double_rate"].map(|name| field(name).hazard());
    assert_eq!(
        hazards,
        [None, Some(Hazard::Momentary), Some(Hazard::Lasting)]
    );
}

#[test]
fn setting_by_name_takes_good_codes() {
    let mut s = Burst::DEFAULT;
    for (name, code) in [
        ("gain", 7),
        ("source", 4),
        ("even", 2),
        ("red", 455),
        ("service_mode", 0),
    ] {
        assert_eq!(field(name).set(&mut s, code), Ok(()));
        assert_eq!(field(name).get(&s), code);
    }
    assert_eq!(s.bytes(), [0x20, 0x11, 0xff, 0x33, 0x13, 0x80, 0x02, 0x02]);
}

#[test]
fn setting_by_name_refuses_bad_codes_and_changes_nothing() {
    for (name, code, refused) in [
        ("gain", 8, Refused::OutOfRange { code: 8, max: 7 }),
        ("source", 5, Refused::UnnamedCode(5)),
        ("even", 3, Refused::Conflict("odd")),
        ("service_mode", 1, Refused::Hazard("service_mode")),
    ] {
        let mut s = Burst::DEFAULT;
        assert_eq!(field(name).set(&mut s, code), Err(refused));
        assert_eq!(s, Burst::DEFAULT);
    }
}

#[test]
fn only_momentary_hazards_are_cleared() {
    let mut s = Burst::DEFAULT;
    field("double_rate").force(&mut s, 1, AcceptHazard).unwrap();
    let lasting = s;
    s.set_service_mode(Switch::On, AcceptHazard);
    assert_eq!(s.new_hazard(&lasting), Some("service_mode"));
    s.clear_momentary_hazards();
    assert_eq!(s, lasting);
    assert_eq!(s.new_hazard(&Burst::DEFAULT), Some("double_rate"));
}

#[test]
fn a_lasting_hazard_is_cleared_only_by_force() {
    let (mut s, at) = (Burst::DEFAULT, SubAddress(0x10));
    s.force_register(at, 0xe0, AcceptHazard).unwrap();
    let refused = Err(Refused::Hazard("double_rate"));
    assert_eq!(s.set_register(at, 0xa0), refused);
    assert_eq!(field("double_rate").set(&mut s, 0), refused);
    // A hazardous value is refused by name even where it is set already.
    assert_eq!(field("double_rate").set(&mut s, 1), refused);
    assert_eq!(s.register(at), Some(0xe0));
    field("service_mode").set(&mut s, 0).unwrap();
    field("double_rate").force(&mut s, 0, AcceptHazard).unwrap();
    assert_eq!(s, Burst::DEFAULT);
}

#[test]
fn raw_access_turns_a_hazard_on_only_by_force() {
    let (mut s, at) = (Burst::DEFAULT, SubAddress(0x10));
    assert_eq!(
        s.set_register(at, 0x81),
        Err(Refused::Hazard("service_mode"))
    );
    assert_eq!(s, Burst::DEFAULT);
    s.force_register(at, 0x81, AcceptHazard).unwrap();
    s.set_register(at, 0x82).unwrap();
    assert_eq!((s.register(at), s.contrast().get()), (Some(0x82), 2));
}

#[test]
fn raw_access_reaches_exactly_the_registers() {
    fn check<C: Registers>(registers: &[u8]) {
        for at in 0..=255 {
            let (mut s, index) = (C::DEFAULT, registers.iter().position(|&it| it == at));
            let at = SubAddress(at);
            assert_eq!(s.register(at), index.map(|index| s.bytes()[index]));
            let written = s
                .set_register(at, 0x3c)
                .map(|()| s.bytes().iter().position(|&b| b == 0x3c));
            assert_eq!(written, index.map(Some).ok_or(Refused::NoSuchRegister(at)));
        }
    }
    check::<Burst>(&[0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x17]);
    check::<Sparse>(&[2, 3, 7]);
}

#[test]
fn settings_print_by_name() {
    let printed = format!("{:?}", Sparse::default());
    assert_eq!(
        printed,
        "sparse { a: 10, b: 11, drive: off, bytes: [0a, 0b, 00] }"
    );
}
