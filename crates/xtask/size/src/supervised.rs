//! The scenario of the MC44002 supervisor: every control in reach, and every event taken.

use core::hint::black_box;

use embedded_hal::i2c::I2c;
use tvproc_mc44002::supervisor::{Config, Supervisor, Tick};
use tvproc_mc44002::{AcceptHazard, Chip, part};

use crate::{Bus, input, output};

/// The supervisor under measurement.
pub type Tv = Supervisor<part::Mc44002, Bus>;

/// Runs for ever. If `CONFIGURED`, it can also set any configuration, and call every getter.
pub fn run<const CONFIGURED: bool>(tv: &mut Tv) {
    loop {
        step::<CONFIGURED>(black_box(tv));
    }
}

#[inline(never)]
fn step<const CONFIGURED: bool>(tv: &mut Tv) {
    match input() {
        0 => {
            let report = tv.poll(black_box(Tick::Field(0)));
            report.events().for_each(|event| output(&event));
            output(&report.error());
        }
        1 => tv.restart(),
        // Any edit at all, without the setters that the other scenarios measure.
        2 => _ = Bus.read(0, tv.settings_mut().bytes_mut(AcceptHazard)),
        3 => tv.change_channel(),
        4 => _ = black_box(tv.begin_g2()),
        5 => tv.end_g2(),
        6 => tv.start(),
        7 => tv.standby(),
        8 => _ = black_box(tv.force_standard(black_box(None))),
        9 if CONFIGURED => _ = black_box(tv.set_config(*black_box(&Config::DEFAULT))),
        10 if CONFIGURED => {
            output(&(tv.state(), tv.status(), tv.signal(), tv.standard()));
            output(&(tv.config(), tv.settings(), tv.applied()));
        }
        _ => output(&tv.state().needs_supply()),
    }
}
