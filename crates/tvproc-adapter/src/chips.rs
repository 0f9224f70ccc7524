//! The chips, and how a session is set up for each. For a chip of your own, add a line to [`Chip::ALL`].

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin};
use tvproc_core::{Chip as _, ColourStandard, Driver, Registers};
use tvproc_service::Mode;
use tvproc_upc1830::Upc1830;

use crate::bridging::{Bridged, Bridging};
use crate::choices::{Choices, Offer};
use crate::drive::{Drive, WriteOnlyBus};
use crate::hardware::{Pins, Platform, Voltages, Wiring};
use crate::record::{Bytes, Record};
use crate::selftest;
use crate::session::{Listening, Session};
use crate::tap::TapReader;
use crate::target::Presence;

/// Says from the level of the killer pin whether the chip has found colour.
type Killer = fn(&mut Level) -> Result<bool, Infallible>;

/// Runs a session as the record says, and returns the next record. Returns `None` at once if this
/// firmware does not understand the record.
type Run<P> = fn(&Chip<P>, &Record, Session, &mut Wiring<P>, &mut TapReader) -> Option<Bytes>;

pub(crate) struct Chip<P: Platform> {
    pub(crate) name: &'static str,
    address: Option<u8>,
    killer: Option<Killer>,
    pub(crate) run: Run<P>,
}

impl<P: Platform> Chip<P> {
    /// The first also stands in while none is chosen.
    pub(crate) const ALL: [Self; 6] = [
        Self::on_bus::<tvproc_an5693k::Settings>(Some(tvproc_an5693k::pins::colour_found)),
        Self::on_bus::<tvproc_an5607nk::Settings>(Some(tvproc_an5607nk::pins::colour_found)),
        Self::on_bus::<tvproc_m52775fp::Settings>(None),
        Self::on_bus::<tvproc_mc44002::Settings>(None),
        Self::on_bus::<tvproc_mc44002::Mc44007Settings>(None),
        Self {
            name: tvproc_upc1830::Settings::NAME,
            address: None,
            killer: Some(tvproc_upc1830::pins::colour_found),
            run: run_upc1830,
        },
    ];

    const fn on_bus<C: Registers + ColourStandard + Send>(killer: Option<Killer>) -> Self {
        Self {
            name: C::NAME,
            address: Some(C::ADDRESS),
            killer,
            run: run_on_bus::<C, P>,
        }
    }

    pub(crate) fn of(record: &Record) -> Option<Self> {
        let mut all = Self::ALL.into_iter();
        all.find(|chip| record.chip.is_empty() || chip.name == record.chip)
    }

    pub(crate) fn presence(&self, record: &Record) -> Presence {
        match (record.mode(), self.address) {
            (Some(Mode::Listen), _) => Presence::Listening,
            (Some(Mode::Bridge), Some(address)) => Presence::Answering(address),
            _ => Presence::Absent,
        }
    }

    fn offer(&self, modes: &'static [Mode]) -> Offer {
        Offer {
            modes,
            search: self.killer.is_some(),
        }
    }

    fn colour_found(&self, pins: &mut dyn Pins) -> bool {
        let mut level = Level(pins.killer_is_high());
        self.killer
            .is_some_and(|killer| killer(&mut level) == Ok(true))
    }
}

fn run_on_bus<C: Registers + ColourStandard + Send, P: Platform>(
    chip: &Chip<P>,
    record: &Record,
    session: Session,
    wiring: &mut Wiring<P>,
    tap: &mut TapReader,
) -> Option<Bytes> {
    // `drive` runs no supervisor, so it could not protect the tube.
    let can_drive = !C::NEEDS_SUPERVISOR;
    let modes: &[Mode] = if can_drive {
        &[Mode::Listen, Mode::Bridge, Mode::Drive]
    } else {
        &[Mode::Listen, Mode::Bridge]
    };
    tap.set_needs_stop(C::WRITE_NEEDS_STOP);
    let choices = Choices::<C>::load(record, chip.offer(modes))?;
    let mut bridging = Bridging::<C, P>::load(record)?;
    let bridged: Option<&mut dyn Bridged<C>> = Some(&mut bridging);
    match choices.mode {
        Mode::Listen => Some(listen(session, choices, bridged, wiring, tap)),
        Mode::Bridge => bridging.run(wiring, tap, |live| {
            session.run(choices, Some(live), None, None)
        }),
        Mode::Drive if can_drive => {
            let mut tv =
                Driver::with_settings(WriteOnlyBus(&mut wiring.controller), choices.settings);
            let mut colour_found = || chip.colour_found(wiring.pins);
            let drive = Drive::new(&mut tv, &mut colour_found, wiring.platform);
            Some(session.run(choices, bridged, Some(drive), None))
        }
        _ => None,
    }
}

fn run_upc1830<P: Platform>(
    chip: &Chip<P>,
    record: &Record,
    session: Session,
    wiring: &mut Wiring<P>,
    tap: &mut TapReader,
) -> Option<Bytes> {
    let choices = Choices::load(record, chip.offer(&[Mode::Listen, Mode::Drive]))?;
    if choices.mode == Mode::Listen {
        return Some(listen(session, choices, None, wiring, tap));
    }
    let next = {
        let mut tv = Upc1830::with_settings(wiring.voltages.connect(), choices.settings);
        let mut colour_found = || chip.colour_found(wiring.pins);
        session.run(
            choices,
            None,
            Some(Drive::new(&mut tv, &mut colour_found, wiring.platform)),
            None,
        )
    };
    wiring.voltages.release();
    Some(next)
}

fn listen<C: ColourStandard, P: Platform>(
    session: Session,
    choices: Choices<C>,
    bridged: Option<&mut dyn Bridged<C>>,
    wiring: &mut Wiring<P>,
    tap: &mut TapReader,
) -> Bytes {
    let shared = tap.shared;
    let listening = Listening {
        frames: &mut tap.frames,
        selftest: &mut |device, reply| selftest::run(wiring, shared, device, reply),
    };
    session.run(choices, bridged, None, Some(listening))
}

/// A level that has been read already, as a pin. The chips' crates take a pin.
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
