//! Checks of `bridge` mode on an MC44002, whose MCU protects the tube.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use tvproc_core::{Chip, Registers};
use tvproc_emulator::adapter::{Mcu, Pico};
use tvproc_emulator::{Frame, Wire, ms};
use tvproc_mc44002::Settings;
use tvproc_sim::{Bus, Mc44002};

const ADDRESS: u8 = 0x44;
const START: [u8; 2] = [0x00, 0x00];
const ENABLE: [u8; 2] = [0x86, 0xa0];
const STOP: [u8; 2] = [0x86, 0xe0];

/// A set that its MCU has loaded and started through the bridge, with eight rules.
fn running() -> Result<(Pico, Mc44002)> {
    let bus = Bus::new();
    let chip = Mc44002::new(&bus, 5);
    let mut pico = Pico::on_usb(&[], Wire::to(&bus, &chip))?;
    pico.tell(&["chip mc44002", "mode bridge"])?;
    pico.tell(&["rule offset colour -1"; 8])?;
    pico.expect("mode drive", &["error", "chassis"])?;
    let mut mcu = Mcu::fast(pico.now);
    for (register, &value) in Settings::SUB_ADDRESSES
        .iter()
        .zip(Settings::DEFAULT.bytes())
    {
        mcu.write(ADDRESS, &[register.0, value]).stop();
    }
    mcu.write(ADDRESS, &ENABLE)
        .stop()
        .write(ADDRESS, &START)
        .stop();
    pico.play(&mcu.edges)?;
    pico.wait("scan", ms(500), |_| chip.state().flyback)?;
    Ok((pico, chip))
}

/// The status that the MCU reads, unless it is refused.
fn read(pico: &mut Pico, mut mcu: Mcu) -> Result<Option<Vec<u8>>> {
    let seen = pico.play(&mcu.read(ADDRESS, 2).stop().edges)?;
    Ok(seen[0].1.then(|| vec![seen[1].0, seen[2].0]))
}

/// The MCU reads the chip's own status in time, and none from a silent chip.
#[test]
fn status() -> Result<()> {
    let (mut pico, chip) = running()?;
    pico.measure()?;
    let mut answers = Vec::new();
    for overload in [false, true, false, true] {
        chip.set_forced_overload(overload);
        pico.run(ms(45))?;
        let mcu = Mcu::fast(pico.now);
        let answer = read(&mut pico, mcu)?.context("a read was refused")?;
        let mut fresh = pico
            .wire
            .log
            .iter()
            .filter(|it| it.read && it.start + ms(20) > pico.now);
        ensure!(
            fresh.any(|it| it.bytes == answer),
            "the chip has not lately said {answer:02x?}"
        );
        answers.push(answer);
    }
    ensure!(answers[0] != answers[1], "the overload did not show");
    let slowest = pico.measure()?.slowest_answer;
    ensure!(slowest.as_nanos() <= 3450, "a bit took {slowest:?}");
    for seed in 0..10 {
        let mcu = Mcu::erratic(pico.now, seed);
        let (from, answer) = (pico.now, read(&mut pico, mcu)?);
        let mut fresh = pico
            .wire
            .log
            .iter()
            .filter(|it| it.read && it.start + ms(20) > from);
        ensure!(
            fresh.any(|it| Some(&it.bytes) == answer.as_ref()),
            "an erratic MCU read {answer:02x?}"
        );
    }

    // An MCU that never leaves its bus free.
    let mut mcu = Mcu::fast(pico.now);
    for _ in 0..80 {
        mcu.write(ADDRESS, &[0x7b, 0x20]).read(ADDRESS, 2).stop();
    }
    let seen = pico.play(&mcu.edges)?;
    ensure!(
        seen.chunks(3).all(|frame| frame[0].1),
        "a busy MCU's read was refused"
    );

    pico.wire.chip = None;
    pico.run(ms(6))?;
    let mcu = Mcu::fast(pico.now);
    ensure!(
        read(&mut pico, mcu)?.is_none(),
        "a silent chip had a status"
    );
    println!(
        "the MCU read the chip's own bytes, each bit within {slowest:.1?}; none from a silent chip"
    );
    Ok(())
}

