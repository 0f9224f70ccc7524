//! The `bridge` command.

use std::io::{self, BufWriter, Write};

use anyhow::{Context, Result, ensure};
use tvproc_bridge::{Bridge, SwitchInput, Transfer};
use tvproc_capture::{Direction, End, Entry, Frame};
use tvproc_core::table::{AnyChip, Layout};

use super::capture::{Source, print_notes};
use super::rules::Sources;
use super::stderr;
use crate::chips::Choice;
use crate::timeline::is_sub_address_alone;
use crate::wording::list;

/// Room for the longest frame. The preview's chip is never busy, so no frame waits for another.
const QUEUE: usize = 16_384;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The chip that the capture's MCU talks to: its name, or the path of a chip file
    #[arg(ignore_case = true)]
    chip: Choice,
    #[command(flatten)]
    rules: Sources,
    /// A switch that is closed, 1 to 4; the others are open
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=4))]
    switch: Vec<u8>,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let map = args.chip.open(&stderr())?;
    let table = (map.table).with_context(|| format!("the {} has no bus to bridge", map.name))?;
    let layout = table.layout();
    let address = layout.protocol.address;
    let mut bridge = Bridge::<AnyChip, QUEUE>::for_table(table);
    bridge.set_rules(args.rules.read(table)?)?;
    for (number, switch) in (1..).zip(SwitchInput::ALL) {
        bridge.set_switch(switch, args.switch.contains(&number));
    }
    let mut capture = args.source.open(&[address])?;
    ensure!(
        capture.addresses().contains(&address),
        "the {} is at {:#04x}, but the capture's addresses are {}",
        map.name,
        address,
        list(capture.addresses().iter().map(|it| format!("{it:#04x}")))
    );

    let mut out = BufWriter::new(io::stdout().lock());
    let mut broken = 0_u64;
    let mut reads = Reads::default();
    for entry in &mut capture {
        let entry = entry?;
        reads.note(&entry, layout);
        match entry {
            Entry::Frame(frame) if frame.address != address => {}
            Entry::Frame(frame) if frame.direction == Direction::Read => {}
            Entry::Frame(frame) => {
                broken += u64::from(frame.end != End::Complete);
                if frame.end == End::Complete || !frame.arrived().is_empty() {
                    bridge.receive(frame.arrived());
                    print_writes(&mut bridge, layout, &mut out)?;
                }
            }
            mark => writeln!(out, "{mark}")?,
        }
    }
    out.flush()?;
    print_notes(&capture);
    warn(&bridge, broken);
    reads.warn();
    Ok(())
}

/// Counts the MCU's reads that a bridge could not answer for a described chip.
#[derive(Default)]
struct Reads {
    follows_sub_address: bool,
    by_sub_address: u64,
    too_long: u64,
}

impl Reads {
    fn note(&mut self, entry: &Entry, layout: &Layout) {
        let frame = match entry {
            Entry::Frame(frame) if frame.address == layout.protocol.address => Some(frame),
            _ => None,
        };
        let read = frame.filter(|it| layout.is_described && it.direction == Direction::Read);
        match read {
            Some(_) if self.follows_sub_address => self.by_sub_address += 1,
            Some(read) if read.arrived().len() > layout.protocol.status_bytes => self.too_long += 1,
            _ => {}
        }
        self.follows_sub_address = frame.is_some_and(is_sub_address_alone);
    }

    fn warn(&self) {
        if let count @ 1.. = self.by_sub_address {
            stderr().warn(format_args!(
                "reads by sub-address: {count}; the bridge cannot answer those, so it does not suit this set"
            ));
        }
        if let count @ 1.. = self.too_long {
            stderr().warn(format_args!(
                "reads of more bytes than `status_bytes`: {count}; correct that in the chip file"
            ));
        }
    }
}

fn print_writes(
    bridge: &mut Bridge<AnyChip, QUEUE>,
    layout: &Layout,
    out: &mut impl Write,
) -> Result<()> {
    while let Some(transfer) = bridge.next(0) {
        if let Transfer::Write(bytes) = transfer {
            let frame = Frame {
                address: layout.protocol.address,
                direction: Direction::Write,
                bytes: bytes.to_vec(),
                time: None,
                end: End::Complete,
            };
            writeln!(out, "{frame}")?;
        }
        // The bridge may ask whether the line drive runs. The preview's chip is always healthy.
        bridge.finish(Ok(&layout.running_status[..layout.protocol.status_bytes]));
    }
    Ok(())
}

fn warn(bridge: &Bridge<AnyChip, QUEUE>, broken: u64) {
    let warning = |text: String| stderr().warn(text);
    if broken > 0 {
        warning(format!(
            "frames refused or cut off in the capture: {broken}; the bridge got only what arrived"
        ));
    }
    let overflowed = bridge.counts().overflowed;
    if overflowed > 0 {
        warning(format!(
            "frames too long for the bridge: {overflowed}; the chip got only their last values"
        ));
    }
    for rule in bridge.rules().iter() {
        let lacking = list(rule.waits_for(bridge.mcu()));
        if !lacking.is_empty() {
            warning(format!(
                "`{rule}` waits for {lacking}, which the capture never wrote"
            ));
        }
    }
}
