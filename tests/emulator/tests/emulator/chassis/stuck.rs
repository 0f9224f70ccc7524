//! A line of the chassis's bus is held low.

use std::time::Duration;

use anyhow::Result;
use tvproc_emulator::{Hold, Television, ms};

use crate::bus::HOLDS;

/// The set stays in standby and names the held line. It reads its settings once the line is free.
#[test]
fn at_boot() -> Result<()> {
    let stored = Television::aligned()?;
    for (hold, reason) in HOLDS {
        let mut set = Television::new(&stored)?;
        set.pico.hold(hold)?;
        set.run(ms(500))?;
        set.ask("status", "state = Standby")?;
        set.ask("status", &format!("reason = the bus stuck: {reason}"))?;
        for line in ["on", "restart", "save", "set contrast 5"] {
            set.ask(line, "error: the bus is stuck")?;
        }
        set.pico.hold(Hold::Nothing)?;
        set.run(ms(200))?;
        set.ensure_off_since(Duration::ZERO)?;
        set.ask("get contrast", "contrast = 21")?;
        set.ask("on", "ok")?;
        set.wait("supply", ms(50), |set| set.supply().0)?;
    }
    Ok(())
}

/// Each line sticks in the middle of a frame, and stays stuck. The supply must go off.
#[test]
fn in_use() -> Result<()> {
    let mut set = Television::running()?;
    let mut slowest = Duration::ZERO;
    for (hold, reason) in HOLDS {
        let failed = set.chip.next_flyback() + Duration::from_micros(150);
        set.run((failed - set.pico.now).saturating_sub(ms(3)))?;
        set.pico.hold_at(hold, failed)?;
        set.wait("supply cut", ms(110), |set| !set.supply().0)?;
        let (_, cut) = set.supply();
        slowest = slowest.max(cut - failed);
        set.run(ms(500))?;
        set.ask("status", "state = Standby")?;
        set.ask("status", &format!("reason = the bus stuck: {reason}"))?;
        set.pico.hold(Hold::Nothing)?;
        set.ask("on", "the last stop did not reach the chip")?;
        set.run(ms(3000))?;
        set.ensure_off_since(cut)?;
        set.ask("on", "ok")?;
        set.wait_for_picture()?;
    }
    println!("supply off within {slowest:.0?}, then standby with the held line in status");
    Ok(())
}
