//! Fields, loads and frame order.

use tvproc_an5693k::*;

use crate::support::sends;

fields! {
    "cutoff_red cutoff_blue";
    colour:
        Code::of::<1>() => [0x00, 0x01, 0x81],
        Code::of::<127>() => [0x00, 0x7F, 0xFF];
    tint:
        Code::of::<1>() => [0x01, 0x01, 0x81],
        Code::of::<127>() => [0x01, 0x7F, 0xFF];
    brightness:
        Code::of::<1>() => [0x02, 0x01, 0x01],
        Code::of::<255>() => [0x02, 0xFF, 0xFF];
    contrast:
        Code::of::<1>() => [0x03, 0x01, 0x81],
        Code::of::<127>() => [0x03, 0x7F, 0xFF];
    cutoff_red_code:
        Code::of::<1>() => [0x05, 0x01, 0x01],
        Code::of::<255>() => [0x05, 0xFF, 0xFF];
    cutoff_blue_code:
        Code::of::<1>() => [0x07, 0x01, 0x01],
        Code::of::<255>() => [0x07, 0xFF, 0xFF];
    drive_red:
        Code::of::<1>() => [0x08, 0x01, 0x01],
        Code::of::<255>() => [0x08, 0xFF, 0xFF];
    drive_blue:
        Code::of::<1>() => [0x09, 0x01, 0x01],
        Code::of::<255>() => [0x09, 0xFF, 0xFF];
    horizontal_position:
        Code::of::<1>() => [0x0A, 0x01, 0xF1],
        Code::of::<15>() => [0x0A, 0x0F, 0xFF];
    sharpness:
        Code::of::<1>() => [0x04, 0x01, 0xC1],
        Code::of::<63>() => [0x04, 0x3F, 0xFF];
    cutoff_green:
        Code::of::<1>() => [0x06, 0x01, 0x01],
        Code::of::<255>() => [0x06, 0xFF, 0xFF];
    system:
        System::Pal => [0x00, 0x00, 0x7F],
        System::Ntsc => [0x00, 0x80, 0xFF];
    force_secam:
        Switch::Off => [0x01, 0x00, 0x7F],
        Switch::On => [0x01, 0x80, 0xFF];
    service_mode(AcceptHazard):
        Switch::Off => [0x03, 0x00, 0x7F],
        Switch::On => [0x03, 0x80, 0xFF];
    dac2_section:
        Section::Low => [0x04, 0x00, 0x7F],
        Section::High => [0x04, 0x80, 0xFF];
    video_level:
        Code::of::<1>() => [0x0A, 0x10, 0x1F],
        Code::of::<15>() => [0x0A, 0xF0, 0xFF];
    dac2:
        Code::of::<1>() => [0x0B, 0x01, 0x01],
        Code::of::<255>() => [0x0B, 0xFF, 0xFF];
    dac1:
        Code::of::<1>() => [0x0C, 0x01, 0x81],
        Code::of::<127>() => [0x0C, 0x7F, 0xFF];
    secam_detection:
        SecamDetection::Enabled => [0x0C, 0x00, 0x7F],
        SecamDetection::Disabled => [0x0C, 0x80, 0xFF];
    dac3:
        Code::of::<1>() => [0x0D, 0x01, 0x81],
        Code::of::<127>() => [0x0D, 0x7F, 0xFF];
    crystal:
        Crystal::Mhz3_58 => [0x0E, 0x00, 0xFE],
        Crystal::Mhz4_43 => [0x0E, 0x01, 0xFF];
    trap:
        Trap::On => [0x0E, 0x00, 0xFD],
        Trap::Bypassed => [0x0E, 0x02, 0xFF];
    field_rate_mode:
        FieldRateMode::Auto => [0x0E, 0x00, 0xFB],
        FieldRateMode::Manual => [0x0E, 0x04, 0xFF];
    field_rate:
        FieldRate::Hz50 => [0x0E, 0x00, 0xF7],
        FieldRate::Hz60 => [0x0E, 0x08, 0xFF];
    cutoff_red_section:
        Section::Low => [0x0E, 0x00, 0xEF],
        Section::High => [0x0E, 0x10, 0xFF];
    cutoff_blue_section:
        Section::Low => [0x0E, 0x00, 0xDF],
        Section::High => [0x0E, 0x20, 0xFF];
    trap_tuning:
        TrapTuning::Auto => [0x0E, 0x00, 0xBF],
        TrapTuning::Fixed => [0x0E, 0x40, 0xFF];
    vertical_sync:
        VerticalSync::Locked => [0x0E, 0x00, 0x7F],
        VerticalSync::FreeRunning => [0x0E, 0x80, 0xFF];
}

