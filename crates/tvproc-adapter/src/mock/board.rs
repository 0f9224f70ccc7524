//! The traits of [`hardware`](crate::hardware), on a [`World`].

use std::boxed::Box;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, mpsc};
use std::vec::Vec;
use std::{thread, vec};

use embedded_hal::i2c::{Error as _, ErrorKind, I2c, NoAcknowledgeSource};
use tvproc_sim::upc1830::Pin as ModelPin;
use tvproc_upc1830::Pin;
use tvproc_upc1830::voltage::{Gpio, Pwm, Strap};
use tvproc_upc1830::wiring::Outputs;

use super::flash::{FlashFault, MemoryFlash};
use super::mcu;
use super::world::{PowerCut, World};
use crate::Adapter;
use crate::hardware::*;

/// Runs the adapter until its power is cut.
pub(super) fn run(world: &Arc<World>) {
    let part = || Part(Arc::clone(world));
    let main = || {
        let mut flash = MockFlash {
            world,
            contents: world.state().flash.clone(),
        };
        Adapter::new(&mut flash, &world.tap).run(Board {
            wiring: Wiring {
                platform: &**world,
                controller: MockController::new(world),
                voltages: part(),
                pins: &mut part(),
            },
            usb: &mut Unplugged,
            uart: &mut part(),
            watchdog: &mut part(),
        })
    };
    match panic::catch_unwind::<_, ()>(AssertUnwindSafe(main)) {
        Err(cause) if cause.is::<PowerCut>() => world.cut_power(),
        _ => world.report_panic(),
    }
}

impl Platform for World {
    type Controller = MockController;
    type Voltages = Part;

    fn wait_for_tick(&self) {
        self.idle();
    }

    /// Safe code cannot lend the same memory twice, so each loan is leaked.
    fn lend(_: Shelf) -> &'static mut DescriptionMemory {
        Box::leak(Box::default())
    }

    /// Safe code cannot store the borrowed `handler`, so a scoped thread holds it and runs it on request.
    fn with_handler<R>(&self, handler: &dyn Handler, body: impl FnOnce() -> R) -> R {
        let (interrupt, requests) = mpsc::sync_channel(0);
        self.state().interrupt = Some(interrupt);
        thread::scope(|scope| {
            scope.spawn(move || {
                while requests.recv().is_ok() {
                    critical_section::with(|cs| handler.handle(cs));
                    let _finished = requests.recv();
                }
            });
            let outcome = panic::catch_unwind(AssertUnwindSafe(body));
            self.state().interrupt = None;
            outcome.unwrap_or_else(|cause| panic::resume_unwind(cause))
        })
    }
}

/// A controller that completes each transfer as soon as it is begun.
pub(super) struct MockController {
    world: Arc<World>,
    outcome: Option<Result<(), BusError>>,
    read: Vec<u8>,
}

impl MockController {
    fn new(world: &Arc<World>) -> Self {
        Self {
            world: Arc::clone(world),
            outcome: None,
            read: Vec::new(),
        }
    }

    fn is_joined_to_tap(&self) -> bool {
        self.world.state().sides_are_joined
    }

    fn finish(&mut self, outcome: Result<(), BusError>) {
        self.outcome = Some(outcome);
        self.world.state().interrupt_is_pending = true;
    }
}

fn bus_error(error: tvproc_sim::Error) -> BusError {
    match error.kind() {
        ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data) => BusError::ByteRefused,
        ErrorKind::NoAcknowledge(_) => BusError::AddressRefused,
        _ => BusError::Stuck,
    }
}

impl Controller for MockController {
    fn is_busy(&self) -> bool {
        self.outcome.is_some()
    }

    /// The address goes out with the rest of the frame.
    fn announce_write(&mut self, _: u8) {}

    fn begin_write(&mut self, address: u8, bytes: &[u8]) -> Result<(), BusError> {
        if bytes.len() > LONGEST_WRITE {
            return Err(BusError::Unsupported);
        }
        self.read.clear();
        let outcome = if self.is_joined_to_tap() {
            mcu::write(&self.world, address, bytes)
        } else {
            self.world
                .bus
                .clone()
                .write(address, bytes)
                .map_err(bus_error)
        };
        self.finish(outcome);
        Ok(())
    }

    fn begin_read(&mut self, address: u8, count: usize) -> Result<(), BusError> {
        if !(1..=4).contains(&count) {
            return Err(BusError::Unsupported);
        }
        self.read = vec![0; count];
        let outcome = if self.is_joined_to_tap() {
            mcu::read(&self.world, address, count).map(|bytes| self.read = bytes)
        } else {
            self.world
                .bus
                .clone()
                .read(address, &mut self.read)
                .map_err(bus_error)
        };
        self.finish(outcome);
        Ok(())
    }

    fn poll(&mut self) -> Option<Result<&[u8], BusError>> {
        Some(self.outcome.take()?.map(|()| &self.read[..]))
    }
}