/// The MCU writes three of the field window's registers straight after each flyback.
#[test]
fn window() -> Result<()> {
    let (mut pico, chip) = running()?;
    // First at any moment, so that its frames meet the bridge's own reads in every way.
    let mut chance = Rng::with_seed(6);
    let mut mcu = Mcu::fast(pico.now);
    for _ in 0..300 {
        let pause = Duration::from_micros(chance.u64(1000..2000));
        mcu.pause(pause).write(ADDRESS, &[0x7b, 0x20]).stop();
    }
    let delays = copies(&mut pico, &mcu)?.into_iter().zip(&mcu.ends);
    let delay = delays
        .map(|(copy, end)| copy.start - *end)
        .max()
        .unwrap_or_default();
    ensure!(delay.as_micros() < 100, "a frame waited {delay:?}");

    let mut worst = [0; 3];
    for field in 0..20 {
        let flyback = chip.next_flyback();
        let mut mcu = Mcu::fast(flyback);
        for register in [0x85, 0x87, 0x88] {
            mcu.write(ADDRESS, &[register, 0xa0 - (field & 1)]).stop();
        }
        for (worst, copy) in worst.iter_mut().zip(copies(&mut pico, &mcu)?) {
            *worst = (copy.end - flyback).as_micros().max(*worst);
        }
    }
    let report = format!("three writes from flyback on ended after {worst:?} µs");
    ensure!(worst[1] < 1000, "{report}");
    println!("no frame waited over {delay:.0?}; {report}");
    Ok(())
}

/// Plays the MCU's writes, and returns those that the chip got.
fn copies(pico: &mut Pico, mcu: &Mcu) -> Result<Vec<Frame>> {
    pico.wire.log.clear();
    pico.play(&mcu.edges)?;
    pico.run(ms(2))?;
    let mut writes = std::mem::take(&mut pico.wire.log);
    writes.retain(|transfer| !transfer.read);
    ensure!(
        writes.len() == mcu.ends.len(),
        "{} writes arrived",
        writes.len()
    );
    Ok(writes)
}

/// A write that stops the horizontal drive gets through during a save.
#[test]
fn stop_in_save() -> Result<()> {
    let (mut pico, chip) = running()?;
    pico.expect("mode listen", &["error: the MCU could no longer stop"])?;
    pico.expect("chip mc44007", &["error: the MCU could no longer stop"])?;
    pico.call("slow", &[])?;
    pico.send("usb", b"save\r")?;
    pico.wait("erase", ms(50), |pico| !pico.seen.flash_steps.is_empty())?;
    pico.run(ms(200))?;
    let mcu = Mcu::fast(pico.now);
    ensure!(read(&mut pico, mcu)?.is_some(), "the status went stale");

    let mut mcu = Mcu::fast(pico.now);
    pico.play(&mcu.write(ADDRESS, &STOP).stop().edges)?;
    pico.run(ms(1))?;
    ensure!(
        pico.seen.flash_steps[0].contains(&pico.now),
        "the erase is over"
    );
    let stop = (pico.wire.log.iter().rfind(|it| !it.read)).context("nothing was written")?;
    ensure!(
        stop.bytes == STOP && !chip.is_driving(),
        "the drive goes on"
    );
    let delay = stop.start - mcu.ends[0];
    ensure!(delay.as_micros() < 100, "the stop waited {delay:?}");
    pico.wire.audit()?;

    // The chip needs no stop on the bus, so neither may the bridge.
    pico.play(&Mcu::fast(pico.now).write(ADDRESS, &[0x7b, 0x11]).edges)?;
    pico.run(ms(1))?;
    ensure!(
        chip.register(0x7b) == Some(0x11),
        "a write without a stop was held back"
    );
    pico.tell(&["mode listen"])?;
    println!(
        "in the middle of a 400 ms erase, the status stayed fresh and a stop went on after {delay:.0?}"
    );
    Ok(())
}
