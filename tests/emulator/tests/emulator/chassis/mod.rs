//! The complete MC44002 chassis MCU.

mod console;
mod crash;
mod stuck;

use std::collections::BTreeSet;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use tvproc_emulator::{Frame, Television, eeprom, ms};

const CHIP: u8 = 0x44;
const WINDOW: Duration = ms(1);

fn writes(frame: &Frame, sub_address: u8) -> bool {
    frame.address == CHIP && !frame.read && frame.bytes.first() == Some(&sub_address)
}

/// Whether the frame stops the horizontal drive, by the bit H EN in register 86.
fn is_stop(frame: &Frame) -> bool {
    writes(frame, 0x86) && frame.bytes[1] & 0x40 != 0
}

/// With a blank EEPROM, or one with other data, the supply stays off and nothing is written.
#[test]
fn standby() -> Result<()> {
    for (stored, reason) in [
        (&[][..], "no settings are stored"),
        (&[0x5A; 256], "damaged"),
    ] {
        let mut set = Television::new(stored)?;
        set.run(ms(1000))?;
        set.ask("status", "state = Standby")?;
        set.ask("status", reason)?;
        set.ensure_off_since(Duration::ZERO)?;
        if !stored.is_empty() {
            set.ask("save", "saving")?;
            set.wait("refusal", ms(1000), |set| set.pico.printed.contains(reason))?;
        }
        ensure!(set.eeprom().pages_written == 0, "the EEPROM was written");
    }
    Ok(())
}

/// The supply comes on, the chip is loaded and calibrates, and only then does the drive start.
#[test]
fn start() -> Result<()> {
    let mut set = Television::running()?;
    let (_, supply_on) = set.supply();
    let frames: Vec<_> = set.frames(supply_on, Duration::MAX).collect();
    let start = frames.iter().position(|frame| writes(frame, 0x00));
    let start = start.context("no start command after the supply came on")?;
    let mut registers = BTreeSet::new();
    let loaded = frames[..start].iter().find(|frame| {
        registers.extend((0x77..=0x88).filter(|&at| writes(frame, at)));
        registers.len() == 18
    });
    let (loaded, started) = (
        loaded.context("no load before the start")?.end,
        frames[start].start,
    );
    ensure!(
        started - loaded >= ms(2000),
        "it calibrated for only {:?}",
        started - loaded
    );
    set.ask("status", "state = Running")?;

    // The chip loses its power in standby, and comes back with random registers.
    set.ask("off", "ok")?;
    set.wait("loss of power", ms(300), |set| set.pico.wire.chip.is_none())?;
    set.ask("on", "ok")?;
    set.wait_for_picture()?;
    set.ask("g2 on", "ok")?;
    set.run(ms(1500))?;
    set.ask("status", "g2 = Raise")?;
    set.ask("g2 white", "ok")?;
    set.wait("dark start of the white check", ms(200), |set| {
        set.chip.state().applied_contrast == 0
    })?;
    set.pico.wire.audit()?;
    println!(
        "supply on, loaded after {:.0?}, drive after {:.1?}, then PAL; and again after standby",
        loaded - supply_on,
        started - supply_on,
    );
    Ok(())
}

/// Saves while the console changes the tint in every field, then boots from what was saved.
#[test]
fn save() -> Result<()> {
    let mut set = Television::running()?;
    set.ask("set tint 0", "tint = 0")?;
    set.ask("set contrast 21", "contrast = 21")?;
    set.ask("save", "saving")?;
    let next_field = |set: &mut Television| {
        let next = set.chip.next_flyback();
        set.run(next + ms(4) - set.pico.now)
    };
    next_field(&mut set)?;
    let first = set.pulses.len();
    let mut tint = 0;
    while !set.pico.printed.contains("saved") {
        ensure!(tint < 40, "the save did not end: {:?}", set.pico.printed);
        set.pico.type_line("step tint")?;
        next_field(&mut set)?;
        tint += 1;
        ensure!(
            set.chip.state().tint == tint,
            "tint {tint} missed its field"
        );
    }

    let (mut latest_write, mut latest_read) = (Duration::ZERO, Duration::ZERO);
    for field in set.pulses[first..].windows(2) {
        let frames = || set.frames(field[0], field[1]);
        let reads: Vec<_> = frames().filter(|f| f.address == CHIP && f.read).collect();
        ensure!(reads.len() == 1, "{} status reads in a field", reads.len());
        latest_read = latest_read.max(reads[0].start - field[0]);
        for frame in frames() {
            ensure!(frame.acknowledged && frame.end < field[1], "{frame:?}");
            ensure!(
                frame.address != eeprom::ADDRESS || frame.start > reads[0].start,
                "{frame:?}"
            );
            if (0x85..=0x88).any(|at| writes(frame, at)) {
                latest_write = latest_write.max(frame.end - field[0]);
            }
        }
    }
    ensure!(
        !latest_write.is_zero() && latest_write <= WINDOW,
        "a write ended at {latest_write:?}"
    );
    ensure!(
        latest_read <= WINDOW,
        "protection waited for {latest_read:?}"
    );
    set.pico.wire.audit()?;

    let mut rebooted = Television::new(&set.eeprom().bytes)?;
    rebooted.wait_for_picture()?;
    let state = rebooted.chip.state();
    ensure!((state.applied_contrast, state.tint) == (21, 0), "{state:?}");
    rebooted.pico.wire.audit()?;
    println!(
        "{} pages in {tint} fields, with a tint change in each; writes to 85–88 ended by \
         {latest_write:.0?}; after a reboot the set started by itself with the saved contrast",
        set.eeprom().pages_written,
    );
    Ok(())
}

/// The line output stage fails in the middle of a save, just after a status read.
#[test]
fn flyback() -> Result<()> {
    let mut set = Television::running()?;
    set.ask("save", "saving")?;
    set.wait("page write", ms(1000), |set| set.eeprom().pages_written > 1)?;
    let failed = set.pico.now;
    set.chip.set_flyback_failed(true);
    // The field pulses go with it, so only the time-out is left.
    set.wait("supply cut", ms(32), |set| !set.supply().0)?;
    let (_, cut) = set.supply();
    ensure!(
        set.frames(failed, cut).any(is_stop),
        "the supply went before the drive"
    );
    ensure!(!set.chip.is_driving(), "the drive runs");

    set.wait_until_saved()?;
    set.chip.set_flyback_failed(false);
    set.ask("status", "Fault(NoFlyback)")?;
    set.ask("on", "latched")?;
    set.run(ms(500))?;
    ensure!(set.supply() == (false, cut), "the fault did not latch");
    set.ask("restart", "ok")?;
    set.wait_for_picture()?;
    set.pico.wire.audit()?;
    println!(
        "drive, then supply off {:.1?} after the loss, during a save; latched until restart",
        cut - failed
    );
    Ok(())
}

/// The set survives a short gap in the field pulses. If they stay away, it goes to standby.
#[test]
fn pulses() -> Result<()> {
    let mut set = Television::running()?;
    set.vertical_scan = false;
    set.run(ms(100))?;
    set.vertical_scan = true;
    set.run(ms(500))?;
    ensure!(
        set.supply().0,
        "a short gap in the field pulses stopped the set"
    );

    let failed = set.pico.now;
    set.vertical_scan = false;
    set.wait("supply cut", ms(350), |set| !set.supply().0)?;
    ensure!(!set.chip.is_driving(), "the drive runs");
    set.ask("status", "the field pulses stopped")?;
    set.pico.wire.audit()?;
    println!(
        "standby {:.0?} after the vertical scan stopped",
        set.supply().1 - failed
    );
    Ok(())
}
