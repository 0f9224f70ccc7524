//! The standard search, poll by poll.

use tvproc_core::FieldRate::{Hz50, Hz60};
use tvproc_core::Standard::{Ntsc, Ntsc443, Pal, PalN};
use tvproc_core::search::State::{Locked, Monochrome, Searching};
use tvproc_core::search::{Search, Sense, State, Timing};
use tvproc_core::{Refused, Standard, Standards};

const COLOUR: Sense = Sense::new(true);
const GREY: Sense = Sense::new(false);

/// A time and the pins, then the state and the standard that must follow.
type Poll = (u32, Sense, State, Standard);

fn search(standards: &[Standard], first: Standard) -> Search {
    Search::new(Standards::of(standards), first, Timing::default()).unwrap()
}

/// Plays `polls` from zero, and again across the clock's wrap.
#[track_caller]
fn play(search: &Search, polls: &[Poll]) -> Search {
    let [_, search] = [u32::MAX - 250, 0].map(|epoch| {
        let mut search = search.clone();
        for &(ms, sense, state, standard) in polls {
            let found = search.poll(epoch.wrapping_add(ms), sense);
            assert_eq!((found, search.standard()), (state, standard), "at {ms} ms");
        }
        search
    });
    search
}

#[test]
fn the_first_standard_must_be_declared() {
    let refused = Search::new(Standards::of(&[Pal]), Ntsc, Timing::default());
    assert_eq!(refused.unwrap_err(), Refused::Unsupported(Ntsc));
}

#[test]
fn the_killer_is_believed_only_once_settled() {
    let polls = [
        (0, GREY, Searching, Ntsc),
        (199, COLOUR, Searching, Ntsc),
        (200, GREY, Searching, Pal),
        (399, COLOUR, Searching, Pal),
        (400, COLOUR, Locked(Pal), Pal),
    ];
    play(&search(&[Pal, Ntsc], Ntsc), &polls);
}

#[test]
fn a_drop_out_is_timed_from_the_last_colour() {
    let polls = [
        (0, COLOUR, Searching, Pal),
        (200, COLOUR, Locked(Pal), Pal),
        (699, GREY, Locked(Pal), Pal),
        (900, COLOUR, Locked(Pal), Pal),
        (1399, COLOUR.with_lock(false), Locked(Pal), Pal),
        (1400, GREY, Searching, Pal),
        (1410, GREY, Searching, Pal),
        (1609, GREY, Searching, Pal),
        (1610, GREY, Searching, Ntsc),
    ];
    play(&search(&[Pal, Ntsc], Pal), &polls);
}

#[test]
fn monochrome_rests_on_the_last_good_standard_and_tries_again() {
    let found = [
        (0, GREY, Searching, Pal),
        (200, GREY, Searching, Ntsc),
        (400, COLOUR, Locked(Ntsc), Ntsc),
    ];
    let mut search = play(&search(&[Pal, Ntsc], Pal), &found);
    search.restart();
    let polls = [
        (0, GREY, Searching, Ntsc),
        (200, GREY, Searching, Pal),
        (400, GREY, Monochrome, Ntsc),
        (5398, GREY, Monochrome, Ntsc),
        (5399, GREY, Monochrome, Ntsc),
        (5400, GREY, Monochrome, Ntsc),
        (5401, GREY, Monochrome, Pal),
        (5601, COLOUR, Locked(Pal), Pal),
    ];
    play(&search, &polls);
}

#[test]
fn without_retries_only_colour_or_a_new_rate_ends_the_rest() {
    let mut timing = Timing::default();
    timing.retry_ms = None;
    let search = Search::new(Standards::of(&[Pal, Ntsc, PalN]), Pal, timing).unwrap();
    let (fifty, sixty) = (GREY.with_field_rate(Hz50), GREY.with_field_rate(Hz60));
    let polls = [
        (0, fifty, Searching, Pal),
        (200, fifty, Searching, PalN),
        (400, fifty, Monochrome, Pal),
        (90_000, fifty, Monochrome, Pal),
        (90_010, fifty, Monochrome, Pal),
        (90_020, sixty, Monochrome, Pal),
        (90_030, sixty, Monochrome, Ntsc),
        (90_230, sixty, Monochrome, Ntsc),
        (99_000, COLOUR, Locked(Ntsc), Ntsc),
    ];
    play(&search, &polls);
}

#[test]
fn the_other_field_rate_is_skipped_but_stays_in_the_pass() {
    let (fifty, sixty) = (COLOUR.with_field_rate(Hz50), GREY.with_field_rate(Hz60));
    let polls = [
        (0, sixty, Searching, Ntsc),
        (200, sixty, Searching, Ntsc443),
        (400, fifty, Searching, Pal),
        (600, fifty, Locked(Pal), Pal),
    ];
    play(&search(&[Pal, Ntsc, Ntsc443], Pal), &polls);
}

#[test]
fn a_rate_that_no_standard_has_is_monochrome() {
    let sixty = COLOUR.with_field_rate(Hz60);
    let polls = [
        (0, sixty, Monochrome, Pal),
        (300, sixty, Monochrome, Pal),
        (600, GREY.with_field_rate(Hz50), Monochrome, Pal),
    ];
    play(&search(&[Pal, PalN], Pal), &polls);
}

#[test]
fn without_lock_the_search_waits() {
    let unlocked = COLOUR.with_lock(false);
    let polls = [
        (0, unlocked, Searching, Pal),
        (9000, unlocked, Searching, Pal),
        (9500, COLOUR, Searching, Pal),
        (9700, COLOUR.with_lock(true), Locked(Pal), Pal),
    ];
    play(&search(&[Pal, Ntsc], Pal), &polls);
}
