//! The commands, through the real console.

use tvproc_bridge::console::{self, Access, Commands};
use tvproc_bridge::{Rule, Rules};
use tvproc_core::ColourStandard;
use tvproc_service::{Activity, Console, Failed, Host, Reply};

use crate::rig::{M52775fp, Mc44002, Modelled, Rig};

struct Bridged<C: Modelled> {
    rig: Rig<C>,
    commands: Commands<C>,
}

impl<C: Modelled + ColourStandard> Host for Bridged<C> {
    type Settings = C;
    const COMMANDS: &[(&str, &str)] = &console::COMMANDS;
    const MAX_LINE: usize = 160;
    const MAX_ARGUMENTS: usize = 12;

    fn settings(&self) -> C {
        *self.rig.bridge.chip().settings()
    }

    fn apply(&mut self, _: C, reply: &mut Reply) -> Result<(), Failed> {
        Err(reply.fail("use a rule"))
    }

    fn status(&mut self, reply: &mut Reply) -> Result<(), Failed> {
        console::status(&self.rig.bridge, reply);
        Ok(())
    }

    fn command(&mut self, name: &str, words: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        self.commands.run(&mut self.rig.bridge, name, words, reply)
    }

    fn listing(&mut self, name: &str, index: usize, reply: &mut Reply) {
        console::listing(&self.rig.bridge, name, index, reply);
    }
}

impl<C: Modelled + ColourStandard> Bridged<C> {
    fn new(rig: Rig<C>) -> Self {
        let commands = Commands::new();
        Self { rig, commands }
    }

    fn ask(&mut self, line: &str) -> String {
        self.ask_on(&mut Console::new(), line)
    }

    fn ask_on(&mut self, console: &mut Console, line: &str) -> String {
        let mut answer = Vec::new();
        let line = format!("{line}\r");
        let mut input = line.as_bytes();
        while !input.is_empty() || console.activity() == Activity::Busy {
            input = &input[console.feed(input, self)..];
            answer.extend_from_slice(console.output());
            console.consume(console.output().len());
        }
        self.rig.run();
        String::from_utf8(answer)
            .unwrap()
            .trim_end()
            .replace("\r\n", "\n")
    }

    #[track_caller]
    fn check(&mut self, dialogue: &[(&str, &str)]) {
        for (line, answer) in dialogue {
            assert_eq!(self.ask(line), *answer, "{line}");
        }
    }
}

#[test]
fn rules_are_added_replaced_listed_and_removed() {
    Bridged::<Mc44002>::new(Rig::loaded(&[])).check(&[
        ("rules", "no rules"),
        ("rule offset contrast -4", "1: offset contrast -4"),
        (
            "RULE force aspect wide when not switch2",
            "2: force aspect wide when not switch2",
        ),
        ("rule 1 offset contrast -5", "1: offset contrast -5"),
        ("views contrast", "contrast = 32 -> 27"),
        ("views aspect", "aspect = normal -> wide"),
        (
            "rules",
            "1: offset contrast -5\n2: force aspect wide when not switch2",
        ),
        ("unrule 1", "ok"),
        ("views contrast", "contrast = 32 -> 32"),
        (
            "rule force line_rate double confirm",
            "2: force line_rate double confirm",
        ),
        ("unrule all", "ok"),
        ("rules", "no rules"),
    ]);
}

#[test]
fn a_bad_command_changes_nothing() {
    Bridged::<Mc44002>::new(Rig::loaded(&["force tint 1"])).check(&[
        (
            "rule force hue 1",
            "error: there is no field 'hue'; try list",
        ),
        (
            "rule force input 5",
            "error: '5' is not a value of input; try help input",
        ),
        (
            "rule 1 force contrast 9",
            "error: the MCU must stay able to set contrast to 0, to protect the tube",
        ),
        (
            "rule force sampling continuous",
            "error: sampling is hazardous: a rule on it must end in `confirm`",
        ),
        (
            "rule 2 force tint 2",
            "error: there is no rule '2'; try rules",
        ),
        ("unrule 0", "error: there is no rule '0'; try rules"),
        ("unrule", "error: usage: unrule N|all"),
        ("views hue", "error: there is no field 'hue'; try list"),
        ("rules", "1: force tint 1"),
    ]);
}

