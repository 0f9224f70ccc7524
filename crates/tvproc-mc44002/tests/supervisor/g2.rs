//! The G2 adjustment. In the model, Appendix C's method ends at 60.

use tvproc_mc44002::supervisor::{Event, G2Advice, State, Tick};
use tvproc_mc44002::{Code, Refused, RgbInputs, Switch};
use tvproc_sim::mc44002::Picture;

use crate::rig::Rig;

fn advice(advice: G2Advice) -> Event {
    Event::G2(Some(advice))
}

#[test]
fn following_the_advice_ends_at_the_datasheets_point() {
    for mut g2 in [5, 50, 60, 61, 95] {
        let mut rig = Rig::running();
        rig.tv.settings_mut().set_external_luma(Switch::On);
        rig.field();
        let before = rig.chip.registers();
        rig.chip.set_g2(g2);
        rig.tv.begin_g2().unwrap();
        assert_eq!(rig.run(52), []);
        let state = rig.chip.state();
        assert_eq!(
            (
                state.luma_on,
                state.colour,
                state.brightness,
                state.contrast
            ),
            (false, 0, 0, 63)
        );
        assert_eq!(rig.tv.applied().rgb_inputs(), RgbInputs::Disabled);

        let mut turn = None;
        for _ in 0..100 {
            if let [Event::G2(advice)] = rig.field()[..] {
                turn = advice;
            }
            match turn.unwrap() {
                G2Advice::Raise => g2 += 1,
                G2Advice::Lower => g2 -= 1,
                _ => {}
            }
            rig.chip.set_g2(g2);
        }
        assert_eq!((turn, g2), (Some(G2Advice::Correct), 60));

        rig.tv.end_g2();
        assert_eq!(rig.run(4), [Event::G2(None)]);
        assert_eq!(rig.chip.registers(), before);
    }
}

#[test]
fn turning_too_far_is_corrected() {
    let mut rig = Rig::running();
    rig.tv.begin_g2().unwrap();
    rig.until(advice(G2Advice::Raise));
    for (g2, expected) in [
        (70, G2Advice::Lower),
        (60, G2Advice::Correct),
        (61, G2Advice::Lower),
        (5, G2Advice::Raise),
    ] {
        rig.chip.set_g2(g2);
        assert_eq!(rig.run(3), [advice(expected)]);
    }
}

#[test]
fn the_picture_is_never_lit_at_the_procedures_contrast() {
    let mut rig = Rig::running();
    rig.tv.begin_g2().unwrap();
    rig.field();
    assert_eq!(
        (rig.chip.state().luma_on, rig.chip.state().contrast),
        (false, 32)
    );
    rig.run(10);
    rig.tv.end_g2();
    for _ in 0..10 {
        rig.tick(Tick::Timeout);
        assert_eq!(
            (rig.chip.state().luma_on, rig.chip.state().contrast),
            (false, 63)
        );
    }
    rig.run(3);
    assert_eq!(
        (rig.chip.state().luma_on, rig.chip.state().contrast),
        (true, 32)
    );
}

#[test]
fn it_needs_no_field_pulse_to_darken_and_ignores_an_earlier_limit() {
    let mut rig = Rig::running();
    rig.tv.settings_mut().set_contrast(Code::of::<60>());
    rig.chip.set_picture(Picture::WHITE);
    rig.run(10);
    rig.tv.begin_g2().unwrap();
    for _ in 0..3 {
        rig.tick(Tick::Timeout);
    }
    rig.field();
    assert_eq!(rig.chip.state().contrast, 63);
}

#[test]
fn it_needs_a_running_set_and_ends_with_it() {
    let mut rig = Rig::new();
    assert_eq!(
        rig.tv.begin_g2(),
        Err(Refused::Conflict("the set is not running"))
    );
    let mut rig = rig.started();
    rig.tv.end_g2();
    rig.field();
    assert!(rig.chip.state().luma_on);

    rig.tv.begin_g2().unwrap();
    rig.until(advice(G2Advice::Raise));
    rig.tv.restart();
    assert!(rig.field().contains(&Event::G2(None)));
    rig.until(Event::State(State::Running));
    assert_eq!(
        (rig.chip.state().luma_on, rig.chip.state().contrast),
        (true, 32)
    );
}
