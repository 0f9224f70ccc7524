//! A supervisor or a driver between two calls, without its bus. Only this file sees inside them.

use std::hash::{Hash, Hasher};

use tvproc_core::map::Image;

use crate::part::Mc44002;
use crate::supervisor::Supervisor;
use crate::supervisor::logic::Logic;
use crate::{Driver, Settings};

#[derive(Clone)]
pub(super) struct IdleDriver(Image<Settings>);

impl IdleDriver {
    pub(super) fn of<B>(mut tv: Driver<Settings, B>) -> Self {
        Self(tv.image_mut().clone())
    }

    pub(super) fn on<B>(&self, bus: B) -> Driver<Settings, B> {
        let mut tv = Driver::new(bus);
        *tv.image_mut() = self.0.clone();
        tv
    }
}

impl Hash for IdleDriver {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.0.settings(), self.0.pending()).hash(hasher);
    }
}

#[derive(Clone, Hash)]
pub(super) struct IdleSupervisor(Logic<Mc44002>, IdleDriver);

impl IdleSupervisor {
    pub(super) fn of<B>(Supervisor { mut logic, tv }: Supervisor<Mc44002, B>) -> Self {
        // Only a getter reads it.
        logic.status = None;
        Self(logic, IdleDriver::of(tv))
    }

    pub(super) fn on<B>(&self, bus: B) -> Supervisor<Mc44002, B> {
        Supervisor {
            logic: self.0.clone(),
            tv: self.1.on(bus),
        }
    }
}
