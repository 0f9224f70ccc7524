//! A bus that refuses a frame, or has a line held low.

use std::time::Duration;

use anyhow::{Result, ensure};
use tvproc_emulator::eeprom::Eeprom;
use tvproc_emulator::{Board, Hold, Levels, Program, Wire, ms};
use tvproc_sim::{An5693k, Bus};

pub(crate) const HOLDS: [(Hold, &str); 2] = [
    (Hold::Scl, "SCL is held low"),
    (Hold::Sda, "SDA is held low"),
];

/// A reset of the MCU can leave the chip in the middle of a frame, holding SDA low. The firmware
/// must give it the one to nine clocks that it needs, then a stop, and then load it.
#[test]
fn cleared() -> Result<()> {
    for clocks in [1, 5, 9] {
        let bus = Bus::new();
        let chip = An5693k::new(&bus, 1);
        let wire = Wire::to(&bus, &chip);
        let mut pico = Board::boot(Program::example("an5693k")?, wire)?;
        pico.hold(Hold::SdaFor { clocks })?;
        pico.run(ms(10))?;
        ensure!(chip.is_loaded(), "no load after {clocks} clocks");
        ensure_cleared(&pico.wire.levels, clocks)?;
        pico.wire.audit()?;
    }
    Ok(())
}

/// Fails unless the firmware sent exactly `clocks` clocks and a stop.
///
/// One clock too many would be a bit of a register's next value.
pub(crate) fn ensure_cleared(levels: &[Levels], clocks: u64) -> Result<()> {
    let edges = levels.windows(2).filter(|pair| pair[0].scl != pair[1].scl);
    let edges: Vec<_> = edges.map(|pair| pair[1].at).collect();
    ensure!(
        edges.len() as u64 == 2 * clocks,
        "{} edges for {clocks} clocks",
        edges.len()
    );
    let too_short = |pair: &[Duration]| pair[1] - pair[0] < Duration::from_nanos(4700);
    ensure!(!edges.windows(2).any(too_short), "too fast: {edges:?}");
    let stopped =
        matches!(levels, [.., before, last] if before.scl && !before.sda && last.scl && last.sda);
    ensure!(stopped, "no stop: {levels:?}");
    Ok(())
}

/// Each short example logs which line is held, and goes on once the line is free.
#[test]
fn reported() -> Result<()> {
    for example in ["an5693k", "an5607nk", "m52775fp", "mc44002"] {
        for (hold, _) in HOLDS {
            let mut pico = Board::boot(Program::example(example)?, Wire::default())?;
            pico.hold(hold)?;
            pico.run(ms(10))?;
            let log = pico.take_log()?;
            ensure!(log.contains("held low"), "{example}, {hold:?}: {log:?}");
            pico.hold(Hold::Nothing)?;
            pico.run(ms(500))?;
            ensure!(!pico.wire.log.is_empty(), "{example} gave up");
        }
    }
    Ok(())
}

/// A write reports a NACK correctly, wherever it comes. The lengths lie on both sides of the 16
/// bytes that the controller's FIFO holds.
#[test]
fn refused() -> Result<()> {
    let mut pico = Board::boot(Program::write_test()?, Wire::default())?;
    // The program writes to the EEPROM's address.
    pico.wire.eeprom = Some(Eeprom::BLANK);
    pico.run(ms(5))?;
    let mut count = 0;
    for length in [40, 18, 17, 16, 2, 1] {
        let line: String = ('0'..).take(length).collect();
        for welcome in [0, 1, length.div_ceil(2), length, length + 1] {
            let expected = match welcome {
                0 => "Err(AddressRefused)",
                _ if welcome <= length => "Err(DataRefused)",
                _ => "Ok(())",
            };
            pico.printed.clear();
            pico.wire.log.clear();
            pico.wire.refuse_after = Some(welcome);
            pico.type_line(&line)?;
            pico.run(ms(25))?;
            let (said, frames) = (pico.printed.trim_end(), &pico.wire.log);
            ensure!(
                said == expected,
                "{length} bytes, {welcome} acknowledged: {said}"
            );
            let sent = &line.as_bytes()[..welcome.min(length)];
            ensure!(frames.len() == 1 && frames[0].bytes == sent, "{frames:?}");
            count += 1;
        }
    }
    println!("{count} writes of 1 to 40 bytes gave the right result, wherever they were refused");
    Ok(())
}
