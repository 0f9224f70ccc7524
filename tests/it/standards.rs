//! Selecting a standard, on every chip and several boards.

use std::time::Duration;

use tvproc_core::{Board, Chip, ColourStandard, Refused, Socket, Standards, Subcarrier};
use tvproc_sim::Crystal::{self, Absent, Mhz358, Mhz443, PalM, PalN};

use crate::rig::{Rig, Subject, samples, simulated};

on_all_chips! {
    each_supported_standard_is_what_the_model_decodes,
    an_unsupported_standard_changes_nothing,
    a_standard_leaves_the_controls_and_hazards_alone,
}

/// Each board, as the driver and as the model is told.
const BOARDS: [(Board, [Crystal; 2]); 6] = [
    (Board::DUAL, [Mhz443, Mhz358]),
    (Board::DUAL.with_secam_decoder(), [Mhz443, Mhz358]),
    (Board::PAL, [Mhz443, Absent]),
    (Board::NTSC, [Absent, Mhz358]),
    (
        Board::PAL.with_crystal(Socket::Mhz3_58, Subcarrier::PalM),
        [Mhz443, PalM],
    ),
    (
        Board::PAL.with_crystal(Socket::Mhz3_58, Subcarrier::PalN),
        [Mhz443, PalN],
    ),
];

/// A loaded rig on each board that the chip can work on.
fn boards<R: Rig>() -> impl Iterator<Item = R> {
    BOARDS.into_iter().filter_map(|(board, crystals)| {
        let mut settings = R::Settings::DEFAULT;
        settings.set_board(board).ok()?;
        let rig = R::loaded(settings);
        rig.set_crystals(crystals);
        Some(rig)
    })
}

fn each_supported_standard_is_what_the_model_decodes<R: Rig>() {
    let mut decoded = Standards::NONE;
    for mut rig in boards::<R>() {
        let supported = rig.settings().standards();
        assert!(supported.contains(rig.settings().standard().unwrap()));
        for (from, to) in supported
            .iter()
            .flat_map(|from| supported.iter().map(move |to| (from, to)))
        {
            rig.try_update(|s| s.set_standard(from)).unwrap();
            rig.try_update(|s| s.set_standard(to)).unwrap();
            rig.set_signal(simulated(to).into());
            rig.clock().advance(Duration::from_millis(300));
            let seen = rig.seen();
            assert_eq!(rig.settings().standard(), Some(to));
            assert_eq!(
                (seen.standard, seen.colour_found),
                (Some(simulated(to)), true),
                "from {from}"
            );
            rig.assert_in_step();
            decoded = decoded.with(to);
        }
    }
    assert_eq!(decoded, R::Settings::DECODES);
}

fn an_unsupported_standard_changes_nothing<R: Rig>() {
    for mut rig in boards::<R>() {
        let before = rig.settings();
        let unsupported = Standards::ALL
            .iter()
            .filter(|&it| !before.standards().contains(it));
        for standard in unsupported {
            let mut settings = before;
            assert_eq!(
                settings.set_standard(standard),
                Err(Refused::Unsupported(standard))
            );
            rig.try_update(|s| s.set_standard(standard)).unwrap_err();
            assert_eq!(
                (settings, rig.settings(), rig.take_traffic()),
                (before, before, 0)
            );
        }
    }
}

fn a_standard_leaves_the_controls_and_hazards_alone<R: Rig>() {
    for before in samples::<R::Settings>() {
        let mut rig = R::loaded(before);
        for standard in before.standards().iter() {
            rig.try_update(|s| s.set_standard(standard)).unwrap();
            let after = rig.settings();
            assert_eq!(
                (after.standard(), after.new_hazard(&before)),
                (Some(standard), None)
            );
            assert!(!rig.seen().hazardous);
            for (name, control) in R::Settings::controls() {
                assert_eq!(control.code(&after), control.code(&before), "{name}");
            }
        }
    }
}
