//! The flags of Table 5.

use embedded_hal_mock::eh1::i2c::Transaction;
use tvproc_conformance::Bench;
use tvproc_mc44002::*;

fn read(word: u16) -> Result<Status, Error<embedded_hal::i2c::ErrorKind>> {
    let read = Transaction::read(crate::ADDRESS, word.to_be_bytes().to_vec());
    Bench::<Settings>::new().expect(&[read], Mc44002::status)
}

macro_rules! flags {
    ($($word:literal $flag:ident)+) => {
        [$(($word, stringify!($flag), Status::$flag as fn(Status) -> bool)),+]
    };
}

#[test]
fn each_flag_has_its_clock() {
    let flags = flags! {
        0x8020 flyback_present
        0x4020 drive_enabled
        0x2020 out_of_lock
        0x1020 excess_average_current
        0x0820 under_576_lines
        0x0420 countdown_engaged
        0x0220 overload
        0x00A0 g2_up_request
        0x0060 g2_down_request
        0x0028 acc_active
        0x0024 pal_identified
        0x0022 secam_identified
        0x0021 excess_peak_current
    };
    for (word, name, _) in flags {
        let status = read(word).unwrap();
        let expected = flags.map(|flag| (flag.1, flag.0 == word));
        assert_eq!(flags.map(|flag| (flag.1, flag.2(status))), expected);
        assert_eq!(status.flags().collect::<Vec<_>>(), expected);
        assert_eq!(format!("{status:?}"), format!("{{{name:?}}}"));
    }
}

#[test]
fn either_timebase_can_see_a_signal() {
    let present = [0x0020, 0x0420, 0x2420, 0x2020].map(|it| read(it).unwrap().signal_present());
    assert_eq!(present, [true, true, true, false]);
}

#[test]
fn a_dead_bus_or_an_impossible_pair_is_no_status() {
    for word in [0x0000_u16, 0xFFFF, 0xC000, 0x0010, 0x0030, 0x0026] {
        assert_eq!(read(word), Err(Error::InvalidStatus(word.to_be_bytes())));
    }
}

#[test]
fn only_a_valid_status_tells_a_bridge_that_the_drive_runs() {
    assert!(Settings::is_driving(&[0x40, 0x20]));
    for status in [&[0x80, 0x20][..], &[0xFF, 0xFF], &[0x40]] {
        assert!(!Settings::is_driving(status), "{status:02X?}");
    }
}

#[test]
fn the_status_is_declared_for_bridges_and_tools() {
    use tvproc_mc44002::{Registers, Settings};

    assert_eq!(Settings::RUNNING_STATUS, [0xc0, 0x20, 0, 0]);
    let peak = Settings::LATCHED_FLAG.unwrap();
    assert_eq!((peak.byte, peak.mask, peak.reset.0), (1, 0x01, 0xff));
    assert!(Settings::is_valid_status(&[0x00, 0x20]));
    assert!(!Settings::is_valid_status(&[0xff, 0xff]));
}
