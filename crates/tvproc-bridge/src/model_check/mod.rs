//! The model check: every state that the real bridge can reach, checked against `watch.rs`.
//!
//! ```text
//! cargo test -p tvproc-bridge --release --lib -- --include-ignored --nocapture
//! ```
//!
//! It prints how many states each search has. A broken invariant is printed with a shortest way to
//! break it, one line a step. From every state, the check also lets the trouble end and looks at
//! where the chip comes to rest.
//!
//! # What is abstracted
//!
//! - A search uses three registers, with two or three values each. The queue holds two frames.
//! - The line drive is searched on a miniature MC44002, which has only those three.
//! - Time passes only while the bridge has nothing to do. Its turn under a busy MCU is a happening.
//! - A flash-over sets every register to FF, and so does a loss of power.
//! - The MCU itself never changes the line rate or selects NTSC. It resets the peak flag only just
//!   after a read, and that search has no failures.
//! - All troubles at once are too many states. Each search mixes those that it lists, with no bound
//!   on their number or order.
//! - Any transfer may fail. But in most searches only one does so until the bridge is next at rest,
//!   beside those that fail for lack of power.

mod chip;
mod snapshot;
mod watch;
mod world;

use tvproc_core::Registers;
use tvproc_explore::explore;

use chip::Miniature;
use world::Happening::*;
use world::{Fate, RuleCase, Scenario, World};

/// A search that gets this far has met a counter without a bound.
const LIMIT: usize = 5_000_000;

const STOP: &[u8] = &[0x86, 0xc0];
const ENABLE: &[u8] = &[0x86, 0x80];
const START: &[u8] = &[0x00, 0x00];
const RESET_PEAK: &[u8] = &[0xff, 0x00];
const HEIGHT: &[u8] = &[0x78, 0x00];
const CONTRAST: &[u8] = &[0x85, 0x80];

const DOUBLE_RATE: RuleCase = ("force double_rate on confirm", |it, _| it[1] |= 0x40);
const BRIGHTER: RuleCase = ("offset brightness +1", |it, _| it[2] += 1);

const ALL_FAULTS: &[Fate] = &[
    Fate::Silent,
    Fate::Refused,
    Fate::LandsUnheard,
    Fate::Floats,
];

/// A running set.
const DRIVE: Scenario = Scenario {
    sub_addresses: [0x78, 0x85, 0x86],
    load: &[HEIGHT, CONTRAST, STOP, ENABLE, START],
    happenings: &[],
    rules: &[DOUBLE_RATE, BRIGHTER],
    faults: ALL_FAULTS,
    most_faults: Some(1),
    refuses: None,
};

/// An AN5693K's red cut-off. The frames to 85 and 8E are data refreshes.
const CUTOFF: Scenario = Scenario {
    sub_addresses: [0x05, 0x0e, 0x0d],
    load: &[&[0x05, 10], &[0x0e, 0x01]],
    happenings: &[
        Bus,
        McuWrites(&[0x05, 250]),
        McuWrites(&[0x85, 250, 10]),
        McuWrites(&[0x0e, 0x11]),
        McuWrites(&[0x8e, 0x11, 0x01]),
        ToggleSwitch,
    ],
    rules: &[],
    faults: &[Fate::Refused, Fate::LandsUnheard],
    most_faults: Some(1),
    refuses: None,
};

/// Searches `scenario` to its end, or with a `limit` only the states nearest to its start.
fn check<C: Registers>(name: &str, scenario: &'static Scenario, limit: Option<usize>) {
    let start = World::<C>::new(scenario);
    let outcome = explore(&start, limit.unwrap_or(LIMIT), World::step);
    println!("{name}: {} states, {} steps", outcome.states, outcome.steps);
    for (invariant, way) in &outcome.broken {
        println!("BROKEN: {invariant}:{way}");
    }
    assert!(outcome.broken.is_empty());
    assert!(outcome.complete || limit.is_some());
}

