//! `cargo xtask adapter`: the adapter, a chip and an MCU to try things on, with no hardware.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use anyhow::{Context, Result};
use clap::Parser;
use tvproc_core::Registers;
use tvproc_emulator::adapter::{Cable, Mcu, Pico};
use tvproc_emulator::{Wire, ms};
use tvproc_sim::{An5607nk, An5693k, Bus, M52775fp, Mc44002};

/// Run the adapter's image in an emulator, with its USB port on a pseudo-terminal.
#[derive(Parser)]
#[command(bin_name = "cargo xtask adapter")]
struct Options {
    /// The chip whose model is wired to the adapter.
    #[arg(long, default_value = "an5693k")]
    chip: ChipName,
    /// Add a set's MCU, which writes the chip's default settings twice a second.
    #[arg(long)]
    mcu: bool,
    /// Keep the adapter's storage in this file.
    #[arg(long, value_name = "FILE")]
    flash: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ChipName {
    An5693k,
    An5607nk,
    M52775fp,
    Mc44002,
    Mc44007,
}

/// The frames that load `C` with its defaults, each from its address on.
fn load<C: Registers>() -> Vec<[u8; 3]> {
    let settings = C::DEFAULT;
    let registers = C::SUB_ADDRESSES.iter().zip(settings.bytes());
    registers
        .map(|(at, &value)| [C::ADDRESS << 1, at.0, value])
        .collect()
}

pub(super) fn run() -> Result<()> {
    let options = Options::parse();
    let bus = &Bus::new();
    let (wire, frames) = match options.chip {
        ChipName::An5693k => (
            Wire::to(bus, &An5693k::new(bus, 1)),
            load::<tvproc_an5693k::Settings>(),
        ),
        ChipName::An5607nk => (
            Wire::to(bus, &An5607nk::new(bus, 1)),
            load::<tvproc_an5607nk::Settings>(),
        ),
        ChipName::M52775fp => (
            Wire::to(bus, &M52775fp::new(bus, 1)),
            load::<tvproc_m52775fp::Settings>(),
        ),
        ChipName::Mc44002 => (
            Wire::to(bus, &Mc44002::new(bus, 1)),
            load::<tvproc_mc44002::Settings>(),
        ),
        ChipName::Mc44007 => (
            Wire::to(bus, &Mc44002::new_mc44007(bus, 1)),
            load::<tvproc_mc44002::Mc44007Settings>(),
        ),
    };
    let storage = match options.flash.as_ref().map(|path| (path, fs::read(path))) {
        Some((_, Err(error))) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        Some((path, read)) => read.with_context(|| format!("cannot read {}", path.display()))?,
        None => Vec::new(),
    };
    // Earlier releases stored no descriptions, so their files are shorter.
    anyhow::ensure!(
        [0, 16 * 1024, 48 * 1024].contains(&storage.len()),
        "that file is no image of the adapter's storage"
    );
    let mut pico = Pico::on_usb(&storage, wire)?;
    let mut cable = Cable::new()?;
    println!("{}", cable.path);
    eprintln!(
        "That is the adapter's port. Below come the writes that change the chip; Ctrl-C ends."
    );

    let mut next_load = pico.now;
    let mut last_writes = BTreeMap::new();
    loop {
        let began = (Instant::now(), pico.now);
        if options.mcu && pico.now >= next_load {
            let mut mcu = Mcu::fast(pico.now);
            // The acknowledges are part of the script, as `listen` needs a chip on this bus.
            for frame in &frames {
                mcu.frame(frame.map(|byte| (byte, true)))
                    .stop()
                    .pause(Duration::from_micros(200));
            }
            pico.schedule(&mcu.edges)?;
            next_load = pico.now + ms(500);
        }
        cable.pump(&mut pico)?;

        for bytes in pico.wire.writes() {
            if last_writes
                .insert(bytes.first().copied(), bytes.clone())
                .as_ref()
                != Some(&bytes)
            {
                println!("chip <- {bytes:02x?}");
            }
        }
        pico.wire.log.clear();
        pico.printed.clear();
        if pico
            .seen
            .flash_steps
            .pop_if(|step| step.end <= pico.now)
            .is_some()
        {
            pico.seen.flash_steps.clear();
            if let Some(path) = &options.flash {
                fs::write(path, pico.storage()?)
                    .with_context(|| format!("cannot write {}", path.display()))?;
            }
        }
        thread::sleep((pico.now - began.1).saturating_sub(began.0.elapsed()));
    }
}
