//! Ports on which the wrong thing answers, or nothing does.

use std::io::{BufRead, BufReader, Write};

use tvproc_service::Console;

use super::firmware::{Firmware, rig};
use crate::device::{Cable, WAITED_OUT, answer};
use crate::support::{AMPLE, Bench, Run, run};

/// Runs `line` on firmware without echo, whose every answer goes through `edit`.
fn tampered(line: &str, edit: fn(String) -> String) -> Run {
    tampered_within(AMPLE, line, edit)
}

fn tampered_within(limit: &str, line: &str, edit: fn(String) -> String) -> Run {
    let (bench, mut console, mut host) = (Bench::new(), Console::new(), Firmware::new());
    let _cable = Cable::new(bench.path("port"), move |input| {
        let text = String::from_utf8(answer(&mut console, &mut host, input));
        edit(text.unwrap()).into()
    });
    let mut command = bench.command(&format!("{line} --port port"));
    run(command.env("TVPROC_TIMEOUT", limit), b"get tint\n")
}

#[test]
fn what_is_no_port_is_named_and_left_alone() {
    let bench = Bench::new();
    (bench.run("console --port absent")).fails("absent: no such device");
    (bench.write("plain", "").run("console --port plain"))
        .fails("plain: this is not a serial port");
    assert_eq!(bench.read("plain"), "");
}

#[test]
fn silence_is_tried_at_both_speeds() {
    let bench = Bench::new();
    let cable = Cable::new(bench.path("port"), |_| Vec::new());
    let mut command = bench.command("console --port port");
    run(command.env_remove("TVPROC_TIMEOUT"), b"").fails("port: no answer");
    assert_eq!(cable.baud(), 115_200);
}

#[test]
fn a_bad_time_limit_is_named() {
    let (bench, _device) = rig();
    for limit in ["0", "-1", "soon", "NaN", "1e99"] {
        let mut command = bench.command("console --port port");
        run(command.env("TVPROC_TIMEOUT", limit), b"").fails("TVPROC_TIMEOUT takes 1 to 3600");
    }
}

#[test]
fn another_device_is_quoted_harmlessly() {
    tampered_within(WAITED_OUT, "console", |_| "\x1b[2Jlogin: ".into())
        .fails("not a tvproc console")
        .says(r"\u{1b}[2Jlogin:");
}

#[test]
fn an_older_or_newer_console_is_told_apart() {
    let released = |text: String| match text.lines().find_map(|it| it.strip_suffix(" begin")) {
        Some(tag) => format!("error: there is no command '{tag}'; try help\r\n"),
        None => text,
    };
    tampered_within(WAITED_OUT, "console", released).fails("older than --port");
    tampered("console", |text| {
        text.replace("protocol = 1", "protocol = 2")
    })
    .fails("speaks protocol 2");
}

#[test]
fn control_codes_in_an_answer_are_spelt_out() {
    tampered("console", |text| {
        text.replace("tint", "\x1b]0;\u{9b}\r\u{202e}")
    })
    .prints("\\u{1b}]0;\\u{9b}\\r\\u{202e} = 9 (0..127)\n");
}

#[test]
fn a_garbled_answer_is_never_taken_for_settings() {
    let line = "apply an5693k colour=1";
    tampered(line, |text| text.replace("bytes = 40", "bytes = 4")).fails("garbled");
    tampered(line, |text| text.replace("bytes = 40", "bytes = ")).fails("other registers");
}

#[test]
fn a_load_without_an_answer_is_not_passed_over() {
    let mute = |text: String| {
        if text.contains(" = ") {
            text
        } else {
            String::new()
        }
    };
    tampered_within(WAITED_OUT, "apply an5693k colour=1", mute)
        .fails("either all of the new settings or none")
        .says("no answer");
}

#[test]
fn settings_that_the_device_kept_for_a_silent_chip_are_not_called_refused() {
    let (bench, device) = rig();
    bench.run("backup old.toml --port port").succeeds();
    device.host().chip_is_silent = true;
    (bench.run("apply an5693k colour=1 --port port"))
        .fails("holds the new settings, but the chip may have only some of them: no acknowledge");
    (bench.run("restore old.toml --port port")).fails("in effect (the settings)");
}

#[test]
fn what_was_half_typed_before_does_not_run() {
    let (bench, device) = rig();
    std::fs::write(bench.path("port"), "set tint 1").unwrap();
    (bench.feed("console --port port", "get tint\n")).prints("tint = 9 (0..127)\n");
    assert!(device.host().log.is_empty());
}

#[test]
fn a_port_in_use_and_a_pulled_cable_are_errors() {
    let (bench, mut device) = rig();
    let mut child = bench.command("console --port port").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut stdout = BufReader::new(child.stdout.take().unwrap()).lines();
    stdin.write_all(b"step tint\n").unwrap();
    assert_eq!(stdout.next().unwrap().unwrap(), "tint = 10");
    (bench.run("console --port port")).fails("another program has the port open");

    device.unplug();
    stdin.write_all(b"step tint\n").unwrap();
    let output = child.wait_with_output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(
        stderr.contains("may or may not have run: port: "),
        "{stderr}"
    );
    assert!(stderr.contains("check the cable"), "{stderr}");
}
