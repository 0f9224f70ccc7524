//! How the panel takes over the terminal, and gives it back.

use std::os::unix::process::ExitStatusExt;

use rustix::process::Signal;

use super::panel;
use super::pty::*;
use crate::support::*;

fn has_colour(terminal: &Terminal) -> bool {
    let cells = (0..24).flat_map(|row| (0..80).map(move |column| (row, column)));
    let cells = cells.filter_map(|(row, column)| terminal.screen().cell(row, column));
    let mut colours = cells.flat_map(|cell| [cell.fgcolor(), cell.bgcolor()]);
    colours.any(|colour| colour != vt100::Color::Default)
}

#[test]
fn no_color_is_honoured_and_the_choice_still_shows() {
    for (value, coloured) in [("1", false), ("", true)] {
        let bench = Bench::new();
        let mut command = bench.command("panel an5693k");
        command.env("NO_COLOR", value);
        let mut it = Terminal::start(command);
        it.shows("? help").press("+").row("> contrast 65 64");
        assert_eq!(has_colour(&it), coloured);
        assert!(it.screen().cell(3, 3).unwrap().inverse());
    }
}

#[test]
fn every_name_value_and_meaning_fits_80_by_24() {
    for (chip, ..) in i2c_chips() {
        let bench = Bench::new();
        let json = bench.run(&format!("fields {chip} --json")).stdout;
        let described = bench.run(&format!("fields {chip}")).stdout;
        let fields: Vec<serde_json::Value> = serde_json::from_str(&json).unwrap();
        let mut it = panel(&bench, chip);
        for name in fields.iter().map(|field| field["name"].as_str().unwrap()) {
            let entry = described.split_once(&format!("\n{name} ")).unwrap().1;
            let (range, meaning) = entry.split_once('\n').unwrap();
            let default = range.split("; default ").nth(1).unwrap();
            let default = default.split(';').next().unwrap();
            let meaning = format!("{name}: {}", meaning.lines().next().unwrap().trim());
            let mark = if range.contains("HAZARDOUS") {
                " !"
            } else {
                ""
            };
            it.press(&format!("/{name}\r"));
            it.row(&format!("> {name}{mark} {default}"));
            it.until(&meaning, |it| {
                it.text().replace('\n', " ").contains(&meaning)
            });
        }
    }
}

#[test]
fn it_follows_a_resize() {
    let mut it = panel(&Bench::new(), "an5693k");
    it.resize(120, 50).row("service_mode ! off");
    it.until("the keys on the last line", |it| {
        it.screen().rows(0, 120).last().unwrap().contains("q quit")
    });
    it.resize(40, 12)
        .lacks("step")
        .shows("q quit")
        .row("> contrast 64");
    for (columns, rows) in [(10, 5), (2, 2)] {
        let seen = it.output.len();
        it.resize(columns, rows);
        it.until("a new screen", |it| {
            it.output[seen..].windows(4).any(|code| code == b"\x1b[2J")
        });
    }
    it.resize(80, 24).press("+").row("> contrast 65 64");
    assert!(it.press("qy").ends().success());
}

#[test]
fn signals_and_ctrl_c_give_the_terminal_back() {
    for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
        let mut it = panel(&Bench::new(), "an5693k");
        it.press("+").shows("1 unsaved");
        assert_eq!(it.signal(signal).ends().signal(), Some(signal.as_raw()));
        it.shows("not saved: contrast 64 → 65");
    }
    let mut it = panel(&Bench::new(), "an5693k");
    assert!(it.press("+/co\x03").ends().success());
    it.shows("not saved: contrast 64 → 65");
}

#[test]
fn help_lists_the_keys() {
    let mut it = panel(&Bench::new(), "an5693k");
    it.press("?")
        .shows("flip between the original and the edited");
    it.press("+").row("> contrast 64");
}

#[test]
fn bad_arguments_and_a_pipe_get_a_plain_error() {
    let bench = Bench::new();
    bench.run("panel an5693k").fails("tvproc console");
    let mut it = Terminal::start(bench.command("panel --settings gone.toml"));
    assert_eq!(it.ends().code(), Some(1));
    it.shows("error: gone.toml");
}
