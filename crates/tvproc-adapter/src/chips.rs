//! The chips, and how a session is set up for each. For a chip of your own, add a line to [`Chip::ALL`].

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin};
use tvproc_core::table::Table;
use tvproc_core::{ColourStandard, Driver, Registers};
use tvproc_service::Mode;
use tvproc_upc1830::Upc1830;

use crate::bridging::{Bridged, Bridging};
use crate::choices::{Choices, Offer, Setup};
use crate::drive::{Drive, Tv, WriteOnlyBus};
use crate::hardware::{Pins, Platform, Voltages, Wiring};
use crate::record::Record;
use crate::selftest;
use crate::session::{Listening, Session};
use crate::settings::{Kind, Settings};
use crate::tap::TapReader;

/// Says from the level of the killer pin whether the chip has found colour.
type Killer = fn(&mut Level) -> Result<bool, Infallible>;

/// The code that runs `drive` mode. It is given the chip's driver, and the pins that the driver
/// does not use.
type Driving<'a> = &'a mut dyn FnMut(&mut dyn Tv, &mut dyn Pins);

/// Makes a chip's driver from the settings, and runs a [`Driving`] on it.
type Connect<P> = fn(&mut Wiring<P>, Settings, Driving);

pub(crate) struct Chip<P: Platform> {
    pub(crate) kind: Kind,
    /// `None` for a chip that has no bus, and so cannot be bridged.
    table: Option<&'static Table>,
    /// `None` for a chip that has no `drive` mode.
    connect: Option<Connect<P>>,
    killer: Option<Killer>,
}

impl<P: Platform> Chip<P> {
    /// The built-in chips. Until the user chooses one, the first serves as a placeholder.
    pub(crate) const ALL: [Self; 6] = [
        Self::on_bus::<tvproc_an5693k::Settings>(Some(tvproc_an5693k::pins::colour_found)),
        Self::on_bus::<tvproc_an5607nk::Settings>(Some(tvproc_an5607nk::pins::colour_found)),
        Self::on_bus::<tvproc_m52775fp::Settings>(None),
        Self::on_bus::<tvproc_mc44002::Settings>(None),
        Self::on_bus::<tvproc_mc44002::Mc44007Settings>(None),
        Self {
            kind: Kind::of::<tvproc_upc1830::Settings>(),
            table: None,
            connect: Some(connect_upc1830),
            killer: Some(tvproc_upc1830::pins::colour_found),
        },
    ];

    /// A chip that is only bridged, as in `Self::bridged(Table::of::<YourSettings>())`.
    const fn bridged(table: &'static Table) -> Self {
        Self {
            kind: Kind::Tabled(table),
            table: Some(table),
            connect: None,
            killer: None,
        }
    }

    /// An I²C chip that can be bridged, and whose settings the adapter keeps for `drive`.
    const fn on_bus<C: Registers + ColourStandard>(killer: Option<Killer>) -> Self {
        Self {
            kind: Kind::of::<C>(),
            // `drive` runs no supervisor, so it could not protect the tube.
            connect: if C::NEEDS_SUPERVISOR {
                None
            } else {
                Some(connect_bus::<C, P>)
            },
            killer,
            ..Self::bridged(Table::of::<C>())
        }
    }

    /// The built-in chip that a record names.
    pub(crate) fn of(record: &Record) -> Option<Self> {
        let mut all = Self::ALL.into_iter();
        all.find(|chip| record.chip.is_empty() || chip.kind.name() == record.chip)
    }

    pub(crate) fn address(&self) -> Option<u8> {
        self.table.map(|table| table.layout().protocol.address)
    }

    /// Runs a session as `setup` says. Returns `None` at once if this firmware does not understand
    /// the record.
    pub(crate) fn run(
        setup: &Setup,
        session: Session,
        wiring: &mut Wiring<P>,
        tap: &mut TapReader,
    ) -> Option<()> {
        let record = Record::decode(&setup.record)?;
        let chip = match setup.described {
            Some(described) if described.table.name() != record.chip => return None,
            Some(described) => Self::bridged(described.table),
            None => Self::of(&record)?,
        };
        tap.set_presence(record.presence(chip.address()));
        let choices = Choices::load(&record, chip.kind, chip.offer(), setup.described)?;
        let mut bridging = None;
        if let Some(table) = chip.table {
            tap.set_needs_stop(table.layout().write_needs_stop);
            bridging = Some(Bridging::<P>::load(table, &record).ok()?);
        }
        if choices.mode == Mode::Bridge {
            return bridging?.run(wiring, tap, |live| {
                session.run(choices, Some(live), None, None)
            });
        }
        let bridged = bridging.as_mut().map(|it| it as &mut dyn Bridged);
        if choices.mode == Mode::Drive {
            return chip.drive(session, choices, bridged, wiring);
        }
        let shared = tap.shared;
        let listening = Listening {
            frames: &mut tap.frames,
            selftest: &mut |device, reply| selftest::run(wiring, shared, device, reply),
        };
        session.run(choices, bridged, None, Some(listening));
        Some(())
    }

    fn drive(
        &self,
        session: Session,
        choices: Choices,
        bridged: Option<&mut dyn Bridged>,
        wiring: &mut Wiring<P>,
    ) -> Option<()> {
        let (clock, settings) = (wiring.platform, choices.settings);
        let mut parts = Some((session, choices, bridged));
        self.connect?(wiring, settings, &mut |tv, pins| {
            let mut colour_found = || self.colour_found(pins);
            let drive = Drive::new(tv, &mut colour_found, clock);
            if let Some((session, choices, bridged)) = parts.take() {
                session.run(choices, bridged, Some(drive), None);
            }
        });
        Some(())
    }

    fn offer(&self) -> Offer {
        Offer {
            bridge: self.table.is_some(),
            drive: self.connect.is_some(),
            search: self.killer.is_some(),
        }
    }

    fn colour_found(&self, pins: &mut dyn Pins) -> bool {
        let mut level = Level(pins.killer_is_high());
        self.killer
            .is_some_and(|killer| killer(&mut level) == Ok(true))
    }
}

fn connect_bus<C: Registers + ColourStandard, P: Platform>(
    wiring: &mut Wiring<P>,
    settings: Settings,
    driving: Driving,
) {
    let bus = WriteOnlyBus(&mut wiring.controller);
    let mut tv = Driver::<C, _>::with_settings(bus, settings.to_typed());
    driving(&mut tv, wiring.pins);
}

fn connect_upc1830<P: Platform>(wiring: &mut Wiring<P>, settings: Settings, driving: Driving) {
    driving(
        &mut Upc1830::with_settings(wiring.voltages.connect(), settings.to_typed()),
        wiring.pins,
    );
    wiring.voltages.release();
}

/// A level that has been read already, wrapped as an input pin because the chips' crates take one.
struct Level(bool);

impl ErrorType for Level {
    type Error = Infallible;
}

impl InputPin for Level {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.0)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.0)
    }
}
