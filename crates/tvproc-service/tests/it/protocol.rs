//! Requests, the commands for programs, and what a bridge adds to a host.

use tvproc_an5693k::Settings;
use tvproc_core::{Board, Chip, ColourStandard, Field, Standard};
use tvproc_service::{Console, ErrorCode, Failed, Host, Reply};

use crate::terminal::{Chassis, Plain, Port, ask};

/// The lines between the brackets of an answer that ends in `outcome`.
#[track_caller]
fn request(host: &mut impl Host, command: &str, outcome: &str) -> String {
    let answer = ask(host, &format!("@7 {command}"));
    let inside = answer.strip_prefix("@7 begin\n");
    let inside = inside.and_then(|rest| rest.strip_suffix(&format!("@7 {outcome}")));
    inside.expect(&answer).trim_end().into()
}

fn hex(settings: &impl Chip) -> String {
    let bytes = settings.bytes().iter();
    bytes.map(|byte| format!("{byte:02x}")).collect()
}

/// A bridge that has not seen the tint, and whose commands have awkward names.
struct Bridge;

impl Host for Bridge {
    type Settings = Settings;

    const COMMANDS: &'static [(&'static str, &'static str)] =
        &[("rules", ""), ("none", ""), ("@9", ""), (".load", "")];
    const MAX_LINE: usize = 100;
    const MAX_ARGUMENTS: usize = 12;

    fn settings(&self) -> Settings {
        Settings::DEFAULT
    }

    fn apply(&mut self, _: Settings, reply: &mut Reply) -> Result<(), Failed> {
        Err(reply.fail("use a rule"))
    }

    fn command(&mut self, name: &str, arguments: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        if !arguments.is_empty() {
            reply.line(format_args!("{name} {}", arguments.len()));
        }
        Ok(())
    }

    fn listing(&mut self, name: &str, index: usize, reply: &mut Reply) {
        if name == "rules" && index < 32 {
            reply.line(format_args!("{index:100}"));
        }
    }

    fn identify(&self, reply: &mut Reply) {
        reply.line("mode = bridge");
    }

    fn mcu_settings(&self) -> Option<Settings> {
        let mut settings = Settings::DEFAULT;
        settings.set_contrast(tvproc_core::Code::of::<9>());
        Some(settings)
    }

    fn is_known(&self, field: &Field<Settings>) -> bool {
        field.name() != "tint"
    }
}

#[test]
fn an_answer_is_bracketed_with_or_without_echo() {
    let answer = "@7 begin\r\ntint = 65\r\n@7 ok\r\n";
    for (echo, expected) in [
        (false, answer.into()),
        (true, format!("> @7 step tint\r\n{answer}> ")),
    ] {
        let mut port = Port::default();
        port.send("@7 step tint\r");
        let mut console = Console::new().with_echo(echo);
        assert_eq!(
            port.settle(&mut console, &mut Plain(Settings::DEFAULT)),
            expected
        );
    }
}

#[test]
fn a_request_gets_the_answer_of_the_plain_command() {
    for (command, outcome) in [
        ("", "ok"),
        ("help", "ok"),
        ("list", "ok"),
        ("start", "ok"),
        ("g2 long", "ok"),
        ("g2 a b c d", "failed"),
        ("sett", "failed"),
        ("set tint 1\x1b", "failed"),
    ] {
        let host = &mut Chassis::default();
        assert_eq!(request(host, command, outcome), ask(host, command));
    }
}

#[test]
fn a_save_that_fails_fails_its_request() {
    let mut host = Chassis {
        outcome: Some(Err("worn")),
        ..Chassis::default()
    };
    assert_eq!(request(&mut host, "save", "failed"), "error: worn");
}

#[test]
fn nothing_new_is_seen_outside_a_request_or_hides_a_firmwares_command() {
    for word in [".hello", "@", "@x", "@65536"] {
        let refusal = format!("error: there is no command '{word}'; try help");
        assert_eq!(ask(&mut Bridge, word), refusal);
    }
    assert_eq!(ask(&mut Bridge, "@9 help"), "@9 1");
    assert_eq!(request(&mut Bridge, ".load 00", "ok"), ".load 1");
}

