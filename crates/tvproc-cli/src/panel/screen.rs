//! The terminal while the panel has it: its modes, its keys, and the signals that end the panel.

use std::ffi::c_int;
use std::io::{self, BufWriter, Stdout};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;
use std::{env, panic, thread};

use anyhow::{Context, Result, bail};
use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste, Event};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};
use ratatui::backend::CrosstermBackend;
use ratatui::style::Color;
use ratatui::{Frame, Terminal};
use signal_hook::consts::signal::*;

use super::keyboard;

#[cfg(unix)]
const ENDINGS: &[c_int] = &[SIGHUP, SIGINT, SIGQUIT, SIGTERM];
#[cfg(windows)]
const ENDINGS: &[c_int] = &[SIGBREAK, SIGINT, SIGTERM];

static TAKEN: AtomicBool = AtomicBool::new(false);

/// Signals that ask the program to end. They only take effect through [`Self::obey`].
pub(super) struct Signals(Arc<AtomicUsize>);

impl Signals {
    pub(super) fn defer() -> io::Result<Self> {
        let last = Arc::default();
        for &signal in ENDINGS {
            signal_hook::flag::register_usize(signal, Arc::clone(&last), signal as usize)?;
        }
        Ok(Self(last))
    }

    pub(super) fn pending(&self) -> Option<c_int> {
        let signal = self.0.load(Ordering::SeqCst);
        (signal != 0).then_some(signal as c_int)
    }

    pub(super) fn obey(&self) -> io::Result<()> {
        (self.pending()).map_or(Ok(()), signal_hook::low_level::emulate_default_handler)
    }
}

pub(super) struct Screen {
    /// Its `drop` would panic if the terminal is gone. [`restore`] does that work.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    events: mpsc::Receiver<io::Result<Vec<Event>>>,
    colours: bool,
}

impl Screen {
    pub(super) fn take() -> Result<Self> {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
        }));
        let (sender, events) = mpsc::channel();
        let backend = CrosstermBackend::new(BufWriter::new(io::stdout()));
        let screen = Self {
            terminal: ManuallyDrop::new(Terminal::new(backend)?),
            events,
            colours: env::var_os("NO_COLOR").is_none_or(|it| it.is_empty()),
        };
        TAKEN.store(true, Ordering::SeqCst);
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen)?;
        // On Windows, crossterm cannot read the marks round a paste.
        if cfg!(unix) {
            execute!(io::stdout(), EnableBracketedPaste)?;
        }
        // `read` never returns once the terminal has hung up, so it needs its own thread. The
        // main thread must still turn the hazards off.
        thread::spawn(move || while sender.send(keyboard::read()).is_ok() {});
        Ok(screen)
    }

    /// All the events that are waiting, or else the first to come within `patience`.
    pub(super) fn events(&self, patience: Duration) -> Result<Vec<Event>> {
        let first = match self.events.recv_timeout(patience) {
            Ok(event) => event,
            Err(mpsc::RecvTimeoutError::Timeout) => return Ok(Vec::new()),
            Err(mpsc::RecvTimeoutError::Disconnected) => bail!("the keyboard is gone"),
        };
        let events = [first].into_iter().chain(self.events.try_iter());
        let events = events.collect::<io::Result<Vec<_>>>();
        Ok(events.context("reading the keyboard")?.concat())
    }

    pub(super) fn draw(&mut self, view: impl FnOnce(&mut Frame<'_>), bell: bool) -> Result<()> {
        let drawn = self.terminal.draw(|frame| {
            view(frame);
            if !self.colours {
                let cells = frame.buffer_mut().content.iter_mut();
                cells.for_each(|cell| cell.fg = Color::Reset);
            }
        });
        drawn.context("drawing on the terminal")?;
        if bell {
            execute!(io::stdout(), style::Print('\x07'))?;
        }
        Ok(())
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}

/// Gives the terminal back, once. Each step is tried, as there is nowhere to report a failure.
fn restore() {
    if TAKEN.swap(false, Ordering::SeqCst) {
        let _ = execute!(io::stdout(), DisableBracketedPaste);
        let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}
