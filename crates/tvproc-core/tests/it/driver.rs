//! The image, the planner and the blocking transport.

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use tvproc_core::map::{Command, Frame, Image};
use tvproc_core::{AcceptHazard, Code, Driver, Error, Level, Refused, Section, SubAddress, Switch};

use crate::toys::{ADDRESS, Burst, Long, Ready, Sparse, acked, failed, loaded};

/// A command made of a closure.
pub(crate) struct Script<F>(pub(crate) F);

impl<F: FnMut(usize, &mut Image<Sparse>) -> Option<Frame<'static>>> Command<Sparse> for Script<F> {
    fn next_frame(&mut self, sent: usize, image: &mut Image<Sparse>) -> Option<Frame<'_>> {
        self.0(sent, image)
    }
}

fn cutoffs(red: u16, blue: u16) -> Burst {
    let mut settings = Burst::DEFAULT;
    settings.set_red(Code::saturating(red));
    settings.set_blue(Code::saturating(blue));
    settings
}

#[test]
fn a_new_driver_loads_everything_once() {
    let load = acked(&[0x10, 0x20, 0x11, 0x22, 0x33, 0x04, 0x00, 0x06, 0x00]);
    let mut tv = Driver::<Burst, _>::new(Mock::new(&[load]));
    assert!(!tv.is_synced());
    tv.update(|_| {}).unwrap();
    assert!(tv.is_synced());
    tv.update(|s| s.set_contrast(Level::CENTER)).unwrap();
    tv.release().done();
}

#[test]
fn bursts_bridge_gaps_of_up_to_two_registers() {
    let cases: [(&[usize], &[&[u8]]); 7] = [
        (&[7], &[&[0x17, 1]]),
        (&[1, 2], &[&[0x11, 0x10, 0x23]]),
        (&[1, 3], &[&[0x11, 0x10, 0x22, 0x32]]),
        (&[1, 3, 4], &[&[0x11, 0x10, 0x22, 0x32, 5]]),
        (&[1, 4], &[&[0x11, 0x10, 0x22, 0x33, 5]]),
        (&[1, 5], &[&[0x11, 0x10], &[0x15, 1]]),
        (&[0, 3, 7], &[&[0x10, 0x21, 0x11, 0x22, 0x32], &[0x17, 1]]),
    ];
    for (changed, frames) in cases {
        let frames: Vec<_> = frames.iter().map(|frame| acked(frame)).collect();
        loaded(Burst::DEFAULT, &frames, |tv| {
            tv.update(|s| s.flip(changed)).unwrap();
        });
    }
}

#[test]
fn staged_edits_wait_for_a_flush() {
    loaded(
        Sparse::DEFAULT,
        &[acked(&[2, 9]), acked(&[3, 0xff])],
        |tv| {
            tv.stage(|s| s.set_b(Level::MIN));
            tv.stage(|s| s.set_b(Level::MAX));
            tv.stage(|s| s.set_a(Code::of::<9>()));
            assert!(!tv.is_synced());
            assert_eq!(tv.settings().b().get(), 0xff);
            tv.flush().unwrap();
        },
    );
}

#[test]
fn a_seventeenth_register_is_loaded_and_sent() {
    loaded(Long::DEFAULT, &[acked(&[16, 0xff])], |tv| {
        tv.update(|s| s.set_last(Level::MAX)).unwrap();
        assert!(tv.is_synced());
    });
}

#[test]
fn a_failed_frame_is_named_and_stays_pending() {
    let frames = [acked(&[2, 0]), failed(&[3, 0]), acked(&[3, 0x0b])];
    loaded(Sparse::DEFAULT, &frames, |tv| {
        let result = tv.update(|s| {
            s.set_a(Level::MIN);
            s.set_b(Level::MIN);
        });
        let (sub_address, error) = (SubAddress(3), ErrorKind::Bus);
        assert_eq!(result, Err(Error::Write { sub_address, error }));
        let message = result.unwrap_err().to_string();
        assert_eq!(message, "writing sub-address 0x03 failed: Bus");
        tv.update(|s| s.set_b(Sparse::DEFAULT.b())).unwrap();
    });
}

#[test]
fn a_refused_edit_keeps_and_sends_nothing() {
    loaded(Sparse::DEFAULT, &[acked(&[3, 0])], |tv| {
        let result = tv.try_update(|s| {
            s.set_a(Level::MIN);
            Err(Refused::Conflict("no"))
        });
        assert_eq!(result, Err(Error::Refused(Refused::Conflict("no"))));
        assert_eq!(*tv.settings(), Sparse::DEFAULT);
        let accepted = tv.try_update(|s| {
            s.set_b(Level::MIN);
            Ok(())
        });
        assert_eq!(accepted, Ok(()));
    });
}

#[test]
fn resync_sends_all_and_refresh_goes_round() {
    let [a, b, c] = [[2, 0x0a], [3, 0x0b], [7, 0]];
    let frames = [a, b, c, a, b, a, c, b, a, b, c].map(|frame| acked(&frame));
    loaded(Sparse::DEFAULT, &frames, |tv| {
        tv.resync().unwrap();
        for count in [0, 2, 2, 1, 255] {
            tv.refresh(count).unwrap();
        }
    });
}

