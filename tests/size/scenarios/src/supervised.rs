//! The scenario of the MC44002 supervisor: every control in reach, and every event taken.

use core::hint::black_box;

use embedded_hal::i2c::I2c;
use tvproc_mc44002::supervisor::{Config, Supervisor, Tick};
use tvproc_mc44002::{AcceptHazard, Chip, part};

use crate::{Bus, input, output};

/// The supervisor under measurement.
pub type Tv = Supervisor<part::Mc44002, Bus>;

/// Runs for ever.
pub fn run(tv: &mut Tv) {
    loop {
        step(black_box(tv));
    }
}

#[inline(never)]
fn step(tv: &mut Tv) {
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
        9 => _ = black_box(tv.set_config(*black_box(&Config::DEFAULT))),
        10 => {
            output(&(tv.state(), tv.status(), tv.signal(), tv.standard()));
            output(&(tv.config(), tv.settings(), tv.applied()));
        }
        11 => _ = black_box(tv.check_g2_white()),
        _ => output(&tv.state().needs_supply()),
    }
}
