//! What every driver sends, and does not send, on a healthy board.

use tvproc_core::Chip;

use crate::rig::{Modelled, OnBus, Rig, Subject, samples};

on_all_chips! {
    the_first_update_loads_a_harmless_chip,
    nothing_is_sent_when_nothing_changed,
    a_new_driver_converges_on_a_chip_that_kept_old_state,
    resync_heals_corruption,
}

on_i2c_chips! {
    a_round_of_refreshes_heals_corruption,
    resync_and_refresh_send_only_registers,
}

fn the_first_update_loads_a_harmless_chip<R: Rig>() {
    let mut rig = R::new(Chip::DEFAULT);
    assert_eq!(rig.take_traffic(), 0);
    rig.flush().unwrap();
    rig.assert_in_step();
    assert!(!rig.seen().hazardous);
}

fn nothing_is_sent_when_nothing_changed<R: Rig>() {
    let (settings, other) = (R::Settings::DEFAULT, samples()[1]);
    let mut rig = R::loaded(settings);
    for (_, control) in R::Settings::controls() {
        rig.update(|s| control.set(s, control.level(&settings)))
            .unwrap();
        rig.update(|s| control.step(s, 0)).unwrap();
    }
    let there_and_back = |s: &mut R::Settings| *s = std::mem::replace(s, other);
    rig.update(there_and_back).unwrap();
    rig.flush().unwrap();
    assert_eq!(rig.take_traffic(), 0);
}

fn a_new_driver_converges_on_a_chip_that_kept_old_state<R: Rig>() {
    for old in samples() {
        for new in samples() {
            let mut rig = R::loaded(old);
            rig.reboot(new);
            rig.flush().unwrap();
            assert_eq!(rig.settings(), new);
            rig.assert_in_step();
        }
    }
}

fn resync_heals_corruption<R: Rig>() {
    for settings in samples() {
        let mut rig = R::loaded(settings);
        rig.corrupt();
        rig.resync().unwrap();
        assert_eq!(rig.settings(), settings);
        rig.assert_in_step();
    }
}

fn a_round_of_refreshes_heals_corruption<C: Modelled>() {
    // One driver throughout, so that the rounds begin at different registers.
    let mut rig = OnBus::<C>::loaded(samples()[1]);
    for count in [1, 2, 3, 7, 255, 4] {
        rig.corrupt();
        for _ in 0..C::SUB_ADDRESSES.len().div_ceil(count.into()) {
            rig.tv.refresh(count).unwrap();
            let written: usize = rig.take_frames().iter().map(|frame| frame.len() - 1).sum();
            assert_eq!(written, C::SUB_ADDRESSES.len().min(count.into()));
        }
        rig.assert_in_step();
    }
}

fn resync_and_refresh_send_only_registers<C: Modelled>() {
    let mut rig = OnBus::new(C::DEFAULT);
    rig.tv.resync().unwrap();
    (0..=40).for_each(|count| rig.tv.refresh(count).unwrap());
    for frame in rig.take_frames() {
        assert!(rig.chip.register(frame[0]).is_some(), "{frame:02x?}");
    }
    rig.assert_in_step();
}
