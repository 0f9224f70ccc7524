//! Helpers that the tests of all four I²C drivers share.
//!
//! A frame of one data byte is written as a word: `0x0A88` puts 88 into register 0A.
#![allow(dead_code)] // No chip needs them all.

use std::fmt::Debug;

use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use tvproc_core::controls::Control;
use tvproc_core::*;

/// A frame, after the address.
pub(crate) type Frame<'a> = &'a [u8];

pub(crate) fn write(frame: Frame<'_>) -> Transaction {
    Transaction::write(crate::ADDRESS, frame.to_vec())
}

pub(crate) fn words(words: &[u16]) -> Vec<Transaction> {
    words.iter().map(|it| write(&it.to_be_bytes())).collect()
}

/// A driver on a mocked bus, where each step names exactly what it sends.
pub(crate) struct Bench<C> {
    pub(crate) tv: Driver<C, Mock>,
    bus: Mock,
}

impl<C: Registers> Bench<C> {
    /// A new driver, which has sent nothing.
    pub(crate) fn new() -> Self {
        let mut bus = Mock::new(&[]);
        let tv = Driver::new(bus.clone());
        bus.done();
        Self { tv, bus }
    }

    /// A driver whose chip holds `settings`, even ones that no edit can reach.
    pub(crate) fn loaded(settings: C) -> Self {
        let mut bench = Self::new();
        *bench.tv.image_mut().settings_mut(AcceptHazard) = settings;
        let registers = C::SUB_ADDRESSES.iter().zip(settings.bytes());
        let mut load: Vec<_> = registers.map(|(at, &byte)| word(at.0, byte)).collect();
        // The MC44002 sends a stop before anything else.
        load.sort_by_key(|word| word & 0xFF40 != 0x8640);
        let load = match C::AUTO_INCREMENT {
            true => vec![write(&[&[0], settings.bytes()].concat())],
            false => words(&load),
        };
        bench.expect(&load, Driver::flush).unwrap();
        bench
    }

    pub(crate) fn expect<T>(
        &mut self,
        traffic: &[Transaction],
        act: impl FnOnce(&mut Driver<C, Mock>) -> T,
    ) -> T {
        self.bus.update_expectations(traffic);
        let result = act(&mut self.tv);
        self.bus.done();
        result
    }

    pub(crate) fn sends(&mut self, frames: &[u16], edit: impl FnOnce(&mut C)) {
        self.expect(&words(frames), |tv| tv.update(edit)).unwrap();
    }

