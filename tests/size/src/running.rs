//! Runs the measured programs in the emulator, with a model on the bus.

use std::time::Duration;

use anyhow::{Result, bail, ensure};
use embedded_hal::i2c::I2c;
use tvproc_emulator::Emulator;
use tvproc_sim::mc44002::Picture;
use tvproc_sim::{An5607nk, An5693k, Bus, Fault, FieldRate, M52775fp, Mc44002, Signal, Standard};
use xtask::elf::Elf;

/// The fields of the supervisor's run.
const FIELDS: u32 = 20_000;

/// Where a program stopped.
#[derive(PartialEq)]
pub(super) enum Stop {
    Input,
    Output,
}

pub(super) struct Program {
    emulator: Emulator,
    bus: Bus,
    /// The addresses of `stub_write`, `_read`, `_busy`, `_input` and `_output`, which rise.
    stubs: [u64; 5],
    random: fastrand::Rng,
    pub(super) cycles: u64,
    pub(super) stack: u64,
}

impl Program {
    pub(super) fn new(elf: &Elf, bus: &Bus) -> Result<Self> {
        let mut emulator = Emulator::start("main.js", None)?;
        for (address, bytes) in &elf.segments {
            emulator.poke((*address).into(), bytes)?;
        }
        emulator.call("enter", &[elf.value("main")?.into()])?;
        let mut stubs = [0; 5];
        for (stub, name) in stubs
            .iter_mut()
            .zip(["write", "read", "busy", "input", "output"])
        {
            *stub = elf.value(&format!("stub_{name}"))?.into();
        }
        Ok(Self {
            emulator,
            bus: bus.clone(),
            stubs,
            random: fastrand::Rng::with_seed(1),
            cycles: 0,
            stack: 0,
        })
    }

    /// Returns `result` from the present stub, and serves the bus until an input or an output.
    pub(super) fn resume(&mut self, mut result: u64) -> Result<Stop> {
        let [write, read, busy, input, output] = self.stubs;
        loop {
            let stop = self.emulator.call("resume", &[result, write, output])?;
            let [pc, address, buffer, length, cycles, stack] = stop[..] else {
                bail!("the emulator said {stop:?}");
            };
            self.cycles += cycles;
            self.stack = self.stack.max(stack);
            result = if pc == write {
                let bytes = self.emulator.peek(buffer, length)?;
                self.bus.write(address as u8, &bytes).is_err().into()
            } else if pc == read && address == 0 {
                // The user edits the settings: the six value bits of every register.
                let mut bytes = self.emulator.peek(buffer, length)?;
                bytes
                    .iter_mut()
                    .for_each(|byte| *byte ^= self.random.u8(..64));
                self.emulator.poke(buffer, &bytes)?;
                0
            } else if pc == read {
                let mut bytes = vec![0; length as usize];
                let failed = self.bus.read(address as u8, &mut bytes).is_err();
                self.emulator.poke(buffer, &bytes)?;
                failed.into()
            } else if pc == busy {
                self.random.bool().into()
            } else {
                return Ok(if pc == input {
                    Stop::Input
                } else {
                    Stop::Output
                });
            };
        }
    }
}

/// What a run cost.
#[derive(Default)]
pub(super) struct Cost {
    pub(super) stack: Option<u32>,
    /// The bus clocks of the load and of the four controls.
    pub(super) clocks: Option<[u32; 2]>,
    /// The median and the worst cycles of a step: the supervisor's field, or the bridge's frame.
    pub(super) cycles: Option<[u64; 2]>,
}

