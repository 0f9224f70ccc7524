//! Writing settings files.

use std::fs;

use crate::support::*;

const SAVE: &str = "decode - --chip an5693k --save set.toml";

#[test]
fn comments_spelling_and_other_values_stay() {
    let file = |missing: &str, contrast: u8, end: &str| {
        format!(
            "# Kitchen set\nchip = 'AN5693K' # on the label\nversion = 1\n{missing}\n\n# too dark\n  Contrast = {contrast}   # was 50\nbrightness = 0x90\nservice_mode = false\n{end}\n# the end\n"
        )
    };
    let rest = "0x00, 0x01, 0x04, 0x05, 0x06, 0x07, 0x08, 0x09, 0x0a, 0x0b, 0x0c, 0x0e";
    let bench = Bench::new();
    bench.write(
        "set.toml",
        file("missing = [\n  0x0d, # unused?\n] # to do", 60, ""),
    );
    bench
        .feed(SAVE, "w2@0x45 0x03 0x46\nw2@0x45 0x0d 0x81")
        .succeeds()
        .says("keeps its earlier brightness");
    let missing = format!("# unused?\nmissing = [{rest}] # to do");
    assert_eq!(
        bench.read("set.toml"),
        file(&missing, 70, "dac3 = 1\nunassigned.0x0d = 0x80\n")
    );
    assert_eq!(bench.file_count(), 1);
}

#[test]
fn a_derived_control_becomes_its_parts_and_leaves_its_comments() {
    let bench = Bench::new();
    bench.settings(
        "set.toml",
        "an5693k",
        "# grey scale\ncutoff_red = 300 # by eye\n",
    );
    bench.feed(SAVE, "w2@0x45 0x05 0x10").succeeds();
    let saved = bench.read("set.toml");
    assert!(
        saved.ends_with(
            "# grey scale\n# by eye\ncutoff_red_code = 16\ncutoff_red_section = \"high\"\n"
        ),
        "{saved}"
    );
    assert!(!saved.contains("cutoff_red ="));
}

#[test]
fn the_encoding_and_line_ends_stay() {
    let forms: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
        |text| {
            format!("\u{feff}{}", text.replace('\n', "\r\n"))
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
    ];
    let bench = Bench::new();
    bench.run("apply an5693k --save set.toml").succeeds();
    let text = format!("# Küche\n{}", bench.read("set.toml"));
    for form in forms {
        bench.write("set.toml", form(&text));
        bench
            .run("apply an5693k --settings set.toml contrast=70 --save set.toml")
            .succeeds();
        let expected = form(&text.replace("contrast = 64", "contrast = 70"));
        assert_eq!(fs::read(bench.path("set.toml")).unwrap(), expected);
    }
}

#[test]
fn what_is_not_ours_is_never_overwritten() {
    for text in [
        FRAMES,
        "[package]\nname = 'firmware'\n",
        "version = 2\nchip = 'an5693k'\n",
        "version = 1\nchip = 'an5607nk'\n",
        "version = 1\nchip = 'an5693k'\ncontrast = 700\n",
    ] {
        let bench = Bench::new();
        bench
            .write("set.toml", text)
            .feed(SAVE, FRAMES)
            .fails("refusing to overwrite");
        bench
            .run("apply an5693k --force --save set.toml")
            .fails("refusing to overwrite");
        assert_eq!((&*bench.read("set.toml"), bench.file_count()), (text, 1));
    }
}

#[test]
fn a_file_with_only_comments_is_taken() {
    let bench = Bench::new();
    bench
        .write("set.toml", "# Kitchen set")
        .feed(SAVE, FRAMES)
        .succeeds();
    assert!(bench.read("set.toml").starts_with("# Kitchen set\n"));
    bench.run("diff set.toml set.toml").prints("");
}

#[test]
fn a_capture_without_registers_saves_nothing() {
    let bench = Bench::new();
    let run = bench.feed(SAVE, "# address refused: w0@0x45");
    assert_eq!(
        (run.says("nothing to save").code, bench.file_count()),
        (Some(1), 0)
    );
}

#[test]
fn values_that_defaults_replace_are_listed() {
    let bench = Bench::new();
    bench
        .run("apply an5693k contrast=70 tint=1 --save set.toml")
        .succeeds();
    bench
        .run("apply an5693k tint=2 --save set.toml")
        .says("these values of set.toml: contrast=70\n");
}

#[test]
#[cfg(unix)]
fn a_file_is_replaced_whole_behind_its_link_and_keeps_its_mode() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let bench = Bench::new();
    let real = bench.settings("real.toml", "an5693k", "").path("real.toml");
    let before = bench.read("real.toml");
    fs::hard_link(&real, bench.path("old.toml")).unwrap();
    symlink("real.toml", bench.path("set.toml")).unwrap();
    fs::set_permissions(&real, PermissionsExt::from_mode(0o444)).unwrap();
    bench.feed(SAVE, FRAMES).fails("read-only");
    fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
    bench.feed(SAVE, FRAMES).succeeds();
    assert!(bench.read("real.toml").contains("contrast = 64"));
    assert_eq!(
        fs::metadata(&real).unwrap().permissions().mode() & 0o777,
        0o640
    );
    // The old content was never written to, so no crash could have torn it.
    assert_eq!(bench.read("old.toml"), before);
}
