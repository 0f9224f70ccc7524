//! A host whose chip is chosen at run time, and signed fields.

use tvproc_core::table::description::Room;
use tvproc_core::table::{AnyChip, Fields, Tabled};
use tvproc_core::{AcceptHazard, Refused, Standard, Standards};
use tvproc_service::{Activity, AnyHost, AnySettings, Console, Failed, Reply, Saved};

const CHIP: &str = "\
    chip tda0000
    address 0x44
    registers 0x04..0x06
    auto_increment true
    status_bytes 0
    field width 0x04.1-0 0x05.7-4
    field height signed 0x06.3-0
    about Vertical size";

#[derive(Clone, Copy)]
struct Described(AnyChip);

impl AnySettings for Described {
    fn chip_name(&self) -> &'static str {
        self.0.chip_table().name()
    }

    fn fields(&self) -> Fields {
        self.0.chip_table().fields()
    }

    fn defaults(&self) -> Self {
        Self(AnyChip::new(self.0.chip_table()))
    }

    fn bytes(&self) -> &[u8] {
        self.0.register_bytes()
    }

    fn bytes_mut(&mut self, accept: AcceptHazard) -> &mut [u8] {
        self.0.register_bytes_mut(accept)
    }

    fn force(&mut self, index: usize, code: u16, accept: AcceptHazard) -> Result<(), Refused> {
        let bits = self.fields().get(index).unwrap().bits();
        bits.put(self.bytes_mut(accept), code, accept);
        Ok(())
    }

    fn new_hazard(&self, _: &Self) -> Option<&'static str> {
        None
    }

    fn standards(&self) -> Standards {
        [].into_iter().collect()
    }
}

struct Set {
    settings: Described,
    mcu: Option<Described>,
    /// The index of a field that has not been seen.
    unknown: Option<usize>,
}

impl Set {
    fn new(text: &'static str) -> Self {
        let table = Box::leak(Box::new(Room::EMPTY)).describe(text).unwrap();
        Self {
            settings: Described(AnyChip::new(table)),
            mcu: None,
            unknown: None,
        }
    }

    /// The answer to `line`, with plain line ends.
    fn ask(&mut self, line: &str) -> String {
        let (line, mut console) = (format!("{line}\n"), Console::new());
        let (mut typed, mut answer) = (line.as_bytes(), String::new());
        let done = (0..10_000).any(|_| {
            typed = &typed[console.feed_any(typed, self)..];
            answer += std::str::from_utf8(console.output()).unwrap();
            console.consume(usize::MAX);
            typed.is_empty() && console.activity() == Activity::Idle
        });
        assert!(done, "the console stays busy");
        answer.trim_end().replace("\r\n", "\n")
    }
}

impl AnyHost for Set {
    type Settings = Described;

    const COMMANDS: &'static [(&'static str, &'static str)] = &[];
    const REQUESTS: &'static [&'static str] = &[".echo"];
    const MAX_LINE: usize = 20;
    const MAX_ARGUMENTS: usize = 2;

    fn settings(&self) -> Described {
        self.settings
    }

    fn apply(&mut self, settings: Described, _: &mut Reply) -> Result<(), Failed> {
        self.settings = settings;
        Ok(())
    }

    fn standard(&self) -> Option<Standard> {
        None
    }

    fn set_standard(&mut self, _: Option<Standard>, reply: &mut Reply) -> Result<(), Failed> {
        Err(reply.fail("no standards"))
    }

    fn status(&mut self, _: &mut Reply) -> Result<(), Failed> {
        Ok(())
    }

    fn save(&mut self, _: bool, _: &mut Reply) -> Result<Option<Saved>, Failed> {
        Ok(None)
    }

    fn command(&mut self, name: &str, arguments: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        reply.line(format_args!("{name} {arguments:?}"));
        Ok(())
    }

    fn listing(&mut self, name: &str, index: usize, reply: &mut Reply) {
        if index < 2 {
            reply.line(format_args!("{name} {index}"));
        }
    }

    fn identify(&self, _: &mut Reply) {}

    fn mcu_settings(&self) -> Option<Described> {
        self.mcu
    }

    fn is_known(&self, index: usize) -> bool {
        self.unknown != Some(index)
    }
}