/// Runs the picture scenario `name`, and checks that it did its job.
pub(super) fn picture(name: &str, elf: &Elf) -> Result<Cost> {
    let bus = Bus::new();
    macro_rules! controls {
        ($model:ident) => {{
            let chip = $model::new(&bus, 1);
            Box::new(move || {
                let s = chip.state();
                chip.is_loaded()
                    .then_some([s.contrast, s.brightness, s.colour, s.tint])
            })
        }};
    }
    let controls: Box<dyn Fn() -> Option<[u8; 4]>> = match name.split('-').next() {
        Some("an5607nk") => controls!(An5607nk),
        Some("m52775fp") => controls!(M52775fp),
        Some("mc44002") => controls!(Mc44002),
        _ => controls!(An5693k),
    };
    let clocks = || bus.take_log().iter().map(|frame| frame.clocks).sum();

    let mut program = Program::new(elf, &bus)?;
    let mut stop = program.resume(0)?;
    let load = clocks();
    while stop == Stop::Input {
        // Zero is the lowest level and the lowest code, and no control's default.
        stop = program.resume(0)?;
    }
    let (controls, violations) = (controls(), bus.violations());
    ensure!(
        controls == Some([0; 4]),
        "{name} left the controls at {controls:?}"
    );
    ensure!(violations.is_empty(), "{name}: {violations:?}");
    Ok(Cost {
        stack: Some(program.stack as u32),
        clocks: Some([load, clocks()]),
        cycles: None,
    })
}

/// Runs the supervisor through seeded changes of signal, picture and settings, and through faults.
pub(super) fn supervisor(elf: &Elf) -> Result<Cost> {
    // The commands of `scenarios/src/supervised.rs`.
    const POLL: u64 = 0;
    const RESTART: u64 = 1;
    const EDIT: u64 = 2;
    const CHANGE_CHANNEL: u64 = 3;
    const BEGIN_G2: u64 = 4;
    const END_G2: u64 = 5;
    const SIGNALS: [Signal; 6] = [
        Signal::Colour(Standard::Pal),
        Signal::Colour(Standard::Ntsc),
        Signal::Colour(Standard::Secam),
        Signal::Colour(Standard::Ntsc443),
        Signal::Monochrome(FieldRate::Hz50),
        Signal::None,
    ];

    let bus = Bus::new();
    bus.set_logging(false);
    let chip = Mc44002::new(&bus, 1);
    let mut program = Program::new(elf, &bus)?;
    let mut random = fastrand::Rng::with_seed(2);
    let (mut fields, mut idle, mut in_colour) = (Vec::new(), 0, 0);
    program.resume(0)?;
    program.resume(RESTART)?;
    for _ in 0..FIELDS {
        idle = if chip.is_driving() { 0 } else { idle + 1 };
        let mut command = (idle % 200 == 199).then_some(RESTART);
        match random.u32(..1000) {
            0..50 => command = Some(EDIT),
            50..52 => command = Some(CHANGE_CHANNEL),
            52 => command = Some(BEGIN_G2),
            53..58 => command = Some(END_G2),
            58..64 => chip.set_signal(SIGNALS[random.usize(..SIGNALS.len())]),
            64..70 => chip.set_picture(Picture::WHITE),
            70..80 => chip.set_picture(Picture::ORDINARY),
            80..84 => bus.inject(Fault::RefuseByte(random.usize(..20))),
            84 => chip.drop_out(Duration::from_millis(100)),
            85 => chip.set_flyback_failed(true),
            86..100 => chip.set_flyback_failed(false),
            _ => {}
        }
        if let Some(command) = command {
            program.resume(command)?;
        }
        chip.next_field();
        program.cycles = 0;
        let mut stop = program.resume(POLL)?;
        while stop == Stop::Output {
            stop = program.resume(0)?;
        }
        fields.push(program.cycles);
        let state = chip.state();
        in_colour += u32::from(state.flyback && state.colour_found);
    }
    ensure!(
        in_colour > FIELDS / 10,
        "only {in_colour} fields had a colour picture"
    );
    let violations = bus.violations();
    ensure!(violations.is_empty(), "supervisor: {violations:?}");
    fields.sort_unstable();
    Ok(Cost {
        stack: Some(program.stack as u32),
        clocks: None,
        cycles: Some([fields[fields.len() / 2], fields[fields.len() - 1]]),
    })
}
