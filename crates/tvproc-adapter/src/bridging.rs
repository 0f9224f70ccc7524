//! The main loop's part of `bridge`: the rules, the switches and the output.
//!
//! The rules can be edited in every mode. To keep frames moving, the interrupt is held off only while
//! data is copied. Parsing and printing work on the copy.

use core::fmt::Write;

use heapless::String;
use tvproc_bridge::console::{self, Access, Commands, Snapshot};
use tvproc_bridge::{Condition, Refusal, Rules, STORED_BYTES, StoreError, SwitchInput};
use tvproc_core::{Field, Registers};
use tvproc_service::{ErrorCode, Failed, Reply};

use crate::forwarder::Forwarder;
use crate::hardware::{Controller, Pins, Platform, Wiring};
use crate::record::{Bytes, Record};
use crate::tap::TapReader;

/// The switches count as moved once they have all been still for this long.
const BOUNCE_US: u32 = 10_000;

/// What the console needs of [`Bridging`]. It is a trait because the console also serves the µPC1830,
/// which has no registers.
pub(crate) trait Bridged<C> {
    fn step(&mut self);
    fn command(&mut self, name: &str, arguments: &[&str], reply: &mut Reply) -> Result<(), Failed>;
    fn listing(&self, name: &str, index: usize, reply: &mut Reply);
    fn status(&self, reply: &mut Reply);
    /// The output's condition, or `off`.
    fn output(&self) -> String<80>;
    /// The MCU's settings and the chip's, while it bridges.
    fn views(&self) -> Option<(C, C)>;
    fn is_known(&self, field: &Field<C>) -> bool;
    fn is_driving(&self) -> bool;
    /// `record` with the rules and the output.
    fn encode(&self, record: Record) -> Result<Bytes, StoreError>;
}

pub(crate) struct Bridging<'a, 'b, 'c, C: 'static, P: Platform> {
    book: RuleBook<'a, 'b, 'c, C, P>,
    commands: Commands<C>,
    output: Option<Condition<C>>,
}

/// The rules, and in `bridge` mode the running bridge that has a copy of them.
struct RuleBook<'a, 'b, 'c, C: 'static, P: Platform> {
    rules: Rules<C>,
    live: Option<LiveBridge<'a, 'b, 'c, C, P>>,
}

/// The running bridge and its pins.
struct LiveBridge<'a, 'b, 'c, C: 'static, P: Platform> {
    forwarder: &'a Forwarder<'b, 'c, C, P>,
    platform: &'a P,
    pins: &'a mut dyn Pins,
    /// Which switches were closed when last read, and since when.
    closed: [bool; 4],
    since_us: u32,
}

impl<C: Registers + Send, P: Platform> Bridging<'_, '_, '_, C, P> {
    pub(crate) fn load(record: &Record) -> Option<Self> {
        let rules = match record.rules {
            [] => Rules::new(),
            bytes => Rules::load(bytes).ok()?,
        };
        let output = match record.output {
            "" | "off" => None,
            text => Some(Condition::parse(text).ok()?),
        };
        Some(Self {
            book: RuleBook { rules, live: None },
            commands: Commands::new(),
            output,
        })
    }

    /// Bridges for as long as `body` runs.
    pub(crate) fn run<R>(
        self,
        wiring: &mut Wiring<P>,
        tap: &mut TapReader,
        body: impl FnOnce(&mut dyn Bridged<C>) -> R,
    ) -> Option<R> {
        let platform = wiring.platform;
        let forwarder = Forwarder::new(tap, &mut wiring.controller, platform);
        let live = LiveBridge {
            forwarder: &forwarder,
            platform,
            closed: wiring.pins.switches(),
            since_us: platform.now_us(),
            pins: wiring.pins,
        };
        // Set these before the interrupt starts, so that they apply to the very first frame.
        live.forwarder
            .with(|bridge| bridge.set_rules(self.book.rules.clone()))
            .ok()?;
        live.set_switches();
        let mut bridging = Bridging {
            book: RuleBook {
                rules: self.book.rules,
                live: Some(live),
            },
            commands: self.commands,
            output: self.output,
        };
        let result = platform.with_handler(&forwarder, || body(&mut bridging));
        // The bridge is gone, so nothing can act on the last transfer's outcome.
        let _ = wiring.controller.wait();
        wiring.pins.set_output(None);
        Some(result)
    }

    fn set_output(&mut self, words: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        self.output = match words {
            [] => self.output,
            [word] if word.eq_ignore_ascii_case("off") => None,
            _ => {
                // The console takes no longer line.
                let text: String<160> = words.iter().flat_map(|&word| [word, " "]).collect();
                Some(
                    Condition::parse(text.trim_end())
                        .map_err(|error| reply.fail_with(ErrorCode::BadArgument, error))?,
                )
            }
        };
        reply.line(format_args!("output = {}", self.output()));
        Ok(())
    }
}

