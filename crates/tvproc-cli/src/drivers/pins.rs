//! The µPC1830's driver, on outputs that give exactly what it asks for.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use anyhow::Result;
use tvproc_core::Chip;
use tvproc_core::voltage::Drive;
use tvproc_upc1830::wiring::{Outputs, Wiring};
use tvproc_upc1830::{Pin, Settings, Upc1830};

use super::control::{AnyDriver, Control, Sent};
use crate::chips::no_bus;

const VCC_MV: u16 = 5000;

impl Control<Settings> {
    pub(crate) fn pins() -> Self {
        Self {
            flags: None,
            adopt: |settings| settings,
            connect: Box::new(|device, settings| {
                if device.is_some() {
                    return Err(no_bus(Settings::NAME, "--bus"));
                }
                let outputs = Ideal::default();
                let driver = Upc1830::with_settings(outputs.clone(), settings);
                Ok(Box::new(OnPins { driver, outputs }))
            }),
        }
    }
}

#[derive(Clone, Default)]
struct Ideal(Rc<RefCell<Vec<Sent>>>);

impl Wiring for Ideal {
    type Error = Infallible;

    fn vcc_mv(&self) -> u16 {
        VCC_MV
    }

    fn nearest(&self, _: Pin, wanted: Drive) -> Option<Drive> {
        Some(wanted)
    }
}

impl Outputs for Ideal {
    fn set(&mut self, pin: Pin, wanted: Drive) -> Result<(), Infallible> {
        self.0.borrow_mut().push(Sent::Level(pin, wanted));
        Ok(())
    }
}

struct OnPins {
    driver: Upc1830<Ideal>,
    outputs: Ideal,
}

impl AnyDriver<Settings> for OnPins {
    fn load(&mut self, settings: Settings) -> Result<()> {
        Ok(self.driver.update(|s| *s = settings)?)
    }

    fn settings(&self) -> Settings {
        *self.driver.settings()
    }

    fn is_synced(&self) -> bool {
        self.driver.is_synced()
    }

    fn take_sent(&mut self) -> Vec<Sent> {
        self.outputs.0.take()
    }
}
