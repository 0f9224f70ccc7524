//! `selftest`, on a sound circuit and with each wiring fault.

use anyhow::{Result, ensure};
use tvproc_emulator::adapter::{Mcu, Pico};
use tvproc_emulator::{Wire, ms};

/// The nets on the buffers' sides A. A loose lead is a net of its own.
const SDA: u64 = 0;
const SCL: u64 = 1;
const LOOSE: [u64; 2] = [2, 3];

/// The circuit, as `desk.js` takes it. A mask of pins has GP2 in its lowest bit.
#[derive(Clone, Copy)]
struct Desk {
    /// The nets that GP2 to GP5 reach.
    nets: [u64; 4],
    unpowered_pins: u64,
    pins_without_pull_up: u64,
    pins_tied_high: u64,
    pulled_up_nets: u64,
    grounded_nets: u64,
    rise_nanos: u64,
}

const SOUND: Desk = Desk {
    nets: [SDA, SCL, SDA, SCL],
    unpowered_pins: 0,
    pins_without_pull_up: 0,
    pins_tied_high: 0,
    pulled_up_nets: 1 << SDA | 1 << SCL,
    grounded_nets: 0,
    rise_nanos: 300,
};

fn wire(pico: &mut Pico, desk: Desk) -> Result<()> {
    let rest = [
        desk.unpowered_pins,
        desk.pins_without_pull_up,
        desk.pins_tied_high,
        desk.pulled_up_nets,
        desk.grounded_nets,
        desk.rise_nanos,
    ];
    pico.call("desk", &[&desk.nets[..], &rest].concat())?;
    pico.run(ms(2))?;
    pico.call("starts", &[]).map(drop)
}

/// Each fault must be named, with no frame sent and no flash written.
fn expect_faults(cases: &[(Desk, &str)]) -> Result<()> {
    let mut pico = Pico::on_usb(&[], Wire::default())?;
    for &(desk, cause) in cases {
        wire(&mut pico, desk)?;
        let (passed, report) = pico.request("selftest")?;
        ensure!(!passed && report.contains(cause), "no {cause:?}: {report}");
        ensure!(pico.call("starts", &[])? == [0], "a frame began: {report}");
    }
    ensure!(pico.seen.flash_steps.is_empty(), "the flash was written");
    Ok(())
}

/// It passes, and leaves the stored record and `listen` as they were.
#[test]
fn sound_circuit() -> Result<()> {
    let mut pico = Pico::on_usb(&[], Wire::default())?;
    pico.tell(&["chip an5693k", "rule offset contrast +1", "save"])?;
    let stored = pico.storage()?;
    wire(&mut pico, SOUND)?;
    let report = pico.tell(&["selftest"])?;
    ensure!(report.ends_with("selftest = passed\n"), "{report}");
    ensure!(
        pico.call("starts", &[])?[0] > 100,
        "too few frames: {report}"
    );
    ensure!(pico.storage()? == stored, "the stored record changed");
    pico.expect("status", &["mode = listen"])?;
    let printed = String::from_utf8_lossy(&pico.seen.usb);
    ensure!(!printed.contains('#'), "listen saw the test: {printed}");
    println!("{report}");
    Ok(())
}

#[test]
fn wrong_leads() -> Result<()> {
    let leads = |sda, scl| Desk {
        nets: [sda, scl, SDA, SCL],
        ..SOUND
    };
    let floating_low = Desk {
        grounded_nets: 1 << LOOSE[0],
        ..leads(LOOSE[0], SCL)
    };
    expect_faults(&[
        (leads(LOOSE[0], LOOSE[1]), "not joined"),
        (leads(LOOSE[0], SCL), "SDA is open"),
        (floating_low, "SDA is open"),
        (leads(SDA, LOOSE[1]), "SCL is open"),
        (leads(SCL, SDA), "swapped"),
    ])
}

#[test]
fn shorts() -> Result<()> {
    expect_faults(&[
        (
            Desk {
                nets: [SDA; 4],
                ..SOUND
            },
            "shorted together",
        ),
        (
            Desk {
                grounded_nets: 1 << SCL,
                ..SOUND
            },
            "SCL stays low: it is shorted to ground",
        ),
        (
            Desk {
                pins_tied_high: 0b0100,
                ..SOUND
            },
            "GP4 cannot be pulled low",
        ),
    ])
}

#[test]
fn missing_pull_ups_and_supplies() -> Result<()> {
    expect_faults(&[
        (
            Desk {
                pins_without_pull_up: 0b0010,
                ..SOUND
            },
            "GP3 has no pull-up",
        ),
        (
            Desk {
                pulled_up_nets: 1 << SCL,
                ..SOUND
            },
            "SDA rises too slowly: its pull-up",
        ),
        (
            Desk {
                rise_nanos: 4000,
                ..SOUND
            },
            "rises too slowly",
        ),
        (
            Desk {
                unpowered_pins: 0b0011,
                ..SOUND
            },
            "a buffer is unpowered",
        ),
        (
            Desk {
                unpowered_pins: 0b1100,
                ..SOUND
            },
            "a buffer is unpowered",
        ),
    ])
}

/// In a set whose MCU sends one frame a second, it drives no pin at all.
#[test]
fn in_a_running_set() -> Result<()> {
    let mut pico = Pico::on_usb(&[], Wire::default())?;
    let mut mcu = Mcu::fast(pico.now + ms(1000));
    pico.schedule(&mcu.write(0x45, &[3, 64]).stop().edges)?;
    pico.expect("selftest", &["error: there is traffic"])?;
    ensure!(pico.measure()?.driven == 0, "it drove a pin");
    Ok(())
}
