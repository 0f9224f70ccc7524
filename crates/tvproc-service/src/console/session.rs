//! The console's state: bytes in, bytes out, and no I/O.

use super::any_host::AnyHost;
use super::code::ErrorCode;
use super::host::Host;
use super::line::{Fault, Key, Line};
use super::reply::{Failed, Reply};
use super::task::Task;
use super::typed::Typed;
use super::{commands, fields, protocol};

/// The most bytes that one call takes. Their echo, of up to three bytes each, fits a reply.
pub(super) const BYTES_PER_CALL: usize = 64;

/// What a [`Console`] is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Activity {
    /// Only input: everything so far has been answered.
    Idle,
    /// Another call: there is more to do, or a save to report.
    Busy,
    /// Nothing: the input has ended, and everything has been answered.
    Closed,
}

/// A service console: `help`, `list`, `get`, `set`, `step`, `status`, `standard`, `save` and `dump`.
///
/// It owns neither the port nor the set, and there are three ways to give it both:
///
/// - [`poll`](Self::poll) takes an `embedded-io` 0.7 port that can say when it is ready.
/// - `serve`, with the feature `async`, takes an `embedded-io-async` 0.7 port.
/// - [`feed`](Self::feed) and [`output`](Self::output) take and give plain bytes, for any other.
///
/// It also answers the requests of programs, such as `tvproc panel --port`.
///
/// ```
/// use embedded_io::{Read, ReadReady, Write, WriteReady};
/// use tvproc_an5693k::Settings;
/// use tvproc_service::{Console, Failed, Host, Reply};
///
/// struct Television(Settings);
///
/// impl Host for Television {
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
/// fn run(mut uart: impl Read + ReadReady + Write + WriteReady, mut set: Television) -> ! {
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
    /// The request that is being answered.
    request: Option<Request>,
    /// Why the last request failed, if it did.
    last_failure: Option<ErrorCode>,
    /// Whether input was lost after the end of the line that is about to run.
    next_line_lost: bool,
    /// A byte that was read to learn whether the line before it was whole.
    pub(super) ahead: Option<u8>,
    /// Whether an async port has taken output since it was last flushed.
    #[cfg(feature = "async")]
    pub(super) unflushed: bool,
}

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Request {
    tag: u16,
    failure: Option<ErrorCode>,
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
            request: None,
            last_failure: None,
            next_line_lost: false,
            ahead: None,
            #[cfg(feature = "async")]
            unflushed: false,
        }
    }

    /// With `true`, shows a prompt and what is typed, as a serial terminal needs.
    #[must_use]
    pub const fn with_echo(self, echo: bool) -> Self {
        Self { echo, ..self }
    }

    /// Takes up to 64 bytes of `input` and returns their number. Offer the rest again.
    ///
    /// It takes none while [`output`](Self::output) waits, and none beyond the end of a line. A call
    /// that takes none runs at most one command or prepares one line of a listing, so call it with
    /// no input too.
    ///
    /// ```
    /// # use tvproc_service::{Console, Host};
    /// # struct Usb;
    /// # impl Usb {
    /// #     fn read(&mut self, _: &mut [u8]) -> Result<usize, ()> { Err(()) }
    /// #     fn write(&mut self, _: &[u8]) -> Result<usize, ()> { Err(()) }
    /// # }
    /// fn step(console: &mut Console, serial: &mut Usb, set: &mut impl Host) {
    ///     let mut byte = [0];
    ///     let mut count = 0;
    ///     if console.wants_input() {
    ///         count = serial.read(&mut byte).unwrap_or(0);
    ///     }
    ///     console.feed(&byte[..count], set);
    ///     let sent = serial.write(console.output()).unwrap_or(0);
    ///     console.consume(sent);
    /// }
    /// ```
    pub fn feed<H: Host>(&mut self, input: &[u8], host: &mut H) -> usize {
        self.feed_any(input, &mut Typed(host))
    }

    /// Like [`feed`](Self::feed), for a host whose chip is chosen at run time.
    pub fn feed_any<H: AnyHost>(&mut self, input: &[u8], host: &mut H) -> usize {
        if input.is_empty() || !self.wants_input() {
            self.work(host);
            return 0;
        }
        let mut taken = 0;
        for &byte in input.iter().take(BYTES_PER_CALL) {
            self.push(byte, H::MAX_LINE);
            taken += 1;
            if self.has_line() {
                break;
            }
        }
        taken
    }

    /// Whether the next [`feed`](Self::feed) takes at least one byte.
    pub fn wants_input(&self) -> bool {
        self.task == Task::Read && self.reply.is_empty()
    }

    /// The bytes that wait to be sent.
    pub fn output(&self) -> &[u8] {
        self.reply.pending()
    }

    /// Notes that the first `count` bytes of [`output`](Self::output) were sent.
    pub fn consume(&mut self, count: usize) {
        self.reply.consume(count);
    }

    /// Notes an error of the port, such as an overrun. The present line is then refused, because a
    /// lost byte could turn `set contrast 100` into `set contrast 10`.
    ///
    /// A line does not run in the [`feed`](Self::feed) that takes its end, but in the next one. An
    /// error between those two calls may belong to that line or to the next, so both are refused.
    pub fn input_lost(&mut self) {
        self.line.spoil(Fault::Lost);
        self.next_line_lost = self.has_line();
    }

    /// Whether the console needs another call or only input. It is never [`Activity::Closed`].
    pub fn activity(&self) -> Activity {
        if self.wants_input() && !self.saving {
            return Activity::Idle;
        }
        Activity::Busy
    }

    /// Whether firmware may send a line of its own: everything is answered, and nothing half typed.
    pub fn is_between_lines(&self) -> bool {
        self.wants_input() && self.line.is_empty()
    }

    /// Whether a line has ended and not yet run.
    pub(super) fn has_line(&self) -> bool {
        self.task == Task::Run
    }

    /// Takes one byte, when the console wants input.
    pub(super) fn push(&mut self, byte: u8, max_line: usize) {
        let key = self.line.push(byte, max_line);
        self.press(key);
    }

    /// Takes the end of the input, when the console wants input.
    pub(super) fn end_input(&mut self) -> Activity {
        if !self.line.is_empty() {
            self.line.spoil(Fault::Unfinished);
            self.press(Key::Enter);
        }
        match self.activity() {
            Activity::Idle => Activity::Closed,
            busy => busy,
        }
    }

    fn press(&mut self, key: Key) {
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
    }

    /// Does the next task, if the last one's output has gone.
    pub(super) fn work<H: AnyHost>(&mut self, host: &mut H) {
        if !self.reply.is_empty() {
            return;
        }
        let next = self.do_task(host);
        if let (Some(request), Err(Failed(code))) = (&mut self.request, &next) {
            request.failure = Some(*code);
        }
        self.task = next.unwrap_or(Task::Prompt);
    }

    fn do_task<H: AnyHost>(&mut self, host: &mut H) -> Result<Task, Failed> {
        let reply = &mut self.reply;
        Ok(match self.task {
            Task::Run => self.run(host)?,
            Task::Help(index) => commands::help_line::<H>(index, reply),
            Task::List(index) => fields::list_line(index, host, reply),
            Task::Listing(name, index) => commands::listing_part(name, index, host, reply),
            Task::Describe { field, row } => protocol::describe(field, row, host, reply),
            Task::Codes(first) => protocol::codes(first, host, reply),
            Task::Why => protocol::why(self.last_failure, reply),
            Task::AwaitSave if commands::save_has_ended(host, reply)? => Task::Prompt,
            Task::AwaitSave => Task::AwaitSave,
            Task::Prompt | Task::Read => self.prompt(host),
        })
    }

    fn run<H: AnyHost>(&mut self, host: &mut H) -> Result<Task, Failed> {
        let reply = &mut self.reply;
        let tag = commands::tag::<H>(self.line.first_word());
        if let (Some(tag), None) = (tag, &self.request) {
            // The command runs in the next step, so that it has the whole reply buffer to itself.
            self.request = Some(Request { tag, failure: None });
            reply.line(format_args!("@{tag} begin"));
            return Ok(Task::Run);
        }
        let next = match self.line.take() {
            Ok(line) => commands::run(line, tag.is_some(), host, &mut self.saving, reply),
            Err(fault) => Err(reply.fail_with(ErrorCode::BadLine, fault)),
        };
        if core::mem::take(&mut self.next_line_lost) {
            self.line.spoil(Fault::Lost);
        }
        next
    }

    fn prompt(&mut self, host: &mut impl AnyHost) -> Task {
        let reply = &mut self.reply;
        if let Some(Request { tag, failure }) = self.request.take() {
            self.last_failure = failure;
            let outcome = if failure.is_some() { "failed" } else { "ok" };
            reply.line(format_args!("@{tag} {outcome}"));
            return Task::Prompt;
        }
        if self.saving && self.line.is_empty() {
            self.saving = matches!(commands::save_has_ended(host, reply), Ok(false));
        }
        if self.echo && (self.task == Task::Prompt || !reply.is_empty()) {
            reply.raw("> ");
        }
        Task::Read
    }
}
