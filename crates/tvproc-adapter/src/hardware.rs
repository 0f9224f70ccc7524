//! What the adapter needs from the board that it runs on.

use critical_section::CriticalSection;
use embedded_hal::i2c::{self, ErrorKind, NoAcknowledgeSource};
use tvproc_upc1830::wiring::Outputs;

pub use crate::description::DescriptionMemory;

/// The period of the tick, a timer interrupt that the board provides.
pub const TICK_US: u32 = 250;

/// The most bytes in a write, after its address, on either bus.
pub const LONGEST_WRITE: usize = 255;

/// The parts of a board, apart from its [`Flash`] and the pins of the MCU's bus.
#[allow(missing_debug_implementations)]
pub struct Board<'a, P: Platform> {
    /// The connections to the set.
    pub wiring: Wiring<'a, P>,
    /// The console's USB port.
    pub usb: &'a mut dyn UsbPort,
    /// The console's UART.
    pub uart: &'a mut dyn Port,
    /// The watchdog, which is running already.
    pub watchdog: &'a mut dyn Watchdog,
}

/// The connections to the set, and the interrupts that serve them. When a mode ends, it releases
/// every pin.
#[allow(missing_debug_implementations)]
pub struct Wiring<'a, P: Platform> {
    /// Time and interrupts.
    pub platform: &'a P,
    /// The chip's bus.
    pub controller: P::Controller,
    /// The µPC1830's control pins.
    pub voltages: P::Voltages,
    /// The switches, the output and the killer input.
    pub pins: &'a mut dyn Pins,
}

/// The time since the start. Code at any priority may read it.
pub trait Clock {
    /// It never wraps.
    fn uptime_us(&self) -> u64;

    /// The low half of [`uptime_us`](Self::uptime_us), which is faster to read. It wraps after 71
    /// minutes.
    fn now_us(&self) -> u32 {
        self.uptime_us() as u32
    }
}

/// A board's interrupts, and the types of its [`Wiring`].
pub trait Platform: Clock + Sync {
    /// The chip's bus.
    type Controller: Controller + Send;
    /// The µPC1830's control pins.
    type Voltages: Voltages;

    /// Sleeps until the next tick. It returns at once if there has been a tick since the last call.
    fn wait_for_tick(&self);

    /// Runs `body`, and lets `handler` interrupt it.
    ///
    /// The handler runs at every tick, at each start and stop on the MCU's bus, and when the
    /// controller's transfer ends. It also runs while the flash is busy.
    fn with_handler<R>(&self, handler: &dyn Handler, body: impl FnOnce() -> R) -> R;

    /// Lends empty memory for a chip's description.
    ///
    /// It may be the same memory at each call with the same `shelf`. By then the adapter has dropped
    /// all that it made from the last loan of that shelf.
    fn lend(shelf: Shelf) -> &'static mut DescriptionMemory;
}

/// One of the two places for a [`DescriptionMemory`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shelf {
    /// The first block of memory.
    First,
    /// The second block.
    Second,
}

/// Work that runs in an interrupt.
pub trait Handler: Sync {
    /// Does whatever is due, without waiting.
    fn handle(&self, cs: CriticalSection);
}

/// The I²C controller on the chip's bus. It makes one transfer at a time, in the background.
pub trait Controller {
    /// Whether a transfer has begun whose outcome [`poll`](Self::poll) has not yet given.
    fn is_busy(&self) -> bool;

    /// Sends a start and `address` early, to save time. The next call must be
    /// [`begin_write`](Self::begin_write), with that address and at least one byte.
    fn announce_write(&mut self, address: u8);

    /// Begins to write `bytes`.
    ///
    /// # Errors
    ///
    /// [`BusError::Unsupported`] for more than [`LONGEST_WRITE`] bytes.
    fn begin_write(&mut self, address: u8, bytes: &[u8]) -> Result<(), BusError>;

    /// Begins to read `count` bytes.
    ///
    /// # Errors
    ///
    /// [`BusError::Unsupported`] unless `count` is 1 to 4.
    fn begin_read(&mut self, address: u8, count: usize) -> Result<(), BusError>;

    /// Keeps the transfer going. When it has ended, gives the bytes that were read, once.
    fn poll(&mut self) -> Option<Result<&[u8], BusError>>;

    /// Waits for the end of the transfer, if there is one.
    ///
    /// # Errors
    ///
    /// The transfer's.
    fn wait(&mut self) -> Result<(), BusError> {
        while self.is_busy() {
            self.poll().transpose()?;
        }
        Ok(())
    }
}

