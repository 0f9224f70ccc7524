//! Checks of `drive` mode.

use anyhow::{Result, ensure};
use embedded_hal::digital::InputPin;
use tvproc_emulator::adapter::Pico;
use tvproc_emulator::{Wire, ms};
use tvproc_sim::{An5607nk, An5693k, Bus, Chip, M52775fp, Model, Signal, Standard};

const KILLER: u8 = 6;

/// Settings are stored, and reach a chip that powers up late and is then corrupted.
fn drive<M: Model>(name: &str, bus: &Bus, chip: &Chip<M>, contrast: impl Fn() -> u8) -> Result<()> {
    let mut pico = Pico::on_usb(&[], Wire::to(bus, chip))?;
    pico.expect("mode drive", &["error: no chip is chosen"])?;
    pico.tell(&[&format!("chip {name}"), "set contrast 33"])?;
    ensure!(pico.wire.log.is_empty(), "listen wrote to the chip");
    pico.tell(&["mode drive", "step contrast +1", "save"])?;
    ensure!(
        chip.is_loaded() && contrast() == 34,
        "{name} has contrast {}",
        contrast()
    );
    let intact = chip.registers();

    chip.power_off();
    let mut pico = Pico::new(&pico.storage()?, Wire::to(bus, chip))?;
    pico.wire.chip = None;
    pico.open_usb()?;
    pico.expect(
        "status",
        &["mode = drive", "fault = the chip does not answer"],
    )?;
    chip.power_on();
    pico.wire.chip = Some(chip.address());
    pico.wait("load", ms(30), |_| chip.registers() == intact)?;
    chip.corrupt(0x05, !intact[&0x05])?;
    pico.wait("repair", ms(400), |_| chip.registers() == intact)?;

    // Neither another chip's defaults nor a momentary hazard stay with this one.
    let hazard = if name == "an5607nk" {
        "blanking off"
    } else {
        "service_mode on"
    };
    pico.tell(&[&format!("set {hazard} confirm")])?;
    ensure!(chip.registers() != intact, "{hazard} changed nothing");
    pico.expect("chip mc44007", &["mode = listen"])?;
    ensure!(chip.registers() == intact, "{hazard} was left behind");
    pico.measure()?;
    pico.run(ms(25))?;
    ensure!(pico.measure()?.driven == 0, "it went on driving");
    pico.wire.audit()
}

/// `drive` loads each I²C chip that it can run.
#[test]
fn on_bus() -> Result<()> {
    let buses = [Bus::new(), Bus::new(), Bus::new()];
    let chip = An5693k::new(&buses[0], 1);
    drive("an5693k", &buses[0], &chip, || chip.state().contrast)?;
    let chip = An5607nk::new(&buses[1], 2);
    drive("an5607nk", &buses[1], &chip, || chip.state().contrast)?;
    let chip = M52775fp::new(&buses[2], 3);
    drive("m52775fp", &buses[2], &chip, || chip.state().contrast)?;
    Ok(())
}

/// `standard auto` finds the standard by the killer pin.
#[test]
fn search() -> Result<()> {
    let bus = Bus::new();
    let chip = An5693k::new(&bus, 1);
    let mut pico = Pico::on_usb(&[], Wire::to(&bus, &chip))?;
    pico.tell(&["chip an5693k", "standard auto", "mode drive"])?;
    for (standard, name) in [(Standard::Ntsc, "ntsc"), (Standard::Pal, "pal")] {
        chip.set_signal(Signal::Colour(standard));
        for _ in 0..130 {
            pico.set_input(KILLER, chip.killer_pin().is_high()?)?;
            pico.run(ms(10))?;
        }
        ensure!(
            chip.state().standard == Some(standard),
            "{:?}",
            chip.state()
        );
        pico.expect(
            "status",
            &[&format!("standard = {name}\n"), "search = locked"],
        )?;
    }
    pico.tell(&["board pal none"])?;
    pico.expect("standard ntsc", &["error"])?;
    pico.tell(&["standard pal"])?;
    pico.expect("status", &["search = off"])?;
    Ok(())
}

/// `drive` gives a µPC1830 its voltages.
#[test]
fn upc1830() -> Result<()> {
    let outputs = |pico: &mut Pico| {
        (10..=15)
            .map(|pin| pico.output(pin))
            .collect::<Result<Vec<_>>>()
    };
    let mut pico = Pico::on_usb(&[], Wire::default())?;
    pico.tell(&[
        "chip upc1830",
        "set contrast 150",
        "set colour 75",
        "standard ntsc",
    ])?;
    ensure!(outputs(&mut pico)? == [None; 6], "listen drives the pins");
    pico.expect("mode bridge", &["error: this chip has no bus"])?;
    pico.tell(&["mode drive", "save"])?;

    let mut pico = Pico::on_usb(&pico.storage()?, Wire::default())?;
    // 3 V, 1.5 V, neutral tint, NTSC's 2.5 V, 60 Hz and 3.58 MHz, in thousandths of 5 V.
    let levels = outputs(&mut pico)?;
    ensure!(
        levels == [600, 300, 400, 500, 1000, 1000].map(Some),
        "{levels:?}"
    );
    pico.expect("set subcolour 0", &["error", "pin 37"])?;
    // This killer is low on colour.
    pico.tell(&["standard auto"])?;
    pico.run(ms(250))?;
    pico.expect("status", &["standard = ntsc", "search = locked"])?;
    pico.tell(&["mode listen"])?;
    ensure!(
        outputs(&mut pico)? == [None; 6],
        "the pins were not released"
    );
    Ok(())
}
