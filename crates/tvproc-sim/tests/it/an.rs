use tvproc_sim::Standard::{Ntsc, Ntsc443, Pal, Pal60, PalM, PalN, Secam};
use tvproc_sim::{
    An5607nk, An5693k, Bus, Crystal, FieldRate, Hazard, SETTLING_TIME, Signal, Standard, Violation,
};

use crate::{high, ms, write};

/// Sub-address 00 and the bracketed column of the map.
const AN5693K_LOAD: [u8; 16] = [
    0x00, 0x40, 0x40, 0x80, 0x40, 0xA0, 0x80, 0x40, 0x80, 0x80, 0x80, 0x88, 0x01, 0x40, 0x40, 0x01,
];

fn an5693k() -> (Bus, An5693k) {
    let bus = Bus::new();
    let chip = An5693k::new(&bus, 3);
    write(&bus, 0x45, &AN5693K_LOAD);
    (bus, chip)
}

/// The signals for which the killer pin reports colour.
fn found(bus: &Bus, set_signal: impl Fn(Signal), colour: impl Fn() -> bool) -> Vec<Standard> {
    let finds = |standard: &Standard| {
        set_signal(Signal::Colour(*standard));
        bus.clock().advance(SETTLING_TIME);
        colour()
    };
    Standard::ALL.iter().copied().filter(finds).collect()
}

#[test]
fn an5693k_decodes_its_map() {
    let (bus, chip) = an5693k();
    assert!(chip.is_loaded());
    write(
        &bus,
        0x45,
        &[
            0x00, 1, 2, 3, 0x84, 0xC5, 6, 7, 8, 9, 10, 0xBC, 13, 0x8E, 0x8F, 0xD1,
        ],
    );
    let state = chip.state();
    assert_eq!(
        state.to_string(),
        "PAL, contrast 4, brightness 3, colour 1, tint 2, sharpness 5, cut-off 230/7/8, \
         drive 9/10, position 12, HAZARD: vertical scan stopped"
    );
    assert_eq!((state.video_level, state.external_dacs), (11, [14, 13, 15]));
    assert!(state.dac2_offset && state.trap_fixed && state.vertical_trigger_off);
    assert!(!state.trap_bypassed && !state.secam_detection);
}

#[test]
fn an5693k_refresh_mode_stays_on_one_register() {
    let (bus, chip) = an5693k();
    chip.take_peak_cutoff();
    write(&bus, 0x45, &[0x86, 0x10, 0xF0, 0x20]);
    assert_eq!(
        (chip.register(0x06), chip.register(0x07)),
        (Some(0x20), Some(0x80))
    );
    assert_eq!(chip.take_peak_cutoff(), [0x80, 0xF0, 0x80]);
    write(&bus, 0x45, &[0x8E, 1, 1, 1]);
    write(&bus, 0x45, &[0x8F, 1]);
    assert_eq!(chip.violations(), [Violation::UnknownSubAddress(0x8F)]);
}

#[test]
fn the_peak_cutoff_shows_a_flash_between_sections() {
    let (bus, chip) = an5693k();
    write(&bus, 0x45, &[0x07, 0xFF]);
    chip.take_peak_cutoff();
    write(&bus, 0x45, &[0x0E, 0x21]);
    write(&bus, 0x45, &[0x07, 0x20]);
    assert_eq!(chip.take_peak_cutoff(), [128, 64, 479]);
    assert_eq!(chip.take_peak_cutoff(), [128, 64, 256]);

    let bus = Bus::new();
    let chip = An5607nk::new(&bus, 0);
    chip.preset_power_on_values();
    write(&bus, 0x45, &[0x0A, 0x28]);
    write(&bus, 0x45, &[0x0A, 0x48]);
    assert_eq!(chip.take_peak_cutoff(), [129, 315, 315]);
    assert_eq!(chip.state().cutoff, [129, 129, 315]);
}