/// Why a transfer on the chip's bus failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BusError {
    /// Nobody acknowledged the address.
    #[error("the chip does not answer")]
    AddressRefused,
    /// A data byte was not acknowledged.
    #[error("the chip refused a byte")]
    ByteRefused,
    /// SDA did not follow the controller, even after nine clocks to free it.
    #[error("something holds SDA low")]
    Stuck,
    /// The transfer is too long, or is not one read or one write.
    #[error("the adapter cannot make such a transfer")]
    Unsupported,
}

impl i2c::Error for BusError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::AddressRefused => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
            Self::ByteRefused => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data),
            Self::Stuck => ErrorKind::Bus,
            Self::Unsupported => ErrorKind::Other,
        }
    }
}

/// The outputs for the µPC1830's control pins.
pub trait Voltages {
    /// Drives the pins until [`release`](Self::release).
    fn connect(&mut self) -> impl Outputs;

    /// Stops driving the pins.
    fn release(&mut self);
}

/// The pins that the main loop reads and sets one at a time.
pub trait Pins {
    /// Which of the four switches are closed. Contact bounce is not removed.
    fn switches(&mut self) -> [bool; 4];

    /// Drives the output high or low, or with `None` releases it.
    fn set_output(&mut self, level: Option<bool>);

    /// The level of the chip's colour killer pin.
    fn killer_is_high(&mut self) -> bool;

    /// The level of a bus pin, for the self-test.
    fn is_high(&self, pin: BusPin) -> bool;

    /// Pulls at a bus pin, for the self-test.
    fn probe(&mut self, pin: BusPin, probe: Probe);
}

/// A pin of one of the two buses. Its value is its GPIO number on the Pico.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BusPin {
    /// The data line of the MCU's bus.
    McuSda = 2,
    /// The clock of the MCU's bus.
    McuScl = 3,
    /// The data line of the chip's bus.
    ChipSda = 4,
    /// The clock of the chip's bus.
    ChipScl = 5,
}

/// What the self-test does to a [`BusPin`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probe {
    /// Nothing: the tap or the controller has the pin.
    Off,
    /// The pin's internal pull-down takes the place of its internal pull-up.
    WeakPullDown,
    /// The pin is driven low.
    Low,
}

/// A serial port. It never waits.
pub trait Port {
    /// The next byte, if one has arrived.
    ///
    /// # Errors
    ///
    /// Input was lost at this point.
    fn read(&mut self) -> Result<Option<u8>, InputLost>;

    /// Returns how many of the bytes it took. With nobody at the other end, it takes them all.
    fn write(&mut self, bytes: &[u8]) -> usize;
}

/// A serial port that knows whether a program is using it.
pub trait UsbPort: Port {
    /// Serves the USB host, and says whether a program there has the port open.
    fn poll(&mut self) -> bool;
}

/// A port dropped or garbled some input.
#[derive(Clone, Copy, Debug)]
pub struct InputLost;

/// A timer that resets the board unless it is fed.
pub trait Watchdog {
    /// Starts its period again.
    fn feed(&mut self);

    /// Chooses a period that outlasts the writing of a [`Slot`], or the usual short one.
    fn set_patient(&mut self, patient: bool);

    /// Whether it caused this start.
    fn has_fired(&self) -> bool;
}

/// The bytes in a [`Slot`].
pub const SLOT_BYTES: usize = 2 * SECTOR_BYTES;
/// The bytes that the flash erases at a time.
pub const SECTOR_BYTES: usize = 4096;
/// The bytes that the flash programs at a time.
pub const PAGE_BYTES: usize = 256;

/// A part of the flash that is set aside for the adapter's data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// One of the two places for the stored record.
    First,
    /// The other.
    Second,
    /// The self-test writes here. It holds nothing of value.
    Scratch,
    /// The text of the description that goes with the record in `First`.
    FirstText,
    /// The rest of that text, if it is longer than a slot.
    FirstTextRest,
    /// The text that goes with `Second`.
    SecondText,
    /// The rest of that.
    SecondTextRest,
}

/// NOR flash. Erasing and programming hold up the main loop, but not the interrupts.
pub trait Flash {
    /// What the slot holds.
    fn read(&self, slot: Slot) -> &[u8; SLOT_BYTES];

    /// Sets the first `len` bytes of the slot to `0xff`, and the rest of their last sector too.
    fn erase(&mut self, slot: Slot, len: usize);

    /// Clears the bits that are 0 in `pages`, which are whole pages from the start of the slot.
    fn program(&mut self, slot: Slot, pages: &[u8]);
}