struct MockFlash<'a> {
    world: &'a World,
    /// The world has a copy, for the test to look at.
    contents: MemoryFlash,
}

impl MockFlash<'_> {
    /// Gives each of the first `len` bytes the value of `new`, which takes its offset and old value.
    fn change(&mut self, slot: Slot, len: usize, new: impl Fn(usize, u8) -> u8) {
        let mut state = self.world.state();
        let cut = match &mut state.flash_fault {
            Some(FlashFault::PowerCut { after: 0, changed }) => Some(*changed),
            Some(FlashFault::PowerCut { after, .. }) => {
                *after -= 1;
                None
            }
            _ => None,
        };
        for (offset, byte) in self.contents.slot_mut(slot)[..len].iter_mut().enumerate() {
            let changed = cut.map_or(0xff, |changed| changed(offset));
            *byte = new(offset, *byte) & changed | *byte & !changed;
        }
        state.flash = self.contents.clone();
        drop(state);
        if cut.is_some() {
            panic::resume_unwind(Box::new(PowerCut));
        }
        self.world.tick();
    }
}

impl Flash for MockFlash<'_> {
    fn read(&self, slot: Slot) -> &[u8; SLOT_BYTES] {
        self.contents.slot(slot)
    }

    fn erase(&mut self, slot: Slot, len: usize) {
        self.change(slot, len.next_multiple_of(SECTOR_BYTES), |_, _| 0xff);
    }

    fn program(&mut self, slot: Slot, pages: &[u8]) {
        assert_eq!(pages.len() % PAGE_BYTES, 0, "a part of a page was written");
        if !matches!(self.world.state().flash_fault, Some(FlashFault::Worn)) {
            self.change(slot, pages.len(), |offset, old| old & pages[offset]);
        }
    }
}

/// Any part that has no state of its own.
pub(super) struct Part(Arc<World>);

impl Voltages for Part {
    fn connect(&mut self) -> impl Outputs {
        const VCC_MV: u16 = 5000;
        let chip = &self.0.upc1830;
        let pwm = |pin| Pwm::new(chip.pwm(pin, VCC_MV, 1000), VCC_MV);
        let gpio = |pin| Gpio::new(chip.gpio(pin, VCC_MV), VCC_MV);
        tvproc_upc1830::Pins::new(VCC_MV)
            .with(Pin::Contrast, pwm(ModelPin::Contrast))
            .with(Pin::Colour, pwm(ModelPin::Colour))
            .with(Pin::Tint, pwm(ModelPin::Tint))
            .with(Pin::Mode, pwm(ModelPin::Mode))
            .with(Pin::FieldRate, gpio(ModelPin::FieldRate))
            .with(Pin::Crystal, gpio(ModelPin::Crystal))
            .with(Pin::Subcolour, Strap::at(2000))
            .with(Pin::InputFormat, Strap::at(VCC_MV))
    }

    fn release(&mut self) {
        use ModelPin::*;
        for pin in [Contrast, Colour, Tint, Mode, FieldRate, Crystal] {
            self.0.upc1830.release(pin);
        }
    }
}

impl Pins for Part {
    fn switches(&mut self) -> [bool; 4] {
        self.0.state().switches
    }

    fn set_output(&mut self, level: Option<bool>) {
        self.0.state().output_pin = level;
    }

    fn killer_is_high(&mut self) -> bool {
        self.0.state().killer_is_high
    }

    fn is_high(&self, pin: BusPin) -> bool {
        let is_sda = |pin| matches!(pin, BusPin::McuSda | BusPin::ChipSda);
        let state = self.0.state();
        let reaches =
            |&low: &BusPin| low == pin || state.sides_are_joined && is_sda(low) == is_sda(pin);
        !state.low_pins.iter().any(reaches)
    }

    /// Every line has its pull-up here, so the weak pull-down has no effect.
    fn probe(&mut self, pin: BusPin, probe: Probe) {
        let mut state = self.0.state();
        state.low_pins.retain(|&low| low != pin);
        if probe == Probe::Low {
            state.low_pins.push(pin);
        }
    }
}

impl Port for Part {
    fn read(&mut self) -> Result<Option<u8>, InputLost> {
        let mut state = self.0.state();
        state.console_was_served = true;
        Ok(state.input.pop_front())
    }

    fn write(&mut self, bytes: &[u8]) -> usize {
        self.0.state().output.extend(bytes);
        bytes.len()
    }
}

/// Code takes no time here, so the watchdog never fires.
impl Watchdog for Part {
    fn feed(&mut self) {}

    fn set_patient(&mut self, _: bool) {}

    fn has_fired(&self) -> bool {
        false
    }
}

/// A USB port with no cable in it.
struct Unplugged;

impl Port for Unplugged {
    fn read(&mut self) -> Result<Option<u8>, InputLost> {
        Ok(None)
    }

    fn write(&mut self, bytes: &[u8]) -> usize {
        bytes.len()
    }
}

impl UsbPort for Unplugged {
    fn poll(&mut self) -> bool {
        false
    }
}
