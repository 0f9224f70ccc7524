//! Checks of `bridge` mode, on an AN5693K.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use tvproc_emulator::adapter::{Mcu, Pico};
use tvproc_emulator::{Wire, ms};
use tvproc_sim::{An5693k, Bus};

const ADDRESS: u8 = 0x45;
const CONTRAST: u8 = 0x03;
/// A burst of every register.
const LOAD: [u8; 16] = [
    0, 64, 64, 128, 64, 160, 128, 64, 128, 128, 128, 136, 1, 64, 64, 1,
];
/// The latest that I²C lets a target move SDA after SCL has fallen.
const DATA_VALID: Duration = Duration::from_nanos(3450);

/// A bridge whose MCU has loaded the chip, after `commands`.
fn bridging(commands: &[&str]) -> Result<(Pico, An5693k)> {
    let bus = Bus::new();
    let chip = An5693k::new(&bus, 1);
    let mut pico = Pico::on_usb(&[], Wire::to(&bus, &chip))?;
    pico.tell(&["chip an5693k", "mode bridge"])?;
    pico.tell(commands)?;
    pico.play(&Mcu::fast(pico.now).write(ADDRESS, &LOAD).stop().edges)?;
    pico.run(ms(3))?;
    ensure!(chip.is_loaded(), "the chip was not loaded");
    pico.wire.log.clear();
    Ok((pico, chip))
}

fn expect_writes(pico: &Pico, expected: &[Vec<u8>]) -> Result<()> {
    let writes = pico.wire.writes();
    for (number, (got, expected)) in (1..).zip(writes.iter().zip(expected)) {
        ensure!(
            got == expected,
            "write {number} is {got:02x?}, not {expected:02x?}"
        );
    }
    ensure!(
        writes.len() == expected.len(),
        "{} writes, not {}",
        writes.len(),
        expected.len()
    );
    Ok(())
}

/// The longest time from the end of one of the MCU's frames to the start of its copy.
fn longest_delay(pico: &Pico, mcu: &Mcu) -> Duration {
    let pairs = pico.wire.log.iter().zip(&mcu.ends);
    let delays = pairs.map(|(transfer, end)| transfer.start - *end);
    delays.max().unwrap_or_default()
}

/// The MCU loads the chip once, from the moment of reset, and no host ever comes.
#[test]
fn boot() -> Result<()> {
    let (mut first, _) = bridging(&["rule force dac3 7", "save"])?;
    let bus = Bus::new();
    let chip = An5693k::new(&bus, 2);
    let mut pico = Pico::new(&first.storage()?, Wire::to(&bus, &chip))?;
    let mut mcu = Mcu::fast(Duration::ZERO);
    for register in 0..15 {
        for _ in 0..6 {
            mcu.write(ADDRESS, &[register, 0x21]).stop();
        }
    }
    let seen = pico.play(&mcu.edges)?;
    let missed = seen
        .chunks(3)
        .position(|frame| frame[0].1)
        .context("it never answered")?;
    ensure!(
        seen[3 * missed..].iter().all(|byte| byte.1),
        "it refused a later byte"
    );
    let since = mcu.starts[missed];
    ensure!(since < ms(20), "the first answer took {since:?}");

    pico.run(ms(10))?;
    let ruled = |register| vec![register, if register == 0x0d { 7 } else { 0x21 }];
    expect_writes(
        &pico,
        &(missed as u8..90)
            .map(|nth| ruled(nth / 6))
            .collect::<Vec<_>>(),
    )?;
    let forwarding = pico.wire.log[0].start;
    pico.send("uart", b"status\r")?;
    pico.run(ms(30))?;
    let names: String = (0..missed / 6).map(|it| format!(" {it:#04x}")).collect();
    let status = &pico.printed;
    ensure!(
        status.contains(&format!("missing ={names}\r\n")),
        "{status}"
    );
    println!(
        "it answers {since:.1?} after the ROM, and forwards after {forwarding:.1?}; status names{names}"
    );
    Ok(())
}

/// With flash at its slowest, and a host that is busy with the console or does not read.
#[test]
fn flood() -> Result<()> {
    let (mut pico, _chip) = bridging(&["rule limit contrast 0..100"])?;
    pico.call("slow", &[])?;
    let mut chance = Rng::with_seed(2);
    let mut mcu = Mcu::fast(pico.now + ms(1));
    let mut expected = Vec::new();
    for _ in 0..10_000 {
        let register = [0, 1, 2, CONTRAST, 6, 8, 9, 0x0c][chance.usize(..8)];
        let value = chance.u8(..0x80);
        mcu.write(ADDRESS, &[register, value]).stop();
        expected.push(vec![
            register,
            if register == CONTRAST {
                value.min(100)
            } else {
                value
            },
        ]);
    }
    pico.schedule(&mcu.edges)?;
    pico.run(ms(300))?;
    pico.tell(&["list", "save", ".fields", "output switch1", "save"])?;
    ensure!(
        pico.seen.flash_steps.len() >= 8 && pico.now < mcu.now,
        "the saves missed the flood"
    );
    pico.send("usb", b"list\r")?;
    pico.set_host(true, false)?;
    pico.run_to(mcu.now)?;
    let seen = pico.play(&[])?;
    ensure!(
        seen.len() == 30_000 && seen.iter().all(|byte| byte.1),
        "a byte was refused"
    );
    pico.wait("last frame", ms(400), |pico| {
        pico.wire.log.len() >= expected.len()
    })?;
    expect_writes(&pico, &expected)?;
    let answer = pico.measure()?.slowest_answer;
    ensure!(answer <= DATA_VALID, "an acknowledge took {answer:?}");
    pico.wire.audit()?;
    println!(
        "10,000 frames in order through two saves, the last {:.0?} late; SDA moved within {answer:.1?}",
        longest_delay(&pico, &mcu)
    );
    Ok(())
}

