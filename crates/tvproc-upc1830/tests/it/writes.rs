//! Which outputs are written, and when.

use tvproc_sim::upc1830 as sim;
use tvproc_upc1830::voltage::Strap;
use tvproc_upc1830::*;

use crate::support::{chip, code, millivolts, pwm, wired};

#[test]
fn only_changed_outputs_are_written() {
    let chip = chip();
    let mut tv = wired(&chip, 5000);
    tv.flush().unwrap();
    tv.update(|s| s.set_contrast(code(125))).unwrap();
    assert_eq!(chip.writes(), 8);
    tv.update(|s| s.set_contrast(code(126))).unwrap();
    assert_eq!(chip.writes(), 9);
    tv.try_update(|s| s.set_standard(Standard::Ntsc443))
        .unwrap();
    assert_eq!(chip.writes(), 11);
    assert_eq!(
        millivolts(&chip),
        [3300, 2500, 2000, 4400, 2000, 2520, 0, 2500].map(Some)
    );
}

#[test]
fn a_resync_writes_every_output() {
    let chip = chip();
    let mut tv = wired(&chip, 5000);
    tv.flush().unwrap();
    chip.release(sim::Pin::Tint);
    tv.resync().unwrap();
    assert_eq!((chip.writes(), chip.state().tint), (17, Some(2000)));
}

#[test]
fn the_next_update_resumes_at_the_failed_output() {
    for (before, number) in [6, 20, 21, 34, 37, 38, 41, 42].into_iter().enumerate() {
        let chip = chip();
        let mut tv = wired(&chip, 5000);
        chip.refuse_write(before);
        let error = tv.update(|s| s.set_contrast(code(50))).unwrap_err();
        assert!(matches!(error, Error::Output { pin, .. } if pin.number() == number));
        assert_eq!((chip.writes(), tv.is_synced()), (before, false));
        tv.flush().unwrap();
        assert_eq!((chip.writes(), tv.is_synced()), (8, true));
        assert_eq!(
            millivolts(&chip),
            [0, 2500, 2000, 4400, 2000, 1000, 0, 0].map(Some)
        );
    }
}

#[test]
fn a_failed_output_is_written_even_if_its_old_value_returns() {
    let chip = chip();
    let mut tv = wired(&chip, 5000);
    tv.flush().unwrap();
    chip.refuse_write(0);
    let error = tv.update(|s| s.set_contrast(code(50))).unwrap_err();
    assert_eq!(
        error.to_string(),
        "setting pin 38 failed: PinWrite(Contrast)"
    );
    tv.update(|s| s.set_contrast(code(125))).unwrap();
    assert_eq!(chip.writes(), 9);
}

#[test]
fn a_later_declaration_replaces_an_earlier_one() {
    let chip = chip();
    let pins = Pins::new(5000).with(Pin::Tint, pwm(&chip, sim::Pin::Tint, 5000));
    let mut tv = Upc1830::new(pins.with(Pin::Tint, Strap::at(1000)));
    tv.flush().unwrap();
    assert_eq!((tv.settings().tint().get(), chip.writes()), (50, 0));
    assert_eq!(tv.release().release().1, Strap::at(1000));
}
