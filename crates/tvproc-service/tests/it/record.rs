//! Loading, saving and each error.

use tvproc_core::{AcceptHazard, Board, Chip, ColourStandard, Hazard, Registers, SubAddress};
use tvproc_mc44002::{HorizontalDrive, Mc44007Settings, Settings};
use tvproc_service::{Record, RecordError, Save, Saved};

use crate::memory::{Memory, PowerLost, RECORD, Tear, load, sample, slot, slot_with};

fn settings(seed: u16) -> Settings {
    sample(seed)
}

fn assert_refused(mut memory: Memory, error: RecordError<PowerLost>) {
    assert_eq!(load::<Settings>(&mut memory), Err(error));
    assert_eq!(RECORD.save(&mut memory, &settings(1)), Err(error));
    assert_eq!(memory.writes, []);
    let save = RECORD.begin_save(&settings(1)).overwrite(true);
    assert_eq!(save.finish(&mut memory), Ok(Saved::Written));
    assert_eq!(load(&mut memory), Ok(settings(1)));
}

#[test]
fn erased_or_zeroed_storage_is_blank_and_takes_a_save() {
    for byte in [0xFF, 0] {
        let mut memory = Memory::with_slots([byte; 64], [byte; 64]);
        assert_eq!(load::<Settings>(&mut memory), Err(RecordError::Blank));
        assert_eq!(RECORD.save(&mut memory, &settings(1)), Ok(Saved::Written));
        assert_eq!(load(&mut memory), Ok(settings(1)));
    }
}

#[test]
fn any_flipped_bit_of_the_only_record_is_corrupt() {
    let mut saved = Memory::erased();
    RECORD.save(&mut saved, &settings(1)).unwrap();
    for bit in 0..64 * 8 {
        let mut memory = Memory {
            writes: Vec::new(),
            ..saved.clone()
        };
        memory.bytes[bit / 8] ^= 1 << (bit % 8);
        assert_refused(memory, RecordError::Corrupt);
    }
}

#[test]
fn one_byte_of_another_programs_data_is_kept() {
    for at in 0..120 {
        let mut memory = Memory::erased();
        memory.bytes[at] = 0x40;
        assert_refused(memory, RecordError::Corrupt);
    }
    let other_magic = slot_with(&settings(1), 0, b'X');
    assert_refused(
        Memory::with_slots(other_magic, [0xFF; 64]),
        RecordError::Corrupt,
    );
}

#[test]
fn a_foreign_or_newer_record_in_either_slot_is_kept() {
    let ours = settings(1);
    for (alien, error) in [
        (slot(&sample::<Mc44007Settings>(1), 0), RecordError::Foreign),
        (
            slot(&tvproc_upc1830::Settings::DEFAULT, 0),
            RecordError::Foreign,
        ),
        (slot_with(&ours, 6, 17), RecordError::Foreign),
        (slot_with(&ours, 4, 0), RecordError::Foreign),
        (slot_with(&ours, 4, 2), RecordError::Newer { version: 2 }),
    ] {
        for other in [slot(&ours, 1), [0xFF; 64], [0x55; 64]] {
            assert_refused(Memory::with_slots(alien, other), error);
            assert_refused(Memory::with_slots(other, alien), error);
        }
    }
}

#[test]
fn saves_alternate_and_outlast_the_sequence_number() {
    let mut memory = Memory::erased();
    for count in 0..600 {
        assert_eq!(
            RECORD.save(&mut memory, &settings(count)),
            Ok(Saved::Written)
        );
        assert_eq!(memory.bytes[usize::from(count % 2) * 64 + 5], count as u8);
        assert_eq!(load(&mut memory), Ok(settings(count)));
    }
}

#[test]
fn damage_to_the_later_slot_leaves_the_earlier() {
    let mut memory = Memory::with_slots(slot(&settings(1), 255), slot(&settings(2), 0));
    assert_eq!(load(&mut memory), Ok(settings(2)));
    memory.bytes[64 + 30] ^= 1;
    assert_eq!(load(&mut memory), Ok(settings(1)));
}

#[test]
fn unchanged_settings_write_nothing_even_with_the_drive_running() {
    let mut memory = Memory::with_slots(slot(&settings(1), 0), [0xFF; 64]);
    let mut running = settings(1);
    let register = running.register(SubAddress(0x86)).unwrap();
    running
        .force_register(SubAddress(0x86), register & !0x40, AcceptHazard)
        .unwrap();
    assert_eq!(running.horizontal_drive(), HorizontalDrive::On);
    assert_eq!(RECORD.save(&mut memory, &running), Ok(Saved::Unchanged));
    assert_eq!(memory.writes, []);
}

#[test]
fn only_the_pages_that_differ_are_written() {
    let mut memory = Memory::with_slots(slot(&settings(1), 0), slot(&settings(2), 1));
    let mut next = settings(1);
    next.set_contrast(tvproc_core::Level::percent(90));
    RECORD.save(&mut memory, &next).unwrap();
    assert_eq!(memory.writes, [0, 32, 56]);
}

/// Loads records of all zeros and all ones, between which each hazard is active once.
fn only_lasting_hazards_load<C: Chip>() -> usize {
    let mut seen = 0;
    for byte in [0, 0xFF] {
        let mut stored = C::DEFAULT;
        stored.bytes_mut(AcceptHazard).fill(byte);
        let mut raw = slot(&stored, 0);
        raw[24..][..stored.bytes().len()].fill(byte);
        let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&raw[..60]);
        raw[60..].copy_from_slice(&crc.to_le_bytes());
        let loaded: C = load(&mut Memory::with_slots(raw, [0xFF; 64])).unwrap();
        for field in C::FIELDS
            .iter()
            .filter(|field| field.is_hazardous(field.get(&stored)))
        {
            let lasting = field.hazard() == Some(Hazard::Lasting);
            assert_eq!(field.is_hazardous(field.get(&loaded)), lasting, "{field:?}");
            seen += 1;
        }
    }
    seen
}

