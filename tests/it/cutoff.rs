//! A cut-off level is split over two registers: a section and a code within it. While a change
//! crosses sections, the gun must never be brighter than both the old and the new level.

use fastrand::Rng;
use tvproc_core::Level;
use tvproc_core::controls::Cutoff;
use tvproc_sim::{self as sim, Chip};

use crate::rig::{Cut, Flush, Modelled, OnBus, Rig, scrambled};

/// Each attempt to send is judged by itself. It starts from the level where the last attempt left
/// the chip, even if that one failed halfway. It ends at the level in the settings.
fn random_moves<C: Modelled + Cutoff>(take_peak: fn(&Chip<C::Model>) -> [u16; 3]) {
    let guns = [C::CUTOFF_RED, C::CUTOFF_GREEN, C::CUTOFF_BLUE];
    let mut rng = Rng::with_seed(4);
    let mut rig = OnBus::loaded(C::DEFAULT);
    rig.bus.set_logging(false);
    let mut failures = 0;
    for round in 0..10_000 {
        take_peak(&rig.chip);
        let from = take_peak(&rig.chip);
        for _ in 0..rng.u8(..4) {
            let gun = guns[rng.usize(..3)];
            rig.tv.stage(|s| match rng.u8(..4) {
                // To either side of the crossing, where a wrong order shows most.
                0 | 1 => gun.step(s, rng.i16(250..262) - gun.code(s) as i16),
                2 => gun.set(s, Level::from_raw(rng.u16(..))),
                _ => *s = scrambled(*s, 3, &mut rng),
            });
        }
        if rng.u8(..8) == 0 {
            rig.tv.image_mut().invalidate_next(rng.u8(..20));
        }
        let to = guns.map(|gun| gun.code(rig.tv.settings()));
        let finished = rig.attempt(Flush, *rng.choice(Cut::ALL).unwrap(), rng.usize(..20));
        let peak = take_peak(&rig.chip);
        let within = (0..3).all(|gun| peak[gun] <= from[gun].max(to[gun]));
        assert!(within, "round {round}: {from:?} to {to:?} passed {peak:?}");
        match finished {
            true => assert_eq!(take_peak(&rig.chip), to),
            false => failures += 1,
        }
    }
    assert!(
        (2000..8000).contains(&failures),
        "{failures} attempts failed"
    );
}

#[test]
fn an5693k() {
    random_moves::<tvproc_an5693k::Settings>(sim::An5693k::take_peak_cutoff);
}

#[test]
fn an5607nk() {
    random_moves::<tvproc_an5607nk::Settings>(sim::An5607nk::take_peak_cutoff);
}
