//! Checks of `listen` mode.

use std::fs::{self, File};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use tvproc_capture::{Options, Time};
use tvproc_emulator::adapter::{Edge, Mcu, Pico};
use tvproc_emulator::{Wire, ms};
use xtask::shell::root;

/// The whole lines in `output`, without the prompts, each with its time in microseconds if it has one.
fn lines(output: &[u8]) -> Vec<(String, Option<u64>)> {
    let text = String::from_utf8_lossy(output);
    let whole = text
        .split_inclusive('\n')
        .filter(|line| line.ends_with("\r\n"));
    let split = |line: &str| match line.strip_suffix(" s").and_then(|it| it.rsplit_once(" # ")) {
        Some((frame, time)) => (frame.to_owned(), time.replace('.', "").parse().ok()),
        None => (line.to_owned(), None),
    };
    whole
        .map(str::trim_end)
        .filter(|&line| line != ">")
        .map(split)
        .collect()
}

/// Waits for the `expected` lines on USB, and returns their times.
fn expect_lines(pico: &mut Pico, expected: &[String]) -> Result<Vec<u64>> {
    // A last frame without its stop is given up after a second.
    let end = pico.now + ms(1100);
    while lines(&pico.seen.usb).len() < expected.len() && pico.now < end {
        pico.run(ms(20))?;
    }
    let lines = lines(&std::mem::take(&mut pico.seen.usb));
    for (number, ((line, _), expected)) in (1..).zip(lines.iter().zip(expected)) {
        ensure!(
            line == expected,
            "line {number} is {line:?}, not {expected:?}"
        );
    }
    ensure!(
        lines.len() == expected.len(),
        "{} lines, not {}",
        lines.len(),
        expected.len()
    );
    ensure!(pico.measure()?.driven == 0, "it drove a pin");
    (lines
        .iter()
        .map(|line| line.1.context("a frame has no time")))
    .collect()
}

/// Makes a frame of some kind, and returns its line.
fn random_frame(mcu: &mut Mcu, chance: &mut Rng) -> String {
    let (address, read, kind) = (chance.u8(..0x80), chance.u8(..4) == 0, chance.u8(..10));
    let longest = if chance.u8(..10) == 0 { 40 } else { 4 };
    let mut bytes: Vec<_> = (0..chance.usize(1..longest))
        .map(|_| (chance.u8(..), true))
        .collect();
    let last = bytes.len() - 1;
    bytes[last].1 = !read && kind != 1;
    let label = match kind {
        0 => {
            bytes.clear();
            "# address refused: ".into()
        }
        1 if !read => format!("# byte {} refused: ", last + 1),
        _ => String::new(),
    };
    mcu.frame(
        [(address << 1 | u8::from(read), kind != 0)]
            .into_iter()
            .chain(bytes.clone()),
    );
    // Part of a byte is passed over.
    for _ in 0..if kind == 2 { chance.u8(1..8) } else { 0 } {
        mcu.bit(chance.bool(), false);
    }
    if chance.u8(..4) > 0 {
        mcu.stop();
    }
    let data: String = bytes
        .iter()
        .map(|byte| format!(" {:#04x}", byte.0))
        .collect();
    format!(
        "{label}{}{}@{address:#04x}{data}",
        if read { 'r' } else { 'w' },
        bytes.len()
    )
}

/// Generated traffic is printed as it was sent.
#[test]
fn generated() -> Result<()> {
    let mut pico = Pico::on_usb(&[], Wire::default())?;
    ensure!(
        pico.seen.usb_ids == Some((0x1209, 1)),
        "the USB numbers are {:x?}",
        pico.seen.usb_ids
    );
    let mut chance = Rng::with_seed(15);
    let mut worst = 0;
    for (count, erratic) in [(1500, false), (150, true)] {
        let mut mcu = if erratic {
            Mcu::erratic(pico.now, 1)
        } else {
            Mcu::fast(pico.now)
        };
        let expected: Vec<_> = (0..count)
            .map(|_| random_frame(&mut mcu, &mut chance))
            .collect();
        mcu.frame([]).stop();
        pico.play(&mcu.edges)?;
        let times = expect_lines(&mut pico, &expected)?;
        for (time, start) in times.iter().zip(&mcu.starts) {
            let elapsed = (*start - mcu.starts[0]).as_micros() as u64;
            worst = worst.max(elapsed.abs_diff(time - times[0]));
        }
    }
    pico.play(&Mcu::fast(pico.now).frame([(0x8a, true), (3, true)]).edges)?;
    expect_lines(&mut pico, &["# cut off: w1@0x45 0x03".into()])?;
    ensure!(worst <= 3, "a time was {worst} µs out");
    println!(
        "1,500 frames at 100 kHz and 150 erratic ones, timed within {worst} µs; no pin driven"
    );
    Ok(())
}

/// Plays `count` frames that are numbered from `first`.
fn play_numbered(pico: &mut Pico, first: u16, count: u16) -> Result<()> {
    let mut mcu = Mcu::fast(pico.now);
    for [high, low] in (first..first + count).map(u16::to_be_bytes) {
        mcu.frame([(0xa0, true), (high, true), (low, true)]).stop();
    }
    pico.play(&mcu.edges).map(drop)
}

/// Checks that each frame is in `output` or counted in its place. Returns their total and the dropped.
fn account(output: &[u8]) -> Result<(u16, u16)> {
    let (mut next, mut dropped) = (0, 0);
    for (line, _) in lines(output) {
        if let Some(count) = line
            .strip_prefix("# dropped ")
            .and_then(|it| it.strip_suffix(" frames"))
        {
            next += count.parse::<u16>()?;
            dropped += count.parse::<u16>()?;
        } else if line.contains("@0x") {
            let [high, low] = u16::to_be_bytes(next);
            ensure!(
                line == format!("w2@0x50 {high:#04x} {low:#04x}"),
                "frame {next} is {line:?}"
            );
            next += 1;
        }
    }
    Ok((next, dropped))
}

