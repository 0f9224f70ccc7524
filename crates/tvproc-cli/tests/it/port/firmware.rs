//! The plainest firmware that a set could have.

use tvproc_an5693k::Settings;
use tvproc_service::{Failed, Host, Reply, Saved};

use crate::device::Device;
use crate::support::Bench;

pub(crate) struct Firmware {
    pub(super) settings: Settings,
    /// Every change, in order.
    pub(super) log: Vec<&'static str>,
    pub(super) is_worn: bool,
    pub(super) chip_is_silent: bool,
}

impl Firmware {
    pub(super) fn new() -> Self {
        let mut settings = Settings::DEFAULT;
        settings.set_tint(tvproc_core::Code::of::<9>());
        Self {
            settings,
            log: Vec::new(),
            is_worn: false,
            chip_is_silent: false,
        }
    }
}

/// A folder, and firmware on its `port`.
pub(crate) fn rig() -> (Bench, Device<Firmware>) {
    let bench = Bench::new();
    let device = Device::new(&bench, Firmware::new());
    (bench, device)
}

impl Host for Firmware {
    type Settings = Settings;

    fn settings(&self) -> Settings {
        self.settings
    }

    fn apply(&mut self, settings: Settings, reply: &mut Reply) -> Result<(), Failed> {
        self.settings = settings;
        self.log.push("apply");
        if self.chip_is_silent {
            return Err(reply.fail("no acknowledge"));
        }
        Ok(())
    }

    fn save(&mut self, _: bool, reply: &mut Reply) -> Result<Option<Saved>, Failed> {
        if self.is_worn {
            return Err(reply.fail("the flash is worn"));
        }
        self.log.push("save");
        Ok(Some(Saved::Written))
    }
}
