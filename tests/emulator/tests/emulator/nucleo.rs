//! The Embassy example, on models of the STM32G071's peripherals.

use anyhow::{Result, ensure};
use embedded_hal::digital::InputPin;
use tvproc_emulator::{Board, Hold, Program, Wire, ms};
use tvproc_sim::{An5693k, Bus, Signal, Standard};

use crate::bus::{HOLDS, ensure_cleared};

const KILLER_PIN: u8 = 10;
/// Marks a typed byte as having a framing error.
const GARBLED: u64 = 0x100;

fn boot() -> Result<(Board, An5693k)> {
    let bus = Bus::new();
    let chip = An5693k::new(&bus, 6);
    let wire = Wire::to(&bus, &chip);
    Ok((Board::boot(Program::nucleo()?, wire)?, chip))
}

/// Types `line`, and leaves time for the answer and for any change to be sent.
fn ask(nucleo: &mut Board, line: &str, expected: &str) -> Result<()> {
    nucleo.printed.clear();
    nucleo.type_line(line)?;
    nucleo.run(ms(100))?;
    let printed = &nucleo.printed;
    ensure!(
        printed.contains(expected) && printed.ends_with("> "),
        "{line:?} gave {printed:?}"
    );
    Ok(())
}

/// Runs for 1.5 s with the chip's killer output wired up, and returns the chip's standard.
fn follow(nucleo: &mut Board, chip: &An5693k) -> Result<Option<Standard>> {
    for _ in 0..150 {
        nucleo.drive(KILLER_PIN, chip.killer_pin().is_high()?, nucleo.now)?;
        nucleo.run(ms(10))?;
    }
    Ok(chip.state().standard)
}

/// The picture fades in, the search finds NTSC, and the console sets the contrast and the standard.
#[test]
fn picture() -> Result<()> {
    let (mut nucleo, chip) = boot()?;
    chip.set_signal(Signal::Colour(Standard::Ntsc));
    nucleo.run(ms(1500))?;
    ensure!(chip.is_loaded() && chip.state().contrast == 89, "no fade");
    ensure!(
        follow(&mut nucleo, &chip)? == Some(Standard::Ntsc),
        "NTSC was not found"
    );
    // The LF of a CR LF has no echo.
    nucleo.type_text("\r\n")?;
    nucleo.run(ms(20))?;
    ask(&mut nucleo, "set contrast 21", "contrast = 21")?;
    ensure!(
        chip.state().contrast == 21,
        "the console's change was not sent"
    );
    ask(&mut nucleo, "standard pal", "standard = ")?;
    ensure!(
        follow(&mut nucleo, &chip)? == Some(Standard::Pal),
        "the search went on"
    );
    ask(&mut nucleo, "standard auto", "standard = ")?;
    ensure!(
        follow(&mut nucleo, &chip)? == Some(Standard::Ntsc),
        "the search did not resume"
    );
    ask(&mut nucleo, "@7 .hello", "chip = an5693k\r\n@7 ok")?;
    nucleo.wire.audit()?;
    Ok(())
}

/// After each NACK, the load begins again at sub-address 00.
#[test]
fn retry() -> Result<()> {
    let (mut nucleo, chip) = boot()?;
    for welcome in [0, 1, 2, 8, 16] {
        nucleo.wire.refuse_after = Some(welcome);
        nucleo.run(ms(if welcome == 0 { 15 } else { 20 }))?;
    }
    nucleo.run(ms(20))?;
    let frames = &nucleo.wire.log;
    let sub_addresses: Vec<_> = frames.iter().map(|frame| frame.bytes.first()).collect();
    let expected = [None, Some(&0), Some(&0), Some(&0), Some(&0), Some(&0)];
    ensure!(
        sub_addresses == expected,
        "the frames began with {sub_addresses:02x?}"
    );
    ensure!(chip.is_loaded(), "no load");
    nucleo.wire.audit()?;
    Ok(())
}

/// A held SDA is cleared. A line that stays low is logged, and shown in `status`.
#[test]
fn stuck() -> Result<()> {
    let (mut nucleo, chip) = boot()?;
    nucleo.hold(Hold::SdaFor { clocks: 9 })?;
    nucleo.run(ms(15))?;
    ensure_cleared(&nucleo.wire.levels, 9)?;
    ensure!(chip.is_loaded(), "no load");
    for (hold, reason) in HOLDS {
        // Into the first data byte of a frame: they come every 20 ms.
        let last = nucleo
            .wire
            .log
            .last()
            .map_or(nucleo.now, |frame| frame.start);
        nucleo.hold_at(hold, last + ms(20) + ms(1) / 5)?;
        nucleo.run(ms(60))?;
        nucleo.take_log()?;
        ask(&mut nucleo, "status", &format!("fault = {reason}"))?;
        ensure!(
            nucleo.take_log()?.contains("held low"),
            "nothing was logged"
        );
        nucleo.hold(Hold::Nothing)?;
        nucleo.run(ms(40))?;
        ask(&mut nucleo, "status", "standard = ")?;
        ensure!(!nucleo.printed.contains("fault"), "{:?}", nucleo.printed);
    }
    nucleo.wire.audit()?;
    Ok(())
}

/// The console reads nothing while it prints its list of fields. A line that an overrun or a
/// framing error damages meanwhile must not run.
#[test]
fn lost_input() -> Result<()> {
    let (mut nucleo, chip) = boot()?;
    nucleo.run(ms(1500))?;
    for garbled in [false, true] {
        nucleo.type_line("list")?;
        nucleo.run(ms(20))?;
        if garbled {
            // A whole line comes before the damaged one.
            nucleo.type_text("get tint\rset contrast 1")?;
            nucleo.run(ms(7))?;
            nucleo.call("type", &[u64::from(b'8') | GARBLED, 0])?;
            nucleo.type_line("")?;
        } else {
            // The buffer has room for all but the last digit.
            nucleo.type_text(&format!("{}set contrast 45", "\r".repeat(242)))?;
        }
        nucleo.run(ms(1500))?;
        ask(&mut nucleo, "", "error: the port lost part of the line")?;
        ask(&mut nucleo, "get contrast", "contrast = 89")?;
        ensure!(chip.state().contrast == 89, "a damaged line ran");
    }
    Ok(())
}