/// Frames that a slow port misses are counted.
#[test]
fn drops() -> Result<()> {
    // With no host, the UART has the stream.
    let mut pico = Pico::new(&[], Wire::default())?;
    pico.run(ms(25))?;
    play_numbered(&mut pico, 0, 20)?;
    // More than the UART's FIFO holds, in mid-stream.
    pico.send("uart", format!("{:>100}\r", "mode").as_bytes())?;
    pico.run(ms(90))?;
    ensure!(
        account(pico.printed.as_bytes())? == (20, 0),
        "the UART lacks frames"
    );
    let on_uart = lines(pico.printed.as_bytes());
    ensure!(
        on_uart.contains(&("mode = listen".into(), None)),
        "the UART's console said {on_uart:?}"
    );

    // A host that comes late, stops reading twice, and asks something in mid-stream.
    pico.open_usb()?;
    for first in [20, 1620] {
        pico.set_host(true, false)?;
        play_numbered(&mut pico, first, 1400)?;
        pico.set_host(true, true)?;
        pico.expect("status", &["mode = listen"])?;
        play_numbered(&mut pico, first + 1400, 200)?;
        pico.run(ms(200))?;
    }
    let (total, dropped) = account(&pico.seen.usb)?;
    ensure!(
        total == 3220 && dropped > 400,
        "{total} frames, {dropped} dropped"
    );
    println!("{dropped} of {total} frames missed a late and slow host, each counted in its place");
    Ok(())
}

/// A recording as the MCU's edges from `now` on, and whether it is in its own time.
///
/// One that is faster than 100 kHz, or has no believable rate, is brought to 100 kHz. Pauses are cut
/// to 1 ms.
fn replay(recorded: &[tvproc_capture::Edge], mut now: Duration) -> Result<(Vec<Edge>, bool)> {
    let time = |edge: &tvproc_capture::Edge| {
        let (Time::Nanoseconds(time) | Time::Sample(time)) = edge.time;
        time as f64
    };
    let rises = recorded
        .windows(2)
        .filter(|pair| !pair[0].scl && pair[1].scl);
    let rises: Vec<_> = rises.map(|pair| time(&pair[1])).collect();
    let mut periods: Vec<_> = rises.windows(2).map(|pair| pair[1] - pair[0]).collect();
    periods.sort_by(f64::total_cmp);
    let period = *periods.get(periods.len() / 4).context("it has no clock")?;
    let is_real = (9_500.0..1e6).contains(&period);
    let scale = if is_real { 1.0 } else { 10_000.0 / period };

    // The bus gets to its first levels with SCL low, so that they make no start.
    let first = recorded[0];
    let mut edges = Vec::new();
    let mut push = |gap: f64, scl, sda| {
        now += Duration::from_nanos(gap.min(1e6) as u64);
        edges.push(Edge {
            at: now,
            scl,
            sda,
            sample: false,
        });
    };
    push(1e4, false, first.sda);
    push(1e4, first.scl, first.sda);
    for pair in recorded.windows(2) {
        push(
            (time(&pair[1]) - time(&pair[0])) * scale,
            pair[1].scl,
            pair[1].sda,
        );
    }
    Ok((edges, is_real))
}

/// A program that opens the port and says nothing, and one that types and leaves at once.
#[test]
fn opening() -> Result<()> {
    let mut pico = Pico::new(&[], Wire::default())?;
    pico.set_host(true, true)?;
    pico.run(ms(60))?;
    play_numbered(&mut pico, 0, 5)?;
    pico.run(ms(60))?;
    ensure!(
        pico.seen.usb.is_empty(),
        "it spoke while the port might echo"
    );
    pico.run(ms(40))?;
    ensure!(
        account(&pico.seen.usb)? == (5, 0),
        "frames were lost meanwhile"
    );

    pico.send(
        "usb",
        b"help\rchip an5693k\rset contrast 100\rset contrast 1",
    )?;
    pico.run(Duration::from_micros(60))?;
    pico.set_host(false, false)?;
    pico.run(ms(50))?;
    pico.open_usb()?;
    pico.expect("get contrast", &["contrast = 100"])?;
    Ok(())
}

/// Recordings of real buses are printed correctly.
#[test]
#[ignore = "needs the recordings in ../shared/captures/waveforms"]
fn waveforms() -> Result<()> {
    let folder = fs::read_dir(root().join("../shared/captures/waveforms"))?;
    let (mut files, mut real, mut frames) = (0, 0, 0);
    for entry in folder {
        let answers = entry?.path();
        if answers.extension().is_none_or(|it| it != "frames") {
            continue;
        }
        let expected: Vec<_> = fs::read_to_string(&answers)?
            .lines()
            .map(str::to_owned)
            .collect();
        let path = answers.with_extension("");
        let recorded = tvproc_capture::edges(File::open(&path)?, &Options::default())?;
        let mut pico = Pico::on_usb(&[], Wire::default())?;
        let (edges, is_real) = replay(&recorded, pico.now)?;
        pico.play(&edges)?;
        expect_lines(&mut pico, &expected).with_context(|| path.display().to_string())?;
        files += 1;
        real += usize::from(is_real);
        frames += expected.len();
    }
    ensure!(files > 0, "the folder has no waveform with its frames");
    println!(
        "{frames} frames of {files} recordings: {real} at their own speed, the rest at 100 kHz"
    );
    Ok(())
}
