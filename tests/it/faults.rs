//! A failure at every byte and a future dropped at every await lose nothing.

use fastrand::Rng;
use tvproc_core::Chip;

use crate::rig::{Cut, Flush, Modelled, OnBus, OnPins, Rig, samples, scrambled};

on_i2c_chips!(a_flush_cut_anywhere_is_made_good);

/// Changes from old to new settings: of a few fields, and of nearly all.
fn changes<C: Chip>() -> [(C, C); 3] {
    let [default, a, b, _] = samples();
    [
        (default, a),
        (a, b),
        (b, scrambled(b, 5, &mut Rng::with_seed(3))),
    ]
}

/// Whether the chip was loaded before the change, and whether the user then undoes the change.
const CASES: [(bool, bool); 4] = [(true, false), (true, true), (false, false), (false, true)];

fn rig<R: Rig>(loaded: bool, settings: R::Settings) -> R {
    if loaded {
        R::loaded(settings)
    } else {
        R::new(settings)
    }
}

fn recover<R: Rig>(rig: &mut R, undo: bool, (old, new): (R::Settings, R::Settings)) {
    match undo {
        true => rig.update(|s| *s = old).unwrap(),
        false => rig.flush().unwrap(),
    }
    assert_eq!(rig.settings(), if undo { old } else { new });
    rig.assert_in_step();
}

fn a_flush_cut_anywhere_is_made_good<C: Modelled>() {
    for change @ (old, new) in changes::<C>() {
        for (&cut, (loaded, undo)) in Cut::ALL
            .iter()
            .flat_map(|cut| CASES.map(|case| (cut, case)))
        {
            let cuts = (0..).take_while(|&after| {
                let mut rig: OnBus<C> = rig(loaded, old);
                rig.tv.stage(|s| *s = new);
                let finished = rig.attempt(Flush, cut, after);
                assert_eq!(rig.tv.is_synced(), finished, "{cut:?} after {after}");
                recover(&mut rig, undo, change);
                !finished
            });
            assert!(cuts.count() >= 3, "a frame has three bytes to cut at");
        }
    }
}

#[test]
fn a_failed_pin_write_is_made_good() {
    for change @ (old, new) in changes() {
        for (loaded, undo) in CASES {
            let cuts = (0..).take_while(|&after| {
                let mut rig: OnPins = rig(loaded, old);
                rig.fail_after(after);
                let failed = rig.update(|s| *s = new).is_err();
                rig.fail_after(usize::MAX);
                recover(&mut rig, undo, change);
                failed
            });
            assert_ne!(cuts.count(), 0);
        }
    }
}

#[cfg(feature = "async")]
#[test]
fn a_dropped_dac_write_is_made_good() {
    use std::convert::Infallible;

    use embassy_futures::{block_on, yield_now};
    use tvproc_core::Level;
    use tvproc_core::voltage::Dac;
    use tvproc_sim::{Clock, upc1830::Pin as Pad};
    use tvproc_upc1830::{Pin, Pins, Settings, Upc1830};

    // Two DACs with two awaits each, and a last poll to finish.
    for (polls, undo) in (0..=5).flat_map(|polls| [(polls, false), (polls, true)]) {
        let chip = &tvproc_sim::Upc1830::new(&Clock::new());
        let dac = |pad| {
            Dac::new_async(5000, async move |millivolts| {
                yield_now().await;
                chip.set_millivolts(pad, millivolts);
                yield_now().await;
                Ok::<(), Infallible>(())
            })
        };
        let pins = Pins::new(5000)
            .with(Pin::Colour, dac(Pad::Colour))
            .with(Pin::Contrast, dac(Pad::Contrast));
        let mut tv = Upc1830::new(pins);
        block_on(tv.flush_async()).unwrap();
        let update = tv.update_async(|s| {
            s.set_colour(Level::MAX);
            s.set_contrast(Level::MAX);
        });
        assert_eq!(
            crate::rig::poll_then_drop(update, polls).is_some(),
            polls == 5
        );
        let next = if undo {
            Settings::DEFAULT
        } else {
            *tv.settings()
        };
        block_on(tv.update_async(|s| *s = next)).unwrap();
        let expected = Some(if undo { 2500 } else { 5000 });
        assert_eq!([chip.state().colour, chip.state().contrast], [expected; 2]);
    }
}
