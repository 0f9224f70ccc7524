//! Runs a program in a real pseudo-terminal, and shows what a person would see there.
//!
//! No test waits for a time: it waits until the screen shows what it expects.

use std::io::{Read, Write};
use std::os::fd::AsFd;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use pty_process::Size;
use pty_process::blocking::Pty;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};

pub(crate) const UP: &str = "\x1b[A";
pub(crate) const DOWN: &str = "\x1b[B";
pub(crate) const RIGHT: &str = "\x1b[C";
pub(crate) const LEFT: &str = "\x1b[D";
pub(crate) const ESC: &str = "\x1b";

/// How long to wait for a screen. Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Terminal {
    pty: Pty,
    child: Running,
    parser: vt100::Parser,
    /// Every byte that the program has written.
    pub(crate) output: Vec<u8>,
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Terminal {
    /// Starts `command` on 80×24, with colours unless it sets `NO_COLOR` itself.
    pub(crate) fn start(mut command: Command) -> Self {
        if command.get_envs().all(|(name, _)| name != "NO_COLOR") {
            command.env_remove("NO_COLOR");
        }
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(Size::new(24, 80)).unwrap();
        let command = pty_process::blocking::Command::from(command);
        Self {
            child: Running(command.spawn(pts).unwrap()),
            pty,
            parser: vt100::Parser::default(),
            output: Vec::new(),
        }
    }

    pub(crate) fn press(&mut self, keys: &str) -> &mut Self {
        self.pty.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub(crate) fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// The screen's lines, with one space between words.
    pub(crate) fn text(&self) -> String {
        let lines = self.screen().contents();
        let words = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n";
        lines.lines().map(words).collect()
    }

    /// Takes in what the program writes next, if it does soon. False once it has ended.
    fn read(&mut self) -> bool {
        let soon = Timespec::try_from(Duration::from_millis(100)).unwrap();
        if poll(&mut [PollFd::new(&self.pty, PollFlags::IN)], Some(&soon)).unwrap_or(0) == 0 {
            return true;
        }
        let mut bytes = [0; 4096];
        let count = self.pty.read(&mut bytes).unwrap_or(0);
        self.output.extend(&bytes[..count]);
        self.parser.process(&bytes[..count]);
        count > 0
    }

    /// Whether a full screen is only half there. The panel ends each one by hiding the cursor.
    fn is_drawing(&self) -> bool {
        let output = self.output.strip_suffix(b"\x07").unwrap_or(&self.output);
        self.screen().alternate_screen() && !output.ends_with(b"\x1b[?25l")
    }

    /// Waits until `done`, which `what` describes for a failure.
    #[track_caller]
    pub(crate) fn until(&mut self, what: &str, mut done: impl FnMut(&Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while self.is_drawing() || !done(self) {
            let running = self.read() && start.elapsed() < PATIENCE;
            assert!(running, "never saw {what}:\n{}", self.screen().contents());
        }
        self
    }

    #[track_caller]
    pub(crate) fn shows(&mut self, text: &str) -> &mut Self {
        self.until(&format!("`{text}`"), |it| it.text().contains(text))
    }

    #[track_caller]
    pub(crate) fn lacks(&mut self, text: &str) -> &mut Self {
        self.until(&format!("`{text}` go"), |it| !it.text().contains(text))
    }

    /// Waits for one of the panel's rows, given without its bar: `> contrast 70 64`.
    #[track_caller]
    pub(crate) fn row(&mut self, row: &str) -> &mut Self {
        let is_row = |line: &str| {
            let words = line
                .split(' ')
                .filter(|word| !word.contains(['━', '─', '●']));
            words.eq(row.split(' '))
        };
        self.until(&format!("the row `{row}`"), |it| {
            it.text().lines().any(is_row)
        })
    }

    pub(crate) fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        let [height, width] = [rows, columns].map(|it| it.try_into().unwrap());
        self.parser.screen_mut().set_size(height, width);
        self.pty.resize(Size::new(rows, columns)).unwrap();
        self
    }

    pub(crate) fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(Pid::from_child(&self.child.0), signal).unwrap();
        self
    }

    /// Closes the terminal's window, and waits for the program to end.
    pub(crate) fn hang_up(mut self) {
        drop(self.pty);
        let start = Instant::now();
        while self.child.0.try_wait().unwrap().is_none() {
            assert!(start.elapsed() < PATIENCE, "it outlives its terminal");
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// Waits for the program to end, and checks that it left the terminal as it found it.
    #[track_caller]
    pub(crate) fn ends(&mut self) -> ExitStatus {
        let start = Instant::now();
        while self.read() {
            assert!(start.elapsed() < PATIENCE, "it goes on:\n{}", self.text());
        }
        let screen = self.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        let modes = tcgetattr(self.pty.as_fd()).unwrap().local_modes;
        assert!(modes.contains(LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG));
        self.child.0.wait().unwrap()
    }
}
