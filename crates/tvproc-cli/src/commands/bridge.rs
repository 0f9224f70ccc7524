//! The `bridge` command.

mod rules;

use std::io::{self, BufWriter, Write};

use anyhow::{Context, Result, ensure};
use tvproc_bridge::{Bridge, SwitchInput, Transfer};
use tvproc_capture::{Direction, End, Entry, Frame};
use tvproc_core::Registers;

use super::capture::{Source, print_notes};
use super::stderr;
use crate::chips::{BusJob, ChipName};
use crate::wording::list;
use rules::Sources;

/// Room for the longest frame. The preview's chip is never busy, so no frame waits for another.
const QUEUE: usize = 16_384;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The chip that the capture's MCU talks to
    #[arg(ignore_case = true)]
    chip: ChipName,
    #[command(flatten)]
    rules: Sources,
    /// A switch that is closed, 1 to 4; the others are open
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=4))]
    switch: Vec<u8>,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let previewed = args.chip.run_on_bus(&args);
    previewed.with_context(|| format!("the {} has no bus to bridge", args.chip))?
}

impl BusJob for &Args {
    fn run<C: Registers>(self) -> Result<()> {
        preview::<C>(self)
    }
}

fn preview<C: Registers>(args: &Args) -> Result<()> {
    let mut bridge = Bridge::<C, QUEUE>::new();
    bridge.set_rules(args.rules.read()?)?;
    for (number, switch) in (1..).zip(SwitchInput::ALL) {
        bridge.set_switch(switch, args.switch.contains(&number));
    }
    let mut capture = args.source.open(&[C::ADDRESS])?;
    ensure!(
        capture.addresses().contains(&C::ADDRESS),
        "the {} is at {:#04x}, but the capture's addresses are {}",
        C::NAME,
        C::ADDRESS,
        list(capture.addresses().iter().map(|it| format!("{it:#04x}")))
    );

    let mut out = BufWriter::new(io::stdout().lock());
    let mut broken = 0_u64;
    for entry in &mut capture {
        match entry? {
            Entry::Frame(frame) if frame.address != C::ADDRESS => {}
            Entry::Frame(frame) if frame.direction == Direction::Read => {}
            Entry::Frame(frame) => {
                broken += u64::from(frame.end != End::Complete);
                if frame.end == End::Complete || !frame.arrived().is_empty() {
                    bridge.receive(frame.arrived());
                    print_writes(&mut bridge, &mut out)?;
                }
            }
            mark => writeln!(out, "{mark}")?,
        }
    }
    out.flush()?;
    print_notes(&capture);
    warn(&bridge, broken);
    Ok(())
}

fn print_writes<C: Registers>(bridge: &mut Bridge<C, QUEUE>, out: &mut impl Write) -> Result<()> {
    while let Some(transfer) = bridge.next(0) {
        if let Transfer::Write(bytes) = transfer {
            let frame = Frame {
                address: C::ADDRESS,
                direction: Direction::Write,
                bytes: bytes.to_vec(),
                time: None,
                end: End::Complete,
            };
            writeln!(out, "{frame}")?;
        }
        // The bridge may ask whether the drive runs, and the preview's chip does as the MCU told it.
        bridge.finish(Ok(C::RUNNING_STATUS
            .get(..C::STATUS_BYTES)
            .unwrap_or_default()));
    }
    Ok(())
}

fn warn<C: Registers>(bridge: &Bridge<C, QUEUE>, broken: u64) {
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
