//! A console on each port, and the listen stream between its lines.

use heapless::Deque;
use tvproc_service::{Activity, Console};

use crate::frames::Reader;
use crate::hardware::{Clock, InputLost, Port, UsbPort};
use crate::stream::Stream;

/// [`Console::feed`] with its host.
pub(crate) type Feed<'a> = &'a mut dyn FnMut(&mut Console, &[u8]);

const FRESH: Console = Console::new().with_echo(true);

/// A port that Linux has just opened echoes what it gets, until the program there turns that off.
const OPENING_US: u32 = 100_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum UsbState {
    Closed,
    /// Opened at this time. Nothing is sent until the program speaks, or has had time to get ready.
    Opening(u32),
    Open,
}

pub(crate) struct Terminals<'a> {
    clock: &'a dyn Clock,
    usb: &'a mut dyn UsbPort,
    usb_state: UsbState,
    on_usb: Terminal,
    uart: &'a mut dyn Port,
    on_uart: Terminal,
}

impl<'a> Terminals<'a> {
    pub(crate) fn new(
        usb: &'a mut dyn UsbPort,
        uart: &'a mut dyn Port,
        clock: &'a dyn Clock,
    ) -> Self {
        Self {
            clock,
            usb,
            usb_state: UsbState::Closed,
            on_usb: Terminal::new(),
            uart,
            on_uart: Terminal::new(),
        }
    }

    /// Does a little on each port, and says whether anything moved.
    ///
    /// `frames` go to USB while a program has that port open, and otherwise to the UART.
    pub(crate) fn serve(&mut self, feed: Feed, frames: Option<&mut Reader>) -> bool {
        self.on_uart.collect_input(self.uart);
        self.follow_usb();
        let (to_usb, to_uart) = match self.usb_state {
            _ if self.on_uart.stream.needs_frame() => (None, frames),
            UsbState::Closed => (None, frames),
            UsbState::Opening(_) => (None, None),
            UsbState::Open => (frames, None),
        };
        let is_opening = matches!(self.usb_state, UsbState::Opening(_));
        let usb_moved = !is_opening && self.on_usb.serve(self.usb, feed, to_usb);
        let uart_moved = self.on_uart.serve(self.uart, feed, to_uart);
        usb_moved || uart_moved
    }

    fn follow_usb(&mut self) {
        let is_open = self.usb.poll();
        let terminal = &mut self.on_usb;
        terminal.collect_input(self.usb);
        let is_drained = terminal.input.is_empty() && terminal.console.wants_input();
        // A program's last whole lines still run after it has closed the port. An unfinished line is
        // discarded, so that it does not spoil the next program's first command.
        let is_stale = is_open || !terminal.console.is_between_lines();
        if self.usb_state == UsbState::Closed && is_drained && is_stale {
            terminal.console = FRESH;
        }
        let now = self.clock.now_us();
        self.usb_state = match self.usb_state {
            _ if !is_open => UsbState::Closed,
            UsbState::Closed => UsbState::Opening(now),
            UsbState::Opening(since)
                if terminal.input.is_empty() && now.wrapping_sub(since) < OPENING_US =>
            {
                UsbState::Opening(since)
            }
            _ => UsbState::Open,
        };
    }
}

struct Terminal {
    /// Input that has not been handled yet. It can arrive while a reply or a line of the stream
    /// goes out.
    input: Deque<Result<u8, InputLost>, 256>,
    console: Console,
    stream: Stream,
    /// Whether the console wrote last, so that its prompt stands at the start of the line.
    prompted: bool,
}

impl Terminal {
    fn new() -> Self {
        Self {
            input: Deque::new(),
            console: FRESH,
            stream: Stream::default(),
            prompted: false,
        }
    }

    fn collect_input(&mut self, port: &mut (impl Port + ?Sized)) {
        while !self.input.is_full() {
            let Some(input) = port.read().transpose() else {
                return;
            };
            // There is room.
            let _ = self.input.push_back(input);
        }
    }

    fn serve(
        &mut self,
        port: &mut (impl Port + ?Sized),
        feed: Feed,
        frames: Option<&mut Reader>,
    ) -> bool {
        if self.stream.is_between_lines() {
            let moved = self.serve_console(port, feed);
            if moved || !self.console.is_between_lines() {
                return moved;
            }
        }
        match frames {
            Some(frames) => (self.stream).refill(frames, if self.prompted { "\r\n" } else { "" }),
            None => self.stream.abandon_frame(),
        }
        self.prompted &= self.stream.output().is_empty();
        let sent = port.write(self.stream.output());
        self.stream.consume(sent);
        sent > 0
    }

    fn serve_console(&mut self, port: &mut (impl Port + ?Sized), feed: Feed) -> bool {
        let wants_input = self.console.wants_input();
        let input = wants_input.then(|| self.input.pop_front()).flatten();
        match input {
            Some(Ok(byte)) => feed(&mut self.console, &[byte]),
            Some(Err(InputLost)) => self.console.input_lost(),
            None => feed(&mut self.console, &[]),
        }
        let sent = port.write(self.console.output());
        self.console.consume(sent);
        self.prompted |= sent > 0;
        let has_work =
            self.console.activity() == Activity::Busy && self.console.output().is_empty();
        sent > 0 || has_work || input.is_some()
    }
}