#[test]
fn hello_names_the_protocol_the_chip_and_what_the_host_adds() {
    let answer = request(&mut Bridge, ".hello", "ok");
    assert_eq!(answer, "protocol = 1\nchip = an5693k\nmode = bridge");
}

#[test]
fn fields_are_described_with_their_bits_values_and_hazards() {
    let answer = request(&mut Plain(Settings::DEFAULT), ".fields", "ok");
    let contrast =
        "field contrast 127 64 none -\nmask 0000007f0000000000000000000000\nabout Picture gain.\n";
    assert!(answer.contains(contrast), "{answer}");
    let answer = request(&mut Chassis::default(), ".fields", "ok");
    for row in [
        "field line_rate 1 0 lasting 1\n",
        "value 0 normal\nvalue 1 double\nabout Rate of",
        "field horizontal_drive 1 1 momentary 0 reserved\n",
    ] {
        assert!(answer.contains(row), "{answer}");
    }
}

fn every_field_is_told_whole<C: ColourStandard>() {
    let host = &mut Plain(C::DEFAULT);
    let fields = request(host, ".fields", "ok");
    let rows = |key| {
        fields
            .lines()
            .filter_map(move |line| line.strip_prefix(key))
    };
    assert!(rows("about ").eq(C::FIELDS.iter().map(Field::summary)));
    for (mask, field) in rows("mask ").zip(C::FIELDS) {
        let digits = mask.chars().map(|digit| digit.to_digit(16).unwrap());
        let width = u16::BITS - field.max().leading_zeros();
        let bits: u32 = digits.map(u32::count_ones).sum();
        assert_eq!(bits, width, "{field:?}");
    }
    let values = request(host, ".values", "ok");
    assert!(values.starts_with(&format!("bytes = {}\n", hex(&C::DEFAULT))));
    let codes = values
        .lines()
        .filter_map(|line| line.strip_prefix("codes = "));
    let defaults = C::FIELDS.iter().map(|it| it.default_code().to_string());
    assert!(codes.flat_map(|line| line.split(' ')).eq(defaults));
}

#[test]
fn every_field_of_every_chip_is_told_whole() {
    every_field_is_told_whole::<Settings>();
    every_field_is_told_whole::<tvproc_an5607nk::Settings>();
    every_field_is_told_whole::<tvproc_m52775fp::Settings>();
    every_field_is_told_whole::<tvproc_mc44002::Settings>();
    every_field_is_told_whole::<tvproc_upc1830::Settings>();
}

#[test]
fn a_bridge_shows_both_views_and_what_it_has_not_seen() {
    let values = request(&mut Bridge, ".values", "ok");
    let code = |key, name| {
        let lines = values.lines().filter_map(|line| line.strip_prefix(key));
        let index = Settings::FIELDS.iter().position(|it| it.name() == name);
        lines.flat_map(|line| line.split(' ')).nth(index.unwrap())
    };
    assert_eq!(code("codes = ", "contrast"), Some("64"));
    assert_eq!(code("mcu = ", "contrast"), Some("9"));
    assert_eq!(code("codes = ", "tint"), Some("?"));
    assert_eq!(code("mcu = ", "tint"), Some("?"));
    assert_eq!(ask(&mut Bridge, "get tint"), "tint = ? (0..127)");
    assert_eq!(ask(&mut Bridge, "get colour"), "colour = 64 (0..127)");
    assert_eq!(
        ask(&mut Bridge, "get contrast"),
        "contrast = 64 (0..127); the MCU sent contrast = 9"
    );
}

