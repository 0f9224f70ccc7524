//! Reading a chip file.

use serde_json::{Value, json};

use super::{VERSION_1, bench};
use crate::support::{Bench, Run};

fn fields(text: impl AsRef<[u8]>) -> Run {
    Bench::new()
        .write("chip.toml", text)
        .run("fields chip.toml")
}

#[test]
fn version_1_is_read() {
    (bench().run("fields chip.toml"))
        .says("knows none of the tda0000's hazards")
        .shows("tda0000 at address 0x44\n")
        .shows("0x04  -  -  -  -  -  -  a5 a4  a width\n0x05  a3 a2 a1 a0 -  -  -  -   a width\n")
        .shows("0x07  a7 a6 a5 a4 a3 a2 a1 a0  a r07\n")
        .shows("0x12  a5 a4 a3 a2 a1 a0 -  -   a sub_contrast\n")
        .shows("height                  -128..=127\n                        Vertical size\n");
    let json = bench().run("fields chip.toml --json").stdout;
    let json: Vec<Value> = serde_json::from_str(&json).unwrap();
    assert_eq!(json.len(), 4 + 19);
    assert_eq!(
        json[0],
        json!({"name": "rgb_off", "bits": [[10, 0]], "default": null, "hazardous": null})
    );
    assert_eq!(json[3]["signed"], true);
}

#[test]
fn an_address_is_enough() {
    (fields("address = 0x5d"))
        .shows("chip_0x5d at address 0x5d\n")
        .shows("a r3f\n");
}

#[test]
fn there_is_room_for_64_registers_and_64_fields_anywhere() {
    let registers = (0..64).map(|index| index * 4 + 3);
    let list = Vec::from_iter(registers.clone().map(|at| at.to_string())).join(", ");
    let named = String::from_iter(registers.map(|at| format!("f{at} = \"{at}.6-1\"\n")));
    fields(format!(
        "address = 0x44\nregisters = [{list}]\n[fields]\n{named}"
    ))
    .shows("0xff  -  a5 a4 a3 a2 a1 a0 -   a f255\n");
}

#[test]
fn files_are_read_as_people_save_them() {
    let expected = fields(VERSION_1).stdout;
    let windows = format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"));
    let utf16 = Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes));
    let capitals = VERSION_1
        .to_uppercase()
        .replace("VERTICAL SIZE", "Vertical size");
    let unversioned = VERSION_1.replace("version = 1\n", "");
    for text in [windows.into(), utf16, capitals.into(), unversioned.into()] {
        fields(text).prints(&expected);
    }
}

#[test]
fn a_slip_names_its_line() {
    for (right, wrong, message) in [
        (
            "version = 1",
            "version = 2",
            "line 2: the file has version 2",
        ),
        (
            "tda0000",
            "AN5693K",
            "line 3: tvproc has the an5693k built in",
        ),
        (
            "= 0x44",
            "= 0x88",
            "line 4: 0x88 is an 8-bit address; write the 7-bit one, 0x44",
        ),
        (
            "0x00..0x12",
            "0x00..0x40",
            "line 5: a chip has 64 registers at most",
        ),
        (
            "auto_inc",
            "autoinc",
            "line 6: there is no key `autoincrement`; the nearest is `auto_increment`",
        ),
        (
            "bytes = 2",
            "bytes = 5",
            "line 7: expected 0 to 4 status bytes",
        ),
        (
            "\"0x0a.0\"",
            "0x0a.0",
            "line 10: `rgb_off = 0x0a.0` is not valid TOML: put bits",
        ),
        (
            "0x0a.0",
            "0x0a.8",
            "line 10: expected a register and its bits",
        ),
        (
            "0x0a.0",
            "0x0a.0\\nfield x 0x0b.0",
            "line 10: expected a register and its bits",
        ),
        (
            "rgb_off",
            "missing",
            "line 10: settings files use the name `missing`",
        ),
        (
            "rgb_off",
            "status_bytes",
            "line 10: `status_bytes` must stand above `[fields]`",
        ),
        (
            "0x12.7-2",
            "0x13.7-2",
            "line 11: 0x13 is not one of the chip's registers",
        ),
        (
            "sub_contrast",
            "Rgb-Off",
            "line 11: the name 'rgb_off' is in use already",
        ),
        (
            "0x06.7-0",
            "0x05.4-0",
            "line 13: bit 4 of register 0x05 is in use already",
        ),
        (
            "signed = true",
            "signed = 1",
            "line 13: `signed` takes true or false",
        ),
        (
            "signed",
            "singed",
            "line 13: there is no key `singed`; the nearest is `signed`",
        ),
        (
            "Vertical",
            "Größe",
            "line 13: `about` has 100 ASCII characters at most",
        ),
        (
            "address = 0x44",
            "",
            "a chip file needs the chip's 7-bit address",
        ),
    ] {
        fields(VERSION_1.replace(right, wrong)).fails(&format!("chip.toml: {message}"));
    }
}

#[test]
fn a_mistyped_name_is_not_taken_for_a_file() {
    let run = bench().run("fields an5639k");
    assert_eq!(
        run.says("an5693k").says("path of a chip file").code,
        Some(2)
    );
    bench().run("fields chp.toml").fails("chp.toml: ");
}

#[test]
fn such_a_chip_has_no_driver() {
    let bench = bench();
    bench
        .run("console chip.toml")
        .fails("no driver and no model");
    let save = "decode - --chip chip.toml --save set.toml";
    bench.feed(save, "w2@0x44 0 1\n").succeeds();
    bench.run("export set.toml").fails("no driver and no model");
    (bench.run("apply mc44002 --settings set.toml")).fails("for the tda0000, not the mc44002");
    bench
        .run("diff set.toml chip.toml")
        .fails("this is a chip file");
}
