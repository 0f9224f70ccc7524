//! The standard search, on the three chips with a killer pin.

use std::time::Duration;

use tvproc_core::Standard::{Ntsc, Pal, Pal60, Secam};
use tvproc_core::search::{Search, Sense, State, Timing};
use tvproc_core::{Board, Chip, ColourStandard, FieldRate, Standard, Standards};
use tvproc_sim::{self as sim, Signal};

use crate::chips::USUAL;
use crate::rig::{OnBus, OnPins, Rig, simulated};

const POLL_MS: u32 = 20;
const SETTLE_MS: u32 = 200;
const DROPOUT_MS: u32 = 500;

type An5693k = OnBus<tvproc_an5693k::Settings>;
type An5607nk = OnBus<tvproc_an5607nk::Settings>;

/// What a board's MCU can tell about the signal.
struct Inputs<R> {
    sense: fn(&R, Signal) -> Sense,
    /// Without the field rate, PAL 60 looks like PAL.
    declared: Standards,
}

const WITH_RATE: Standards = USUAL.without(Secam);
const KILLER_ONLY: Standards = WITH_RATE.without(Pal60);

fn an5693k_killer(rig: &An5693k, _: Signal) -> Sense {
    Sense::new(tvproc_an5693k::pins::colour_found(&mut rig.chip.killer_pin()).unwrap())
}

fn an5693k_pins(rig: &An5693k, signal: Signal) -> Sense {
    use tvproc_an5693k::pins::{field_rate, locked};
    an5693k_killer(rig, signal)
        .with_field_rate(field_rate(&mut rig.chip.field_rate_pin()).unwrap())
        .with_lock(locked(&mut rig.chip.lock_pin()).unwrap())
}

fn an5607nk_killer(rig: &An5607nk, _: Signal) -> Sense {
    Sense::new(tvproc_an5607nk::pins::colour_found(&mut rig.chip.killer_pin()).unwrap())
}

fn upc1830_killer(rig: &OnPins, _: Signal) -> Sense {
    Sense::new(tvproc_upc1830::pins::colour_found(&mut rig.chip.killer_pin()).unwrap())
}

/// Adds the field rate, as an MCU that times the vertical sync would.
fn timed(sense: Sense, signal: Signal) -> Sense {
    match signal.field_rate() {
        Some(sim::FieldRate::Hz50) => sense.with_field_rate(FieldRate::Hz50),
        Some(sim::FieldRate::Hz60) => sense.with_field_rate(FieldRate::Hz60),
        None => sense,
    }
}

/// Firmware that follows the search.
struct SearchingFirmware<R> {
    rig: R,
    sense: fn(&R, Signal) -> Sense,
    search: Search,
    signal: Signal,
    now_ms: u32,
    pass_ms: u32,
}

impl<R: Rig> SearchingFirmware<R> {
    fn new(inputs: &Inputs<R>, first: Standard, signal: Signal) -> Self {
        let mut settings = R::Settings::DEFAULT;
        settings
            .set_board(Board::DUAL.with_secam_decoder())
            .unwrap();
        settings.set_standard(first).unwrap();
        let mut set = Self {
            rig: R::loaded(settings),
            sense: inputs.sense,
            search: Search::new(inputs.declared, first, Timing::default()).unwrap(),
            signal,
            now_ms: 0,
            // A wait for each standard, and 100 ms for the lock and field-rate detectors.
            pass_ms: inputs.declared.iter().count() as u32 * SETTLE_MS + 100,
        };
        set.tune(signal);
        set
    }

    fn locked(inputs: &Inputs<R>, standard: Standard) -> Self {
        let mut set = Self::new(inputs, standard, simulated(standard).into());
        set.assert_finds(standard, set.pass_ms);
        set
    }

    fn tune(&mut self, signal: Signal) {
        self.signal = signal;
        self.rig.set_signal(signal);
    }

    /// Runs for `ms`, and returns the states that the search went through.
    fn run(&mut self, ms: u32) -> Vec<State> {
        let mut states = Vec::from_iter((0..=ms / POLL_MS).map(|_| {
            let state = self
                .search
                .poll(self.now_ms, (self.sense)(&self.rig, self.signal));
            self.rig
                .try_update(|s| s.set_standard(self.search.standard()))
                .unwrap();
            self.rig
                .clock()
                .advance(Duration::from_millis(POLL_MS.into()));
            self.now_ms = self.now_ms.wrapping_add(POLL_MS);
            state
        }));
        states.dedup();
        states
    }

    #[track_caller]
    fn assert_finds(&mut self, standard: Standard, within_ms: u32) {
        let states = self.run(within_ms);
        assert_eq!(states.last(), Some(&State::Locked(standard)), "{states:?}");
        let seen = self.rig.seen();
        assert_eq!(
            (seen.standard, seen.colour_found),
            (Some(simulated(standard)), true)
        );
        self.rig.assert_in_step();
        self.rig.take_traffic();
    }

    #[track_caller]
    fn assert_rests(&mut self, state: State, ms: u32) {
        assert_eq!((self.run(ms), self.rig.take_traffic()), (vec![state], 0));
    }
}

fn pairs(standards: Standards) -> impl Iterator<Item = (Standard, Standard)> {
    standards
        .iter()
        .flat_map(move |a| standards.iter().map(move |b| (a, b)))
}

