//! The five short examples.

use std::time::Duration;

use anyhow::{Result, ensure};
use embedded_hal::digital::InputPin;
use tvproc_emulator::{Board, Program, Wire, ms};
use tvproc_sim::upc1830::Pin;
use tvproc_sim::{An5607nk, An5693k, Bus, Chip, M52775fp, Mc44002, Model, Upc1830};
use tvproc_sim::{Signal, Standard, m52775fp};

const INPUT_PIN: u8 = 6;

/// Boots `example` 50 ms before its chip has power, so that a refused frame must be sent again.
fn boot<M: Model>(example: &'static str, bus: &Bus, chip: &Chip<M>) -> Result<Board> {
    chip.power_off();
    let mut pico = Board::boot(Program::example(example)?, Wire::to(bus, chip))?;
    pico.wire.chip = None;
    pico.drive(INPUT_PIN, true, Duration::ZERO)?;
    pico.run(ms(50))?;
    ensure!(!pico.wire.log.is_empty(), "the firmware sent nothing");
    chip.power_on();
    pico.wire.chip = Some(chip.address());
    Ok(pico)
}

/// The search follows the signal from NTSC to PAL, by the killer pin.
#[test]
fn an5693k() -> Result<()> {
    let bus = Bus::new();
    let chip = An5693k::new(&bus, 1);
    let mut pico = boot("an5693k", &bus, &chip)?;
    for standard in [Standard::Ntsc, Standard::Pal] {
        chip.set_signal(Signal::Colour(standard));
        for _ in 0..150 {
            pico.drive(INPUT_PIN, chip.killer_pin().is_high()?, pico.now)?;
            pico.run(ms(10))?;
        }
        let state = chip.state();
        ensure!(
            state.standard == Some(standard) && state.colour_found,
            "{state:?}"
        );
        ensure!((state.contrast, state.brightness) == (89, 128), "{state:?}");
        ensure!(chip.is_loaded() && state.hazards.is_empty(), "{state:?}");
    }
    pico.wire.audit()?;
    Ok(())
}

/// The blue screen follows the switch.
#[test]
fn an5607nk() -> Result<()> {
    let bus = Bus::new();
    let chip = An5607nk::new(&bus, 2);
    let mut pico = boot("an5607nk", &bus, &chip)?;
    for blue in [false, true, false] {
        pico.drive(INPUT_PIN, !blue, pico.now)?;
        pico.run(ms(50))?;
        let state = chip.state();
        ensure!(state.background == [false, false, blue], "{state:?}");
        ensure!(state.vertical_sync_off == blue, "{state:?}");
        ensure!(
            state.standard == Some(Standard::Pal) && state.contrast == 89,
            "{state:?}"
        );
        ensure!(chip.is_loaded() && state.hazards.is_empty(), "{state:?}");
    }
    pico.wire.audit()?;
    Ok(())
}

/// The picture fades in on the AV input, and the refresh undoes a flash-over.
#[test]
fn m52775fp() -> Result<()> {
    let bus = Bus::new();
    let chip = M52775fp::new(&bus, 3);
    let mut pico = boot("m52775fp", &bus, &chip)?;
    pico.run(ms(1000))?;
    let intact = chip.registers();
    chip.corrupt(0x05, !intact[&0x05])?;
    pico.run(ms(500))?;
    ensure!(chip.registers() == intact, "the refresh repaired nothing");
    let state = chip.state();
    ensure!(
        state.input == m52775fp::Input::External && state.external_audio,
        "{state:?}"
    );
    ensure!(
        chip.is_loaded() && state.contrast == 89 && state.hazards.is_empty(),
        "{state:?}"
    );
    pico.wire.audit()?;
    Ok(())
}

/// The example loads the chip and reads its flags, but leaves the horizontal drive off.
#[test]
fn mc44002() -> Result<()> {
    let bus = Bus::new();
    let chip = Mc44002::new(&bus, 4);
    let mut pico = boot("mc44002", &bus, &chip)?;
    pico.run(ms(1100))?;
    let state = chip.state();
    ensure!(
        chip.is_loaded() && state.contrast == 25 && !state.driving,
        "{state:?}"
    );
    let reads = pico
        .wire
        .log
        .iter()
        .filter(|f| f.read && f.acknowledged)
        .count();
    ensure!(reads == 2, "{reads} status reads");
    pico.wire.audit()?;
    Ok(())
}

/// Each output has the duty cycle that gives its pin the right voltage.
#[test]
fn upc1830() -> Result<()> {
    // The GPIO, the chip's pin, and the duty cycle in per cent.
    const OUTPUTS: [(u8, Pin, f64); 6] = [
        (10, Pin::Contrast, 60.0),
        (11, Pin::Colour, 30.0),
        (12, Pin::Tint, 40.0),
        (13, Pin::Mode, 50.0),
        (14, Pin::FieldRate, 100.0),
        (15, Pin::Crystal, 100.0),
    ];
    let bus = Bus::new();
    let chip = Upc1830::new(bus.clock());
    let mut pico = Board::boot(Program::example("upc1830")?, Wire::default())?;
    pico.run(ms(10))?;
    let from = pico.now;
    for (gpio, ..) in OUTPUTS {
        pico.watch(gpio)?;
    }
    pico.run(ms(8))?;

    let mut seen = Vec::new();
    for (gpio, pin, expected) in OUTPUTS {
        let (mut high_time, mut until) = (Duration::ZERO, pico.now);
        for edge in pico.edges.iter().rev().filter(|edge| edge.pin == gpio) {
            high_time += (until - edge.at) * u32::from(edge.high);
            until = edge.at;
        }
        let duty = 100.0 * high_time.div_duration_f64(pico.now - from);
        ensure!(
            (duty - expected).abs() < 0.15,
            "{pin}: {duty:.2} %, not {expected} %"
        );
        chip.set_millivolts(pin, (duty * 50.0).round() as u16);
        seen.push(format!("{pin} {duty:.1} %"));
    }
    let (state, violations) = (chip.state(), chip.violations());
    ensure!(state.standard == Some(Standard::Ntsc), "{state:?}");
    ensure!(violations.is_empty(), "violations: {violations:?}");
    println!("NTSC; {}", seen.join(", "));
    Ok(())
}
