//! A console inside this process, for a chip's model or a Linux I²C adapter.

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Instant;

use anyhow::{Result, ensure};
use tvproc_core::Standard;
use tvproc_service::{Activity, Console, Failed, Host, Reply, Saved};

use super::wire::Wire;
use crate::chips::Supported;
use crate::drivers::AnyDriver;
use crate::settings::SessionFile;
use crate::settings::{Settings, edit};
use crate::timeline::flags_set;
use crate::wording::printable;

pub(crate) struct Local<C> {
    console: Console,
    set: LocalHost<C>,
    lines: VecDeque<String>,
}

impl<C: Supported> Local<C> {
    /// `driver` has been loaded with `settings`.
    pub(crate) fn new(
        driver: Box<dyn AnyDriver<C>>,
        settings: Settings,
        file: Rc<SessionFile>,
    ) -> Self {
        Self {
            console: Console::new(),
            set: LocalHost {
                driver,
                settings,
                file,
            },
            lines: VecDeque::new(),
        }
    }

    /// Types `input`, and returns the lines that the console prints.
    pub(crate) fn type_in(&mut self, mut input: &[u8]) -> Vec<String> {
        let mut output = Vec::new();
        while !input.is_empty() || self.console.activity() == Activity::Busy {
            input = &input[self.console.feed(input, &mut self.set)..];
            output.extend(self.console.output());
            self.console.consume(self.console.output().len());
        }
        let output = String::from_utf8_lossy(&output);
        output.lines().map(Into::into).collect()
    }

    pub(crate) fn settings(&self) -> C {
        self.set.settings()
    }

    pub(crate) fn ensure_synced(&self) -> Result<()> {
        let is_synced = self.set.driver.is_synced();
        ensure!(is_synced, "the last change did not reach the chip");
        Ok(())
    }

    pub(super) fn file(&self) -> Rc<SessionFile> {
        Rc::clone(&self.set.file)
    }
}

impl<C: Supported> Wire for Local<C> {
    fn send(&mut self, text: &str) -> Result<()> {
        let lines = self.type_in(text.as_bytes());
        self.lines.extend(lines);
        Ok(())
    }

    fn line(&mut self, _: Instant) -> Result<Option<String>> {
        Ok(self.lines.pop_front())
    }
}

struct LocalHost<C> {
    driver: Box<dyn AnyDriver<C>>,
    /// The driver's settings, and which of them are only defaults for what a file lacked.
    settings: Settings,
    file: Rc<SessionFile>,
}

fn fail(reply: &mut Reply) -> impl FnOnce(anyhow::Error) -> Failed {
    |error| reply.fail(printable(&format!("{error:#}")))
}

impl<C: Supported> Host for LocalHost<C> {
    type Settings = C;

    fn settings(&self) -> C {
        self.driver.settings()
    }

    fn apply(&mut self, settings: C, reply: &mut Reply) -> Result<(), Failed> {
        let result = self.driver.load(settings);
        self.driver.take_sent();
        self.settings.update(self.driver.settings().bytes());
        result.map_err(fail(reply))
    }

    fn set_standard(
        &mut self,
        standard: Option<Standard>,
        reply: &mut Reply,
    ) -> Result<(), Failed> {
        let standard = standard.ok_or_else(|| reply.fail("tvproc has no automatic search"))?;
        let mut settings = self.settings();
        if let Some(assumption) = edit::select(&mut settings, standard).map_err(fail(reply))? {
            self.file.notes.note(assumption);
        }
        self.apply(settings, reply)
    }

    fn status(&mut self, reply: &mut Reply) -> Result<(), Failed> {
        // A write that failed is tried again, so that the status shows it for as long as it fails.
        if !self.driver.is_synced() {
            self.apply(self.settings(), reply)?;
        }
        if let Some(flags) = self.driver.status().map_err(fail(reply))? {
            reply.line(format_args!("flags = {}", flags_set(&flags)));
        }
        Ok(())
    }

    fn save(&mut self, _: bool, reply: &mut Reply) -> Result<Option<Saved>, Failed> {
        let saved = self.file.save(self.settings, self.driver.settings());
        saved.map(Some).map_err(fail(reply))
    }
}
