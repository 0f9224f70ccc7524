//! The register values quoted in the electrical characteristics.

use tvproc_m52775fp::*;
#[test]
fn quoted_values() {
    let cases: &[(&str, u16, u8, u8)] = &[
        ("audio_input", 1, 0x01, 0x40),
        ("input", 2, 0x06, 0x0A),
        ("input", 3, 0x06, 0x0E),
        ("sharpness", 63, 0x04, 0x3F),
        ("brightness", 72, 0x0A, 0x48),
        ("brightness", 100, 0x0A, 0x64),
        ("colour", 127, 0x08, 0x7F),
        ("horizontal_position", 8, 0x09, 0x40),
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
