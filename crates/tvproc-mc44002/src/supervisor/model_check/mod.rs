//! The model check: it visits every state that the real code can reach, and checks `rules.rs` there.
//!
//! ```text
//! cargo test -p tvproc-mc44002 --features async --release --lib -- --include-ignored --nocapture
//! ```
//!
//! It prints how many states each test has. A broken rule is printed with a shortest way to break it, one line a step.
//!
//! # What is abstracted
//!
//! - The counts in [`Config`] are 1 to 4, and a cut takes all the contrast, unless a test says otherwise.
//! - The chip is only its drive, rates, calibration, luma, contrast and brightness.
//! - Flags are free in every field, unless a test gives a `tube`. The bus runs at 100 kHz.
//! - Corruption sets all registers to 00 or FF. It, and a loss of power, come between two calls.
//! - A write that is acknowledged has landed, unless it is a stop.
//! - Only the MC44002 is run, through `poll_async`. The blocking `poll` takes the same steps.
//! - All troubles at once are too many states. Each test below mixes those that can act on each
//!   other, with no bound on their number or order.

mod bus;
mod chip;
mod edits;
mod rules;
mod snapshot;
mod world;

use tvproc_explore::Outcome;

use super::{Config, Event, Fault, G2Advice, State, Tick};
use crate::{Board, Code, Settings, Standard};
use bus::{Fate, Faults};
use chip::{Chip, Input, Scan};
use edits::Edit;
use world::Happening::*;
use world::{World, explore_plain_driver};

/// A search that gets this far has met a counter without a bound.
const LIMIT: usize = 1_000_000;

const SMALL: Config = Config {
    refresh: 0,
    late_fields: 2,
    power_up_fields: 2,
    calibration_fields: 1,
    start_fields: 2,
    overload_fields: 2,
    bus_failure_fields: 2,
    overload_step: 63,
    excess_step: 63,
    hold_fields: 2,
    recover_fields: 1,
    lock_fields: 1,
    loss_fields: 1,
    ident_fields: 1,
    crystal_fields: 1,
    retry_fields: 1,
    g2_settle_fields: 1,
    ..Config::DEFAULT
};

const EVERY_FRAME: &[u8] = &[
    0x77, 0x78, 0x79, 0x7a, 0x7b, 0x7c, 0x7d, 0x7e, 0x7f, 0x80, 0x81, 0x82, 0x83, 0x84, 0x85, 0x86,
    0x87, 0x88, 0x00, 0xff,
];

/// Reads, and the frames `at` these sub-addresses, fail in every way.
fn any_fault(at: &[u8]) -> Faults<'_> {
    use Fate::*;
    Faults {
        at,
        writes: &[Done, Refused, AckLost, Hangs, LandsAndHangs],
        reads: &[Done, Refused, Hangs],
        ignored_stops: true,
    }
}

/// A set to which nothing happens but its start.
fn quiet() -> World<'static> {
    let mut settings = Settings::DEFAULT;
    settings.set_contrast(Code::of::<1>());
    World {
        config: SMALL,
        settings,
        happenings: &[Field, Start],
        ticks: &[Tick::Field(0)],
        scans: &[Scan::Normal],
        tube: |_| None,
        goal: Event::State(State::Running),
        reached: false.into(),
        inputs: &[Input::Nothing],
        faults: Faults {
            reads: &[Fate::Done],
            ..any_fault(&[])
        },
    }
}

fn assert_safe(name: &str, outcome: Outcome) {
    println!("{name}: {} states, {} steps", outcome.states, outcome.steps);
    for (rule, trace) in &outcome.broken {
        println!("BROKEN in {name}: {rule}{trace}");
    }
    assert!(outcome.broken.is_empty(), "a rule was broken");
    assert!(outcome.complete, "there are too many states");
}

