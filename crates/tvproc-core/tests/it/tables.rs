//! A chip as data: from its settings type, and from a description.

use tvproc_core::table::description::{self, Room};
use tvproc_core::table::{AnyChip, Table, Tabled};
use tvproc_core::{AcceptHazard, Chip, Protocol, SubAddress};

use crate::toys::Burst;

const HEADER: &str = "chip tda0000\naddress 0x44\nregisters 0x20 0x00..0x12\n\
    auto_increment true\nstatus_bytes 2\n";

fn describe(text: String) -> &'static Table {
    let room = Box::leak(Box::new(Room::EMPTY));
    room.describe(text.leak()).unwrap()
}

fn mistake(text: &str) -> String {
    description::check(text).unwrap_err().to_string()
}

#[test]
fn a_typed_chips_table_reads_and_writes_as_its_settings_do() {
    let table = Table::of::<Burst>();
    assert_eq!(
        (table.name(), table.layout().protocol),
        (Burst::NAME, Protocol::of::<Burst>())
    );
    assert_eq!(AnyChip::new(table).register_bytes(), Burst::DEFAULT.bytes());
    assert_eq!(table.fields().iter().count(), Burst::FIELDS.len());

    let mut rng = fastrand::Rng::with_seed(1);
    for (typed, info) in Burst::FIELDS.iter().zip(table.fields().iter()) {
        for _ in 0..200 {
            let mut settings = Burst::DEFAULT;
            rng.fill(settings.bytes_mut(AcceptHazard));
            let mut any = AnyChip::from(settings);
            assert_eq!(info.get(any.register_bytes()), typed.get(&settings));
            assert_eq!(
                info.bits().get(any.register_bytes()),
                typed.raw().get(&settings)
            );

            let code = rng.u16(..typed.max() + 3);
            typed.raw().put(&mut settings, code, AcceptHazard);
            (info.bits()).put(any.register_bytes_mut(AcceptHazard), code, AcceptHazard);
            assert_eq!(any.register_bytes(), settings.bytes(), "{}", info.name());
        }
    }
}

#[test]
fn a_description_gives_its_protocol_and_its_fields() {
    let table = describe(format!(
        "{HEADER}field width 0x04.1-0 0x20.7-4\nfield height signed 0x06.7-0\nabout Vertical size\n"
    ));
    let protocol = table.layout().protocol;
    assert_eq!(
        (table.name(), protocol.address, protocol.status_bytes),
        ("tda0000", 0x44, 2)
    );
    assert!(protocol.auto_increment && table.layout().is_described);
    assert_eq!(protocol.index_of(SubAddress(0x20)), Some(19));

    let mut chip = AnyChip::new(table);
    for (name, text) in [("width", "0b100101"), ("height", "-2"), ("R0A", "0x5a")] {
        let field = table.fields().find(name).unwrap();
        let bytes = chip.register_bytes_mut(AcceptHazard);
        field
            .bits()
            .put(bytes, field.parse(text).unwrap(), AcceptHazard);
    }
    let mut expected = [0; 20];
    (expected[4], expected[19], expected[6], expected[10]) = (0x02, 0x50, 0xfe, 0x5a);
    assert_eq!(chip.register_bytes(), expected);

    let listed = table.fields().iter().map(|it| (it.name(), it.summary()));
    let listed: Vec<_> = listed.collect();
    assert_eq!(listed[..2], [("width", ""), ("height", "Vertical size")]);
    assert_eq!(
        (listed.len(), listed[2].0, listed[21].0),
        (22, "r00", "r20")
    );
}

