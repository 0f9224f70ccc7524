//! A bridge to an MC44002 with eight typed rules, of every kind.
#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_hal::i2c::I2c;
use size::{Bus, input, output, program};
use tvproc_bridge::{Bridge, Condition, Failure, Rule, SwitchInput, Transfer};
use tvproc_mc44002::{Aspect, Code, InputFormat, Registers, Settings as S, SyncSource};

fn run(bridge: &mut Bridge<S>) {
    let rgb = Condition::closed(SwitchInput::One);
    let composite = Condition::equals(S::INPUT_FORMAT_FIELD, InputFormat::Composite);
    for rule in &[
        Rule::force(S::SYNC_SOURCE_FIELD, SyncSource::Rgb).when(rgb),
        Rule::force(S::ASPECT_FIELD, Aspect::Wide).when(Condition::open(SwitchInput::Two)),
        Rule::offset(S::HORIZONTAL_POSITION_FIELD, -2).when(rgb),
        Rule::offset(S::VERTICAL_AMPLITUDE_FIELD, 3),
        Rule::offset(S::SHARPNESS_FIELD, 1).when(composite),
        Rule::offset(S::DRIVE_BLUE_FIELD, -4),
        Rule::limit(S::CONTRAST_FIELD, Code::of::<0>()..=Code::of::<50>()),
        Rule::follow(S::DRIVE_RED_FIELD, S::TINT_FIELD),
    ] {
        let _ = black_box(bridge.add(*rule));
    }
    loop {
        step(black_box(bridge));
    }
}

/// One of the MCU's frames or reads, or a look at the switches; then a transfer to the chip.
#[inline(never)]
fn step(bridge: &mut Bridge<S>) {
    let [command, data @ ..] = input().to_le_bytes();
    let now = black_box(0);
    match command {
        0..=3 => bridge.receive(black_box(data.get(..command.into()).unwrap_or(&[]))),
        4 => bridge.set_switch(black_box(SwitchInput::One), data[0] != 0),
        5 => output(&bridge.status(now)),
        _ => {}
    }
    let transfer = bridge.next(now);
    output(&transfer);
    let mut status = [0; 2];
    let result = match transfer {
        Some(Transfer::Write(frame)) => Bus.write(S::ADDRESS, frame),
        Some(Transfer::Read(_)) => Bus.read(S::ADDRESS, &mut status),
        None => return,
    };
    bridge.finish(
        result
            .map(|()| &status[..])
            .or(Err(black_box(Failure::Silent))),
    );
}

program!(keep: Bridge<S> = Bridge::new(); run);
