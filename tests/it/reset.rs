//! A factory reset keeps what belongs to the chassis.

use tvproc_core::controls::Contrast;
use tvproc_core::{AcceptHazard, Board, ColourStandard, Level, Standard};
use tvproc_mc44002::{LineRate, Sampling};

fn keeps_the_board<C: ColourStandard + Contrast>() {
    let mut expected = C::DEFAULT;
    expected.set_board(Board::NTSC).unwrap();
    let mut settings = expected;
    settings.set_contrast(Level::MAX);
    settings.reset();
    assert_eq!(settings, expected);
    assert_eq!(settings.board(), Board::NTSC);
    assert_eq!(settings.standard(), Some(Standard::Ntsc));
}

#[test]
fn the_board_stays() {
    keeps_the_board::<tvproc_an5693k::Settings>();
    keeps_the_board::<tvproc_an5607nk::Settings>();
    keeps_the_board::<tvproc_m52775fp::Settings>();
    keeps_the_board::<tvproc_mc44002::Settings>();
    keeps_the_board::<tvproc_upc1830::Settings>();
}

#[test]
fn a_lasting_hazard_stays_and_a_momentary_one_goes() {
    let mut settings = tvproc_mc44002::Settings::DEFAULT;
    settings.set_line_rate(LineRate::Double, AcceptHazard);
    let expected = settings;
    settings.set_sampling(Sampling::Continuous, AcceptHazard);
    settings.reset();
    assert_eq!(settings, expected);
}