#[test]
fn the_largest_description_fits() {
    let mut text = HEADER.replace("0x20 0x00..0x12", "0xc0..0xff");
    for number in 0..96 {
        let (register, high) = (0xc0 + number / 2, 3 + number % 2 * 4);
        let parts =
            (0..2 + usize::from(number < 64)).map(|it| format!(" {register}.{}", high - it));
        text += &format!("field f{number}{}\n", parts.collect::<String>());
    }
    let table = describe(text.clone());
    assert_eq!(table.fields().iter().count(), 96 + 64);
    assert_eq!(
        table.fields().find("rff").unwrap().bits().registers(),
        1 << 63
    );

    let one_more = format!("{text}field last 0xff.0");
    assert_eq!(
        mistake(&one_more),
        "line 102: a chip has 96 named fields at most"
    );
    let one_part_more = format!("{} 0xff.0", text.trim_end());
    assert_eq!(
        mistake(&one_part_more),
        "line 101: the fields have 256 parts at most"
    );
}

#[test]
fn a_mistake_in_the_first_lines_is_named() {
    for (right, wrong, message) in [
        ("chip tda0000\n", "", "line 1: expected chip, not 'address'"),
        ("tda0000", "TDA 0000", "line 1: expected a name of up to 16"),
        (
            "tda0000",
            "a2345678901234567",
            "line 1: expected a name of up to 16",
        ),
        (
            "0x44",
            "0x88",
            "line 2: 0x88 is an 8-bit address; write the 7-bit one, 0x44",
        ),
        ("0x44", "0x07", "line 2: expected a 7-bit address"),
        ("0x44", "30%", "line 2: expected a 7-bit address"),
        ("0x00..0x12", "0x12..0x00", "line 3: expected sub-addresses"),
        ("0x00..0x12", "0x100", "line 3: expected sub-addresses"),
        ("0x20 0x00..0x12", "", "line 3: expected sub-addresses"),
        (
            "0x00..0x12",
            "0x40..0x7f",
            "line 3: a chip has 64 registers at most",
        ),
        ("true", "yes", "line 4: expected true or false, not 'yes'"),
        (
            "bytes 2",
            "bytes 5",
            "line 5: expected 0 to 4 status bytes, not '5'",
        ),
    ] {
        let found = mistake(&HEADER.replace(right, wrong));
        assert!(found.starts_with(message), "{found}");
    }
}

#[test]
fn a_mistake_in_a_field_is_named() {
    let long = format!("field b 0x02.0\nabout {}", "x".repeat(101));
    for (line, message) in [
        (
            "field b 0x01.4-2",
            "line 7: bit 3 of register 0x01 is in use already",
        ),
        (
            "field b 0x02.1 0x02.1",
            "line 7: bit 1 of register 0x02 is in use already",
        ),
        ("field a 0x02.0", "line 7: the name 'a' is in use already"),
        (
            "field r12 0x02.0",
            "line 7: the name 'r12' is in use already",
        ),
        (
            "field switch1 0x02.0",
            "line 7: the name 'switch1' is in use already",
        ),
        ("field 9b 0x02.0", "line 7: expected a name of up to 32"),
        (
            "field b 0x13.0",
            "line 7: 0x13 is not one of the chip's registers",
        ),
        ("field b 0x02.8", "line 7: expected a register and its bits"),
        (
            "field b 0x02.2-7",
            "line 7: expected a register and its bits",
        ),
        ("field b 0x02", "line 7: expected a register and its bits"),
        ("field b signed", "line 7: expected a register and its bits"),
        (
            "field b 2.7-0 3.7-0 4.0",
            "line 7: a field has 16 bits at most",
        ),
        ("fields b 0x02.0", "line 7: expected field, not 'fields'"),
        (
            "about Höhe",
            "line 7: `about` has 100 ASCII characters at most",
        ),
        (&long, "line 8: `about` has 100 ASCII characters at most"),
    ] {
        let found = mistake(&format!("{HEADER}field a 0x01.3-0\n{line}"));
        assert!(found.starts_with(message), "{found}");
    }
    assert_eq!(
        description::check(&format!("{HEADER}field red 2.7-0 3.7-0")),
        Ok(())
    );
}
