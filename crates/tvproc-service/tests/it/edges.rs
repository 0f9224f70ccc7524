//! The console at its limits, and what a host gets by default.

use tvproc_an5693k::Settings;
use tvproc_service::{Console, Failed, Host, Mode, Reply, Saved};

use crate::terminal::{Plain, Port, ask};

/// It lists a command and begins saves, but leaves both to the defaults.
struct Unfinished;

impl Host for Unfinished {
    type Settings = Settings;
    const COMMANDS: &[(&str, &str)] = &[("degauss", "demagnetise the tube")];

    fn settings(&self) -> Settings {
        Settings::DEFAULT
    }

    fn apply(&mut self, _: Settings, _: &mut Reply) -> Result<(), Failed> {
        Ok(())
    }

    fn save(&mut self, _: bool, _: &mut Reply) -> Result<Option<Saved>, Failed> {
        Ok(None)
    }
}

/// It takes any number of arguments.
struct Talkative;

impl Host for Talkative {
    type Settings = Settings;
    const COMMANDS: &[(&str, &str)] = &[("count WORDS", "count"), ("fill N", "print N letters")];
    const MAX_ARGUMENTS: usize = 99;

    fn settings(&self) -> Settings {
        Settings::DEFAULT
    }

    fn apply(&mut self, _: Settings, _: &mut Reply) -> Result<(), Failed> {
        Ok(())
    }

    fn status(&mut self, reply: &mut Reply) -> Result<(), Failed> {
        reply.fault("no flyback");
        Ok(())
    }

    fn command(&mut self, name: &str, words: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        match name {
            "fill" => reply.line("x".repeat(words[0].parse().unwrap())),
            _ => reply.line(words.len()),
        }
        Ok(())
    }
}

#[test]
fn what_a_host_has_not_implemented_is_an_error() {
    assert_eq!(
        ask(&mut Unfinished, "degauss"),
        "error: this set cannot do degauss"
    );
    assert!(ask(&mut Unfinished, "save").ends_with("error: the outcome of the save is unknown"));
}

#[test]
fn a_command_has_12_arguments_at_most() {
    let count = |words| ask(&mut Talkative, &format!("count{}", " a".repeat(words)));
    assert_eq!(count(12), "12");
    assert_eq!(count(13), "error: usage: count WORDS");
}

#[test]
fn a_reply_holds_315_bytes_with_its_line_end() {
    assert_eq!(ask(&mut Talkative, "fill 313"), "x".repeat(313));
    assert!(ask(&mut Talkative, "fill 314").ends_with("x..."));
}

#[test]
fn a_fault_has_a_line_of_its_own() {
    assert!(ask(&mut Talkative, "status").ends_with("\nfault = no flyback"));
}

#[test]
fn a_request_with_wrong_arguments_is_not_an_unknown_one() {
    let mut port = Port::default();
    port.send("@1 .hello you\r@2 .why\r");
    let answer = port.settle(&mut Console::new(), &mut Plain(Settings::DEFAULT));
    assert!(answer.contains("bad_argument"), "{answer}");
}

#[test]
fn a_poll_reads_64_bytes_at_most() {
    let mut port = Port::default();
    port.send(format!("{:63}\rhelp", "get tint"));
    let (mut console, mut host) = (Console::new(), Plain(Settings::DEFAULT));
    console.poll(&mut port, &mut host).unwrap();
    assert_eq!(port.input.len(), 68 - 63);
}

#[test]
fn a_mode_reads_back_from_its_name() {
    let names: Vec<_> = Mode::ALL.iter().map(Mode::to_string).collect();
    assert_eq!(names, ["listen", "bridge", "drive"]);
    for &mode in Mode::ALL {
        assert_eq!(Mode::from_name(mode.name()), Some(mode));
    }
    assert_eq!(Mode::from_name("sniff"), None);
}