    pub(crate) fn bursts(&mut self, frames: &[Frame<'_>], edit: impl FnOnce(&mut C)) {
        let traffic: Vec<_> = frames.iter().copied().map(write).collect();
        self.expect(&traffic, |tv| tv.update(edit)).unwrap();
    }

    /// `edit` must change nothing, with or without the driver to take it back.
    #[track_caller]
    pub(crate) fn refuses(&mut self, why: Refused, edit: impl Fn(&mut C) -> Result<(), Refused>) {
        let before = *self.tv.settings();
        let mut bare = before;
        assert_eq!((edit(&mut bare), bare), (Err(why), before));
        assert_eq!(self.expect(&[], |tv| tv.try_update(edit)), Err(why.into()));
        assert_eq!(*self.tv.settings(), before);
        assert!(self.tv.is_synced());
    }
}

fn word(at: u8, byte: u8) -> u16 {
    u16::from_be_bytes([at, byte])
}

/// [`Registers::set_register`] with a word.
pub(crate) fn raw<C: Registers>(settings: &mut C, word: u16) -> Result<(), Refused> {
    let [at, byte] = word.to_be_bytes();
    settings.set_register(SubAddress(at), byte)
}

/// [`Registers::force_register`] with a word.
pub(crate) fn forced<C: Registers>(settings: &mut C, word: u16) -> Result<(), Refused> {
    let [at, byte] = word.to_be_bytes();
    settings.force_register(SubAddress(at), byte, AcceptHazard)
}

/// Each row is a sub-address, then its byte after `set` among zeros, then among ones. The rows that
/// change are the frames, and setting the field by name must do the same.
pub(crate) fn field<C: Registers, T: Copy + PartialEq + Debug>(
    name: &str,
    get: fn(&C) -> T,
    set: fn(&mut C, T),
    value: T,
    rows: &[[u8; 3]],
) {
    for (fill, column) in [(0x00, 1), (0xFF, 2)] {
        println!("{name} = {value:?} among {fill:02X}");
        let mut settings = C::DEFAULT;
        settings.bytes_mut(AcceptHazard).fill(fill);
        let changed = rows.iter().filter(|row| row[column] != fill);
        let frames: Vec<_> = changed.map(|row| word(row[0], row[column])).collect();
        let mut bench = Bench::loaded(settings);
        bench.sends(&frames, |s| set(s, value));
        let sent = bench.tv.settings();
        assert_eq!(get(sent), value);
        let field = C::field(name).unwrap();
        (field.force(&mut settings, field.get(sent), AcceptHazard)).unwrap();
        assert_eq!(settings, *sent);
    }
}

/// Checks each line with [`field`], and that the table has no field but these and `others`.
macro_rules! fields {
    ($others:expr; $($name:ident $(($accept:expr))?: $($value:expr => $([$($byte:literal),+])+),+;)+) => { pastey::paste! {
        #[test]
        fn every_field_has_its_own_bits() {
            $({
                let set = |s: &mut Settings, value| s.[<set_ $name>](value $(, $accept)?);
                $(crate::support::field(stringify!($name), Settings::$name, set, $value, &[$([$($byte),+]),+]);)+
            })+
            let tested = [$(stringify!($name)),+];
            let names = Settings::FIELDS.iter().map(|it| it.name());
            assert_eq!(names.filter(|it| !tested.contains(it)).collect::<Vec<_>>().join(" "), $others);
        }
    } };
}

/// Sets each field to its code in turn. The row's register is made pending first, so that a value
/// which the chip has already is seen on the bus too.
pub(crate) fn quoted<C: Registers>(settings: C, rows: &[(&str, u16, u16)]) -> Bench<C> {
    let mut bench = Bench::loaded(settings);
    for &(name, code, frame) in rows {
        println!("{name} = {code}");
        let at = SubAddress(frame.to_be_bytes()[0]);
        let index = C::SUB_ADDRESSES.iter().position(|&it| it == at).unwrap();
        bench.tv.image_mut().invalidate(1 << index);
        bench.sends(&[frame], |s| C::field(name).unwrap().set(s, code).unwrap());
    }
    bench
}

/// Each row is a control, its default code, and its frames at the top and at the bottom.
pub(crate) fn controls<C: Registers>(rows: &[(Control<C>, u16, u16, u16)]) {
    for &(control, default, top, bottom) in rows {
        assert_eq!(control.default_code(), default, "{top:04X}");
        let mut bench = Bench::loaded(C::DEFAULT);
        for (level, frame, beyond) in [(Level::MAX, top, 1), (Level::MIN, bottom, -1)] {
            bench.sends(&[frame], |s| control.set(s, level));
            bench.sends(&[], |s| control.step(s, beyond));
            assert_eq!(control.level(bench.tv.settings()), level);
        }
    }
}

/// Steps a two-section cut-off in register `at` over its whole range and back. Its high section
/// begins `offset` codes up; `rise` and `fall` are the frames between 255 and 256.
pub(crate) fn cutoff<C: Registers>(
    control: Control<C>,
    (at, offset): (u8, u16),
    rise: &[Frame<'_>],
    fall: &[Frame<'_>],
) {
    let top = 255 + offset;
    assert_eq!(control.max(), top);
    let mut bench = Bench::loaded(C::DEFAULT);
    bench.sends(&[word(at, 0)], |s| control.set(s, Level::MIN));
    let up = (1..=top).map(|level| (level, 1));
    for (level, by) in up.chain((0..top).rev().map(|level| (level, -1))) {
        let step = |s: &mut C| control.step(s, by);
        match (level, by) {
            (256, 1) => bench.bursts(rise, step),
            (255, -1) => bench.bursts(fall, step),
            (..=255, _) => bench.sends(&[word(at, level as u8)], step),
            _ => bench.sends(&[word(at, (level - offset) as u8)], step),
        }
        assert_eq!(control.code(bench.tv.settings()), level);
    }
}

/// On `board`, from each standard of `rows` to every standard. One that has a row gives the registers
/// `at` its bytes and leaves the rest alone; any other is refused.
pub(crate) fn standards<C: Registers + ColourStandard, const N: usize>(
    board: Board,
    at: [u8; N],
    rows: &[(Standard, [u8; N])],
) {
    let mut start = C::DEFAULT;
    start.set_board(board).unwrap();
    let fresh = start;
    // A chip with no bits for the standard keeps no board.
    assert_eq!(fresh.board(), if N == 0 { Board::NTSC } else { board });
    let supported: Standards = rows.iter().map(|row| row.0).collect();
    assert_eq!(start.standards(), supported, "{board:?}");
    assert!(supported.contains(start.standard().unwrap()), "{board:?}");
    for from in supported.iter() {
        start.set_standard(from).unwrap();
        for &to in Standard::ALL {
            let Some((_, bytes)) = rows.iter().find(|row| row.0 == to) else {
                Bench::loaded(start).refuses(Refused::Unsupported(to), |s| s.set_standard(to));
                continue;
            };
            let (mut settings, mut expected) = (start, C::DEFAULT);
            settings.set_standard(to).unwrap();
            for (at, &byte) in at.into_iter().zip(bytes) {
                raw(&mut expected, word(at, byte)).unwrap();
            }
            let got = (settings.bytes(), settings.standard());
            assert_eq!(got, (expected.bytes(), Some(to)), "{board:?}, from {from}");
            settings.reset();
            assert_eq!(settings, fresh, "a reset keeps the board");
        }
    }
}

/// A board with these crystals in the 4.43 and the 3.58 MHz socket.
pub(crate) fn board(first: Subcarrier, second: Subcarrier) -> Board {
    let board = Board::DUAL.with_crystal(Socket::Mhz4_43, first);
    board.with_crystal(Socket::Mhz3_58, second)
}

/// Raw access reaches the registers `at`, in each bit but those of the `hazards`, and no others.
pub(crate) fn raw_access<C: Registers>(at: impl Iterator<Item = u8> + Clone, hazards: &[u16]) {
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
        for bit in bits.filter(|bit| !hazards.contains(bit)) {
            let (flipped, back) = (bit ^ u16::from(default), word(sub_address, default));
            bench.sends(&[flipped], |s| raw(s, flipped).unwrap());
            bench.sends(&[back], |s| forced(s, back).unwrap());
        }
    }
}

/// The frames `on` and `off` set and clear the hazard `name`. Only a deliberate call sets it, and only
/// a deliberate call clears a lasting one.
pub(crate) fn hazard<C: Registers + ColourStandard>(
    name: &'static str,
    kind: Hazard,
    on: u16,
    off: u16,
) {
    let (field, why) = (C::field(name).unwrap(), Refused::Hazard(name));
    let safe = field.default_code();
    let force = |code| move |s: &mut C| field.force(s, code, AcceptHazard).unwrap();
    assert_eq!(field.hazard(), Some(kind));
    let mut bench = Bench::loaded(C::DEFAULT);
    bench.refuses(why, |s| raw(s, on));
    bench.refuses(why, |s| field.set(s, 1 - safe));
    bench.sends(&[on], |s| forced(s, on).unwrap());
    // The rest of its register stays within reach.
    bench.sends(&[on ^ 1], |s| raw(s, on ^ 1).unwrap());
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
