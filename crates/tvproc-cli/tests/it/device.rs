//! Stand-ins for what is on a serial port, on a pseudo-terminal that `--port port` reaches.

use std::fs::{self, File};
use std::io::{PipeReader, PipeWriter, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::{self, JoinHandle};

use pty_process::blocking::Pty;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};
use tvproc_service::{Activity, Console, Host};

use crate::support::Bench;

/// The tool's timeout, in seconds, for tests that need first an answer and then silence. Each such
/// test lasts this long.
pub(crate) const WAITED_OUT: &str = "12";

/// A pseudo-terminal with something at its end. Dropping it pulls the cable.
pub(crate) struct Cable {
    port: PathBuf,
    near_end: File,
    /// Closing the pipe ends the thread.
    serving: Option<(PipeWriter, JoinHandle<()>)>,
}

impl Cable {
    /// `respond` gets what the tool sends, and gives what goes back.
    pub(crate) fn new(
        port: PathBuf,
        respond: impl FnMut(&[u8]) -> Vec<u8> + Send + 'static,
    ) -> Self {
        let (pty, far_end) = pty_process::blocking::open().unwrap();
        let mut modes = tcgetattr(&far_end).unwrap();
        modes.make_raw();
        tcsetattr(&far_end, OptionalActions::Now, &modes).unwrap();
        let name = rustix::pty::ptsname(&pty, Vec::new()).unwrap();
        symlink(name.to_str().unwrap(), &port).unwrap();
        let near_end = pty.as_fd().try_clone_to_owned().unwrap().into();
        let (pulled, pipe) = std::io::pipe().unwrap();
        let thread = thread::spawn(move || {
            serve(pty, &pulled, respond);
            drop(far_end);
        });
        Self {
            port,
            near_end,
            serving: Some((pipe, thread)),
        }
    }

    /// Sends `text` unasked.
    pub(crate) fn say(&self, text: &str) {
        (&self.near_end).write_all(text.as_bytes()).unwrap();
    }

    /// The speed that the tool last chose.
    pub(crate) fn baud(&self) -> u32 {
        tcgetattr(&self.near_end).unwrap().output_speed()
    }
}

impl Drop for Cable {
    fn drop(&mut self) {
        // The name goes first, since another test may get this pseudo-terminal's number next.
        let _ = fs::remove_file(&self.port);
        if let Some((pipe, thread)) = self.serving.take() {
            drop(pipe);
            let _ = thread.join();
        }
    }
}

fn serve(mut pty: Pty, pulled: &PipeReader, mut respond: impl FnMut(&[u8]) -> Vec<u8>) {
    let mut buffer = [0; 256];
    loop {
        let mut sources = [
            PollFd::new(&pty, PollFlags::IN),
            PollFd::new(pulled, PollFlags::IN),
        ];
        if poll(&mut sources, None).is_err() {
            continue;
        }
        if !sources[1].revents().is_empty() {
            return;
        }
        let count = pty.read(&mut buffer).unwrap();
        pty.write_all(&respond(&buffer[..count])).unwrap();
    }
}

/// What `console` prints for `input`.
pub(crate) fn answer(console: &mut Console, host: &mut impl Host, mut input: &[u8]) -> Vec<u8> {
    let mut output = Vec::new();
    while !input.is_empty() || console.activity() == Activity::Busy {
        input = &input[console.feed(input, host)..];
        output.extend(console.output());
        console.consume(console.output().len());
    }
    output
}

/// Firmware: the real console, with echo, and a host.
pub(crate) struct Device<H> {
    host: Arc<Mutex<H>>,
    port: PathBuf,
    cable: Option<Cable>,
}

impl<H: Host + Send + 'static> Device<H> {
    pub(crate) fn new(bench: &Bench, host: H) -> Self {
        let mut device = Self {
            host: Arc::new(Mutex::new(host)),
            port: bench.path("port"),
            cable: None,
        };
        device.plug();
        device
    }

    /// The firmware. It answers nothing while this is held.
    pub(crate) fn host(&self) -> MutexGuard<'_, H> {
        self.host.lock().unwrap()
    }

    pub(crate) fn cable(&self) -> &Cable {
        self.cable.as_ref().unwrap()
    }

    pub(crate) fn plug(&mut self) {
        let (mut console, host) = (Console::new().with_echo(true), Arc::clone(&self.host));
        let respond = move |input: &[u8]| answer(&mut console, &mut *host.lock().unwrap(), input);
        self.cable = Some(Cable::new(self.port.clone(), respond));
    }

    pub(crate) fn unplug(&mut self) {
        self.cable = None;
    }
}