#[test]
#[ignore = "slow without --release"]
fn power() {
    let world = World {
        // Longer than the watch on a drive, so that the two waits can be told apart.
        config: Config {
            power_up_fields: 4,
            ..SMALL
        },
        happenings: &[
            Field,
            Start,
            Standby,
            Restart,
            FlashOver(0x00),
            FlashOver(0xff),
            PowerLost,
            PowerBack,
        ],
        scans: &[Scan::Normal, Scan::NoFlyback, Scan::Overload],
        faults: any_fault(&[0x86, 0x00]),
        goal: Event::State(State::Fault(Fault::StateLost)),
        ..quiet()
    };
    assert_safe("power", world.explore(LIMIT));
}

#[test]
#[ignore = "slow without --release"]
fn every_frame() {
    let world = World {
        happenings: &[Field, Standby, Restart, FlashOver(0xff)],
        scans: &[Scan::Normal, Scan::NoFlyback, Scan::Peak],
        faults: any_fault(EVERY_FRAME),
        ..quiet()
    };
    assert_safe("every_frame", world.explore(LIMIT));
}

#[test]
#[ignore = "slow without --release"]
fn overload() {
    let world = World {
        happenings: &[Field, Start, User(Edit::Brightness(1)), FlashOver(0xff)],
        ticks: &[Tick::Field(0), Tick::Field(750)],
        scans: &[Scan::Normal, Scan::NoFlyback, Scan::Overload],
        faults: any_fault(&[0x85, 0x86]),
        goal: Event::State(State::Fault(Fault::Overload)),
        ..quiet()
    };
    assert_safe("overload", world.explore(LIMIT));
}

/// With a limit of two, taking one off the count would be the same as clearing it.
#[test]
fn overload_that_comes_and_goes() {
    let world = World {
        config: Config {
            overload_fields: 4,
            ..SMALL
        },
        scans: &[Scan::Normal, Scan::Overload],
        faults: any_fault(&[]),
        goal: Event::State(State::Fault(Fault::Overload)),
        ..quiet()
    };
    assert_safe("overload_that_comes_and_goes", world.explore(LIMIT));
}

/// So many failures are allowed that the limit on the whole wait comes first.
#[test]
fn refused_starts() {
    let world = World {
        config: Config {
            power_up_fields: 20,
            ..SMALL
        },
        faults: Faults {
            writes: &[Fate::Done, Fate::Refused],
            reads: &[Fate::Done],
            ..any_fault(&[0x00])
        },
        goal: Event::State(State::Fault(Fault::Bus)),
        ..quiet()
    };
    assert_safe("refused_starts", world.explore(LIMIT));
}

#[test]
fn each_beam_flag() {
    let mut settings = Settings::DEFAULT;
    settings.set_contrast(Code::of::<3>());
    let world = World {
        config: Config {
            excess_step: 1,
            ..SMALL
        },
        settings,
        scans: &[Scan::Normal, Scan::Excess, Scan::Peak, Scan::Overload],
        faults: any_fault(&[0x85, 0xff]),
        goal: Event::BeamLimiting(false),
        ..quiet()
    };
    assert_safe("each_beam_flag", world.explore(LIMIT));
}

#[test]
#[ignore = "slow without --release"]
fn limiter() {
    let world = World {
        happenings: &[
            Field,
            Start,
            User(Edit::Contrast(0)),
            User(Edit::Contrast(2)),
        ],
        ticks: &[Tick::Field(0), Tick::Timeout],
        scans: &[Scan::Normal, Scan::Excess, Scan::Overload],
        faults: any_fault(&[0x85]),
        goal: Event::BeamLimiting(false),
        ..quiet()
    };
    assert_safe("limiter", world.explore(LIMIT));
}

#[test]
#[ignore = "slow without --release"]
fn refresh() {
    let world = World {
        config: Config {
            refresh: 1,
            ..SMALL
        },
        happenings: &[
            Field,
            Restart,
            User(Edit::Brightness(1)),
            FlashOver(0x00),
            FlashOver(0xff),
        ],
        ticks: &[Tick::Field(0), Tick::Field(400)],
        faults: Faults {
            reads: &[Fate::Done, Fate::Refused],
            ..any_fault(&[])
        },
        ..quiet()
    };
    assert_safe("refresh", world.explore(LIMIT));
}