#[test]
fn every_edit_is_reviewed() {
    let mut driving = Sparse::DEFAULT;
    driving.set_drive(true);
    let tv = Driver::with_settings((), driving);
    assert_eq!(tv.settings().drive(), Switch::Off);
    loaded(Sparse::DEFAULT, &[], |tv| {
        tv.update(|s| *s = driving).unwrap();
        let edit = |s: &mut Sparse| {
            *s = driving;
            Ok(())
        };
        tv.try_update(edit).unwrap();
    });
}

#[test]
fn a_code_goes_out_before_its_section_rises() {
    let frames = [acked(&[0x12, 56]), acked(&[0x17, 2])];
    loaded(cutoffs(255, 0), &frames, |tv| {
        tv.update(|s| *s = cutoffs(256, 0)).unwrap();
    });
}

#[test]
fn a_code_goes_out_after_its_section_falls() {
    let frames = [failed(&[0x17, 0]), acked(&[0x17, 0]), acked(&[0x12, 255])];
    loaded(cutoffs(256, 0), &frames, |tv| {
        tv.update(|s| *s = cutoffs(255, 0)).unwrap_err();
        tv.flush().unwrap();
    });
}

#[test]
fn a_burst_does_not_bridge_a_held_code() {
    let frames = [
        acked(&[0x11, 0x10]),
        acked(&[0x13, 56]),
        acked(&[0x17, 4]),
        acked(&[0x12, 255]),
    ];
    loaded(cutoffs(256, 255), &frames, |tv| {
        let edit = |s: &mut Burst| {
            *s = cutoffs(255, 256);
            s.flip(&[1]);
        };
        tv.update(edit).unwrap();
    });
}

#[test]
fn a_section_that_may_have_risen_counts_as_high() {
    let frames = [
        acked(&[0x12, 56]),
        failed(&[0x17, 2]),
        acked(&[0x17, 0]),
        acked(&[0x12, 255]),
    ];
    loaded(cutoffs(255, 0), &frames, |tv| {
        tv.update(|s| *s = cutoffs(256, 0)).unwrap_err();
        tv.update(|s| *s = cutoffs(255, 0)).unwrap();
    });
}

#[test]
fn a_section_that_stays_high_holds_nothing_back() {
    let frames = [acked(&[0x12, 101, 56]), acked(&[0x17, 6])];
    loaded(cutoffs(300, 0), &frames, |tv| {
        tv.update(|s| *s = cutoffs(301, 256)).unwrap();
    });
}

#[test]
fn two_sections_make_one_scale() {
    for level in 0..=455 {
        let s = cutoffs(level, 0);
        let expected = match level {
            ..=255 => (Section::Low, level),
            _ => (Section::High, level - 200),
        };
        assert_eq!((s.red_section(), s.red_code().get()), expected);
        assert_eq!(s.red().get(), level);
    }
    let mut overlap = Burst::DEFAULT;
    overlap.set_red_section(Section::High);
    let before = overlap;
    overlap.set_red(before.red());
    assert_eq!(overlap, before);
}

#[test]
fn a_command_counts_frames_and_settles_only_its_own() {
    let frames = [
        acked(&[0xff, 1]),
        acked(&[0x83, 5, 6]),
        acked(&[[0x84].as_slice(), &[9; Frame::MAX_DATA]].concat()),
        acked(&[7, 0]),
        acked(&[2, 0x0a]),
    ];
    loaded(Sparse::DEFAULT, &frames, |tv| {
        let script = Script(|sent, image: &mut Image<Sparse>| match sent {
            0 => {
                image.invalidate(u32::MAX);
                Some(Frame::byte(SubAddress(0xff), 1, 0))
            }
            1 => Some(Frame::bytes(SubAddress(0x83), &[5, 6], 0b010)),
            2 => Some(Frame::bytes(SubAddress(0x84), &[9; 40], 0)),
            _ => Frame::first_of(image.pending() & !0b001),
        });
        tv.command(script).unwrap();
        tv.flush().unwrap();
    });
}

#[test]
fn a_command_can_keep_the_pending_bits_itself() {
    loaded(Sparse::DEFAULT, &[acked(&[7, 1])], |tv| {
        let image = tv.image_mut();
        image.settings_mut(AcceptHazard).set_drive(true);
        image.invalidate(0b1000);
        assert_eq!(image.pending(), 0);
        image.invalidate(0b100);
        image.invalidate(0b100);
        assert_eq!(image.pending(), 0b100);
        tv.flush().unwrap();
    });
}

#[test]
fn the_status_is_read_and_checked() {
    let read = |bytes: [u8; 2]| Transaction::read(ADDRESS, bytes.to_vec());
    let frames = [
        read([0xa5, 7]),
        read([0xff; 2]),
        read([0xa5, 7]).with_error(ErrorKind::Bus),
    ];
    loaded(Sparse::DEFAULT, &frames, |tv| {
        assert_eq!(tv.status(), Ok(Ready(7)));
        assert_eq!(tv.status(), Err(Error::InvalidStatus([0xff; 2])));
        assert_eq!(tv.status(), Err(Error::Read(ErrorKind::Bus)));
    });
}
