//! `drive`: standing in for the set's MCU.

use core::fmt::{Display, Write};

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use heapless::String;
use tvproc_core::search::{Search, Sense, State, Timing};
use tvproc_core::{ColourStandard, Driver, Error, Registers, Standard};
use tvproc_service::{AnySettings, Reply};
use tvproc_upc1830::Upc1830;
use tvproc_upc1830::wiring::Outputs;

use crate::hardware::{BusError, Clock, Controller};
use crate::settings::Settings;

/// The time from one register's refresh to the next. The refresh repairs what a flash-over changed.
const STEP_MS: u32 = 20;

pub(crate) type Fault = String<96>;

fn fault(cause: &dyn Display) -> Fault {
    let mut text = Fault::new();
    // A text that is too long is cut short.
    let _ = write!(text, "{cause}");
    text
}

/// A chip's driver, whether it uses a bus or control voltages.
pub(crate) trait Tv {
    fn settings(&self) -> Settings;
    fn update(&mut self, settings: Settings) -> Result<(), Fault>;
    /// Sends one register again, or with `all` every one.
    fn refresh(&mut self, all: bool) -> Result<(), Fault>;
}

fn bus_fault(error: Error<BusError>) -> Fault {
    match error {
        Error::Write { error, .. } => fault(&format_args!("{error}; the settings are kept for it")),
        other => fault(&other),
    }
}

/// A [`Controller`] as the bus of a driver. It only writes, as no chip that `drive` runs can be read.
pub(crate) struct WriteOnlyBus<'a>(pub(crate) &'a mut dyn Controller);

impl ErrorType for WriteOnlyBus<'_> {
    type Error = BusError;
}

impl I2c for WriteOnlyBus<'_> {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), BusError> {
        let [Operation::Write(bytes)] = operations else {
            return Err(BusError::Unsupported);
        };
        self.0.begin_write(address, bytes)?;
        self.0.wait()
    }
}

impl<C: Registers + ColourStandard> Tv for Driver<C, WriteOnlyBus<'_>> {
    fn settings(&self) -> Settings {
        Settings::from_typed(self.settings())
    }

    fn update(&mut self, settings: Settings) -> Result<(), Fault> {
        self.update(|s| *s = settings.to_typed()).map_err(bus_fault)
    }

    fn refresh(&mut self, all: bool) -> Result<(), Fault> {
        (if all { self.resync() } else { self.refresh(1) }).map_err(bus_fault)
    }
}

impl<W: Outputs> Tv for Upc1830<W> {
    fn settings(&self) -> Settings {
        Settings::from_typed(self.settings())
    }

    fn update(&mut self, settings: Settings) -> Result<(), Fault> {
        self.update(|s| *s = settings.to_typed())
            .map_err(|error| fault(&error))
    }

    fn refresh(&mut self, _: bool) -> Result<(), Fault> {
        self.flush().map_err(|error| fault(&error))
    }
}

pub(crate) struct Drive<'a> {
    pub(crate) tv: &'a mut dyn Tv,
    colour_found: &'a mut dyn FnMut() -> bool,
    clock: &'a dyn Clock,
    search: Option<(Search, State)>,
    fault: Option<Fault>,
    stepped_ms: Option<u32>,
}

impl<'a> Drive<'a> {
    pub(crate) fn new(
        tv: &'a mut dyn Tv,
        colour_found: &'a mut dyn FnMut() -> bool,
        clock: &'a dyn Clock,
    ) -> Self {
        Self {
            tv,
            colour_found,
            clock,
            search: None,
            fault: None,
            stepped_ms: None,
        }
    }

    /// Begins a search over the board's standards, or ends it.
    pub(crate) fn set_searching(&mut self, searching: bool) {
        let settings = self.tv.settings();
        // The killer alone cannot tell PAL 60 from PAL.
        let standards = settings.standards().without(Standard::Pal60);
        let present = settings.standard().filter(|&it| standards.contains(it));
        let first = present.or(standards.iter().next()).filter(|_| searching);
        let search = first.and_then(|first| Search::new(standards, first, Timing::default()).ok());
        self.search = search.map(|search| (search, State::Searching));
    }

    pub(crate) fn step(&mut self) {
        let now = (self.clock.uptime_us() / 1000) as u32;
        if (self.stepped_ms).is_some_and(|then| now.wrapping_sub(then) < STEP_MS) {
            return;
        }
        self.stepped_ms = Some(now);
        // A chip that did not answer may have been without power.
        let sent = self.tv.refresh(self.fault.is_some());
        self.fault = sent.and_then(|()| self.follow_search(now)).err();
    }

    /// Ends any momentary hazard, such as the service mode. Once `drive` is over, nothing else could.
    pub(crate) fn finish(self) {
        let mut settings = self.tv.settings();
        settings.clear_momentary_hazards();
        // If the chip does not answer, there is nothing more that we can do.
        let _ = self.tv.update(settings);
    }

    fn follow_search(&mut self, now: u32) -> Result<(), Fault> {
        let Some((search, state)) = &mut self.search else {
            return Ok(());
        };
        *state = search.poll(now, Sense::new((self.colour_found)()));
        let mut settings = self.tv.settings();
        (settings.set_standard(search.standard())).map_err(|refused| fault(&refused))?;
        self.tv.update(settings)
    }

    pub(crate) fn status(&self, reply: &mut Reply) {
        reply.line(match self.search {
            None => "search = off",
            Some((_, State::Locked(_))) => "search = locked",
            Some((_, State::Monochrome)) => "search = no colour",
            Some(_) => "search = searching",
        });
        if let Some(fault) = &self.fault {
            reply.line(format_args!("fault = {fault}"));
        }
    }
}
