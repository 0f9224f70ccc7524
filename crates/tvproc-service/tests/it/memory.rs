//! Storage that can lose power, and helpers for the record's tests.

use embedded_storage::{ReadStorage, Storage};
use tvproc_core::{Chip, Field};
use tvproc_service::{Record, RecordError};

pub(crate) const RECORD: Record = Record::at(0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PowerLost;

/// What a power cut does to the page in flight.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tear {
    /// The bytes before the cut are written, and the rest are as they were.
    Prefix,
    /// Every byte is garbage, from this seed.
    Garbage(u64),
    Fill(u8),
}

#[derive(Clone, Debug)]
pub(crate) struct Memory {
    pub(crate) bytes: [u8; 256],
    /// How many more bytes are written before the power goes.
    pub(crate) cut: Option<(usize, Tear)>,
    /// The offset of a byte that ignores writes.
    pub(crate) stuck: Option<usize>,
    pub(crate) unreadable: bool,
    pub(crate) reads: Vec<(usize, usize)>,
    pub(crate) writes: Vec<usize>,
}

impl Memory {
    pub(crate) fn erased() -> Self {
        Self {
            bytes: [0xFF; 256],
            cut: None,
            stuck: None,
            unreadable: false,
            reads: Vec::new(),
            writes: Vec::new(),
        }
    }

    pub(crate) fn with_slots(first: [u8; 64], second: [u8; 64]) -> Self {
        let mut memory = Self::erased();
        memory.bytes[..128].copy_from_slice([first, second].as_flattened());
        memory
    }
}

impl ReadStorage for Memory {
    type Error = PowerLost;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), PowerLost> {
        if self.unreadable {
            return Err(PowerLost);
        }
        self.reads.push((offset as usize, bytes.len()));
        assert!(self.reads.len() < 100_000, "an endless save");
        bytes.copy_from_slice(&self.bytes[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.bytes.len()
    }
}

impl Storage for Memory {
    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), PowerLost> {
        let offset = offset as usize;
        assert_eq!((offset % 8, bytes.len()), (0, 8), "one aligned page");
        self.writes.push(offset);
        assert!(self.writes.len() < 100_000, "an endless save");
        let stuck = self.stuck.map(|at| (at, self.bytes[at]));
        let page = &mut self.bytes[offset..][..8];
        match self.cut.take() {
            Some((left @ ..8, tear)) => {
                match tear {
                    Tear::Prefix => page[..left].copy_from_slice(&bytes[..left]),
                    Tear::Garbage(seed) => fastrand::Rng::with_seed(seed).fill(page),
                    Tear::Fill(byte) => page.fill(byte),
                }
                return Err(PowerLost);
            }
            cut => self.cut = cut.map(|(left, tear)| (left - 8, tear)),
        }
        page.copy_from_slice(bytes);
        if let Some((at, byte)) = stuck {
            self.bytes[at] = byte;
        }
        Ok(())
    }
}

pub(crate) type Outcome<T> = Result<T, RecordError<PowerLost>>;

pub(crate) fn load<C: Chip>(memory: &mut Memory) -> Outcome<C> {
    let mut settings = C::DEFAULT;
    let result = RECORD.load(memory, &mut settings);
    assert!(result.is_ok() || settings == C::DEFAULT);
    result.map(|()| settings)
}

pub(crate) fn contrast<C: Chip>() -> &'static Field<C> {
    C::field("contrast").unwrap()
}

/// Settings in which every numeric field depends on `seed`, so that a mix of two would show.
pub(crate) fn sample<C: Chip>(seed: u16) -> C {
    let mut settings = C::DEFAULT;
    for field in C::FIELDS.iter().filter(|field| field.values().is_empty()) {
        field.set(&mut settings, seed % (field.max() + 1)).unwrap();
    }
    settings
}

/// An intact slot for `settings`, with the byte at `at` changed to `value`.
pub(crate) fn slot_with<C: Chip>(settings: &C, at: usize, value: u8) -> [u8; 64] {
    let mut slot = *Record::image(settings).first_chunk::<64>().unwrap();
    slot[at] = value;
    let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&slot[..60]);
    slot[60..].copy_from_slice(&crc.to_le_bytes());
    slot
}

pub(crate) fn slot<C: Chip>(settings: &C, sequence: u8) -> [u8; 64] {
    slot_with(settings, 5, sequence)
}
