//! The real adapter on simulated hardware, for tests on the host.
//!
//! ```
//! use tvproc_adapter::mock::MockAdapter;
//! use tvproc_sim::{An5693k, Bus};
//!
//! let bus = Bus::new();
//! let chip = An5693k::new(&bus, 1);
//! let mut adapter = MockAdapter::new(&bus);
//! for line in ["chip an5693k", "mode bridge", "rule offset contrast +3"] {
//!     adapter.ask(line);
//! }
//! assert!(adapter.mcu_writes(0x45, &[0x03, 20]));
//! assert_eq!(chip.state().contrast, 23);
//! ```
//!
//! The adapter runs in a thread of its own, but only during a call of one of these methods. Time is
//! that of the [`Bus`]'s clock, so every run is the same. Code takes no time here: for timing, and
//! for USB, use the emulator.

mod board;
mod flash;
mod mcu;
mod world;

use std::string::String;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::vec::Vec;
use std::{format, mem};

use tvproc_sim::{Bus, Upc1830};

pub use flash::{FlashFault, MemoryFlash};
use world::World;

/// Long enough for the adapter to pass a change on to the chip.
const SETTLING: Duration = Duration::from_millis(2);

/// An adapter, with its console on the UART. Dropping it cuts its power.
#[derive(Debug)]
pub struct MockAdapter {
    world: Arc<World>,
    main_loop: Option<JoinHandle<()>>,
}

impl MockAdapter {
    /// Starts an adapter with blank flash. `bus` is the chip's bus: put a model on it.
    pub fn new(bus: &Bus) -> Self {
        Self::with_flash(bus, MemoryFlash::default())
    }

    /// Starts an adapter whose flash holds something already.
    pub fn with_flash(bus: &Bus, flash: MemoryFlash) -> Self {
        let world = Arc::new(World::new(bus, flash));
        let theirs = Arc::clone(&world);
        let main_loop = Some(thread::spawn(move || board::run(&theirs)));
        world.run(Duration::ZERO);
        Self { world, main_loop }
    }

    /// Cuts the adapter's power and restores it. Only the flash is kept.
    pub fn restart(&mut self) {
        let bus = self.world.bus.clone();
        *self = Self::with_flash(&bus, self.flash());
    }

    /// Sends `input` to the console. Returns all that the adapter has printed since the last call,
    /// which includes its echo, its prompt and the frames that `listen` heard.
    pub fn console(&mut self, input: &[u8]) -> Vec<u8> {
        self.world.state().input.extend(input);
        self.run(SETTLING);
        mem::take(&mut self.world.state().output)
    }

    /// Makes a request as a program does. Returns the lines of the answer, each ending in `\n`.
    ///
    /// The answer is empty if the power was cut before it came.
    pub fn ask(&mut self, line: &str) -> String {
        let output = self.console(format!("@1 {line}\r").as_bytes());
        let text = String::from_utf8_lossy(&output).replace("\r\n", "\n");
        let rest = text.split_once("\n@1 begin\n").map(|it| it.1);
        let answer = rest.and_then(|rest| rest.split_once("@1 "));
        answer.map(|it| it.0.into()).unwrap_or_default()
    }

    /// Lets `time` pass, and more if a command is still running then.
    ///
    /// # Panics
    ///
    /// If the adapter panics.
    pub fn run(&mut self, time: Duration) {
        self.world.run(time);
    }

    /// The set's MCU writes `bytes` to `address`. Returns whether all of it was acknowledged.
    pub fn mcu_writes(&mut self, address: u8, bytes: &[u8]) -> bool {
        let outcome = mcu::write(&self.world, address, bytes);
        self.run(SETTLING);
        outcome.is_ok()
    }

    /// The set's MCU reads `count` bytes from `address`. Returns `None` if that was not acknowledged.
    pub fn mcu_reads(&mut self, address: u8, count: usize) -> Option<Vec<u8>> {
        let outcome = mcu::read(&self.world, address, count);
        self.run(SETTLING);
        outcome.ok()
    }

    /// Sets the levels that the other devices give the MCU's bus, where `true` is high. Returns the
    /// level of SDA, which the adapter may pull low.
    ///
    /// No time passes, and the levels count at once: the Pico's spike filter is not simulated.
    pub fn mcu_sets_lines(&mut self, scl: bool, sda: bool) -> bool {
        self.world.set_lines(scl, sda)
    }

    /// Takes the adapter out of the set and joins its two sides, as for `selftest`.
    pub fn join_sides(&mut self) {
        self.world.state().sides_are_joined = true;
    }

    /// Opens or closes the four switches, where `true` is closed. They count after 10 ms.
    pub fn set_switches(&mut self, closed: [bool; 4]) {
        self.world.state().switches = closed;
    }

    /// Sets the level of the killer input.
    pub fn set_killer(&mut self, high: bool) {
        self.world.state().killer_is_high = high;
    }

    /// The level of the output pin, or `None` while it is released.
    pub fn output_pin(&self) -> Option<bool> {
        self.world.state().output_pin
    }

    /// The µPC1830 that is wired to the adapter's control voltages.
    pub fn upc1830(&self) -> &Upc1830 {
        &self.world.upc1830
    }

    /// A copy of the flash.
    pub fn flash(&self) -> MemoryFlash {
        self.world.state().flash.clone()
    }

    /// Makes the flash fail from now on, or with `None` work again.
    pub fn set_flash_fault(&mut self, fault: Option<FlashFault>) {
        self.world.state().flash_fault = fault;
    }

    /// Whether it still has power. Only [`FlashFault::PowerCut`] takes that away.
    pub fn is_on(&self) -> bool {
        self.world.is_on()
    }
}

impl Drop for MockAdapter {
    fn drop(&mut self) {
        self.world.cut_power();
        if let Some(main_loop) = self.main_loop.take() {
            // It ends by unwinding. If that was a panic, `run` has reported it.
            let _ = main_loop.join();
        }
    }
}