#[test]
fn a_signed_field_is_shown_set_and_stepped_as_a_signed_number() {
    let mut set = Set::new(CHIP);
    assert_eq!(set.ask("get height"), "height = 0 (-8..7)");
    for (line, number, bits) in [
        ("set height -1", -1, 0x0f),
        ("step height", 0, 0x00),
        ("step height -3", -3, 0x0d),
        ("step height -100", -8, 0x08),
        ("set height +6", 6, 0x06),
        ("step height +4", 7, 0x07),
        ("set height 0%", -8, 0x08),
    ] {
        assert_eq!(set.ask(line), format!("height = {number}"));
        assert_eq!(set.settings.bytes(), [0, 0, bits], "{line}");
    }
    for value in ["8", "-9"] {
        let refusal = format!("error: '{value}' is not a value of height (-8..7)");
        assert_eq!(set.ask(&format!("set height {value}")), refusal);
    }
    let refusal = "error: '-1' is not a value of width (0..63)";
    assert_eq!(set.ask("set width -1"), refusal);
}

#[test]
fn the_list_has_the_named_fields_and_then_the_registers() {
    let mut set = Set::new(CHIP);
    set.ask("set height -2");
    set.mcu = Some(set.settings);
    set.ask("set HEIGHT 1");
    set.ask("set width 33");
    set.unknown = Some(3);
    let list = "width = 33 (0..63); the MCU sent width = 0\n\
        height = 1 (-8..7); the MCU sent height = -2\n\
        r04 = 2 (0..255); the MCU sent r04 = 0\n\
        r05 = ? (0..255)\n\
        r06 = 1 (0..255); the MCU sent r06 = 14";
    assert_eq!(set.ask("list"), list);
    assert_eq!(set.ask("help height"), "height: Vertical size");
    assert_eq!(set.ask("dump"), "tda0000 = 02 10 01");
    assert_eq!(set.ask("status"), "chip = tda0000\nstandard = none");
}

#[test]
fn a_program_gets_codes_and_is_told_which_fields_are_signed() {
    let mut set = Set::new(CHIP);
    assert_eq!(set.ask("@7 .load 00f00f"), "@7 begin\n@7 ok");
    let start = "@7 begin\n\
        field width 63 0 none -\nmask 03f000\nabout \n\
        field height 15 8 none - signed\nmask 00000f\nabout Vertical size\n\
        field r04 255 0 none -\nmask ff0000\n";
    let fields = set.ask("@7 .fields");
    assert!(fields.starts_with(start), "{fields}");
    let values = "@7 begin\nbytes = 00f00f\ncodes = 15 7 0 240 15\n@7 ok";
    assert_eq!(set.ask("@7 .values"), values);
}

#[test]
fn the_largest_chip_is_told_without_a_cut() {
    let mut text = CHIP[..CHIP.find("field").unwrap()].replace("0x04..0x06", "0x00..0x3f");
    for field in 0..32 {
        let (high, low) = (2 * field, 2 * field + 1);
        text += &format!(
            "field f{field:031} {high}.7-0 {low}.7-0\nabout {:x<100}\n",
            ""
        );
    }
    let mut set = Set::new(text.leak());
    set.ask(&format!("@65535 .load {}", "ff".repeat(64)));
    set.mcu = Some(set.settings);
    for line in ["list", "dump", "@7 .fields", "@7 .values"] {
        assert!(!set.ask(line).contains("..."), "{line}");
    }
    let values = set.ask("@7 .values");
    let lines = values.lines().filter_map(|it| it.strip_prefix("codes ="));
    let lines: Vec<_> = lines.map(|line| line.split_whitespace().count()).collect();
    assert_eq!(lines, [24; 4]);
    assert_eq!(values.matches(" 65535").count(), 2 * 32);
}

#[test]
fn a_hosts_own_requests_exist_only_in_a_request() {
    let mut set = Set::new(CHIP);
    let refusal = "error: there is no command '.echo'; try help";
    assert_eq!(set.ask(".echo"), refusal);
    assert!(!set.ask("help").contains(".echo"));
    for (request, answer) in [
        (".echo", ".echo []\n.echo 0\n.echo 1\n@7 ok"),
        (".echo A confirm", ".echo [\"A\", \"confirm\"]\n@7 ok"),
        (".echo a b c", "error: usage: .echo\n@7 failed"),
        (".hello", "protocol = 1\nchip = tda0000\n@7 ok"),
    ] {
        let answer = format!("@7 begin\n{answer}");
        assert_eq!(set.ask(&format!("@7 {request}")), answer);
    }
}

#[test]
fn the_hosts_limit_on_a_line_holds_and_a_save_without_an_outcome_fails() {
    let mut set = Set::new(CHIP);
    let refusal = "error: the line is longer than 20 characters";
    assert_eq!(set.ask(&format!("{:21}", "dump")), refusal);
    let answer = "saving\nerror: the outcome of the save is unknown";
    assert_eq!(set.ask("save"), answer);
}
