//! The chassis firmware hangs, panics or faults while the set runs.

use std::time::Duration;

use anyhow::{Result, ensure};
use tvproc_emulator::{Television, ms};

const RUNNER: &str = include_str!("../../../../../examples/firmware/pico/.cargo/config.toml");
/// A function that every `RefCell` brings in. It takes a source location.
const PANICS: &str = "core::cell::panic_already_borrowed";
/// RAM that the firmware leaves zeroed, which makes an empty source location.
const SPARE_RAM: u64 = 0x2002_0000;
/// A Thumb branch to itself.
const SPIN: [u64; 2] = [0xFE, 0xE7];

const AT_ONCE: Duration = Duration::from_micros(10);
const BY_WATCHDOG: Duration = ms(100);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Debugger {
    None,
    /// As `cargo run` starts it.
    CargoRun,
    CatchesFaults,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Crash {
    Panic,
    HardFault,
}

/// A set that started by itself, and whose supply has just come on.
fn starting(stored: &[u8]) -> Result<Television> {
    let mut set = Television::new(stored)?;
    set.wait("supply", ms(200), |set| set.supply().0)?;
    Ok(set)
}

fn ensure_standby_after_reset(set: &mut Television) -> Result<()> {
    let (_, cut) = set.supply();
    set.run(ms(500))?;
    set.ask("status", "the watchdog reset the MCU")?;
    set.ensure_off_since(cut)
}

/// The watchdog ends a hang, and the set then stays in standby.
#[test]
fn watchdog() -> Result<()> {
    let mut set = Television::new(&Television::aligned()?)?;
    set.wait_for_picture()?;
    let failed = set.pico.now;
    set.pico.call("poke", &[SPARE_RAM, SPIN[0], SPIN[1]])?;
    set.pico.call("divert", &[SPARE_RAM, 0])?;
    set.wait("supply cut", ms(110), |set| !set.supply().0)?;
    let delay = set.supply().1 - failed;
    ensure_standby_after_reset(&mut set)?;
    println!("reset {delay:.0?} after a hang; the set stayed in standby");
    Ok(())
}

/// A panic or a hard fault cuts the supply, with or without a debugger.
#[test]
fn crash() -> Result<()> {
    let stored = Television::aligned()?;
    let mut slowest = Duration::ZERO;
    for debugger in [Debugger::CargoRun, Debugger::CatchesFaults, Debugger::None] {
        for crash in [Crash::Panic, Crash::HardFault] {
            let mut set = starting(&stored)?;
            let delay = time_to_cut(&mut set, debugger, crash)?;
            // No instruction runs after a fault that was caught.
            let caught = debugger == Debugger::CatchesFaults && crash == Crash::HardFault;
            let limit = if caught { BY_WATCHDOG } else { AT_ONCE };
            ensure!(
                delay <= limit,
                "{crash:?}, {debugger:?}: the supply stayed on for {delay:?}"
            );
            if !caught {
                slowest = slowest.max(delay);
            }
            if caught || debugger == Debugger::None {
                ensure_standby_after_reset(&mut set)?;
            }
        }
    }

    // Flashing halts the core for seconds, so in standby the watchdog must not reset it.
    let mut set = starting(&stored)?;
    set.ask("off", "ok")?;
    set.run(ms(50))?;
    set.pico.call("attach", &[true.into()])?;
    set.pico.call("fault", &[])?;
    set.pico.run(ms(300))?;
    ensure!(!set.pico.watchdog_fired, "a halt in standby was cut short");
    println!(
        "supply off within {slowest:.1?} of a panic or a fault, and by the watchdog if a debugger \
         catches the fault"
    );
    Ok(())
}

fn time_to_cut(set: &mut Television, debugger: Debugger, crash: Crash) -> Result<Duration> {
    if debugger != Debugger::None {
        let catches =
            debugger == Debugger::CatchesFaults || !RUNNER.contains("--no-catch-hardfault");
        set.pico.call("attach", &[catches.into()])?;
    }
    let failed = set.pico.now;
    let panics = set.pico.program.elf.value(PANICS)?;
    match crash {
        Crash::Panic => set.pico.call("divert", &[panics.into(), SPARE_RAM])?,
        Crash::HardFault => set.pico.call("fault", &[])?,
    };
    let what = format!("supply cut after a {crash:?} with debugger {debugger:?}");
    set.wait(&what, ms(110), |set| !set.supply().0)?;
    Ok(set.supply().1 - failed)
}
