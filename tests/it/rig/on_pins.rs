//! The rig of the µPC1830, with every pin wired to a 5 V output.

use std::mem;
use std::time::Duration;

use tvproc_core::Refused;
use tvproc_core::voltage::{Drive, Gpio, Pwm};
use tvproc_sim::upc1830::{self as model, Pin as Pad};
use tvproc_sim::{self as sim, Clock, Crystal, Signal};
use tvproc_upc1830::wiring::With;
use tvproc_upc1830::{Pin, Pins, Settings, Upc1830};

use super::{Outcome, Rig, Seen};

const VCC: u16 = 5000;
/// The model's names for [`Pin::ALL`].
const PADS: [Pad; 8] = [
    Pad::FieldRate,
    Pad::Colour,
    Pad::Tint,
    Pad::InputFormat,
    Pad::Subcolour,
    Pad::Contrast,
    Pad::Crystal,
    Pad::Mode,
];

type P<W> = With<W, Pwm<model::Pwm>>;
type Wiring = With<P<P<P<P<P<P<P<Pins>>>>>>>, Gpio<model::Gpio>>;

fn wiring(chip: &sim::Upc1830) -> Wiring {
    let pwm = |pad| Pwm::new(chip.pwm(pad, VCC, VCC), VCC);
    let diode = Gpio::high_or_released(chip.releasing_gpio(Pad::InputFormat, 4300), 4300);
    Pins::new(VCC)
        .with(Pin::FieldRate, pwm(Pad::FieldRate))
        .with(Pin::Colour, pwm(Pad::Colour))
        .with(Pin::Tint, pwm(Pad::Tint))
        .with(Pin::Subcolour, pwm(Pad::Subcolour))
        .with(Pin::Contrast, pwm(Pad::Contrast))
        .with(Pin::Crystal, pwm(Pad::Crystal))
        .with(Pin::Mode, pwm(Pad::Mode))
        .with(Pin::InputFormat, diode)
}

pub(crate) struct OnPins {
    pub(crate) chip: sim::Upc1830,
    pub(crate) tv: Upc1830<Wiring>,
    clock: Clock,
    counted: usize,
}

impl Rig for OnPins {
    type Settings = Settings;

    fn new(settings: Settings) -> Self {
        let clock = Clock::new();
        let chip = sim::Upc1830::new(&clock);
        let tv = Upc1830::with_settings(wiring(&chip), settings);
        Self {
            chip,
            tv,
            clock,
            counted: 0,
        }
    }

    fn settings(&self) -> Settings {
        *self.tv.settings()
    }

    fn try_update(&mut self, edit: impl FnOnce(&mut Settings) -> Result<(), Refused>) -> Outcome {
        Ok(self.tv.try_update(edit)?)
    }

    fn resync(&mut self) -> Outcome {
        Ok(self.tv.resync()?)
    }

    fn reboot(&mut self, settings: Settings) {
        self.tv = Upc1830::with_settings(wiring(&self.chip), settings);
    }

    fn clock(&self) -> &Clock {
        &self.clock
    }

    fn seen(&self) -> Seen {
        let state = self.chip.state();
        Seen {
            picture: [state.contrast, state.colour, state.tint].map(|mv| mv.unwrap() / 20),
            standard: state.standard,
            colour_found: state.colour_found,
            hazardous: false,
        }
    }

    fn take_traffic(&mut self) -> usize {
        self.chip.writes() - mem::replace(&mut self.counted, self.chip.writes())
    }

    #[track_caller]
    fn assert_in_step(&self) {
        assert!(self.tv.is_synced());
        let levels = PADS.map(|pad| {
            self.chip
                .millivolts(pad)
                .map_or(Drive::Released, Drive::Millivolts)
        });
        assert_eq!(levels, Pin::ALL.map(|pin| self.settings().drive(pin, VCC)));
        assert_eq!(self.chip.violations(), []);
    }

    fn fail_after(&self, count: usize) {
        self.chip.refuse_write(count);
    }

    fn corrupt(&self) {
        for pad in PADS {
            self.chip.set_millivolts(pad, 4999);
        }
    }

    fn set_crystals(&self, [socket_443, socket_358]: [Crystal; 2]) {
        self.chip.set_crystals(socket_443, socket_358);
    }

    fn set_signal(&self, signal: Signal) {
        self.chip.set_signal(signal);
    }

    fn drop_out(&self, length: Duration) {
        self.chip.drop_out(length);
    }
}
