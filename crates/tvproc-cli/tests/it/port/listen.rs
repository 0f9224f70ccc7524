//! `decode --port`, on the adapter's stream.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStderr, ChildStdout, Command};

use rustix::process::{Pid, Signal, kill_process};
use tvproc_adapter::mock::MockAdapter;

use super::firmware::rig;
use crate::adapter;
use crate::device::{Cable, WAITED_OUT};
use crate::support::{Bench, Run};

const DECODE: &str = "decode --port port --chip an5693k --save set.toml";

struct Decoding {
    child: Child,
    stdout: BufReader<ChildStdout>,
    stderr: BufReader<ChildStderr>,
}

#[track_caller]
fn skip_to(stream: &mut impl BufRead, text: &str) {
    let found = stream.lines().any(|line| line.unwrap().contains(text));
    assert!(found, "never saw `{text}`");
}

impl Decoding {
    fn start(bench: &Bench) -> Self {
        Self::spawn(&mut bench.command(DECODE))
    }

    fn spawn(command: &mut Command) -> Self {
        let mut child = command.spawn().unwrap();
        let mut stderr = BufReader::new(child.stderr.take().unwrap());
        skip_to(&mut stderr, "listening on port");
        Self {
            stdout: BufReader::new(child.stdout.take().unwrap()),
            stderr,
            child,
        }
    }

    /// Waits for a line of the timeline, which proves that it comes live.
    #[track_caller]
    fn shows(&mut self, text: &str) {
        skip_to(&mut self.stdout, text);
    }

    fn interrupt(self) -> Run {
        kill_process(Pid::from_child(&self.child), Signal::INT).unwrap();
        self.end()
    }

    fn end(mut self) -> Run {
        let (mut stdout, mut stderr) = (String::new(), String::new());
        self.stdout.read_to_string(&mut stdout).unwrap();
        self.stderr.read_to_string(&mut stderr).unwrap();
        Run {
            code: self.child.wait().unwrap().code(),
            stdout,
            stderr,
        }
    }
}

/// An adapter that has `backlog` to send before it answers.
fn with_backlog(bench: &Bench, backlog: &str) -> Cable {
    let mut mock = MockAdapter::new(&tvproc_sim::Bus::new());
    mock.console(b"");
    let mut backlog = Vec::from(backlog);
    Cable::new(bench.path("port"), move |input| {
        let answer = adapter::answer(&mut mock, input);
        // The frames that a test adds begin on a line of their own, as the adapter's do.
        [std::mem::take(&mut backlog), answer, b"\r\n".into()].concat()
    })
}

#[test]
fn the_timeline_is_live_and_ctrl_c_saves() {
    let bench = Bench::new();
    let cable = with_backlog(&bench, "0x11 # 0.9 s\r\nw2@0x45 0x00 0x05 # 1.000000 s\r\n");
    let mut decoding = Decoding::start(&bench);
    decoding.shows("colour = 5");
    cable.say("w2@0x45 0x03 0x46 # 2.500000 s\r\n");
    decoding.shows("contrast = 70");
    let run = decoding.interrupt();
    assert!(!run.succeeds().stderr.contains("spoilt"), "{run:?}");
    let file = bench.read("set.toml");
    assert!(
        file.contains("colour = 5\n") && file.contains("contrast = 70\n"),
        "{file}"
    );
}

#[test]
fn what_lost_frames_may_have_changed_is_missing_until_seen_again() {
    for (loss, warning) in [
        ("# dropped 17 frames", "the adapter dropped 17 frames"),
        (
            "w2@0x45 0x00\x1b",
            r"`w2@0x45 0x00\u{1b}` may be a spoilt frame",
        ),
    ] {
        let bench = Bench::new();
        let cable = with_backlog(&bench, "w3@0x45 0x00 0x05 0x06\r\n");
        let mut decoding = Decoding::start(&bench);
        cable.say(&format!(
            "{loss}\r\nw2@0x45 0x01 0x06\r\nw2@0x45 0x03 0x46\r\n"
        ));
        decoding.shows("contrast = 70");
        decoding.interrupt().succeeds().says(warning);
        let file = bench.read("set.toml");
        assert!(
            file.contains("tint = 6\n") && !file.contains("\ncolour ="),
            "{file}"
        );
    }
}

#[test]
fn a_pulled_cable_is_an_error_and_what_was_seen_is_saved() {
    let bench = Bench::new();
    let cable = with_backlog(&bench, "w2@0x45 0x03 0x46\r\n");
    let mut decoding = Decoding::start(&bench);
    decoding.shows("contrast = 70");
    drop(cable);
    assert_eq!(
        decoding.end().says("port: the connection is lost").code,
        Some(1)
    );
    assert!(bench.read("set.toml").contains("contrast = 70\n"));
}

#[test]
fn an_adapter_that_falls_silent_is_not_taken_for_a_quiet_bus() {
    let (bench, device) = adapter::rig("listen");
    let decoding = Decoding::spawn(bench.command(DECODE).env("TVPROC_TIMEOUT", WAITED_OUT));
    let _held = device.mock();
    assert_eq!(decoding.end().says("no answer any more").code, Some(1));
}

#[test]
fn only_the_adapter_listens_and_only_in_that_mode() {
    let (bench, _device) = rig();
    bench.run(DECODE).fails("port is not the adapter");
    let (bench, device) = adapter::rig("bridge");
    bench.run(DECODE).fails("port is in bridge mode");

    device.mock().ask("mode listen");
    let decoding = Decoding::start(&bench);
    device.mock().ask("mode drive");
    let run = decoding.end();
    assert!(
        !run.says("has changed to drive mode")
            .stderr
            .contains("spoilt")
    );
}
