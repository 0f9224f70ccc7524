//! A line console that never blocks.

mod commands;
mod fields;
mod host;
mod line;
mod reply;

use embedded_io::{Read, ReadReady, Write, WriteReady};

pub use host::Host;
use line::{Key, Line};
pub use reply::{Failed, Reply};

/// The most bytes that one poll moves, in and out together.
const BYTES_PER_POLL: usize = 64;

/// What a [`Console`] is waiting for after a poll.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Activity {
    /// Only input: everything so far has been answered.
    Idle,
    /// Another poll: there is more to do, or a save to report.
    Busy,
    /// Nothing: the input has ended, and everything has been answered.
    Closed,
}

/// A service console: `help`, `list`, `get`, `set`, `step`, `status`, `standard`, `save` and `dump`.
///
/// It owns neither the port nor the set. Call [`poll`](Self::poll) with both from the main loop.
///
/// ```
/// use embedded_io::{Read, ReadReady, Write, WriteReady};
/// use tvproc_an5693k::Settings;
/// use tvproc_service::{Console, Failed, Host, Reply};
///
/// struct Set(Settings);
///
/// impl Host for Set {
///     type Settings = Settings;
///
///     fn settings(&self) -> Settings {
///         self.0
///     }
///
///     fn apply(&mut self, settings: Settings, _reply: &mut Reply) -> Result<(), Failed> {
///         // With a driver: tv.update(|s| *s = settings).map_err(|error| reply.fail(error))
///         self.0 = settings;
///         Ok(())
///     }
/// }
///
/// fn run(mut uart: impl Read + ReadReady + Write + WriteReady, mut set: Set) -> ! {
///     let mut console = Console::new().with_echo(true);
///     loop {
///         // The console itself tells the user of a line that a port error spoilt.
///         let _ = console.poll(&mut uart, &mut set);
///     }
/// }
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Console {
    line: Line,
    reply: Reply,
    task: Task,
    echo: bool,
    /// Whether the outcome of a save is still to be reported.
    saving: bool,
}

/// What to do once the reply so far has gone out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Task {
    Prompt,
    Read,
    Run,
    /// Print this line of the help.
    Help(usize),
    /// Print this line of the list of fields.
    List(usize),
}

impl Default for Console {
    fn default() -> Self {
        Self::new()
    }
}

impl Console {
    /// A console without echo, as for a script or a terminal that edits lines itself.
    pub const fn new() -> Self {
        Self {
            line: Line::new(),
            reply: Reply::new(),
            task: Task::Prompt,
            echo: false,
            saving: false,
        }
    }

    /// With `true`, shows a prompt and what is typed, as a serial terminal needs.
    #[must_use]
    pub const fn with_echo(self, echo: bool) -> Self {
        Self { echo, ..self }
    }

    /// Moves at most 64 bytes, and runs at most one command or prepares one line of a listing.
    ///
    /// It reads or writes one byte at a time, only when the port says that it is ready, and never
    /// flushes. It reads nothing while a reply is going out.
    ///
    /// # Errors
    ///
    /// The port's. Polling may go on: no output is lost, and a line that may have lost a byte is
    /// refused.
    pub fn poll<P, H>(&mut self, port: &mut P, host: &mut H) -> Result<Activity, P::Error>
    where
        P: Read + ReadReady + Write + WriteReady,
        H: Host,
    {
        self.work(host);
        for _ in 0..BYTES_PER_POLL {
            if let Some(byte) = self.reply.peek() {
                if !port.write_ready()? || port.write(&[byte])? == 0 {
                    break;
                }
                self.reply.advance();
            } else if self.task != Task::Read {
                break;
            } else if let Some(activity) = self.receive(port)? {
                return Ok(if self.saving {
                    Activity::Busy
                } else {
                    activity
                });
            }
        }
        Ok(Activity::Busy)
    }

    /// Does the next task, if the last one's output has gone.
    fn work<H: Host>(&mut self, host: &mut H) {
        if self.reply.peek().is_some() {
            return;
        }
        let reply = &mut self.reply;
        self.task = match self.task {
            Task::Run => {
                let line = self.line.take().map_err(|fault| reply.fail(fault));
                let next = line.and_then(|line| commands::run(line, host, &mut self.saving, reply));
                next.unwrap_or(Task::Prompt)
            }
            Task::Help(index) => commands::help_line::<H>(index, reply),
            Task::List(index) => fields::list_line(index, &host.settings(), reply),
            Task::Prompt | Task::Read => {
                if self.saving && self.line.is_empty() {
                    self.saving = commands::report_save(host.save_outcome(reply), reply);
                }
                if self.echo && (self.task == Task::Prompt || reply.peek().is_some()) {
                    reply.raw("> ");
                }
                Task::Read
            }
        };
    }

    /// Takes one byte, or says why there is none.
    fn receive<P: Read + ReadReady>(&mut self, port: &mut P) -> Result<Option<Activity>, P::Error> {
        let mut byte = [0];
        let count = port.read_ready().and_then(|ready| match ready {
            true => port.read(&mut byte).map(Some),
            false => Ok(None),
        });
        // `set contrast 100` less one byte is still a command.
        let count = count.inspect_err(|_| self.line.spoil("the port lost part of the line"))?;
        let key = match count {
            None => return Ok(Some(Activity::Idle)),
            Some(0) if self.line.is_empty() => return Ok(Some(Activity::Closed)),
            Some(0) => {
                self.line.spoil("the input ended in the middle of a line");
                Key::Enter
            }
            Some(_) => self.line.push(byte[0]),
        };
        if self.echo {
            match key {
                Key::Ignored => {}
                Key::Typed(character) => self.reply.text(character),
                Key::Erased => self.reply.raw("\x08 \x08"),
                Key::Enter => self.reply.raw("\r\n"),
            }
        }
        if let Key::Enter = key {
            self.task = Task::Run;
        }
        Ok(None)
    }
}
