//! A driver on a mocked bus.

use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use tvproc_core::{AcceptHazard, Driver, Refused, Registers, SubAddress};

use crate::recorder::Recorder;

/// The bytes of one I²C write, after the address.
pub type Frame<'a> = &'a [u8];

/// The mock's expectation of a write of `frame` to the 7-bit `address`.
pub fn write(address: u8, frame: Frame<'_>) -> Transaction {
    Transaction::write(address, frame.to_vec())
}

/// The mock's expectations of one write for each of the [`words`](crate#frames-and-words), to the
/// 7-bit `address`.
pub fn words(address: u8, words: &[u16]) -> Vec<Transaction> {
    words
        .iter()
        .map(|it| write(address, &it.to_be_bytes()))
        .collect()
}

/// A driver on a mocked bus. Each method runs one step of a test, and panics unless the driver
/// sends exactly what you expect.
#[derive(Debug)]
pub struct Bench<C> {
    /// The driver.
    pub tv: Driver<C, Mock>,
    bus: Mock,
}

impl<C: Registers> Default for Bench<C> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C: Registers> Bench<C> {
    /// A new driver, which has sent nothing.
    pub fn new() -> Self {
        let mut bus = Mock::new(&[]);
        let tv = Driver::new(bus.clone());
        bus.done();
        Self { tv, bus }
    }

    /// A driver that has already sent `settings` to its chip. They may be settings that no edit
    /// could make.
    pub fn loaded(settings: C) -> Self {
        // Each chip loads its registers in an order of its own, so a trial run finds that order.
        let mut trial = Driver::new(Recorder::default());
        *trial.image_mut().settings_mut(AcceptHazard) = settings;
        trial.flush().unwrap();
        let recorder = trial.release();
        recorder.assert_loaded(&settings);
        let load = Vec::from_iter(recorder.frames.iter().map(|it| write(C::ADDRESS, it)));

        let mut bench = Self::new();
        *bench.tv.image_mut().settings_mut(AcceptHazard) = settings;
        bench.expect(&load, Driver::flush).unwrap();
        bench
    }

    /// Runs `act`, checks that it makes exactly this `traffic`, and returns its result.
    pub fn expect<T>(
        &mut self,
        traffic: &[Transaction],
        act: impl FnOnce(&mut Driver<C, Mock>) -> T,
    ) -> T {
        self.bus.update_expectations(traffic);
        let result = act(&mut self.tv);
        self.bus.done();
        result
    }

    /// Checks that an update with `edit` sends exactly these [words](crate#frames-and-words).
    pub fn sends(&mut self, frames: &[u16], edit: impl FnOnce(&mut C)) {
        self.expect(&words(C::ADDRESS, frames), |tv| tv.update(edit))
            .unwrap();
    }

    /// Checks that an update with `edit` sends exactly these frames, which may have any length.
    pub fn bursts(&mut self, frames: &[Frame<'_>], edit: impl FnOnce(&mut C)) {
        let traffic: Vec<_> = frames.iter().map(|it| write(C::ADDRESS, it)).collect();
        self.expect(&traffic, |tv| tv.update(edit)).unwrap();
    }

    /// Checks that `edit` is refused with `why`, and that it changes and sends nothing.
    ///
    /// The edit is also tried on bare settings, where no driver can undo it.
    #[track_caller]
    pub fn refuses(&mut self, why: Refused, edit: impl Fn(&mut C) -> Result<(), Refused>) {
        let before = *self.tv.settings();
        let mut bare = before;
        assert_eq!((edit(&mut bare), bare), (Err(why), before));
        assert_eq!(self.expect(&[], |tv| tv.try_update(edit)), Err(why.into()));
        assert_eq!(*self.tv.settings(), before);
        assert!(self.tv.is_synced());
    }
}

pub(crate) fn word(at: u8, byte: u8) -> u16 {
    u16::from_be_bytes([at, byte])
}

/// Calls [`Registers::set_register`] with a [word](crate#frames-and-words).
pub fn raw<C: Registers>(settings: &mut C, word: u16) -> Result<(), Refused> {
    let [at, byte] = word.to_be_bytes();
    settings.set_register(SubAddress(at), byte)
}

/// Calls [`Registers::force_register`] with a [word](crate#frames-and-words).
pub fn forced<C: Registers>(settings: &mut C, word: u16) -> Result<(), Refused> {
    let [at, byte] = word.to_be_bytes();
    settings.force_register(SubAddress(at), byte, AcceptHazard)
}
