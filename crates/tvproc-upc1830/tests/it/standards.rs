//! The standards that the crystals and the wiring allow together.

use tvproc_sim::upc1830 as sim;
use tvproc_upc1830::Standard::*;
use tvproc_upc1830::voltage::Strap;
use tvproc_upc1830::wiring::Outputs;
use tvproc_upc1830::*;

use crate::support::{chip, gpio, pwm, wired};

/// `standards` must name `expected`, which must be exactly the ones that an update takes.
#[track_caller]
fn offers(tv: &mut Upc1830<impl Outputs>, expected: &[Standard]) {
    for &standard in Standard::ALL {
        assert_eq!(tv.standards(), Standards::of(expected));
        let taken = tv.try_update(|s| s.set_standard(standard)).is_ok();
        assert_eq!(taken, expected.contains(&standard), "{standard}");
    }
}

#[test]
fn with_every_pin_wired_the_crystals_decide() {
    let chip = chip();
    let mut tv = wired(&chip, 5000);
    assert!(!tv.standards().is_empty() && chip.writes() == 0);
    let second = |subcarrier| Board::PAL.with_crystal(Socket::Mhz3_58, subcarrier);
    for (board, expected) in [
        (Board::DUAL, &[Pal, Pal60, Ntsc443, Ntsc][..]),
        (Board::PAL.with_secam_decoder(), &[Pal, Pal60, Ntsc443]),
        (Board::NTSC, &[Ntsc]),
        (second(Subcarrier::PalM), &[Pal, Pal60, Ntsc443, PalM]),
        (second(Subcarrier::PalN), &[Pal, Pal60, Ntsc443, PalN]),
    ] {
        tv.try_update(|s| s.set_board(board)).unwrap();
        assert_eq!(tv.settings().board(), board);
        offers(&mut tv, expected);
    }
}

#[test]
fn a_pin_that_cannot_move_takes_its_standards_away() {
    let chip = chip();
    let rate = || Pins::new(5000).with(Pin::FieldRate, gpio(&chip, sim::Pin::FieldRate, 3300));
    let mode = || rate().with(Pin::Mode, pwm(&chip, sim::Pin::Mode, 5000));
    offers(&mut Upc1830::new(Pins::new(5000)), &[Pal]);
    offers(&mut Upc1830::new(rate()), &[Pal, Pal60]);
    offers(&mut Upc1830::new(mode()), &[Pal, Pal60, Ntsc443]);
    let strapped = mode().with(Pin::Crystal, Strap::at(5000));
    offers(&mut Upc1830::new(strapped), &[Ntsc]);
    // A logic level cannot reach the middle band of pin 42.
    let logic = rate().with(Pin::Mode, gpio(&chip, sim::Pin::Mode, 3300));
    offers(&mut Upc1830::new(logic), &[Pal, Pal60]);
}
