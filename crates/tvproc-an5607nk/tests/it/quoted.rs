//! The register values quoted in the electrical characteristics.

use tvproc_an5607nk::*;
#[test]
fn quoted_values() {
    let cases: &[(&str, u16, u8, u8)] = &[
        ("cutoff_red", 24, 0x05, 0x18),
        ("brightness", 176, 0x02, 0xB0),
        ("brightness", 230, 0x02, 0xE6),
        ("brightness", 95, 0x02, 0x5F),
        ("contrast", 96, 0x03, 0x60),
        ("colour", 16, 0x00, 0x10),
        ("tint", 55, 0x01, 0x37),
    ];
    for &(name, code, at, byte) in cases {
        let mut settings = Settings::DEFAULT;
        Settings::field(name)
            .unwrap()
            .set(&mut settings, code)
            .unwrap();
        assert_eq!(settings.register(SubAddress(at)), Some(byte), "{name}");
    }
}
