//! The emulated adapter's USB port as a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};

use anyhow::Result;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};

use super::pico::Pico;
use crate::ms;

pub struct Cable {
    pub path: String,
    master: File,
}

impl Cable {
    pub fn new() -> Result<Self> {
        let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        rustix::io::fcntl_setfd(&master, rustix::io::FdFlags::CLOEXEC)?;
        rustix::fs::fcntl_setfl(&master, OFlags::NONBLOCK)?;
        grantpt(&master)?;
        unlockpt(&master)?;
        let path = ptsname(&master, Vec::new())?.into_string()?;
        // Once this end has been opened and closed, the master can tell when a program has it open.
        let port = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
        let mut settings = tcgetattr(&port)?;
        settings.make_raw();
        tcsetattr(&port, OptionalActions::Now, &settings)?;
        Ok(Self {
            path,
            master: master.into(),
        })
    }

    /// Moves the bytes that wait either way, and runs `pico` for 2 ms.
    pub fn pump(&mut self, pico: &mut Pico) -> Result<()> {
        let mut state = [PollFd::new(&self.master, PollFlags::IN)];
        poll(&mut state, Some(&Timespec::default()))?;
        let is_open = !state[0].revents().contains(PollFlags::HUP);
        // Reading and writing fail when they would block, or when the program has left.
        let mut typed = [0; 1024];
        let typed_count = self.master.read(&mut typed).unwrap_or(0);
        pico.send("usb", &typed[..typed_count])?;
        if is_open {
            let count = self.master.write(&pico.seen.usb).unwrap_or(0);
            pico.seen.usb.drain(..count);
        } else {
            pico.seen.usb.clear();
        }
        // A program that only wrote a line may have opened and closed the port since we last
        // looked.
        pico.set_host(is_open || typed_count > 0, pico.seen.usb.is_empty())?;
        pico.run(ms(2))
    }
}
