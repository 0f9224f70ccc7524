//! The register values quoted in the electrical characteristics.

use tvproc_an5693k::*;
#[test]
fn quoted_values() {
    let cases: &[(&str, u16, u8, u8)] = &[
        ("video_level", 15, 0x0A, 0xF8),
        ("video_level", 0, 0x0A, 0x08),
        ("horizontal_position", 0, 0x0A, 0x80),
        ("horizontal_position", 15, 0x0A, 0x8F),
        ("dac1", 127, 0x0C, 0x7F),
        ("dac2", 255, 0x0B, 0xFF),
        ("dac3", 127, 0x0D, 0x7F),
        ("contrast", 96, 0x03, 0x60),
        ("brightness", 160, 0x02, 0xA0),
        ("colour", 96, 0x00, 0x60),
        ("tint", 127, 0x01, 0x7F),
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
