//! Power lost at every byte of every kind of save.

use tvproc_core::Chip;
use tvproc_mc44002::{Mc44007Settings, Settings};
use tvproc_service::{RecordError, Saved};

use crate::memory::{Memory, RECORD, Tear, load, sample, slot, slot_with};

/// Cuts a save at each byte in turn, checks that the old outcome or `new` is left, and returns what
/// each cut left. The last is the whole save.
fn cut_everywhere<C: Chip>(start: &Memory, new: C, overwrite: bool, tear: Tear) -> Vec<Memory> {
    let old = load::<C>(&mut start.clone());
    let mut left = Vec::new();
    for bytes in 0.. {
        let mut memory = start.clone();
        memory.cut = Some((bytes, tear));
        let result = RECORD
            .begin_save(&new)
            .overwrite(overwrite)
            .finish(&mut memory);
        memory.cut = None;
        let found = load::<C>(&mut memory);
        left.push(memory);
        if result.is_ok() {
            assert_eq!((result, found), (Ok(Saved::Written), Ok(new)));
            break;
        }
        assert!(matches!(result, Err(RecordError::Storage(_))));
        assert!(
            found == old || found == Ok(new),
            "{tear:?} at {bytes}: {found:?}"
        );
    }
    assert!(left.len() > 8);
    left
}

const TEARS: [Tear; 4] = [
    Tear::Prefix,
    Tear::Garbage(1),
    Tear::Fill(0xFF),
    Tear::Fill(0),
];

fn first_and_later_saves<C: Chip>() {
    for tear in TEARS {
        let mut memory = Memory::erased();
        for seed in 1..=4 {
            memory = cut_everywhere(&memory, sample::<C>(seed), false, tear)
                .pop()
                .unwrap();
        }
    }
}

#[test]
fn every_chip_keeps_the_old_or_the_new_settings() {
    first_and_later_saves::<tvproc_an5693k::Settings>();
    first_and_later_saves::<tvproc_an5607nk::Settings>();
    first_and_later_saves::<tvproc_m52775fp::Settings>();
    first_and_later_saves::<Settings>();
    first_and_later_saves::<tvproc_upc1830::Settings>();
}

#[test]
fn the_save_after_a_cut_needs_no_asking_and_may_be_cut_too() {
    let used = Memory::with_slots(
        slot(&sample::<Settings>(1), 7),
        slot(&sample::<Settings>(2), 8),
    );
    for start in [Memory::erased(), used] {
        let cuts = cut_everywhere(&start, sample::<Settings>(3), false, Tear::Garbage(2));
        for memory in cuts.iter().step_by(8) {
            for tear in TEARS {
                cut_everywhere(memory, sample::<Settings>(4), false, tear);
            }
        }
    }
}

#[test]
fn overwriting_never_uncovers_stale_settings_or_revives_what_it_replaced() {
    let stale = slot(&sample::<Settings>(1), 1);
    // Its first page is the one that the save after the overwrite will write.
    let foreign = slot(&sample::<Mc44007Settings>(2), 1);
    let newer = slot_with(&sample::<Settings>(2), 4, 2);
    let mut starts = vec![[[0x55; 64]; 2]];
    for alien in [foreign, newer] {
        for other in [stale, alien, [0xFF; 64]] {
            starts.extend([[alien, other], [other, alien]]);
        }
    }
    for [first, second] in starts {
        for tear in TEARS {
            let start = Memory::with_slots(first, second);
            let done = cut_everywhere(&start, sample::<Settings>(3), true, tear)
                .pop()
                .unwrap();
            cut_everywhere(&done, sample::<Settings>(4), false, tear);
        }
    }
}
