//! The set, as the service console sees it. Nothing here touches the bus.

use tvproc_mc44002::supervisor::State;
use tvproc_mc44002::{Settings, Standard};
use tvproc_service::{Failed, Host, Reply, Saved};

use crate::chassis::Chassis;

impl Chassis<'_> {
    /// Fails while the stored settings are unread. Until then the firmware has only the defaults,
    /// which must not start the set or overwrite its alignment.
    fn require_read(&self, reply: &mut Reply) -> Result<(), Failed> {
        if self.unread {
            return Err(
                reply.fail("the bus is stuck, so the stored settings are unread: see status")
            );
        }
        Ok(())
    }
}

impl Host for Chassis<'_> {
    type Settings = Settings;

    const COMMANDS: &'static [(&'static str, &'static str)] = &[
        ("on", "leave standby: the high voltage comes up"),
        ("off", "go to standby"),
        ("restart", "clear a fault, and start again"),
        ("g2 on|white|off", "guide the G2 adjustment; status advises"),
    ];

    fn settings(&self) -> Settings {
        *self.tv.settings()
    }

    fn apply(&mut self, settings: Settings, reply: &mut Reply) -> Result<(), Failed> {
        self.require_read(reply)?;
        *self.tv.settings_mut() = settings;
        Ok(())
    }

    fn standard(&self) -> Option<Standard> {
        self.tv.standard()
    }

    fn set_standard(
        &mut self,
        standard: Option<Standard>,
        reply: &mut Reply,
    ) -> Result<(), Failed> {
        let forced = self.tv.force_standard(standard);
        forced.map_err(|refused| reply.fail(refused))
    }

    fn status(&mut self, reply: &mut Reply) -> Result<(), Failed> {
        reply.line(format_args!("state = {:?}", self.tv.state()));
        if let Some(reason) = &self.held {
            reply.line(format_args!("reason = {reason}"));
        }
        if let Some(advice) = self.g2 {
            reply.line(format_args!("g2 = {advice:?}"));
        }
        match (self.tv.status(), self.stuck) {
            (Some(status), _) => reply.line(format_args!("flags = {status:?}")),
            (None, Some(line)) => reply.line(format_args!("flags = none: {line}")),
            (None, None) => reply.line("flags = none: the chip does not answer"),
        }
        Ok(())
    }

    fn save(&mut self, overwrite: bool, reply: &mut Reply) -> Result<Option<Saved>, Failed> {
        self.require_read(reply)?;
        self.store.begin_save(self.tv.settings(), overwrite);
        Ok(None)
    }

    fn save_outcome(&mut self, reply: &mut Reply) -> Result<Option<Saved>, Failed> {
        let outcome = self.store.take_outcome().transpose();
        outcome.map_err(|error| reply.fail(error))
    }

    fn command(&mut self, name: &str, arguments: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        self.require_read(reply)?;
        match (name, arguments) {
            ("on", []) if matches!(self.tv.state(), State::Fault(_)) => {
                return Err(reply.fail("a fault is latched: see status, repair it, then restart"));
            }
            ("on" | "restart", []) if self.rest > 0 => {
                return Err(reply.fail("the last stop did not reach the chip: try again in 3 s"));
            }
            ("on", []) => self.tv.start(),
            ("off", []) => self.tv.standby(),
            ("restart", []) => self.tv.restart(),
            ("g2", ["on"]) => self.tv.begin_g2().map_err(|refused| reply.fail(refused))?,
            ("g2", ["white"]) => self
                .tv
                .check_g2_white()
                .map_err(|refused| reply.fail(refused))?,
            ("g2", ["off"]) => self.tv.end_g2(),
            ("g2", _) => return Err(reply.fail("usage: g2 on|white|off")),
            _ => return Err(reply.fail(format_args!("usage: {name}"))),
        }
        Ok(())
    }
}