/// A slow, uneven and noisy MCU talks to several devices. The chip gets exactly its own frames.
#[test]
fn erratic() -> Result<()> {
    let (mut pico, _chip) = bridging(&[])?;
    let mut chance = Rng::with_seed(3);
    let mut mcu = Mcu::erratic(pico.now, 4);
    let (mut expected, mut answers) = (Vec::new(), Vec::new());
    for _ in 0..300 {
        let mut bytes = vec![chance.u8(..4)];
        bytes.extend((0..chance.usize(..4 - usize::from(bytes[0]))).map(|_| chance.u8(..)));
        match chance.u8(..6) {
            // Neither another device's frame nor a read of a write-only chip is answered.
            0 => {
                mcu.write(0x44, &[ADDRESS << 1, 0]);
                answers.extend([false; 3]);
            }
            1 => {
                mcu.read(ADDRESS, 1);
                answers.extend([false; 2]);
            }
            kind => {
                mcu.write(ADDRESS, &bytes);
                // Half a byte is not passed on.
                for _ in 0..if kind == 2 { chance.u8(1..8) } else { 0 } {
                    mcu.bit(chance.bool(), false);
                }
                answers.extend((0..=bytes.len()).map(|_| true));
                expected.push(bytes);
            }
        }
        if chance.bool() {
            mcu.stop();
        }
    }
    let seen = pico.play(&mcu.frame([]).stop().edges)?;
    ensure!(
        seen.iter().map(|byte| byte.1).eq(answers),
        "a byte was answered wrongly"
    );
    pico.run(ms(2))?;
    expect_writes(&pico, &expected)?;
    println!(
        "{} of 300 frames were for the chip, and it got exactly those",
        expected.len()
    );
    Ok(())
}

/// Sends `count` frames on a free bus, while the console is busy. Returns the longest times, in
/// microseconds, from a frame's stop to the start and to the end of its copy.
fn worst_delay(
    pico: &mut Pico,
    count: usize,
    frame: fn(&mut Rng) -> Vec<u8>,
) -> Result<(u128, u128)> {
    let mut chance = Rng::with_seed(5);
    pico.run(ms(5))?;
    pico.wire.log.clear();
    let mut mcu = Mcu::fast(pico.now);
    for _ in 0..count {
        let pause = Duration::from_micros(chance.u64(200..500));
        mcu.write(ADDRESS, &frame(&mut chance)).stop().pause(pause);
    }
    pico.schedule(&mcu.edges)?;
    while pico.now < mcu.now + ms(2) {
        pico.tell(&["rules", ".values", "status", "views"])?;
    }
    let arrived = pico.wire.log.len();
    ensure!(arrived == count, "{arrived} of {count} frames arrived");
    let pairs = pico.wire.log.iter().zip(&mcu.ends);
    let to_end = pairs.map(|(transfer, stop)| transfer.end - *stop).max();
    Ok((
        longest_delay(pico, &mcu).as_micros(),
        to_end.unwrap_or_default().as_micros(),
    ))
}

/// From the MCU's stop to the adapter's start. The rules are applied after that start, so the end of
/// the copy is checked too.
#[test]
fn delay() -> Result<()> {
    let (mut pico, _chip) = bridging(&[])?;
    let rules = [
        "rule offset contrast -1",
        "rule limit brightness 10..200 when not switch1",
        "rule offset cutoff_red +1",
        "rule follow drive_blue drive_red when trap=on",
    ];
    let (mut count, mut singles, mut bursts) = (0, Vec::new(), Vec::new());
    let mut ends = Vec::new();
    for wanted in [0, 8, 32] {
        for rule in rules.iter().cycle().take(wanted - count) {
            pico.tell(&[rule])?;
        }
        count = wanted;
        let one = |chance: &mut Rng| vec![CONTRAST, chance.u8(..0x80)];
        let (start, end) = worst_delay(&mut pico, 150, one)?;
        singles.push(start);
        ends.push(end);
        let all = |chance: &mut Rng| [&[0, chance.u8(..)], &LOAD[2..]].concat();
        bursts.push(worst_delay(&mut pico, 20, all)?.0);
    }
    let report = format!(
        "with 0, 8 and 32 rules, at worst {singles:?} µs for one register, {bursts:?} for all; \
        one register has arrived after {ends:?} µs"
    );
    ensure!(
        singles.iter().chain(&bursts).all(|&it| it < 100),
        "{report}"
    );
    // The copy itself takes 285 µs.
    ensure!(ends.iter().all(|&it| it < 285 + 100), "{report}");
    let stack = 0x2004_2000 - pico.measure()?.lowest_stack;
    ensure!(
        stack < 96 * 1024,
        "the stack took {stack} bytes, more than memory.x keeps for it"
    );
    println!("{report}; {stack} bytes of stack");
    Ok(())
}

