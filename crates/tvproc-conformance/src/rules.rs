//! The rules that every chip must keep, whatever its datasheet says.

use tvproc_core::{AcceptHazard, Chip, Driver, Field, Guard, Protocol, Registers};

use crate::field::zeros_and_ones;
use crate::recorder::Recorder;

/// Checks the fields of any chip, with or without a bus.
///
/// - All names are in lower case, as consoles and files show them.
/// - The chip's name has at most 16 bytes, so that it fits in stored settings.
/// - Each default is a value of its field, and not hazardous.
/// - Each field takes all its codes, and writes only the bits that it declares.
/// - No two fields share a bit, unless one of them is a derived field.
/// - No derived field covers a field that has a hazard or a guard.
pub fn chip<C: Chip>() {
    assert!(is_name(C::NAME), "the name {:?} is not lower case", C::NAME);
    assert!(
        C::NAME.len() <= 16,
        "a record has room for a name of 16 bytes"
    );
    for field in C::FIELDS {
        assert!(is_name(field.name()), "{field:?} is not lower case");
        let default = field.default_code();
        let is_value = codes(field).contains(&default);
        assert!(
            is_value,
            "the default of {field:?} is not one of its values"
        );
        let is_safe = !field.is_hazardous(default);
        assert!(is_safe, "the default of {field:?} is hazardous");
        keeps_to_its_bits(field);
        shares_no_bits(field);
    }
}

/// Checks a chip on I²C. It runs [`chip`], and then checks these rules:
///
/// - The address has 7 bits, and the status has at most 4 bytes.
/// - No sub-address has two meanings.
/// - A field with [`Guard::Drive`] is off by default. The chip's `START` is one of its `COMMANDS`.
/// - A load writes each register once and sends no command, even if any one frame fails.
pub fn i2c_chip<C: Registers>() {
    chip::<C>();
    declares_one_meaning::<C>();
    // A load never has more frames than registers.
    for fails_after in 0..=C::SUB_ADDRESSES.len() {
        let mut tv = Driver::<C, _>::new(Recorder {
            frames: Vec::new(),
            fails_after: Some(fails_after),
        });
        if tv.flush().is_err() {
            tv.flush().expect("only one write fails");
        }
        assert!(tv.is_synced(), "`held` keeps a register back for ever");
        tv.release().assert_loaded(&C::DEFAULT);
    }
}

fn is_name(name: &str) -> bool {
    let allowed = |byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_');
    !name.is_empty() && name.bytes().all(allowed)
}

fn codes<C>(field: &Field<C>) -> Vec<u16> {
    match field.values() {
        [] => (0..=field.max()).collect(),
        values => values.iter().map(|value| value.1).collect(),
    }
}

/// For each byte of the settings, the bits that `field` declares.
fn masks<C: Chip>(field: &Field<C>) -> Vec<u8> {
    let mut masks = vec![0; C::DEFAULT.bytes().len()];
    for span in field.raw().spans() {
        masks[usize::from(span.index)] |= span.mask();
    }
    masks
}

fn keeps_to_its_bits<C: Chip>(field: &Field<C>) {
    let masks = masks(field);
    for before in zeros_and_ones::<C>() {
        for code in codes(field) {
            let mut after = before;
            field.raw().put(&mut after, code, AcceptHazard);
            assert_eq!(field.get(&after), code, "{field:?} does not read back");
            for ((old, new), mask) in before.bytes().iter().zip(after.bytes()).zip(&masks) {
                let stray = (old ^ new) & !mask;
                assert_eq!(stray, 0, "{field:?} writes bits that it does not declare");
            }
        }
    }
}

fn shares_no_bits<C: Chip>(field: &Field<C>) {
    for other in C::FIELDS.iter().filter(|it| it.name() != field.name()) {
        let mut pairs = masks(field).into_iter().zip(masks(other));
        if pairs.all(|(ours, theirs)| ours & theirs == 0) {
            continue;
        }
        let derived = field.raw().is_derived() || other.raw().is_derived();
        assert!(derived, "{field:?} shares bits with {other:?}");
        let protected = other.hazard().is_some() || other.raw().guard().is_some();
        assert!(
            !protected,
            "{field:?} gets round the protection of {other:?}"
        );
    }
}

fn declares_one_meaning<C: Registers>() {
    let protocol = Protocol::of::<C>();
    assert!(
        C::ADDRESS < 0x80,
        "the address must not include the R/W bit"
    );
    assert!(C::STATUS_BYTES <= 4, "a status has 4 bytes at most");
    for at in C::SUB_ADDRESSES {
        let is_plain = at.0 & C::DATA_REFRESH == 0;
        assert!(is_plain, "register {at} has the data-refresh bit");
        for (command, _) in C::COMMANDS {
            let is_apart = command.0 & !C::DATA_REFRESH != at.0;
            assert!(is_apart, "{command} is both a command and a register");
        }
    }
    if let Some(start) = C::START {
        let is_command = C::COMMANDS.iter().any(|command| command.0 == start);
        assert!(is_command, "the start {start} is not among the commands");
        assert!(protocol.drive.is_some(), "no field guards the drive");
    }
    for field in C::FIELDS {
        if let Some(Guard::Drive { off }) = field.raw().guard() {
            assert_eq!(field.default_code(), off, "{field:?} is on by default");
        }
    }
}