#[test]
fn an5693k_killer_ignores_the_field_rate() {
    let (bus, chip) = an5693k();
    let found = || {
        found(
            &bus,
            |signal| chip.set_signal(signal),
            || high(chip.killer_pin()),
        )
    };
    let select = |r00, r0e| {
        write(&bus, 0x45, &[0x00, r00]);
        write(&bus, 0x45, &[0x0E, r0e]);
        (chip.state().standard, found())
    };
    assert_eq!(select(0x40, 0x05), (Some(Pal), vec![Pal, Pal60]));
    assert_eq!(select(0x40, 0x0D), (Some(Pal60), vec![Pal, Pal60]));
    assert_eq!(select(0xC0, 0x0D), (Some(Ntsc443), vec![Ntsc443]));
    assert_eq!(select(0xC0, 0x00), (Some(Ntsc), vec![Ntsc]));
    assert_eq!(select(0xC0, 0x04), (None, vec![Ntsc]));
    assert_eq!(select(0x40, 0x00), (None, vec![]));
    chip.set_crystals(Crystal::PalN, Crystal::PalM);
    assert_eq!(select(0x40, 0x00), (Some(PalM), vec![PalM]));
    assert_eq!(select(0x40, 0x01), (Some(PalN), vec![PalN]));
    chip.set_crystals(Crystal::Absent, Crystal::Mhz358);
    assert_eq!(found(), []);
}

#[test]
fn an5693k_needs_a_companion_for_secam() {
    let (bus, chip) = an5693k();
    let found = || {
        found(
            &bus,
            |signal| chip.set_signal(signal),
            || high(chip.killer_pin()),
        )
    };
    chip.set_secam_decoder(true);
    assert_eq!(found(), [Pal, Pal60, Secam]);
    write(&bus, 0x45, &[0x0C, 0xC0]);
    assert_eq!(found(), [Pal, Pal60]);
    write(&bus, 0x45, &[0x01, 0xC0]);
    assert_eq!((chip.state().standard, found()), (Some(Secam), vec![Secam]));
    chip.set_secam_decoder(false);
    assert_eq!(found(), []);
}

#[test]
fn an5693k_pins_settle_and_drop_out() {
    let (bus, chip) = an5693k();
    let after = |milliseconds| {
        bus.clock().advance(ms(milliseconds));
        [chip.lock_pin(), chip.killer_pin(), chip.field_rate_pin()].map(high)
    };
    chip.set_signal(Signal::Colour(Pal60));
    assert_eq!(after(19), [false, false, false]);
    assert_eq!(after(20), [true, false, false]);
    assert_eq!(after(20), [true, true, false]);
    assert_eq!(after(1), [true, true, true]);
    assert_eq!(chip.state().standard, Some(Pal60));

    write(&bus, 0x45, &AN5693K_LOAD);
    chip.set_signal(Signal::Colour(Pal60));
    assert_eq!(
        after(0),
        [true, true, true],
        "a refresh does not unsettle it"
    );

    chip.drop_out(ms(100));
    assert_eq!(after(119), [false, false, true]);
    assert_eq!(after(21), [true, true, true]);
    chip.set_signal(Signal::Monochrome(FieldRate::Hz50));
    assert_eq!(after(60), [true, false, false]);
    chip.power_off();
    assert_eq!(after(0), [false, false, false]);
}

#[test]
fn an5607nk_decodes_its_map() {
    let bus = Bus::new();
    let chip = An5607nk::new(&bus, 0);
    chip.preset_power_on_values();
    assert_eq!(chip.written(), []);
    assert_eq!(
        chip.state().to_string(),
        "PAL, contrast 65, brightness 129, colour 65, tint 65, sharpness 65, \
         cut-off 129/129/129, drive 129/129, position 8"
    );
    write(
        &bus,
        0x45,
        &[0x00, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0x9B, 0xF6, 0xFF],
    );
    let state = chip.state();
    assert_eq!(
        state.to_string(),
        "NTSC, contrast 4, brightness 3, colour 1, tint 2, sharpness 5, cut-off 192/7/8, \
         drive 9/10, position 11, HAZARD: blanking off"
    );
    assert_eq!(
        (state.background, state.hazards),
        ([true, true, false], vec![Hazard::BlankingOff])
    );
    assert!(state.fuzzy && state.vertical_sync_off);
    assert_eq!(chip.violations(), [Violation::BurstPastEnd]);
}

#[test]
fn an5607nk_has_the_opposite_polarities() {
    let bus = Bus::new();
    let chip = An5607nk::new(&bus, 0);
    let select = |r0b| {
        write(&bus, 0x45, &[0x0B, r0b]);
        let found = found(
            &bus,
            |signal| chip.set_signal(signal),
            || high(chip.killer_pin()),
        );
        (chip.state().standard, found)
    };
    assert_eq!(select(0x01), (Some(Pal), vec![Pal, Pal60]));
    assert_eq!(select(0x02), (Some(Ntsc443), vec![Ntsc443]));
    assert_eq!(select(0x82), (Some(Ntsc), vec![Ntsc]));
    chip.set_secam_decoder(true);
    assert_eq!(select(0x03), (Some(Pal60), vec![Pal, Pal60, Secam]));
}