impl<C: Registers + Send, P: Platform> Bridged<C> for Bridging<'_, '_, '_, C, P> {
    fn step(&mut self) {
        let Some(live) = &mut self.book.live else {
            return;
        };
        let closed = live.pins.switches();
        let now = live.platform.now_us();
        if closed != live.closed {
            live.closed = closed;
            live.since_us = now;
        } else if now.wrapping_sub(live.since_us) >= BOUNCE_US {
            live.set_switches();
        }
        let level =
            (self.output).map(|condition| live.forwarder.with(|bridge| bridge.holds(&condition)));
        live.pins.set_output(level);
    }

    fn command(&mut self, name: &str, arguments: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        match name {
            "output" => self.set_output(arguments, reply),
            _ => self.commands.run(&mut self.book, name, arguments, reply),
        }
    }

    fn listing(&self, name: &str, index: usize, reply: &mut Reply) {
        console::listing(&self.book, name, index, reply);
    }

    fn status(&self, reply: &mut Reply) {
        if let Some(live) = &self.book.live {
            let [a, b, c, d] = live.closed.map(u8::from);
            reply.line(format_args!("switches = {a} {b} {c} {d}"));
            console::status(&self.book, reply);
        }
    }

    fn output(&self) -> String<80> {
        let mut text = String::new();
        // The longest names of a field and a value fit.
        let _ = match &self.output {
            Some(condition) => write!(text, "{condition}"),
            None => text.write_str("off"),
        };
        text
    }

    fn views(&self) -> Option<(C, C)> {
        let live = self.book.live.as_ref()?;
        Some(
            live.forwarder
                .with(|bridge| (*bridge.mcu().settings(), *bridge.chip().settings())),
        )
    }

    fn is_known(&self, field: &Field<C>) -> bool {
        let live = self.book.live.as_ref();
        live.is_none_or(|live| {
            live.forwarder
                .with(|bridge| *bridge.mcu())
                .get(field)
                .is_some()
        })
    }

    fn is_driving(&self) -> bool {
        let live = self.book.live.as_ref();
        live.is_some_and(|live| live.forwarder.with(|bridge| bridge.is_driving()))
    }

    fn encode(&self, record: Record) -> Result<Bytes, StoreError> {
        let mut buffer = [0; STORED_BYTES];
        let rules = self.book.rules.store(&mut buffer)?;
        let output = &self.output();
        Ok(Record {
            output,
            rules,
            ..record
        }
        .encode())
    }
}

impl<C: Registers, P: Platform> Access<C> for RuleBook<'_, '_, '_, C, P> {
    fn rules(&self) -> Rules<C> {
        self.rules.clone()
    }

    fn set_rules(&mut self, rules: Rules<C>) -> Result<(), Refusal> {
        if let Some(live) = &self.live {
            let copy = rules.clone();
            live.forwarder.with(|bridge| bridge.set_rules(copy))?;
        }
        self.rules = rules;
        Ok(())
    }

    fn snapshot(&self) -> Option<Snapshot<C>> {
        self.live
            .as_ref()?
            .forwarder
            .with(|bridge| bridge.snapshot())
    }
}

impl<C: Registers, P: Platform> LiveBridge<'_, '_, '_, C, P> {
    fn set_switches(&self) {
        self.forwarder.with(|bridge| {
            for (switch, closed) in SwitchInput::ALL.into_iter().zip(self.closed) {
                bridge.set_switch(switch, closed);
            }
        });
    }
}
