//! Writes of whole registers, and the hazards that they must not set by accident.

use tvproc_core::{AcceptHazard, ColourStandard, Hazard, Refused, Registers, SubAddress};

use crate::bench::{Bench, forced, raw, word};

/// Checks that `set_register` and `force_register` reach the sub-addresses `at`, and no others.
///
/// It flips each bit of each register, and checks the frame that is sent. List hazardous bits in
/// `skipped` to leave them out. Each is a [word](crate#frames-and-words), such as `0x0380` for D7
/// of register 03.
pub fn raw_access<C: Registers>(at: impl Iterator<Item = u8> + Clone, skipped: &[u16]) {
    let mut bench = Bench::loaded(C::DEFAULT);
    for sub_address in 0..=0xFF {
        let register = C::DEFAULT.register(SubAddress(sub_address));
        assert_eq!(register.is_some(), at.clone().any(|it| it == sub_address));
        let Some(default) = register else {
            let missing = Refused::NoSuchRegister(SubAddress(sub_address));
            bench.refuses(missing, |s| raw(s, word(sub_address, 0)));
            bench.refuses(missing, |s| forced(s, word(sub_address, 0)));
            continue;
        };
        let bits = (0..8).map(|bit| word(sub_address, 1 << bit));
        for bit in bits.filter(|bit| !skipped.contains(bit)) {
            let (flipped, back) = (bit ^ u16::from(default), word(sub_address, default));
            bench.sends(&[flipped], |s| raw(s, flipped).unwrap());
            bench.sends(&[back], |s| forced(s, back).unwrap());
        }
    }
}

/// Checks that the field `name` takes its hazardous value only with `AcceptHazard`. If the hazard is
/// lasting, clearing it must need the token too.
///
/// `on` and `off` are the [words](crate#frames-and-words) that set and clear the hazard.
///
/// The field must be one bit. The check also flips D0 of the same register, which must be harmless.
/// If the field itself is D0, it flips D1.
pub fn hazard<C: Registers + ColourStandard>(name: &'static str, kind: Hazard, on: u16, off: u16) {
    let (field, why) = (C::field(name).unwrap(), Refused::Hazard(name));
    let safe = field.default_code();
    let force = |code| move |s: &mut C| field.force(s, code, AcceptHazard).unwrap();
    assert_eq!(field.hazard(), Some(kind));
    let mut bench = Bench::loaded(C::DEFAULT);
    bench.refuses(why, |s| raw(s, on));
    bench.refuses(why, |s| field.set(s, 1 - safe));
    bench.sends(&[on], |s| forced(s, on).unwrap());
    // The register's other bits can still be written without the token.
    let neighbour = on ^ if on ^ off == 1 { 2 } else { 1 };
    bench.sends(&[neighbour], |s| raw(s, neighbour).unwrap());
    bench.sends(&[on], |s| raw(s, on).unwrap());
    if kind == Hazard::Lasting {
        bench.refuses(why, |s| raw(s, off));
        bench.refuses(why, |s| field.set(s, safe));
        bench.sends(&[], C::clear_momentary_hazards);
        bench.sends(&[], C::reset);
        bench.sends(&[off], |s| forced(s, off).unwrap());
        bench.sends(&[on], force(1 - safe));
        bench.sends(&[off], force(safe));
    } else {
        bench.sends(&[off], |s| raw(s, off).unwrap());
        bench.sends(&[on], force(1 - safe));
        bench.sends(&[off], |s| field.set(s, safe).unwrap());
        bench.sends(&[on], force(1 - safe));
        bench.sends(&[off], C::clear_momentary_hazards);
        bench.sends(&[on], force(1 - safe));
        bench.sends(&[off], C::reset);
    }
}