#[test]
fn a_host_may_have_longer_lines_more_arguments_and_long_answers() {
    let host = &mut Bridge;
    assert_eq!(ask(host, &format!("rules{}", " a".repeat(12))), "rules 12");
    assert_eq!(
        ask(host, &format!("rules{}", " a".repeat(13))),
        "error: usage: rules"
    );
    assert_eq!(ask(host, &format!("{:100}", "none")), "ok");
    let too_long = |limit| format!("error: the line is longer than {limit} characters");
    assert_eq!(ask(host, &format!("{:101}", "none")), too_long(100));
    assert_eq!(request(host, &format!("{:157}", "none"), "ok"), "ok");
    assert_eq!(
        request(host, &format!("{:158}", "none"), "failed"),
        too_long(160)
    );
    let rules = ask(host, "rules");
    assert!(
        rules
            .lines()
            .map(|line| line.trim().parse())
            .eq((0..32).map(Ok))
    );
}

#[test]
fn settings_are_loaded_whole_with_their_unassigned_bits() {
    let mut host = Plain(Settings::DEFAULT);
    let bytes = "01028003e080408080808801404003";
    assert_eq!(request(&mut host, &format!(".load {bytes}"), "ok"), "");
    assert_eq!(hex(&host.0), bytes);
}

#[test]
fn settings_with_anything_wrong_are_not_loaded_at_all() {
    type Mc44002 = tvproc_mc44002::Settings;
    let mut before = Mc44002::DEFAULT;
    let board = Board::PAL;
    before.set_board(board).unwrap();
    let after = |line| {
        let mut host = Plain(Mc44002::DEFAULT);
        ask(&mut host, &format!("set tint 1\n{line}"));
        hex(&host.0)
    };
    let mut ntsc = Mc44002::DEFAULT;
    ntsc.set_standard(Standard::Ntsc).unwrap();
    let doubled = after("set line_rate double confirm");
    for (bytes, cause) in [
        (after("")[2..].into(), "takes 18 bytes"),
        (after("") + "0", "takes 18 bytes"),
        (after("").replacen('0', "g", 1), "takes 18 bytes"),
        (hex(&ntsc), "crystal: that crystal is not fitted"),
        (doubled.clone(), "line_rate can damage the set"),
        ("00".repeat(18) + " confirm", "only the start command"),
    ] {
        let mut host = Plain(before);
        let answer = request(&mut host, &format!(".load {bytes}"), "failed");
        assert!(answer.contains(cause), "{answer}");
        assert_eq!(host.0, before);
    }
    let mut host = Plain(before);
    request(&mut host, &format!(".load {doubled} confirm"), "ok");
    assert_eq!((hex(&host.0), host.0.board()), (doubled, board));
}

#[test]
fn a_load_that_the_set_did_not_take_is_not_reported_as_done() {
    let mut edited = Chassis::default();
    ask(&mut edited, "set tint 1");
    let mut host = Chassis {
        ignores_edits: true,
        ..Chassis::default()
    };
    let answer = request(
        &mut host,
        &format!(".load {}", hex(&edited.settings)),
        "failed",
    );
    assert_eq!(answer, "error: the set did not keep all of the settings");
}

#[test]
fn why_gives_the_code_of_the_request_before_it() {
    let (mut port, mut console) = (Port::default(), Console::new());
    let host = &mut Chassis::default();
    for (command, code) in [
        ("set tint 1\x1b", "bad_line"),
        ("sett", "unknown_command"),
        (".new", "unknown_command"),
        ("set tint", "bad_argument"),
        ("set tnit 1", "bad_argument"),
        ("set tint 999", "bad_argument"),
        (".load 00", "bad_argument"),
        ("set line_rate double", "unconfirmed"),
        ("set horizontal_drive on confirm", "other"),
        ("set tint 1", "none"),
    ] {
        port.send(format!("@7 {command}\r"));
        port.settle(&mut console, host);
        port.send("@8 .why\r");
        let answer = port.settle(&mut console, host);
        assert_eq!(
            answer,
            format!("@8 begin\r\ncode = {code}\r\n@8 ok\r\n"),
            "{command}"
        );
        assert_eq!(
            ErrorCode::from_name(code).map_or("none", ErrorCode::name),
            code
        );
    }
}
