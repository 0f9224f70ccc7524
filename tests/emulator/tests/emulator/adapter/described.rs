//! Checks of a described chip. An AN5693K stands in for it, to acknowledge the frames.

use std::fmt::Write;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use tvproc_emulator::adapter::{Mcu, Pico};
use tvproc_emulator::{Wire, ms};
use tvproc_sim::{An5693k, Bus};

const ADDRESS: u8 = 0x45;

fn header(registers: &str) -> String {
    format!(
        "chip tda0000\naddress {ADDRESS}\nregisters {registers}\nauto_increment true\nstatus_bytes 0"
    )
}

fn field_in(register: u8) -> String {
    format!("f{register:031}")
}

/// 64 registers, and 64 fields with the longest names and texts and the most parts.
fn largest() -> Result<String> {
    let mut text = header("0x00..0x3f");
    for at in (0..64).rev() {
        write!(text, "\nfield {} signed", field_in(at))?;
        for bits in ["7-6", "5-4", "3-2", "1-0"] {
            write!(text, " {at:#04x}.{bits}")?;
        }
        write!(text, "\nabout {:x<100}", "")?;
    }
    Ok(text)
}

fn describe(pico: &mut Pico, text: &str) -> Result<()> {
    for (index, part) in text.as_bytes().chunks(64).enumerate() {
        let hex: String = part.iter().map(|byte| format!("{byte:02x}")).collect();
        pico.tell(&[&format!(".draft {} {hex}", 64 * index)])?;
    }
    pico.tell(&[&format!(".describe {} confirm", text.len())])?;
    Ok(())
}

/// The largest description is saved on the slowest flash. After a reset the adapter answers in time,
/// and no frame is lost while it reads the description. 32 slow rules leave the console its time.
#[test]
fn boot() -> Result<()> {
    let mut first = Pico::on_usb(&[], Wire::default())?;
    describe(&mut first, &largest()?)?;
    first.tell(&[&format!("rule offset {} -2", field_in(3))])?;
    let [one, other] = [4, 5].map(field_in);
    let slow_rule = format!("rule follow {one} {other} when {other}=31");
    first.tell(&[slow_rule.as_str(); 31])?;
    first.tell(&["mode bridge"])?;
    first.call("slow", &[])?;
    first.tell(&["save"])?;

    let bus = Bus::new();
    let chip = An5693k::new(&bus, 1);
    let mut pico = Pico::new(&first.storage()?, Wire::to(&bus, &chip))?;
    let mut mcu = Mcu::fast(Duration::ZERO);
    for value in 0..100 {
        mcu.write(ADDRESS, &[3, value]).stop();
    }
    let seen = pico.play(&mcu.edges)?;
    let missed = seen.chunks(3).position(|frame| frame[0].1);
    let missed = missed.context("it never answered")?;
    let since = mcu.starts[missed];
    ensure!(since < ms(20), "the first answer took {since:?}");

    let expected: Vec<_> = (missed as u8..100).map(|it| vec![3, it - 2]).collect();
    pico.wait("last frame", ms(200), |pico| {
        pico.wire.log.len() >= expected.len()
    })?;
    pico.run(ms(1))?;
    let writes = pico.wire.writes();
    ensure!(writes == expected, "the chip got {writes:02x?}");
    let forwarding = pico.wire.log[0].start;
    pico.play(&Mcu::fast(pico.now).write(ADDRESS, &[4, 0, 31]).stop().edges)?;
    pico.open_usb()?;
    pico.run(ms(110))?;
    pico.expect(&format!("views {one}"), &["= 0 -> 31"])?;
    describe(&mut pico, &largest()?.replace("about x", "about y"))?;
    pico.expect("status", &["mode = bridge"])?;
    let stack = 0x2004_2000 - pico.measure()?.lowest_stack;
    ensure!(stack < 96 * 1024, "the stack took {stack} bytes");
    println!(
        "it answers {since:.1?} after the ROM, and forwards after {forwarding:.1?}; {stack} bytes of stack"
    );
    Ok(())
}

/// The memory for descriptions is used again and again. That must never touch the one in use.
#[test]
fn revisions() -> Result<()> {
    let bus = Bus::new();
    let chip = An5693k::new(&bus, 1);
    let mut pico = Pico::on_usb(&[], Wire::to(&bus, &chip))?;
    let with_field = |field: &str| format!("{}\nfield {field}", header("0..14"));
    describe(&mut pico, &with_field("mute 3.0"))?;
    pico.tell(&["rule force mute 1", "mode bridge"])?;
    for bit in 1..4 {
        describe(&mut pico, &with_field(&format!("mute 3.{bit}")))?;
        for refused in ["loud 3.7", "mute 3.9"] {
            let outcome = describe(&mut pico, &with_field(refused));
            ensure!(outcome.is_err(), "it took the field {refused}");
        }
        pico.wire.log.clear();
        pico.play(&Mcu::fast(pico.now).write(ADDRESS, &[3, 0]).stop().edges)?;
        pico.run(ms(1))?;
        let writes = pico.wire.writes();
        ensure!(writes == [[3, 1 << bit]], "the chip got {writes:02x?}");
        pico.expect("views", &["mute = 0 -> 1"])?;
    }
    Ok(())
}
