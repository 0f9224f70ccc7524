//! The register values that the datasheet quotes.

use tvproc_conformance::{Bench, quoted};
use tvproc_mc44002::*;

/// The test conditions with the drive off, which goes first.
pub(crate) const LOAD: [u16; 18] = [
    0x86E0, 0x77D3, 0x78A0, 0x79C0, 0x7A20, 0x7B20, 0x7C20, 0x7DE0, 0x7EE0, 0x7F08, 0x8020, 0x8160,
    0x82A0, 0x8320, 0x84A0, 0x85A0, 0x8720, 0x88A0,
];

#[test]
fn both_parts_load_the_test_conditions() {
    Bench::<Settings>::new().sends(&LOAD, |_| {});
    Bench::<Mc44007Settings>::new().sends(&LOAD, |_| {});
}

/// The datasheet's bytes, except for H EN, which only a command clears.
#[test]
#[rustfmt::skip]
fn the_control_bits_setup() {
    quoted(Settings::DEFAULT, &[
        ("input", 1, 0x88A0), ("bright_sampling", 1, 0x85A0), ("phase_gain", 1, 0x8320), ("phase_gain", 1, 0x84A0),
        ("rgb_saturation", 0, 0x82A0), ("internal_luma", 1, 0x8160), ("rgb_inputs", 0, 0x8020),
        ("crystal", 0, 0x7A20), ("crystal", 0, 0x84A0), ("sampling", 1, 0x82A0), ("field_doubling", 0, 0x77D3),
        ("input_filter", 1, 0x77D3), ("aspect", 1, 0x7F08), ("line_rate", 0, 0x85A0),
        ("vertical_time_constant", 1, 0x78A0), ("external_luma", 0, 0x8160), ("system_select", 0, 0x7A20),
        ("calibration", 1, 0x78E0), ("blanking_lines", 1, 0x77D3), ("input_format", 1, 0x77D3),
        ("peaking", 7, 0x7DE0), ("peaking", 7, 0x7EE0), ("vertical_breathing", 0, 0x79C0),
    ]);
}

#[test]
#[rustfmt::skip]
fn the_electrical_characteristics() {
    let mut bench = quoted(Settings::DEFAULT, &[
        // Timebases.
        ("phase_gain", 0, 0x8420), ("phase_gain", 2, 0x8360), ("phase_gain", 3, 0x84A0),
        ("vertical_amplitude", 0, 0x7880), ("vertical_amplitude", 63, 0x78BF), ("vertical_amplitude", 32, 0x78A0),
        ("aspect", 0, 0x7F00), ("aspect", 1, 0x7F08), ("vertical_time_constant", 0, 0x7820),
        ("vertical_position", 0, 0x8000), ("vertical_position", 63, 0x803F), ("vertical_position", 32, 0x8020),
        ("vertical_linearity", 0, 0x7C00), ("vertical_linearity", 63, 0x7C3F), ("vertical_breathing", 63, 0x79FF),
        // East-west correction.
        ("horizontal_amplitude", 0, 0x7EC0), ("horizontal_amplitude", 63, 0x7EFF), ("horizontal_amplitude", 32, 0x7EE0),
        ("parabola_amplitude", 0, 0x7A00), ("parabola_amplitude", 63, 0x7A3F), ("parabola_amplitude", 32, 0x7A20),
        ("corner_correction", 63, 0x7DFF), ("corner_correction", 0, 0x7DC0),
        ("parabola_tilt", 0, 0x7B00), ("parabola_tilt", 63, 0x7B3F), ("parabola_tilt", 32, 0x7B20),
        // Video and colour.
        ("input_filter", 0, 0x7753), ("luma_delay", 0, 0x7F08), ("luma_delay", 0, 0x8020),
        ("tint", 0, 0x8880), ("tint", 63, 0x88BF), ("brightness", 0, 0x86C0), ("brightness", 63, 0x86FF),
        ("drive_red", 0, 0x8480), ("drive_green", 0, 0x8340), ("drive_blue", 0, 0x8280),
        ("drive_red", 63, 0x84BF), ("drive_green", 63, 0x837F), ("drive_blue", 63, 0x82BF),
    ]);
    // "Peaking at step 3 (100)", the 14.3 MHz crystal with NORM, and S-VHS with T3 low and step 6.
    bench.sends(&[0x7D40, 0x7E60], |s| s.set_sharpness(Code::of::<3>()));
    bench.sends(&[0x7AA0, 0x84FF], |s| s.set_crystal(Crystal::Mhz14_3).unwrap());
    bench.sends(&[0x7713, 0x7F48, 0x8060], |s| s.set_input_format(InputFormat::Yc));
}
