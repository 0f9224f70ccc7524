//! The one test of `--port` that macOS runs too. The others rely on how Linux's pseudo-terminals behave.

use tvproc_an5693k::Settings;
use tvproc_service::{Failed, Host, Reply};

use crate::device::Device;
use crate::support::Bench;

struct Plain;

impl Host for Plain {
    type Settings = Settings;

    fn settings(&self) -> Settings {
        Settings::DEFAULT
    }

    fn apply(&mut self, _: Settings, reply: &mut Reply) -> Result<(), Failed> {
        Err(reply.fail("read only"))
    }
}

#[test]
fn a_pseudo_terminal_is_taken_as_a_port() {
    let bench = Bench::new();
    let _device = Device::new(&bench, Plain);
    (bench.feed("console --port port", "get tint\n")).prints("tint = 64 (0..127)\n");
}
