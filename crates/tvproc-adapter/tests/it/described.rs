//! A chip that the user has described.

use std::fmt::Write;

use tvproc_adapter::hardware::Slot;
use tvproc_adapter::mock::{FlashFault, MemoryFlash, MockAdapter};
use tvproc_sim::{An5693k, Bus};

use crate::{assert_has, tell};

const CHIP: &str = "\
chip tda0000
address 0x44
registers 0x00..0x12
auto_increment true
status_bytes 0
field rgb_off 0x0a.0
field height signed 0x06.7-0
about Vertical  SIZE";

/// 64 registers that lie apart, and 64 fields with the longest names and texts and the most parts.
fn largest(name: &str) -> String {
    let mut text = format!("chip {name}\naddress 0x44\nregisters");
    (0..64).for_each(|at| write!(text, " {:#04x}", 4 * at).unwrap());
    text += "\nauto_increment false\nstatus_bytes 0";
    for field in 0..64 {
        write!(text, "\nfield f{field:031} signed").unwrap();
        for bits in ["7-6", "5-4", "3-2", "1-0"] {
            write!(text, " {:#04x}.{bits}", 4 * field).unwrap();
        }
        write!(text, "\nabout {name:x<100}").unwrap();
    }
    text
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn draft(adapter: &mut MockAdapter, text: &str) {
    for (index, part) in text.as_bytes().chunks(64).enumerate() {
        tell(adapter, &[&format!(".draft {} {}", 64 * index, hex(part))]);
    }
}

/// The answer to the confirmed request that puts `text` into effect.
fn describe(adapter: &mut MockAdapter, text: &str) -> String {
    draft(adapter, text);
    adapter.ask(&format!(".describe {} confirm", text.len()))
}

fn described(bus: &Bus, text: &str, lines: &[&str]) -> MockAdapter {
    let mut adapter = MockAdapter::new(bus);
    assert_has(&describe(&mut adapter, text), "mode = listen");
    tell(&mut adapter, lines);
    adapter
}

/// The description in use, in hexadecimal.
fn read_back(adapter: &mut MockAdapter) -> String {
    let answer = tell(adapter, &[".description"]);
    let lines = answer.lines().filter_map(|it| it.strip_prefix("text = "));
    lines.collect()
}

fn state(adapter: &mut MockAdapter) -> String {
    tell(adapter, &[".hello", "rules"]) + &read_back(adapter)
}

/// A bus with a model that acknowledges every write, and [`CHIP`] at that model's address.
fn stand_in() -> (Bus, An5693k, String) {
    let bus = Bus::new();
    let model = An5693k::new(&bus, 1);
    (bus, model, CHIP.replace("0x44", "0x45"))
}

/// The first frame that the adapter sends once the MCU has written `bytes`.
fn forwarded(bus: &Bus, adapter: &mut MockAdapter, bytes: &[u8]) -> String {
    let before = bus.log().len();
    assert!(adapter.mcu_writes(0x45, bytes));
    bus.log()[before].to_string()
}

#[test]
fn choosing_it_warns_of_unknown_hazards_once() {
    let mut adapter = MockAdapter::new(&Bus::new());
    tell(&mut adapter, &["chip an5693k", "rule force tint 1"]);
    assert_eq!(read_back(&mut adapter), "");
    let before = state(&mut adapter);
    draft(&mut adapter, CHIP);
    let request = format!(".describe {}", CHIP.len());
    assert_has(&adapter.ask(&request), "knows none of this chip's hazards");
    assert_eq!(adapter.ask(".why"), "code = unconfirmed\n");
    assert_eq!(state(&mut adapter), before);

    let chosen = "chip = tda0000\nmode = listen\n";
    assert_eq!(adapter.ask(&format!("{request} confirm")), chosen);
    assert_eq!(read_back(&mut adapter), hex(CHIP.as_bytes()));
    let hello = format!("described = {}\nkeep.output = off\n", CHIP.len());
    assert!(adapter.ask(".hello").ends_with(&hello));
    assert_has(&adapter.ask("status"), "hazards = unknown");
    assert_eq!(adapter.ask("rules"), "no rules\n");

    tell(&mut adapter, &["rule force rgb_off 1"]);
    draft(&mut adapter, CHIP);
    assert_eq!(adapter.ask(&request), chosen);
    assert_eq!(adapter.ask("chip TDA0000"), chosen);
    assert_has(&adapter.ask("rules"), "1: force rgb_off");

    tell(&mut adapter, &["chip an5693k"]);
    assert_eq!(read_back(&mut adapter), "");
    assert_has(&adapter.ask("chip tda0000"), "there is no chip");
}

#[test]
fn saved_rules_apply_to_the_first_frame_and_are_signed() {
    let (bus, _model, chip) = stand_in();
    let lines = ["mode bridge", "rule offset height +4", "save"];
    let mut adapter = described(&bus, &chip, &lines);
    adapter.restart();
    assert_eq!(adapter.ask("get height"), "height = ? (-128..127)\n");
    let frame = forwarded(&bus, &mut adapter, &[0x05, 1, 126]);
    assert_has(&frame, "w3@0x45 0x05 0x01 0x7f");
    assert!(!adapter.mcu_writes(0x44, &[0x05, 1]));
    assert_eq!(adapter.ask("views height"), "height = 126 -> 127\n");
    assert_has(&adapter.ask("save"), "saved already");
}

#[test]
fn it_has_no_settings_and_no_drive() {
    let bus = Bus::new();
    let mut adapter = described(&bus, CHIP, &[]);
    let load = format!(".load {}", "01".repeat(19));
    for line in [
        "mode drive",
        "set height 1",
        &load,
        "board",
        "board pal ntsc",
        "standard pal",
        "standard auto",
    ] {
        assert_has(&adapter.ask(line), "only listen to this chip or bridge it");
    }
    assert_eq!(adapter.ask("get r0a"), "r0a = ? (0..255)\n");
    assert_eq!(bus.log(), []);
}

#[test]
fn a_bad_draft_changes_nothing() {
    let mut adapter = described(&Bus::new(), CHIP, &["rule force rgb_off 1"]);
    let before = state(&mut adapter);
    for (from, to, cause) in [
        ("0x44", "0x88", "line 2: 0x88 is an 8-bit address"),
        ("0x06.7-0", "0x0a.7-0", "line 7: bit 0 of register"),
        ("tda0000", "mc44002", "mc44002 is built in"),
        ("rgb_off", "blank", "rule 1 does not fit"),
    ] {
        assert_has(&describe(&mut adapter, &CHIP.replace(from, to)), cause);
    }
    for (line, cause) in [
        (".draft 0 ff", "ok"),
        (".draft 2 00", "the draft has 1 bytes"),
        (".draft 1 0", "usage"),
        (".draft 1 0g", "usage"),
        (".draft -1 00", "usage"),
        (".describe", "usage"),
        (".describe 2 confirm", "the draft has 1 bytes"),
        (".describe 1 confirm", "not text"),
        (".describe 1 confirm", "there is no draft"),
        (".draft 1 00", "there is no draft"),
        (".description 1", "usage"),
    ] {
        assert_has(&adapter.ask(line), cause);
    }
    draft(&mut adapter, &" ".repeat(16_384));
    assert_has(&adapter.ask(".draft 16384 20"), "longer than 16384 bytes");
    assert_eq!(state(&mut adapter), before);
}

#[test]
fn a_revision_keeps_the_mod_and_another_chip_does_not() {
    let (bus, _model, chip) = stand_in();
    let lines = ["mode bridge", "rule force rgb_off 1", "output height=-2"];
    let mut adapter = described(&bus, &chip, &lines);
    let unsigned = chip.replace(" signed", "");
    let refusal = "the output's condition does not fit";
    assert_has(&describe(&mut adapter, &unsigned), refusal);

    let revised = chip.replace("0x0a.0", "0x0b.1").replace("0x12", "0x20");
    assert_has(&describe(&mut adapter, &revised), "mode = bridge");
    assert_has(&adapter.ask(".hello"), "keep.output = height=-2");
    let frame = forwarded(&bus, &mut adapter, &[0x0a, 0, 0]);
    assert_has(&frame, "w3@0x45 0x0a 0x00 0x02");

    let other = revised.replace("0x45", "0x44");
    assert_has(&describe(&mut adapter, &other), "mode = listen");
    assert_eq!(adapter.ask("rules"), "no rules\n");
}

#[test]
fn the_largest_chip_is_stored_with_the_longest_rules() {
    let text = largest("a_16_letter_name");
    let mut adapter = described(&Bus::new(), &text, &["mode bridge"]);
    for at in 0..32 {
        let (field, other) = (format!("f{at:031}"), format!("f{:031}", at + 32));
        let rule = format!("rule follow {field} {other} when {other}=-128 confirm");
        tell(&mut adapter, &[&rule]);
    }
    let before = state(&mut adapter);
    assert!(before.ends_with(&hex(text.as_bytes())));
    tell(&mut adapter, &["save"]);
    adapter.restart();
    assert_eq!(state(&mut adapter), before);
}

/// The bytes that begin the first slot after these commands. Every later release must read them.
#[test]
fn version_2_is_written_and_read_byte_for_byte() {
    let words = include_str!("../fixtures/flash-2.hex").split_whitespace();
    let bytes = words.map(|word| u8::from_str_radix(word, 16).unwrap());
    let mut golden = MemoryFlash::default();
    for (to, byte) in golden.slot_mut(Slot::First).iter_mut().zip(bytes) {
        *to = byte;
    }
    golden.slot_mut(Slot::FirstText)[..CHIP.len()].copy_from_slice(CHIP.as_bytes());
    golden.slot_mut(Slot::Second)[..4].fill(0);

    let lines = ["rule offset height -4", "output switch1", "mode bridge"];
    let mut writer = described(&Bus::new(), CHIP, &lines);
    tell(&mut writer, &["save"]);
    assert!(writer.flash() == golden, "a save writes other bytes");
    let mut reader = MockAdapter::with_flash(&Bus::new(), golden);
    assert_eq!(state(&mut reader), state(&mut writer));
}

#[test]
fn damage_to_the_stored_text_is_reported() {
    let flash = described(&Bus::new(), &largest("a"), &["save"]).flash();
    for slot in [Slot::FirstText, Slot::FirstTextRest] {
        let mut flash = flash.clone();
        flash.slot_mut(slot)[1000] ^= 1;
        let status = MockAdapter::with_flash(&Bus::new(), flash).ask("status");
        assert_has(&status, "mode = listen\nreason = the storage is damaged");
    }
}

/// Each save starts from what the last cut left, so the cuts pile up.
#[test]
fn a_power_cut_in_a_save_leaves_the_old_description_or_the_new() {
    /// An erase and a write for each of the three slots, the new seal and the old seal.
    const STEPS: usize = 8;
    let patterns: [fn(usize) -> u8; 2] = [|_| 0xff, |_| 0x55];
    let mut adapter = described(&Bus::new(), CHIP, &["save"]);
    let mut replaced = 0;
    for (round, after) in (0..STEPS).rev().chain(0..STEPS).enumerate() {
        let old = state(&mut adapter);
        describe(&mut adapter, &largest(&format!("chip{round}")));
        tell(&mut adapter, &[&format!("rule force r00 {round}")]);
        let new = state(&mut adapter);
        let changed = patterns[round / STEPS];
        adapter.set_flash_fault(Some(FlashFault::PowerCut { after, changed }));
        adapter.ask("save");
        assert!(!adapter.is_on(), "the save has no step {after}");

        adapter.restart();
        let found = state(&mut adapter);
        assert!(found == old || found == new, "round {round} left {found}");
        replaced += usize::from(found == new);
    }
    assert!((1..STEPS).contains(&replaced), "{replaced} saves counted");
}