#[test]
fn standards_and_refusals() {
    sends::<Settings>(
        0x45,
        &[
            &[
                0x00, 0x40, 0x40, 0x80, 0x40, 0xA0, 0x80, 0x40, 0x80, 0x80, 0x80, 0x88, 0x01, 0x40,
                0x40, 0x01,
            ],
            &[0x0E, 0x05],
            &[0x0E, 0x0D],
            &[0x00, 0xC0],
            &[0x0E, 0x0C],
        ],
        |tv| {
            tv.flush().unwrap();
            tv.try_update(|s| s.set_standard(Standard::Pal)).unwrap();
            assert_eq!(tv.settings().standard(), Some(Standard::Pal));
            tv.try_update(|s| s.set_standard(Standard::Pal60)).unwrap();
            assert_eq!(tv.settings().standard(), Some(Standard::Pal60));
            tv.try_update(|s| s.set_standard(Standard::Ntsc443))
                .unwrap();
            assert_eq!(tv.settings().standard(), Some(Standard::Ntsc443));
            tv.try_update(|s| s.set_standard(Standard::Ntsc)).unwrap();
            assert_eq!(tv.settings().standard(), Some(Standard::Ntsc));
            assert!(tv.try_update(|s| s.set_standard(Standard::Secam)).is_err());
            assert!(tv.try_update(|s| s.set_standard(Standard::PalM)).is_err());
            assert_eq!(
                tv.try_update(|s| s.set_register(SubAddress(3), 0xC0)),
                Err(Refused::Hazard("service_mode").into())
            );
        },
    );
}

#[test]
fn cutoffs_cross_on_the_dark_side() {
    sends::<Settings>(
        0x45,
        &[
            &[
                0x00, 0x40, 0x40, 0x80, 0x40, 0xA0, 0x80, 0x40, 0x80, 0x80, 0x80, 0x88, 0x01, 0x40,
                0x40, 0x01,
            ],
            &[0x05, 0x20, 0x40, 0xFF],
            &[0x0E, 0x11],
            &[0x07, 0x20],
            &[0x0E, 0x21],
            &[0x05, 0xFF],
        ],
        |tv| {
            tv.flush().unwrap();
            tv.update(|s| {
                s.set_cutoff_red(Code::of::<256>());
                s.set_cutoff_blue(Code::of::<255>());
            })
            .unwrap();
            tv.update(|s| {
                s.set_cutoff_red(Code::of::<255>());
                s.set_cutoff_blue(Code::of::<256>());
            })
            .unwrap();
        },
    );
}

#[test]
fn data_refresh_streams_but_reaches_no_hazard() {
    sends::<Settings>(
        0x45,
        &[
            &[
                0x00, 0x40, 0x40, 0x80, 0x40, 0xA0, 0x80, 0x40, 0x80, 0x80, 0x80, 0x88, 0x01, 0x40,
                0x40, 0x01,
            ],
            &[0x8D, 0x10, 0x20],
        ],
        |tv| {
            assert!(
                tv.command(DataRefresh::new(SubAddress(3), &[0x80, 0]))
                    .is_err()
            );
            tv.command(DataRefresh::new(SubAddress(0x0D), &[0x10, 0x20]))
                .unwrap();
        },
    );
}

#[test]
fn test_conditions() {
    sends::<Settings>(
        0x45,
        &[&[
            0x00, 0x40, 0x40, 0x80, 0x40, 0x80, 0x00, 0x00, 0x00, 0x80, 0x80, 0x88, 0x01, 0x40,
            0x40, 0x01,
        ]],
        |tv| {
            tv.update(|s| *s = Settings::TEST_CONDITIONS).unwrap();
        },
    );
}

#[test]
fn data_refresh_refuses_a_missing_register_even_without_values() {
    sends::<Settings>(0x45, &[], |tv| {
        let result = tv.command(DataRefresh::new(SubAddress(0x0F), &[]));
        assert_eq!(
            result,
            Err(Refused::NoSuchRegister(SubAddress(0x0F)).into())
        );
    });
}

#[test]
fn secam_and_pal_m_need_their_parts() {
    let board = Board::PAL.with_crystal(Socket::Mhz3_58, Subcarrier::PalM);
    let mut s = Settings::DEFAULT;
    s.set_board(board.with_secam_decoder()).unwrap();
    s.set_secam_detection(SecamDetection::Disabled);
    for (standard, expected) in [
        (Standard::Secam, [0x40, 0xC0, 0x40, 0x05]),
        (Standard::PalM, [0x40, 0x40, 0xC0, 0x0C]),
    ] {
        s.set_standard(standard).unwrap();
        assert_eq!([0x00, 0x01, 0x0C, 0x0E].map(|at| s.bytes()[at]), expected);
        assert_eq!(s.standard(), Some(standard));
    }
}
