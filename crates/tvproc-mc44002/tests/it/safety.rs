//! A start that fails, and the rules that guard the scan.

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use tvproc_mc44002::*;

const START: [u16; 20] = [
    0x86E0, 0x77D3, 0x78A0, 0x79C0, 0x7A20, 0x7B20, 0x7C20, 0x7DE0, 0x7EE0, 0x7F08, 0x8020, 0x8160,
    0x82A0, 0x8320, 0x84A0, 0x85A0, 0x8720, 0x88A0, 0x86A0, 0x0000,
];

#[test]
fn a_start_that_fails_at_any_frame_is_followed_by_a_stop() {
    let write = |frame: &u16| Transaction::write(0x44, frame.to_be_bytes().to_vec());
    for failing in 0..START.len() {
        let mut frames: Vec<_> = START[..failing].iter().map(write).collect();
        frames.push(write(&START[failing]).with_error(ErrorKind::Bus));
        frames.push(write(&0x86E0));
        frames.extend(START[..18].iter().skip(failing.max(1)).map(write));
        let mut tv = Mc44002::new(Mock::new(&frames));
        tv.stage(|s| s.set_calibration(Calibration::Disabled));
        assert!(tv.command(Command::StartDrive).is_err());
        assert_eq!(tv.settings().horizontal_drive(), HorizontalDrive::Off);
        tv.flush().unwrap();
        tv.release().done();
    }
}

#[test]
fn field_doubling_and_60_hz_exclude_each_other() {
    let mut s = Settings::DEFAULT;
    s.set_field_doubling(Switch::On, AcceptHazard).unwrap();
    assert_eq!(s.register(SubAddress(0x77)), Some(0xF3));
    assert_eq!(
        s.standards(),
        Standards::of(&[Standard::Pal, Standard::Secam])
    );
    assert!(s.set_board(Board::NTSC).is_err());
    s = Settings::DEFAULT;
    s.set_standard(Standard::Pal60).unwrap();
    assert!(s.set_field_doubling(Switch::On, AcceptHazard).is_err());
}

#[test]
fn a_missing_crystal_or_decoder_is_refused() {
    let mut s = Mc44007Settings::DEFAULT;
    s.set_board(Board::PAL).unwrap();
    let before = s;
    assert!(s.set_crystal(Crystal::Mhz14_3).is_err());
    assert!(s.set_standard(Standard::Secam).is_err());
    assert!(
        s.set_board(Board::PAL.with_crystal(Socket::Mhz4_43, Subcarrier::PalN))
            .is_err()
    );
    assert_eq!(s, before);
}
