//! The planner spends the fewest bus clocks.

use tvproc_core::AcceptHazard;

use crate::rig::{Modelled, OnBus, Rig};

/// The clocks of writing exactly the registers in `set`: nine a register, and for each run of
/// neighbours a start, an address, a sub-address and a stop.
fn clocks(set: usize) -> u32 {
    let runs = (set & !(set << 1)).count_ones();
    9 * set.count_ones() + (1 + 9 + 9 + 1) * runs
}

/// For each pending set, the least [`clocks`] of all the sets that contain it.
fn fewest_clocks(registers: usize) -> Vec<u32> {
    let mut fewest = Vec::from_iter((0..1 << registers).map(clocks));
    for set in (0..fewest.len()).rev() {
        for register in 0..registers {
            fewest[set] = fewest[set].min(fewest[set | 1 << register]);
        }
    }
    fewest
}

fn every_pending_set_is_sent_in_the_fewest_clocks<C: Modelled>() {
    let mut rig = OnBus::loaded(C::DEFAULT);
    for (pending, fewest) in fewest_clocks(C::SUB_ADDRESSES.len())
        .into_iter()
        .enumerate()
    {
        // D0 is never a section bit, whose order would come before speed.
        rig.tv.stage(|s| {
            for (index, byte) in s.bytes_mut(AcceptHazard).iter_mut().enumerate() {
                *byte ^= (pending >> index & 1) as u8;
            }
        });
        rig.tv.flush().unwrap();
        let spent: u32 = rig.bus.take_log().iter().map(|frame| frame.clocks).sum();
        assert_eq!(spent, fewest, "pending {pending:#b}");
        for (at, &byte) in C::SUB_ADDRESSES.iter().zip(rig.settings().bytes()) {
            assert_eq!(rig.chip.register(at.0), Some(byte), "pending {pending:#b}");
        }
    }
    rig.assert_in_step();
}

#[test]
fn every_pending_set_of_the_an5693k() {
    every_pending_set_is_sent_in_the_fewest_clocks::<tvproc_an5693k::Settings>();
}

#[test]
fn every_pending_set_of_the_an5607nk() {
    every_pending_set_is_sent_in_the_fewest_clocks::<tvproc_an5607nk::Settings>();
}

#[test]
fn an_an5693k_load_is_17_bytes_with_its_address() {
    for settings in crate::rig::samples::<tvproc_an5693k::Settings>() {
        let mut rig = OnBus::new(settings);
        rig.flush().unwrap();
        rig.resync().unwrap();
        let on_the_wire = rig.take_frames().into_iter().map(|frame| 1 + frame.len());
        assert_eq!(Vec::from_iter(on_the_wire), [17, 17]);
    }
}
