//! The main loop's part of `bridge`: the rules, the switches and the output.
//!
//! The rules can be edited in every mode. To keep frames moving, the interrupt is held off only while
//! data is copied. Parsing and printing work on the copy.

use core::fmt::Write;

use heapless::String;
use tvproc_bridge::console::{self, Access, Commands, Snapshot};
use tvproc_bridge::{Condition, LoadError, Refusal, Rules, StoreError, SwitchInput};
use tvproc_core::table::{AnyChip, Table};
use tvproc_service::{ErrorCode, Failed, Reply};

use crate::forwarder::Forwarder;
use crate::hardware::{Controller, Pins, Platform, Wiring};
use crate::record::{Bytes, RULE_BYTES, Record};
use crate::tap::TapReader;

/// The switches count as moved once they have all been still for this long.
const BOUNCE_US: u32 = 10_000;

/// What the console needs of [`Bridging`]. It is a trait so that the console need not know the platform.
pub(crate) trait Bridged {
    fn step(&mut self);
    fn command(&mut self, name: &str, arguments: &[&str], reply: &mut Reply) -> Result<(), Failed>;
    fn listing(&self, name: &str, index: usize, reply: &mut Reply);
    fn status(&self, reply: &mut Reply);
    /// The output's condition, or `off`.
    fn output(&self) -> String<80>;
    /// The MCU's settings and the chip's. `None` unless the adapter is bridging.
    fn views(&self) -> Option<[AnyChip; 2]>;
    /// Whether the running bridge has seen all of the field at `index`.
    fn is_known(&self, index: usize) -> bool;
    fn is_driving(&self) -> bool;
    /// Encodes `record` with the rules and the output.
    fn encode(&self, record: Record, bytes: &mut Bytes) -> Result<(), StoreError>;
}

pub(crate) struct Bridging<'a, 'b, 'c, P: Platform> {
    table: &'static Table,
    book: RuleBook<'a, 'b, 'c, P>,
    commands: Commands<AnyChip>,
    output: Option<Condition<AnyChip>>,
}

/// The rules, and in `bridge` mode the running bridge that has a copy of them.
struct RuleBook<'a, 'b, 'c, P: Platform> {
    rules: Rules<AnyChip>,
    live: Option<LiveBridge<'a, 'b, 'c, P>>,
}

/// The running bridge and its pins.
struct LiveBridge<'a, 'b, 'c, P: Platform> {
    forwarder: &'a Forwarder<'b, 'c, P>,
    platform: &'a P,
    pins: &'a mut dyn Pins,
    /// Which switches were closed when last read, and since when.
    closed: [bool; 4],
    since_us: u32,
}

/// Which part of a stored record does not fit the chip.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Misfit {
    #[error("rule {0}")]
    Rule(usize),
    #[error("the list of rules")]
    Rules,
    #[error("the output's condition")]
    Output,
}

/// The rules and the output's condition in `record`, for the chip that has this `table`.
pub(crate) fn read(
    table: &'static Table,
    record: &Record,
) -> Result<(Rules<AnyChip>, Option<Condition<AnyChip>>), Misfit> {
    let rules = match record.rules {
        [] => Rules::for_table(table),
        bytes => Rules::load_for(table, bytes).map_err(|error| match error {
            LoadError::Rule(number) => Misfit::Rule(number),
            _ => Misfit::Rules,
        })?,
    };
    let output = match record.output {
        "" | "off" => None,
        text => Some(Condition::parse_for(table, text).or(Err(Misfit::Output))?),
    };
    Ok((rules, output))
}

impl<P: Platform> Bridging<'_, '_, '_, P> {
    pub(crate) fn load(table: &'static Table, record: &Record) -> Result<Self, Misfit> {
        let (rules, output) = read(table, record)?;
        Ok(Self {
            table,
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
        body: impl FnOnce(&mut dyn Bridged) -> R,
    ) -> Option<R> {
        let platform = wiring.platform;
        let forwarder = Forwarder::new(self.table, tap, &mut wiring.controller, platform);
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
            table: self.table,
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
                    Condition::parse_for(self.table, text.trim_end())
                        .map_err(|error| reply.fail_with(ErrorCode::BadArgument, error))?,
                )
            }
        };
        reply.line(format_args!("output = {}", self.output()));
        Ok(())
    }
}

impl<P: Platform> Bridged for Bridging<'_, '_, '_, P> {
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

    fn views(&self) -> Option<[AnyChip; 2]> {
        let live = self.book.live.as_ref()?;
        Some(
            live.forwarder
                .with(|bridge| [*bridge.mcu().settings(), *bridge.chip().settings()]),
        )
    }

    fn is_known(&self, index: usize) -> bool {
        let (Some(live), Some(field)) = (&self.book.live, self.table.fields().get(index)) else {
            return false;
        };
        let mcu = live.forwarder.with(|bridge| *bridge.mcu());
        mcu.code(field.bits()).is_some()
    }

    fn is_driving(&self) -> bool {
        let live = self.book.live.as_ref();
        live.is_some_and(|live| live.forwarder.with(|bridge| bridge.is_driving()))
    }

    fn encode(&self, record: Record, bytes: &mut Bytes) -> Result<(), StoreError> {
        let mut buffer = [0; RULE_BYTES];
        let rules = self.book.rules.store(&mut buffer)?;
        let output = &self.output();
        let record = Record {
            output,
            rules,
            ..record
        };
        record.encode(bytes);
        Ok(())
    }
}

impl<P: Platform> Access<AnyChip> for RuleBook<'_, '_, '_, P> {
    fn rules(&self) -> Rules<AnyChip> {
        self.rules.clone()
    }

    fn set_rules(&mut self, rules: Rules<AnyChip>) -> Result<(), Refusal> {
        if let Some(live) = &self.live {
            let copy = rules.clone();
            live.forwarder.with(|bridge| bridge.set_rules(copy))?;
        }
        self.rules = rules;
        Ok(())
    }

    fn snapshot(&self) -> Option<Snapshot<AnyChip>> {
        self.live
            .as_ref()?
            .forwarder
            .with(|bridge| bridge.snapshot())
    }
}

impl<P: Platform> LiveBridge<'_, '_, '_, P> {
    fn set_switches(&self) {
        self.forwarder.with(|bridge| {
            for (switch, closed) in SwitchInput::ALL.into_iter().zip(self.closed) {
                bridge.set_switch(switch, closed);
            }
        });
    }
}
