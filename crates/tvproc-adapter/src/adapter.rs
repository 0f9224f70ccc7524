//! From the start to the first session, and from each session to the next.

use core::marker::PhantomData;

use crate::chips::Chip;
use crate::device::Device;
use crate::hardware::{Board, Flash, Platform};
use crate::record::{Bytes, Record};
use crate::session::Session;
use crate::store::{self, Store};
use crate::tap::{Tap, TapReader};
use crate::terminals::Terminals;

/// The adapter, on the platform `P`.
#[allow(missing_debug_implementations)]
pub struct Adapter<'a, P> {
    store: Store<'a>,
    tap: TapReader<'a>,
    /// The encoded [`Record`] of the next session.
    record: Bytes,
    platform: PhantomData<P>,
}

impl<'a, P: Platform> Adapter<'a, P> {
    /// Reads the stored choices, and tells `tap` how to behave on the MCU's bus.
    ///
    /// Some MCUs load their chip straight after their own reset. So call this first, and then start
    /// the tap's interrupt. It answers at once, and its frames wait in a queue for [`run`](Self::run).
    pub fn new(flash: &'a mut dyn Flash, tap: &'a Tap) -> Self {
        let store = Store::new(flash);
        let record = match store.load() {
            // One that is too long becomes empty, which `run` takes for another firmware's.
            Ok(bytes) => Bytes::from_slice(bytes).unwrap_or_default(),
            Err(_) => Record::default().encode(),
        };
        let mut tap = TapReader::new(tap);
        prepare_tap::<P>(&record, &mut tap);
        Self {
            store,
            tap,
            record,
            platform: PhantomData,
        }
    }

    /// The main loop.
    pub fn run(mut self, mut board: Board<'a, P>) -> ! {
        let platform = board.wiring.platform;
        let mut device = Device::new(self.store, board.watchdog);
        let mut terminals = Terminals::new(board.usb, board.uart, platform);
        loop {
            let session = Session {
                device: &mut device,
                terminals: &mut terminals,
                wait_for_tick: &|| platform.wait_for_tick(),
                chips: &Chip::<P>::ALL.map(|chip| chip.name),
            };
            let next = prepare_tap(&self.record, &mut self.tap).and_then(|(chip, record)| {
                (chip.run)(&chip, &record, session, &mut board.wiring, &mut self.tap)
            });
            self.record = next.unwrap_or_else(|| {
                device.unloaded = Some(store::Error::Foreign);
                Record::default().encode()
            });
        }
    }
}

/// Decodes a record, and makes the tap listen, answer or keep off the bus, as the record's mode needs.
///
/// Returns `None` if this firmware does not understand the record.
fn prepare_tap<'a, P: Platform>(
    bytes: &'a [u8],
    tap: &mut TapReader,
) -> Option<(Chip<P>, Record<'a>)> {
    let record = Record::decode(bytes)?;
    let chip = Chip::of(&record)?;
    tap.set_presence(chip.presence(&record));
    Some((chip, record))
}