fn one_pass_finds_any_signal_and_traffic_ends<R: Rig>(inputs: Inputs<R>) {
    for (first, signal) in pairs(inputs.declared) {
        let mut set = SearchingFirmware::new(&inputs, first, simulated(signal).into());
        set.assert_finds(signal, set.pass_ms);
        set.assert_rests(State::Locked(signal), 6000);
    }
}

fn a_change_of_signal_is_followed<R: Rig>(inputs: Inputs<R>) {
    for (old, new) in pairs(inputs.declared) {
        let mut set = SearchingFirmware::locked(&inputs, old);
        set.tune(simulated(new).into());
        set.assert_finds(new, DROPOUT_MS + set.pass_ms);
    }
}

fn brief_drop_outs_change_nothing<R: Rig>(inputs: Inputs<R>) {
    for standard in inputs.declared.iter() {
        let mut set = SearchingFirmware::locked(&inputs, standard);
        for _ in 0..5 {
            set.rig.drop_out(Duration::from_millis(400));
            set.assert_rests(State::Locked(standard), 600);
        }
    }
}

fn a_long_drop_out_is_survived<R: Rig>(inputs: Inputs<R>) {
    for (standard, ms) in inputs
        .declared
        .iter()
        .flat_map(|it| [600, 900, 3000].map(|ms| (it, ms)))
    {
        let mut set = SearchingFirmware::locked(&inputs, standard);
        set.rig.drop_out(Duration::from_millis(ms.into()));
        assert!(set.run(ms).contains(&State::Searching));
        set.assert_finds(standard, set.pass_ms);
    }
}

fn monochrome_rests_until_the_next_pass_finds_colour<R: Rig>(inputs: Inputs<R>) {
    for (first, later) in pairs(inputs.declared) {
        let rate = simulated(later).field_rate();
        let mut set = SearchingFirmware::new(&inputs, first, Signal::Monochrome(rate));
        assert_eq!(set.run(set.pass_ms), [State::Searching, State::Monochrome]);
        set.rig.take_traffic();
        set.assert_rests(State::Monochrome, 3000);
        set.tune(simulated(later).into());
        set.assert_finds(later, 2000 + set.pass_ms);
    }
}

fn no_signal_never_locks<R: Rig>(inputs: Inputs<R>) {
    let mut set = SearchingFirmware::new(&inputs, Pal, Signal::None);
    let states = set.run(12_000);
    assert!(!states.iter().any(|state| matches!(state, State::Locked(_))));
    set.tune(simulated(Ntsc).into());
    set.assert_finds(Ntsc, 5000 + set.pass_ms);
}

fn the_clock_may_wrap_at_any_time<R: Rig>(inputs: Inputs<R>) {
    let history = |epoch| {
        let mut set = SearchingFirmware::new(&inputs, Pal, simulated(Ntsc).into());
        set.now_ms = epoch;
        let mut history = Vec::from_iter((0..25).map(|_| set.run(POLL_MS)));
        set.tune(Signal::Monochrome(sim::FieldRate::Hz60));
        history.extend((0..50).map(|_| set.run(POLL_MS)));
        (history, set.rig.take_traffic())
    };
    let expected = history(0);
    for before_wrap in (0..3000).step_by(170) {
        assert_eq!(history(u32::MAX - before_wrap), expected);
    }
}

macro_rules! boards {
    ($tests:tt $($board:ident: $sense:expr, $declared:expr;)+) => {
        $(boards!(@one $board $sense, $declared, $tests);)+
    };
    (@one $board:ident $sense:expr, $declared:expr, [$($test:ident,)+]) => {
        mod $board {
            use super::*;
            $(
                #[test]
                fn $test() {
                    super::$test(Inputs { sense: $sense, declared: $declared });
                }
            )+
        }
    };
}

boards! {
    [
        one_pass_finds_any_signal_and_traffic_ends,
        a_change_of_signal_is_followed,
        brief_drop_outs_change_nothing,
        a_long_drop_out_is_survived,
        monochrome_rests_until_the_next_pass_finds_colour,
        no_signal_never_locks,
        the_clock_may_wrap_at_any_time,
    ]
    an5693k: an5693k_killer, KILLER_ONLY;
    an5693k_with_all_pins: an5693k_pins, WITH_RATE;
    an5607nk: an5607nk_killer, KILLER_ONLY;
    an5607nk_with_field_rate: |rig, signal| timed(an5607nk_killer(rig, signal), signal), WITH_RATE;
    upc1830: upc1830_killer, KILLER_ONLY;
    upc1830_with_field_rate: |rig, signal| timed(upc1830_killer(rig, signal), signal), WITH_RATE;
}

#[test]
fn with_a_lock_pin_no_signal_causes_no_traffic() {
    let inputs = Inputs {
        sense: an5693k_pins,
        declared: WITH_RATE,
    };
    SearchingFirmware::new(&inputs, Ntsc, Signal::None).assert_rests(State::Searching, 12_000);
}

#[test]
fn an_an5693k_with_a_secam_decoder_tells_secam_from_pal() {
    one_pass_finds_any_signal_and_traffic_ends(Inputs {
        sense: an5693k_pins,
        declared: USUAL,
    });
}