#[test]
fn a_draft_takes_effect_whole_or_not_at_all() {
    let no_draft = "error: there is no draft; begin with `rules new`";
    Bridged::<Mc44002>::new(Rig::loaded(&["force tint 1"])).check(&[
        ("rules new", "ok"),
        ("rules add force tint 2", "ok"),
        ("rules add force tint", "error: a value is missing"),
        ("rules commit", no_draft),
        ("rules new", "ok"),
        ("rules add force tint 3", "ok"),
        ("views tint", "tint = 32 -> 1"),
        ("rules commit", "ok"),
        ("views tint", "tint = 32 -> 3"),
        ("rules commit", no_draft),
    ]);
}

#[test]
fn long_listings_are_whole() {
    let rule = "follow horizontal_amplitude horizontal_position when vertical_time_constant=short";
    let mut set = Bridged::<Mc44002>::new(Rig::loaded(&[rule; 31]));
    assert_eq!(set.ask(&format!("rule {rule}")), format!("32: {rule}"));
    assert_eq!(set.ask("rules").matches(rule).count(), 32);
    assert!(set.ask("views").ends_with("\nsharpness = 0 -> 0"));
    assert!(set.ask("rule").ends_with("confirm"));
}

#[test]
fn what_is_missing_or_wrong_is_named() {
    let mut set = Bridged::<Mc44002>::new(Rig::new(&[]));
    set.check(&[
        (
            "rule force crystal 0 confirm",
            "1: force crystal mhz17_7 confirm\nit waits for the MCU to write 0x7a 0x84",
        ),
        ("views tint", "tint = ? -> ?"),
    ]);
    (0x77..=0x86).for_each(|at| _ = set.rig.send(&[at, 0xc0]));
    let status = "frames = 16 (0 overflowed, 0 dropped, 0 failures)\nmissing = 0x87 0x88";
    assert!(set.ask("status").ends_with(status));
    set.rig.chip.power_off();
    set.rig.send(&[0x86, 0x00]);
    assert!(
        set.ask("status")
            .ends_with("fault = the chip does not answer")
    );
    set.rig.chip.power_on();
    set.rig.wait(30);
    assert!(set.ask("status").contains("fault = the drive is held off"));
}

#[test]
fn only_a_rule_from_a_backup_counts_as_confirmed() {
    let refused = "error: this rule on brightness could undo the MCU's beam limiting, \
        so it must end in `confirm`";
    Bridged::<Mc44002>::new(Rig::loaded(&[])).check(&[
        ("rule force brightness 63", refused),
        ("rules new", "ok"),
        ("rules add force brightness 63", refused),
        ("rules new", "ok"),
        ("rules keep force brightness 63", "ok"),
        ("rules commit", "ok"),
        ("rules", "1: force brightness 63 confirm"),
    ]);
}

#[test]
fn a_forbidden_rule_from_a_backup_is_listed_as_not_in_effect() {
    let rule = "force horizontal_drive on confirm";
    let reason = "the MCU must stay able to set horizontal_drive to 1, to protect the tube";
    let (add, keep) = (format!("rules add {rule}"), format!("rules keep {rule}"));
    let note = format!("rule 1 is not in effect: {reason}");
    Bridged::<M52775fp>::new(Rig::loaded(&["force tint 1"])).check(&[
        ("rules new", "ok"),
        (&add, &format!("error: {reason}")),
        ("rules new", "ok"),
        (&keep, &note),
        ("rules commit", "ok"),
        ("rules", &format!("1: {rule}\n{note}")),
        (&format!("rule {rule}"), &format!("error: {reason}")),
        // A program that edits another rule sends this one back.
        ("rules new", "ok"),
        (&add, &note),
    ]);
}

#[test]
fn a_program_learns_that_a_rule_needs_confirming() {
    let mut set = Bridged::<Mc44002>::new(Rig::loaded(&[]));
    let mut console = Console::new();
    for (rule, code) in [
        ("force sampling continuous", "unconfirmed"),
        ("force brightness 63", "unconfirmed"),
        ("force hue 1", "bad_argument"),
    ] {
        set.ask_on(&mut console, &format!("@1 rule {rule}"));
        let answer = set.ask_on(&mut console, "@2 .why");
        assert!(answer.contains(code), "{answer}");
    }
    set.ask("rules new");
    assert!(set.ask("rules go").starts_with("error: usage"));
}

#[test]
fn rules_are_edited_without_a_bridge_too() {
    let mut rules = Rules::<Mc44002>::new();
    let mut one = Rules::new();
    one.push(Rule::parse("force tint 1").unwrap()).unwrap();
    assert_eq!(Access::set_rules(&mut rules, one), Ok(()));
    assert_eq!(Access::rules(&rules)[0].to_string(), "force tint 1");
}