/// Each search is two tests. The quick one runs with the others, and the whole one needs `--release`.
macro_rules! searches {
    ($($(#[doc = $doc:literal])* $name:ident: $chip:ty = $scenario:expr;)+) => { $(
        $(#[doc = $doc])*
        mod $name {
            use super::*;

            static SCENARIO: Scenario = $scenario;

            #[test]
            fn near_the_start() {
                check::<$chip>(stringify!($name), &SCENARIO, Some(2_000));
            }

            #[test]
            #[ignore = "slow without --release"]
            fn whole() {
                check::<$chip>(stringify!($name), &SCENARIO, None);
            }
        }
    )+ };
}

searches! {
    first_start: Miniature = Scenario {
        load: &[HEIGHT, CONTRAST, STOP],
        happenings: &[Bus, McuWrites(STOP), McuWrites(ENABLE), McuWrites(START)],
        ..DRIVE
    };

    flash_over: Miniature = Scenario {
        happenings: &[Bus, McuWrites(STOP), McuWrites(ENABLE), McuWrites(START), FlashOver],
        ..DRIVE
    };

    power_loss: Miniature = Scenario {
        happenings: &[Bus, McuWrites(STOP), McuWrites(ENABLE), McuWrites(START), TogglePower],
        faults: &[],
        ..DRIVE
    };

    a_rule_beside_h_en: Miniature = Scenario {
        happenings: &[Bus, McuWrites(STOP), McuWrites(ENABLE), ToggleRule(1), FlashOver, BusyMcu],
        faults: &[Fate::LandsUnheard, Fate::Floats],
        ..DRIVE
    };

    line_rate: Miniature = Scenario {
        happenings: &[Bus, McuWrites(STOP), McuWrites(ENABLE), McuWrites(CONTRAST), ToggleRule(0)],
        ..DRIVE
    };

    restart: Miniature = Scenario {
        happenings: &[
            Bus, McuWrites(STOP), McuWrites(ENABLE), McuWrites(START), McuWrites(CONTRAST),
            ToggleRule(0), Restart,
        ],
        faults: &[],
        ..DRIVE
    };

    restart_on_a_failing_bus: Miniature = Scenario {
        happenings: &[Bus, McuWrites(ENABLE), McuWrites(CONTRAST), ToggleRule(0), Restart],
        ..DRIVE
    };

    beam_peaks: Miniature = Scenario {
        load: &[HEIGHT, CONTRAST, STOP, ENABLE, START, RESET_PEAK],
        happenings: &[
            Bus, McuWrites(RESET_PEAK), McuWrites(CONTRAST), McuWrites(ENABLE), McuReads, BeamPeak,
            BusyMcu,
        ],
        faults: &[],
        ..DRIVE
    };

    beam_limiting: tvproc_mc44002::Settings = Scenario {
        sub_addresses: [0x84, 0x85, 0x86],
        load: &[&[0x84, 0xa0], &[0x85, 0xa0], &[0x86, 0xe0]],
        happenings: &[
            Bus, McuWrites(&[0x85, 0x80]), McuWrites(&[0x85, 0xa0]), McuWrites(&[0x86, 0xc0]),
            ToggleRule(0), ToggleRule(1), ToggleRule(2), ToggleRule(3),
        ],
        rules: &[
            ("offset drive_red +4", |it, _| it[0] += 4),
            ("force drive_red 63 when contrast=0", |it, _| {
                it[0] |= if it[1] & 0x3f == 0 { 0x3f } else { 0 };
            }),
            ("offset brightness +6", |it, _| it[2] += 6),
            ("force brightness 63", |it, _| it[2] |= 0x3f),
        ],
        faults: &[],
        most_faults: Some(1),
        refuses: None,
    };

    colour_source: tvproc_mc44002::Settings = Scenario {
        sub_addresses: [0x7c, 0x7d, 0x7e],
        load: &[&[0x7c, 0x20], &[0x7d, 0x20]],
        happenings: &[
            Bus, McuWrites(&[0x7c, 0x20]), McuWrites(&[0x7d, 0x20]), McuWrites(&[0x7d, 0x60]),
            ToggleRule(0), ToggleRule(1),
        ],
        rules: &[
            ("force colour_source none", |it, _| [it[0], it[1]] = [0x60, 0x60]),
            ("force colour_source external", |it, _| [it[0], it[1]] = [0xa0, 0x20]),
        ],
        faults: &[Fate::LandsUnheard, Fate::Refused],
        most_faults: Some(1),
        refuses: None,
    };

    cutoff_in_the_low_section: tvproc_an5693k::Settings = Scenario {
        rules: &[("force cutoff_red 200 when not switch1", |it, closed| {
            if !closed {
                [it[0], it[1]] = [200, 0x01];
            }
        })],
        ..CUTOFF
    };

    cutoff_in_the_high_section: tvproc_an5693k::Settings = Scenario {
        rules: &[("force cutoff_red 300 when switch1", |it, closed| {
            if closed {
                [it[0], it[1]] = [76, 0x11];
            }
        })],
        ..CUTOFF
    };

    a_stop_without_a_start_command: tvproc_m52775fp::Settings = Scenario {
        sub_addresses: [0x02, 0x05, 0x13],
        load: &[&[0x02, 0x40], &[0x05, 0x40], &[0x13, 0x00]],
        happenings: &[
            Bus, McuWrites(&[0x13, 0x10]), McuWrites(&[0x13, 0x00]), ToggleRule(0), ToggleRule(1),
            TogglePower,
        ],
        rules: &[
            ("force horizontal_drive on confirm", |it, _| it[2] &= !0x10),
            ("force horizontal_drive off confirm", |it, _| it[2] |= 0x10),
        ],
        faults: &[Fate::LandsUnheard],
        most_faults: Some(1),
        refuses: None,
    };

    a_register_that_is_refused: tvproc_m52775fp::Settings = Scenario {
        sub_addresses: [0x00, 0x02, 0x05],
        load: &[&[0x00, 0x00], &[0x05, 0x40]],
        happenings: &[
            Bus, McuWrites(&[0x02, 0x40]), McuWrites(&[0x05, 0x40]), ToggleRule(0),
        ],
        rules: &[("limit contrast 0..40", |it, _| it[2] = it[2].min(40))],
        faults: &[Fate::Silent, Fate::Refused],
        most_faults: None,
        refuses: Some(0x02),
    };
}
