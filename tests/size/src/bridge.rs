//! Runs the bridge's scenario, and counts the cycles from an MCU's frame to its forwarded form.

use anyhow::{Result, ensure};
use tvproc_sim::{Bus, Direction, Mc44002};
use xtask::elf::Elf;

use super::running::{Cost, Program, Stop};

const FRAME_BUDGET: u64 = 6_400;
/// For the two frames that turn the drive on, before which every register is checked.
const START_BUDGET: u64 = 7_500;

// The commands of `scenarios/src/bin/bridge.rs`.
const TWO_BYTES: u8 = 2;
const SWITCH: u8 = 4;
const POLL: u8 = 6;

/// Gives the program a command. Returns the cycles until it had the next transfer.
fn step(program: &mut Program, command: u8, data: [u8; 2]) -> Result<u64> {
    program.cycles = 0;
    let mut stop = program.resume(u32::from_le_bytes([command, data[0], data[1], 0]).into())?;
    let cycles = program.cycles;
    while stop == Stop::Output {
        stop = program.resume(0)?;
    }
    Ok(cycles)
}

/// Forwards `frames`, and returns the cycles of each.
fn forward(program: &mut Program, bus: &Bus, frames: &[[u8; 2]]) -> Result<Vec<u64>> {
    let mut cycles = Vec::new();
    for &frame in frames {
        bus.take_log();
        let mut spent = step(program, TWO_BYTES, frame)?;
        let mut log = bus.take_log();
        // Under a running drive, register 86 waits for one read of the status.
        if frame[0] == 0x86
            && log
                .first()
                .is_some_and(|it| it.direction == Direction::Read)
        {
            spent += step(program, POLL, [0, 0])?;
            log = bus.take_log();
        }
        cycles.push(spent);
        let first = log.first().map(|it| it.bytes[0]);
        ensure!(first == Some(frame[0]), "the bridge held up {frame:02x?}");
        for _ in 0..4 {
            step(program, POLL, [0, 0])?;
        }
    }
    Ok(cycles)
}

/// Loads and starts an MC44002 with all eight rules in effect, then writes each register again.
pub(super) fn run(elf: &Elf) -> Result<Cost> {
    let bus = Bus::new();
    let chip = Mc44002::new(&bus, 1);
    let mut program = Program::new(elf, &bus)?;
    program.resume(0)?;
    step(&mut program, SWITCH, [1, 0])?;

    let registers = |level: u8, drive: u8| -> Vec<_> {
        let value = |at| match at {
            0x77 => 0xd3,
            0x86 => 0x80 | drive | level,
            _ => 0x80 | level,
        };
        (0x77..=0x88).map(|at| [at, value(at)]).collect()
    };
    let mut frames = forward(&mut program, &bus, &registers(63, 0x40))?;
    let start = forward(&mut program, &bus, &[[0x86, 0xbf], [0x00, 0x00]])?;
    frames.extend(forward(&mut program, &bus, &registers(60, 0))?);

    let state = chip.state();
    ensure!(
        state.driving && state.contrast == 50 && state.intensity == [60, 60, 56],
        "the bridge left the chip as {state}"
    );
    frames.sort_unstable();
    let (median, worst) = (frames[frames.len() / 2], frames[frames.len() - 1]);
    ensure!(
        worst <= FRAME_BUDGET,
        "bridge: {worst} cycles a frame, over {FRAME_BUDGET}"
    );
    ensure!(
        start.iter().all(|&cycles| cycles <= START_BUDGET),
        "bridge: {start:?} cycles to turn the drive on, over {START_BUDGET}"
    );
    Ok(Cost {
        stack: Some(program.stack as u32),
        clocks: None,
        cycles: Some([median, worst]),
    })
}