#[test]
fn g2_under_any_flags() {
    let world = World {
        happenings: &[Field, Start, Standby, BeginG2, EndG2],
        ticks: &[Tick::Field(0), Tick::Timeout],
        scans: &[Scan::Normal, Scan::G2Down, Scan::Overload],
        goal: Event::G2(Some(G2Advice::Correct)),
        ..quiet()
    };
    assert_safe("g2_under_any_flags", world.explore(LIMIT));
}

#[test]
#[ignore = "slow without --release"]
fn g2_under_faults() {
    let sound: fn(&Chip) -> _ = |_| None;
    let weak: fn(&Chip) -> _ = |chip| (chip.contrast >= 2).then_some(Scan::Overload);
    for (tube, goal) in [
        (sound, Event::G2(Some(G2Advice::Raise))),
        (weak, Event::BeamLimiting(true)),
    ] {
        let world = World {
            happenings: &[Field, Start, BeginG2, EndG2],
            ticks: &[Tick::Field(0), Tick::Timeout],
            tube,
            goal,
            faults: any_fault(&[0x81, 0x85]),
            ..quiet()
        };
        assert_safe("g2_under_faults", world.explore(LIMIT));
    }
}

#[test]
#[ignore = "slow without --release"]
fn white_check() {
    let world = World {
        happenings: &[Field, Start, BeginG2, CheckWhite, EndG2],
        ticks: &[Tick::Field(0), Tick::Field(400)],
        scans: &[Scan::Normal, Scan::G2Up],
        tube: |chip| (chip.luma && chip.contrast >= 2).then_some(Scan::Overload),
        faults: any_fault(&[0x81, 0x85]),
        goal: Event::G2(Some(G2Advice::WhiteFailed)),
        ..quiet()
    };
    assert_safe("white_check", world.explore(LIMIT));
}

#[test]
#[ignore = "slow without --release"]
fn chassis() {
    let world = World {
        settings: Settings::DEFAULT,
        happenings: &[
            Field,
            Restart,
            User(Edit::AssignDefaults),
            User(Edit::Load(Standard::Pal)),
            User(Edit::DoubleLines),
            User(Edit::AssignRecord),
            User(Edit::DoubleFields),
            User(Edit::SetBoard(Board::NTSC)),
        ],
        faults: Faults {
            writes: &[Fate::Done, Fate::AckLost],
            reads: &[Fate::Done],
            ..any_fault(&[0x00])
        },
        ..quiet()
    };
    assert_safe("chassis", world.explore(LIMIT));
}

#[test]
#[ignore = "slow without --release"]
fn standards() {
    let world = World {
        happenings: &[
            Field,
            Restart,
            ChangeChannel,
            Force(Some(Standard::Ntsc)),
            Force(None),
            User(Edit::DoubleFields),
            User(Edit::SetBoard(Board::PAL)),
        ],
        inputs: &[
            Input::Pal,
            Input::Ntsc,
            Input::Secam,
            Input::Monochrome525,
            Input::Nothing,
        ],
        goal: Event::Standard(Some(Standard::Ntsc)),
        ..quiet()
    };
    assert_safe("standards", world.explore(LIMIT));
}

#[test]
#[ignore = "slow without --release"]
fn plain_driver() {
    let edits = [
        Edit::Brightness(1),
        Edit::AssignDefaults,
        Edit::AssignOldCopy,
        Edit::Load(Standard::Pal),
        Edit::Load(Standard::Ntsc),
        Edit::DoubleLines,
        Edit::DoubleFields,
        Edit::SetBoard(Board::NTSC),
        Edit::SetBoard(Board::PAL),
        Edit::Ask60Hz,
    ];
    let faults = Faults {
        // It reads no status, so it cannot know.
        ignored_stops: false,
        ..any_fault(&[0x77, 0x7a, 0x85, 0x86, 0x00])
    };
    assert_safe("plain_driver", explore_plain_driver(&edits, faults, LIMIT));
}
