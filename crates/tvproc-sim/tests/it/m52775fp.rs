use tvproc_sim::m52775fp::Input;
use tvproc_sim::{Bus, Hazard, M52775fp, SETTLING_TIME, Signal, Standard, Violation};

use crate::write;

fn zeroed() -> (Bus, M52775fp) {
    let bus = Bus::new();
    let chip = M52775fp::new(&bus, 0);
    for sub_address in (0x00..=0x10).chain([0x12, 0x13]) {
        assert!(!chip.is_loaded());
        write(&bus, 0x5D, &[sub_address, 0]);
    }
    assert!(chip.is_loaded());
    (bus, chip)
}

#[test]
fn it_decodes_its_map() {
    let (bus, chip) = zeroed();
    for (sub_address, value) in
        (0x03..).zip([1, 0x42, 3, 0x0E, 5, 6, 0x54, 8, 0x49, 10, 11, 12, 13])
    {
        write(&bus, 0x5D, &[sub_address, value]);
    }
    chip.set_signal(Signal::Colour(Standard::Ntsc));
    bus.clock().advance(SETTLING_TIME);
    let state = chip.state();
    assert_eq!(
        state.to_string(),
        "NTSC (in colour), contrast 3, brightness 8, colour 6, tint 5, sharpness 2, \
         cut-off 11/12/13, drive 9/10, position 10"
    );
    assert_eq!(
        (state.audio_attenuator, state.input, state.luma_delay_ns),
        (1, Input::External, 470)
    );
    assert!(state.if_defeat && state.killer_off && state.video_mute);

    write(&bus, 0x5D, &[0x02, 0x12]);
    write(&bus, 0x5D, &[0x06, 0x09]);
    write(&bus, 0x5D, &[0x13, 0x08]);
    chip.set_signal(Signal::Colour(Standard::PalM));
    bus.clock().advance(SETTLING_TIME);
    let state = chip.state();
    assert_eq!(
        (state.input, state.luma_delay_ns, state.trap_adjust),
        (Input::Tv, 320, [false, true])
    );
    assert_eq!(
        (state.colour_found, state.hazards),
        (false, vec![Hazard::VerticalScanStopped])
    );
    write(&bus, 0x5D, &[0x13, 0x10]);
    assert_eq!(chip.state().hazards, [Hazard::HorizontalDriveStopped]);
}

#[test]
fn it_takes_one_known_register_a_frame() {
    let (bus, chip) = zeroed();
    write(&bus, 0x5D, &[0x07, 1, 2]);
    write(&bus, 0x5D, &[0x11, 1]);
    assert_eq!(
        (chip.register(0x07), chip.register(0x08)),
        (Some(1), Some(0))
    );
    assert_eq!(
        chip.violations(),
        [
            Violation::NoAutoIncrement,
            Violation::UnknownSubAddress(0x11)
        ]
    );
}