/// Each switch is debounced, and the rules and the output follow it.
#[test]
fn switches() -> Result<()> {
    const OUTPUT: u8 = 20;
    let (mut pico, chip) = bridging(&[])?;
    ensure!(
        pico.output(OUTPUT)?.is_none(),
        "the output is driven without a condition"
    );
    for switch in 1..=4 {
        pico.tell(&[
            &format!("rule force contrast {switch} when switch{switch}"),
            &format!("output switch{switch}"),
        ])?;
        for (closed, contrast, level) in [(true, switch, 1000), (false, 64, 0)] {
            pico.wire.log.clear();
            // The contacts bounce.
            for now_closed in [closed, !closed, closed, !closed, closed] {
                pico.set_switch(switch, now_closed)?;
                pico.run(ms(1))?;
            }
            pico.run(ms(11))?;
            expect_writes(&pico, &[vec![CONTRAST, contrast]])?;
            ensure!(
                pico.output(OUTPUT)? == Some(level),
                "the output did not follow switch {switch}"
            );
        }
    }
    pico.tell(&["output contrast=9", "rule offset contrast +1"])?;
    pico.play(
        &Mcu::fast(pico.now)
            .write(ADDRESS, &[CONTRAST, 9])
            .stop()
            .edges,
    )?;
    pico.run(ms(1))?;
    ensure!(
        pico.output(OUTPUT)? == Some(1000),
        "the output did not follow the MCU"
    );
    pico.expect("views contrast", &["contrast = 9 -> 10"])?;
    pico.expect("set contrast 5", &["error", "use a rule"])?;
    pico.tell(&["unrule all"])?;
    pico.run(ms(1))?;
    ensure!(chip.state().contrast == 9, "the MCU's value did not return");

    pico.tell(&["mode listen"])?;
    pico.measure()?;
    let seen = pico.play(
        &Mcu::fast(pico.now)
            .write(ADDRESS, &[CONTRAST, 1])
            .stop()
            .edges,
    )?;
    pico.run(ms(1))?;
    let is_quiet = !seen[0].1 && pico.measure()?.driven == 0 && pico.output(OUTPUT)?.is_none();
    ensure!(is_quiet, "listen, after bridge, drove a pin");
    Ok(())
}

/// The bridge recovers from faults on the chip's bus, such as a held SDA.
#[test]
fn faults() -> Result<()> {
    let (mut pico, chip) = bridging(&[])?;
    let write = |pico: &mut Pico, contrast| {
        pico.play(
            &Mcu::fast(pico.now)
                .write(ADDRESS, &[CONTRAST, contrast])
                .stop()
                .edges,
        )?;
        pico.run(ms(5))
    };
    pico.call("hold", &[5])?;
    write(&mut pico, 1)?;
    expect_writes(&pico, &[vec![CONTRAST, 1]]).context("after a held SDA")?;

    pico.call("hold", &[1_000_000])?;
    write(&mut pico, 2)?;
    pico.expect("status", &["fault = "])?;
    pico.call("hold", &[1])?;
    pico.wait("retry", ms(200), |_| chip.state().contrast == 2)?;
    pico.run(ms(20))?;

    chip.power_off();
    pico.wire.chip = None;
    write(&mut pico, 3)?;
    chip.power_on();
    pico.wire.chip = Some(ADDRESS);
    pico.wait("reload", ms(200), |_| {
        chip.is_loaded() && chip.state().contrast == 3
    })?;

    // The longest frame that is taken, and one byte more.
    pico.run(ms(5))?;
    pico.wire.log.clear();
    let fade: Vec<_> = [0x82].into_iter().chain(1..=255).collect();
    let seen = pico.play(&Mcu::fast(pico.now).write(ADDRESS, &fade).stop().edges)?;
    ensure!(
        seen.iter().position(|byte| !byte.1) == Some(256),
        "the wrong byte was refused"
    );
    pico.run(ms(30))?;
    expect_writes(&pico, &[fade[..255].to_vec()])?;

    // The MCU is reset while the adapter acknowledges.
    let mut mcu = Mcu::fast(pico.now);
    mcu.write(ADDRESS, &[CONTRAST]);
    for _ in 0..8 {
        mcu.bit(false, false);
    }
    pico.play(&mcu.give_up().edges)?;
    ensure!(pico.output(2)? == Some(0), "it did not acknowledge");
    pico.run(ms(1010))?;
    ensure!(pico.output(2)?.is_none(), "it still holds the MCU's SDA");
    write(&mut pico, 4)?;
    ensure!(chip.state().contrast == 4, "it did not bridge again");
    Ok(())
}
