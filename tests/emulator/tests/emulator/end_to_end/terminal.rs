//! A program in a pseudo-terminal, and what a person would read there.

use std::io::{Read, Write};
use std::process::{Child, Command, ExitStatus};

use anyhow::Result;
use pty_process::Size;
use pty_process::blocking::Pty;
use rustix::fs::{OFlags, fcntl_setfl};

const ROWS: u16 = 24;
const COLUMNS: u16 = 80;

pub(super) struct Terminal {
    pty: Pty,
    child: Child,
    parser: vt100::Parser,
}

impl Terminal {
    pub(super) fn start(command: Command) -> Result<Self> {
        let (pty, far_end) = pty_process::blocking::open()?;
        pty.resize(Size::new(ROWS, COLUMNS))?;
        fcntl_setfl(&pty, OFlags::NONBLOCK)?;
        Ok(Self {
            child: pty_process::blocking::Command::from(command).spawn(far_end)?,
            pty,
            parser: vt100::Parser::new(ROWS.try_into()?, COLUMNS.try_into()?, 0),
        })
    }

    pub(super) fn press(&mut self, keys: &str) -> Result<()> {
        Ok(self.pty.write_all(keys.as_bytes())?)
    }

    /// Takes in what the program has written, and returns its status if it had ended by then.
    pub(super) fn update(&mut self) -> Result<Option<ExitStatus>> {
        let status = self.child.try_wait()?;
        let mut bytes = [0; 4096];
        while let Ok(count @ 1..) = self.pty.read(&mut bytes) {
            self.parser.process(&bytes[..count]);
        }
        Ok(status)
    }

    /// The screen's words, without the panel's bars.
    pub(super) fn text(&self) -> String {
        let words = |line: &str| {
            let words = line
                .split_whitespace()
                .filter(|word| !word.contains(['━', '─', '●']));
            words.collect::<Vec<_>>().join(" ") + "\n"
        };
        self.parser.screen().contents().lines().map(words).collect()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // It has ended already, unless a step has failed.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
