//! `tvproc fields`.

use serde_json::{Value, json};

use crate::support::*;

fn table(chip: &str) -> Vec<Value> {
    let run = Bench::new().run(&format!("fields {chip} --json"));
    serde_json::from_str(&run.succeeds().stdout).unwrap()
}

fn field(chip: &str, name: &str) -> Value {
    table(chip)
        .into_iter()
        .find(|it| it["name"] == name)
        .unwrap()
}

#[test]
fn json_has_the_promised_keys() {
    assert_eq!(
        field("AN5693K", "service_mode"),
        json!({"name": "service_mode", "bits": [[3, 7]], "default": 0, "hazardous": true, "values": {"off": 0, "on": 1}})
    );
    assert_eq!(
        field("an5693k", "cutoff_red"),
        json!({"name": "cutoff_red", "bits": [], "default": 128, "hazardous": false})
    );
    assert_eq!(
        field("mc44002", "peaking")["bits"],
        json!([[0x7e, 6], [0x7d, 7], [0x7e, 7]])
    );
    assert_eq!(
        field("mc44007", "colour_source")["values"].get("secam"),
        None
    );
    assert_eq!(field("upc1830", "tint")["default"], 100);
}

#[test]
fn no_field_is_named_like_a_key_of_the_settings_file() {
    for chip in i2c_chips().map(|it| it.0).into_iter().chain(["upc1830"]) {
        for field in table(chip) {
            let name = field["name"].as_str().unwrap();
            assert!(!["version", "chip", "missing", "unassigned"].contains(&name));
        }
    }
}

#[test]
fn the_diagram_shows_bits_ranges_and_meanings() {
    (Bench::new().run("fields an5693k"))
        .shows("0x04  a  -  b5 b4 b3 b2 b1 b0  0xa0     a dac2_section, b sharpness\n")
        .shows("0..=127; default 64\n")
        .shows("Picture gain.")
        .shows("off (0), on (1); default off; on is HAZARDOUS")
        .shows("derived from cutoff_red_code, cutoff_red_section");
    Bench::new().run("fields upc1830").shows("pin 42");
}
