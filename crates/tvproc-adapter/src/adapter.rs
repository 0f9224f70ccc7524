//! Starts the adapter, and then runs one session after another. A *session* lasts for as long as
//! the chip and the mode stay the same.

use core::marker::PhantomData;

use crate::chips::Chip;
use crate::choices::Setup;
use crate::description::Draft;
use crate::device::Device;
use crate::hardware::{Board, Flash, Platform};
use crate::record::Record;
use crate::session::Session;
use crate::store::{self, Store};
use crate::tap::{Tap, TapReader};
use crate::target::Presence;
use crate::terminals::Terminals;

/// The adapter, on the platform `P`.
#[allow(missing_debug_implementations)]
pub struct Adapter<'a, P> {
    store: Store<'a>,
    tap: TapReader<'a>,
    platform: PhantomData<P>,
}

impl<'a, P: Platform> Adapter<'a, P> {
    /// Reads the stored choices, and tells `tap` how to behave on the MCU's bus.
    ///
    /// Some MCUs load their chip straight after their own reset. So call this first, and then start
    /// the tap's interrupt. It answers at once, and its frames wait in a queue for [`run`](Self::run).
    pub fn new(flash: &'a mut dyn Flash, tap: &'a Tap) -> Self {
        let store = Store::new(flash);
        let mut tap = TapReader::new(tap);
        tap.set_presence(stored_presence::<P>(&store).unwrap_or(Presence::Listening));
        Self {
            store,
            tap,
            platform: PhantomData,
        }
    }

    /// The main loop.
    pub fn run(mut self, mut board: Board<'a, P>) -> ! {
        let platform = board.wiring.platform;
        let mut device = Device::new(self.store, board.watchdog, Draft::new(P::lend));
        let mut terminals = Terminals::new(board.usb, board.uart, platform);
        let [mut setup, mut next] = [&mut Setup::default(), &mut Setup::default()];
        device.load(setup);
        loop {
            // Setting a session up can be slow, so the watchdog waits longer until that is done.
            device.set_patient(true);
            let session = Session {
                device: &mut device,
                terminals: &mut terminals,
                wait_for_tick: &|| platform.wait_for_tick(),
                chips: &Chip::<P>::ALL.map(|chip| chip.kind.name()),
                next,
            };
            if Chip::run(setup, session, &mut board.wiring, &mut self.tap).is_none() {
                device.unloaded = Some(store::Error::Foreign);
                next.begin_without_chip();
            }
            (setup, next) = (next, setup);
        }
    }
}

/// How the tap must behave for the stored chip and mode. This is quick, as it reads neither the
/// rules nor a description.
fn stored_presence<P: Platform>(store: &Store) -> Option<Presence> {
    let (record, described_address) = store.glance()?;
    let record = Record::decode(record)?;
    let address = match described_address {
        None => Chip::<P>::of(&record)?.address(),
        described => described,
    };
    Some(record.presence(address))
}