#[test]
fn loading_restores_lasting_hazards_and_no_momentary_one() {
    assert_eq!(only_lasting_hazards_load::<tvproc_an5693k::Settings>(), 1);
    assert_eq!(only_lasting_hazards_load::<tvproc_an5607nk::Settings>(), 1);
    assert_eq!(only_lasting_hazards_load::<tvproc_m52775fp::Settings>(), 2);
    assert_eq!(only_lasting_hazards_load::<Settings>(), 4);
}

#[test]
fn loading_keeps_the_board() {
    let mut memory = Memory::with_slots(slot(&settings(1), 0), [0xFF; 64]);
    let (mut target, mut expected) = (Settings::DEFAULT, settings(1));
    target.set_board(Board::PAL).unwrap();
    expected.set_board(Board::PAL).unwrap();
    RECORD.load(&mut memory, &mut target).unwrap();
    assert_eq!(target, expected);
    assert_ne!(target, settings(1));
}

#[test]
fn a_record_stays_inside_its_place() {
    let mut memory = Memory::erased();
    memory.bytes[..128].fill(0x55);
    let (record, mut loaded) = (Record::at(128), Settings::DEFAULT);
    for seed in 1..=2 {
        record.save(&mut memory, &settings(seed)).unwrap();
    }
    record.load(&mut memory, &mut loaded).unwrap();
    assert_eq!(loaded, settings(2));
    assert_eq!(memory.bytes[..128], [0x55; 128]);
}

#[test]
fn a_misplaced_record_touches_nothing() {
    let mut memory = Memory::erased();
    for record in [4, 136, u32::MAX - 7].map(Record::at) {
        assert_eq!(
            record.save(&mut memory, &settings(1)),
            Err(RecordError::Misplaced)
        );
        assert_eq!(
            record.load(&mut memory, &mut settings(1)),
            Err(RecordError::Misplaced)
        );
    }
    assert!(memory.reads.is_empty() && memory.writes.is_empty());
}

#[test]
fn each_step_moves_one_page_and_the_worst_save_takes_the_stated_number() {
    let mut memory = Memory::with_slots([0; 64], [0; 64]);
    memory.bytes[16..24].fill(0xFF);
    let mut save = RECORD.begin_save(&settings(1));
    for step in 1..=Save::MAX_STEPS {
        let expected = (step == Save::MAX_STEPS).then_some(Saved::Written);
        assert_eq!(save.step(&mut memory), Ok(expected));
        assert_eq!(memory.reads.len() + memory.writes.len(), step);
    }
    assert!(
        memory
            .reads
            .iter()
            .all(|&(at, len)| at % 8 == 0 && len == 8)
    );
    assert_eq!(memory.writes.len(), 10);
    assert_eq!(save.step(&mut memory), Ok(Some(Saved::Written)));
    assert_eq!(memory.reads.len() + memory.writes.len(), Save::MAX_STEPS);
}

#[test]
fn a_page_that_does_not_read_back_fails_the_save_and_can_be_tried_again() {
    let mut memory = Memory::with_slots(slot(&settings(1), 0), [0xFF; 64]);
    memory.stuck = Some(64 + 26);
    let mut save = RECORD.begin_save(&settings(2));
    let failure = (0..Save::MAX_STEPS).find_map(|_| save.step(&mut memory).err());
    assert_eq!(failure, Some(RecordError::Verify { offset: 88 }));
    assert_eq!(load(&mut memory), Ok(settings(1)));
    memory.stuck = None;
    assert_eq!(save.finish(&mut memory), Ok(Saved::Written));
    assert_eq!(load(&mut memory), Ok(settings(2)));
}

#[test]
fn a_step_that_the_storage_failed_can_be_tried_again() {
    let failed = RecordError::Storage(PowerLost);
    let mut memory = Memory::erased();
    let mut save = RECORD.begin_save(&settings(1));
    for _ in 0..Save::MAX_STEPS {
        (memory.unreadable, memory.cut) = (true, Some((0, Tear::Garbage(3))));
        assert_eq!(load::<Settings>(&mut memory), Err(failed));
        assert_eq!(save.step(&mut memory), Err(failed));
        (memory.unreadable, memory.cut) = (false, None);
        if save.step(&mut memory).unwrap().is_some() {
            break;
        }
    }
    assert_eq!(memory.bytes[..128], Record::image(&settings(1)));
}

#[test]
fn a_record_lowers_a_doubled_chassis_only_when_loaded_into_its_settings() {
    use tvproc_mc44002::{LineRate, Mc44002, Settings};
    let load_into = |settings: &mut Settings, stored: Settings| {
        let mut memory = Memory::with_slots(slot(&stored, 0), [0xFF; 64]);
        Record::at(0).load(&mut memory, settings).unwrap();
    };
    let mut doubled = Settings::DEFAULT;
    doubled.set_line_rate(LineRate::Double, AcceptHazard);
    for mut settings in [Settings::DEFAULT, doubled] {
        load_into(&mut settings, doubled);
        assert_eq!(settings, doubled);
    }

    let mut tv = Mc44002::with_settings((), doubled);
    let mut loaded = Settings::DEFAULT;
    load_into(&mut loaded, Settings::DEFAULT);
    assert_eq!(loaded, Settings::DEFAULT);
    tv.stage(|s| *s = loaded);
    assert_eq!(*tv.settings(), doubled);
    tv.stage(|s| load_into(s, Settings::DEFAULT));
    assert_eq!(*tv.settings(), Settings::DEFAULT);
}
