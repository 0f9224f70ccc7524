//! What belongs to the chassis, under edits of the supervisor's settings.

use tvproc_mc44002::supervisor::{Event, State};
use tvproc_mc44002::*;
use tvproc_sim as sim;

use crate::rig::Rig;

/// Whether the chip has the line rate doubled, and the field rate.
fn doubled(rig: &Rig) -> (bool, bool) {
    let bit = |at, mask| rig.chip.register(at).unwrap() & mask != 0;
    (bit(0x85, 0x40), bit(0x77, 0x20))
}

fn double(settings: &mut Settings) {
    settings.set_line_rate(LineRate::Double, AcceptHazard);
    (settings.set_field_doubling(Switch::On, AcceptHazard)).unwrap();
}

/// What `Record::load` does.
fn load(settings: &mut Settings, stored: Settings) {
    let bytes = settings.bytes_mut(AcceptHazard);
    bytes.copy_from_slice(stored.bytes());
}

fn ntsc_only() -> Rig {
    let mut settings = Settings::DEFAULT;
    settings.set_board(Board::NTSC).unwrap();
    let rig = Rig::of(settings, sim::Mc44002::new);
    (rig.chip).set_crystals(sim::Crystal::Absent, sim::Crystal::Mhz358);
    rig
}

#[test]
fn the_defaults_never_overrule_chosen_rates() {
    let mut rig = Rig::new();
    // No call comes between the two edits.
    double(rig.tv.settings_mut());
    *rig.tv.settings_mut() = Settings::DEFAULT;
    let mut rig = rig.started();
    assert_eq!(doubled(&rig), (true, true));

    *rig.tv.settings_mut() = Settings::DEFAULT;
    rig.run(40);
    assert_eq!(rig.tv.settings().line_rate(), LineRate::Double);
    rig.tv.standby();
    rig.run(2);
    assert_eq!(doubled(&rig.started()), (true, true));
}

#[test]
fn chosen_rates_wait_for_a_stop() {
    let mut rig = Rig::running();
    let back: fn(&mut Settings) = |s| load(s, Settings::DEFAULT);
    for (edit, to) in [(double as fn(&mut Settings), true), (back, false)] {
        edit(rig.tv.settings_mut());
        for _ in 0..40 {
            rig.field();
            assert_eq!(doubled(&rig), (!to, !to));
        }
        assert_eq!(rig.tv.state(), State::Running);
        rig.tv.restart();
        // If the stop never reaches the chip, the drive still runs, so the rates must wait.
        rig.bus.inject(sim::Fault::DropWrite(0));
        rig.run(2);
        assert_eq!(doubled(&rig), (!to, !to));
        rig.until(Event::State(State::Running));
        assert_eq!(doubled(&rig), (to, to));
    }
}

#[test]
fn sixty_hz_waits_until_the_chip_has_no_field_doubling() {
    let mut rig = Rig::new();
    double(rig.tv.settings_mut());
    let mut rig = rig.started();
    load(rig.tv.settings_mut(), Settings::DEFAULT);
    rig.tv.force_standard(Some(Standard::Ntsc)).unwrap();
    rig.chip.set_signal(sim::Standard::Ntsc.into());
    for _ in 0..60 {
        rig.field();
        assert_eq!(rig.tv.applied().blanking_lines(), Lines::Lines625);
    }
    rig.tv.restart();
    rig.until(Event::Standard(Some(Standard::Ntsc)));
}

#[test]
fn no_edit_selects_a_crystal_that_the_board_lacks() {
    let edits: [fn(&mut Settings); 3] = [
        |s| *s = Settings::DEFAULT,
        |s| load(s, Settings::DEFAULT),
        |s| {
            *s = Settings::DEFAULT;
            double(s);
        },
    ];
    for edit in edits {
        let mut rig = ntsc_only();
        edit(rig.tv.settings_mut());
        let refused = Err(Refused::Unsupported(Standard::Pal));
        assert_eq!(rig.tv.force_standard(Some(Standard::Pal)), refused);
        rig.tv.start();
        for _ in 0..300 {
            rig.field();
            assert_eq!(rig.chip.state().crystal, sim::Crystal::Mhz358);
        }
    }
}

#[test]
fn a_new_board_takes_effect_at_once() {
    let mut rig = ntsc_only().started();
    (rig.chip).set_crystals(sim::Crystal::Mhz443, sim::Crystal::Mhz358);
    rig.tv.settings_mut().set_board(Board::DUAL).unwrap();
    rig.until(Event::Standard(Some(Standard::Pal)));
}

#[test]
fn settings_that_lost_a_rate_are_never_handed_out_to_be_stored() {
    let mut rig = Rig::new();
    double(rig.tv.settings_mut());
    rig.tv.settings_mut().set_contrast(Level::MAX);
    let before = *rig.tv.settings();
    *rig.tv.settings_mut() = Settings::DEFAULT;
    assert_eq!(*rig.tv.settings(), before);
    rig.field();
    let mut expected = Settings::DEFAULT;
    double(&mut expected);
    assert_eq!(*rig.tv.settings(), expected);
}

#[test]
fn a_doubled_scan_does_not_pass_through_ntsc() {
    let mut rig = Rig::new();
    double(rig.tv.settings_mut());
    rig.chip.set_signal(sim::Standard::Secam.into());
    let mut rig = rig.started();
    rig.configure(|config| config.refresh = 0);
    rig.chip
        .set_signal(sim::Signal::Monochrome(sim::FieldRate::Hz50));
    rig.until(Event::Standard(None));
    assert_eq!(rig.written(), [0x77, 0x7d, 0x7c]);
}
