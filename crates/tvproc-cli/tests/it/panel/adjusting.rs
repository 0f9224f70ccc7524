//! Choosing and changing fields, on the models.

use super::panel;
use super::pty::*;
use crate::support::*;

#[test]
fn it_starts_on_contrast_with_its_meaning() {
    for (chip, row) in [
        ("", "> contrast 64"),
        ("an5607nk", "> contrast 65"),
        ("m52775fp", "> contrast 32"),
        ("MC44002", "> contrast 32"),
        ("mc44007", "> contrast 32"),
        ("upc1830", "> contrast 125"),
    ] {
        let mut it = panel(&Bench::new(), chip);
        it.row(row).shows("contrast: ").shows("standard: ");
        assert!(it.press("q").ends().success());
    }
}

#[test]
fn arrows_choose_and_step() {
    let mut it = panel(&Bench::new(), "an5693k");
    it.press(RIGHT).row("> contrast 65 64");
    it.press(UP).press(&LEFT.repeat(3)).row("> contrast 62 64");
    it.press(DOWN).shows("brightness: Black level.");
    it.press("+++-").row("> brightness 130 128");
    it.press("\x1b[1;2C").row("> brightness 146 128");
    it.press("<<").row("> brightness 114 128");
    it.press("\x1b[F").row("> service_mode ! off");
    it.press("\x1b[H").row("> contrast 62 64");
}

#[test]
fn a_held_key_stops_at_the_end_and_rings() {
    let mut it = panel(&Bench::new(), "an5693k");
    it.press(&RIGHT.repeat(900)).press(DOWN);
    it.row("> brightness 128").row("contrast 127 64");
    it.press(UP).press(RIGHT).shows("contrast goes no further");
    it.until("the bell", |it| it.output.contains(&7));
    it.press(LEFT).row("> contrast 126 64");
}

#[test]
fn a_value_can_be_typed() {
    let mut it = panel(&Bench::new(), "an5693k");
    it.press("70\r").row("> contrast 70 64");
    it.press("\r0x21\r").row("> contrast 33 64");
    it.press("709\x7f%\r").row("> contrast 89 64");
    it.press("128\r").shows("takes 0 to 127, not `128`");
    it.press("5").shows("contrast = 5");
    it.press(ESC).shows("? help").row("> contrast 89 64");
    it.press("/system\r\rNTSC\r").row("> system ntsc pal");
    it.press("50%\r").shows("system takes pal, ntsc, not `50%`");
}

#[test]
fn search_goes_by_name_and_then_by_meaning() {
    let mut it = panel(&Bench::new(), "an5693k");
    it.press("/cut").row("> cutoff_red 128").lacks("contrast");
    it.press(" bl\r").row("> cutoff_blue 128").shows("? help");
    it.press("/centring\r").shows("> horizontal_position");
    it.press("/color").shows("> colour");
    it.press("zzz").shows("no such field");
    it.press(ESC).shows("> horizontal_position");
    it.press("/tintx\r").shows("there is no such field");
    it.shows("> horizontal_position");
}

#[test]
fn undo_takes_back_a_run_of_steps() {
    let mut it = panel(&Bench::new(), "an5693k");
    it.press("+++").press(DOWN).press("+>9\r");
    it.row("> brightness 9 128");
    it.press("u").row("> brightness 145 128");
    it.press("u").row("> brightness 128").row("contrast 67 64");
    it.press("u").shows("contrast 67 → 64");
    it.press("u").shows("nothing to undo");
    it.press("U")
        .row("> brightness 9 128")
        .row("contrast 67 64");
    it.press("U").shows("nothing to redo");
    it.press("u+-U").shows("nothing to redo").row("contrast 64");
    assert!(it.press("q").ends().success());
}

#[test]
fn undo_brings_back_what_followed_and_codes_without_a_name() {
    let bench = Bench::new();
    let line = "apply mc44002 luma_delay=step3 --save full.toml";
    bench.run(line).succeeds();
    let full = bench.read("full.toml");
    let rest = without(&full, &["matrix"]);
    bench.write("set.toml", rest + "matrix = 1\n");

    let mut it = panel(&bench, "--settings set.toml --save after.toml");
    it.press("/input_format\r-")
        .shows("luma_delay step3 → step6");
    it.press("/matrix\r").row("> matrix 1");
    it.press("+").shows("4 unsaved");
    it.press("uu").row("> matrix 1").lacks("unsaved");
    assert!(it.press("sq").ends().success());
    bench.run("diff set.toml after.toml").prints("");
}

#[test]
fn space_flips_and_an_edit_flips_back() {
    let mut it = panel(&Bench::new(), "an5693k");
    it.press(" ").shows("this is the original picture");
    it.press("70\r").press(DOWN).press("-");
    it.press(" ").shows("ORIGINAL").row("contrast 64 70");
    it.press(":get contrast\r").shows("contrast = 70");
    it.press(" ").row("> brightness 128 127");
    it.press(" ").lacks("ORIGINAL").row("contrast 70 64");
    it.press(" ").shows("ORIGINAL");
    it.press("-").lacks("ORIGINAL").row("> brightness 126 128");
}

#[test]
fn the_console_is_at_hand_and_can_be_undone() {
    let mut it = panel(&Bench::new(), "an5693k");
    it.press(":standard ntsc\r").shows("standard: ntsc");
    it.press("u").shows("undone").lacks("unsaved");
    it.press(":list\r").shows("contrast = 64 (0..127)");
    it.press("\x1b[6~\x1b[6~").shows("service_mode = off");
    it.press("x").row("> contrast 64");
    it.press(":nonsense\r").shows("there is no command");
}

#[test]
fn pasted_text_is_no_keys() {
    let mut it = panel(&Bench::new(), "an5693k");
    it.press("\x1b[200~+++q\x1b[201~+").row("> contrast 65 64");
    it.press("\r\x1b[200~99\r\x1b[201~").shows("contrast = 99");
}

#[test]
fn every_spelling_of_a_value_can_be_typed() {
    let mut it = panel(&Bench::new(), "an5693k");
    let hyphens = ("vertical_sync", "Free-Running", "free_running");
    for (field, spelling, shown) in crate::spellings::SPELLINGS.into_iter().chain([hyphens]) {
        it.press(&format!("/{field}\r\r{spelling}\r"));
        it.shows(&format!("> {} ", field.replace('-', "_")));
        it.press("q").shows(&format!(" → {shown}"));
        it.press("nu").shows("undone").lacks("unsaved");
    }
    it.press("/contrast\r\r+1\r");
    it.shows("a number with a sign is a step")
        .row("> contrast 64");
}
