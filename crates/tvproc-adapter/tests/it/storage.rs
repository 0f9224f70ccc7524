//! What the adapter keeps in flash.

use tvproc_adapter::hardware::Slot;
use tvproc_adapter::mock::{FlashFault, MemoryFlash, MockAdapter};
use tvproc_sim::Bus;

use crate::{assert_has, tell};

/// The commands that wrote `flash-1.hex` to a blank flash's first slot. Every release must read it.
const COMMANDS: [&str; 10] = [
    "chip an5693k",
    "board pal pal-m secam",
    "set contrast 99",
    "set cutoff_red 300",
    "standard auto",
    "rule offset brightness -4 when switch2",
    "rule force service_mode on when switch4 confirm",
    "output contrast=5",
    "mode bridge",
    "save",
];

fn version_1() -> Vec<u8> {
    let words = include_str!("../fixtures/flash-1.hex").split_whitespace();
    let bytes = words.map(|word| u8::from_str_radix(word, 16).unwrap());
    bytes.collect()
}

fn holding(bytes: &[u8]) -> MemoryFlash {
    let mut flash = MemoryFlash::default();
    flash.slot_mut(Slot::First)[..bytes.len()].copy_from_slice(bytes);
    flash
}

fn start(flash: MemoryFlash) -> MockAdapter {
    MockAdapter::with_flash(&Bus::new(), flash)
}

/// All that can be stored, as the console shows it. It leaves the adapter in `listen`.
fn state(adapter: &mut MockAdapter) -> String {
    tell(adapter, &[".hello", "rules", "mode listen", "dump"])
}

#[test]
fn version_1_is_written_byte_for_byte() {
    let mut adapter = start(MemoryFlash::default());
    tell(&mut adapter, &COMMANDS);
    let written = adapter.flash();
    let golden = holding(&version_1());
    assert_eq!(written.slot(Slot::First), golden.slot(Slot::First));
    assert_eq!(written.slot(Slot::Second)[..5], [0, 0, 0, 0, 0xff]);
}

#[test]
fn version_1_is_read_whole() {
    let mut adapter = start(holding(&version_1()));
    assert_has(&adapter.ask("save"), "saved already");
    assert_eq!(adapter.flash(), holding(&version_1()));
    let state = state(&mut adapter);
    for part in [
        "chip = an5693k\n",
        "mode = bridge\n",
        "keep.output = contrast=5\n",
        "keep.board = pal pal-m secam\n",
        "keep.standard = auto\n",
        "1: offset brightness -4 when switch2\n2: force service_mode on when switch4 confirm\n",
        "an5693k = 40 40 80 63 a0 4c ",
    ] {
        assert_has(&state, part);
    }
}

#[test]
fn a_momentary_hazard_is_never_stored() {
    let mut adapter = start(holding(&version_1()));
    tell(&mut adapter, &["rule force service_mode on confirm"]);
    assert_has(&adapter.ask("save"), "rule 3 is a momentary hazard");
    let lines = ["unrule 3", "mode listen", "set service_mode on confirm"];
    tell(&mut adapter, &lines);
    tell(&mut adapter, &["save"]);
    adapter.restart();
    assert_has(&adapter.ask("get service_mode"), "service_mode = off");
}

#[test]
fn damage_to_any_byte_is_reported() {
    for at in 0..version_1().len() {
        let mut bytes = version_1();
        bytes[at] ^= 0x40;
        let status = start(holding(&bytes)).ask("status");
        assert_has(&status, "mode = listen\nreason = the storage is damaged");
    }
}

#[test]
fn damage_to_the_newer_save_does_not_bring_back_the_older() {
    let mut adapter = start(holding(&version_1()));
    tell(&mut adapter, &["unrule 1", "save"]);
    let mut flash = adapter.flash();
    flash.slot_mut(Slot::Second)[30] ^= 1;
    assert_has(&start(flash).ask("status"), "the storage is damaged");
}

#[test]
fn another_firmwares_record_is_replaced_only_on_request() {
    let end = version_1().len() - 4;
    // The version, the chip's name, and a rule.
    for at in [4, 12, end - 16] {
        let mut bytes = version_1();
        bytes[at] ^= 0x40;
        let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&bytes[4..end]);
        bytes[end..].copy_from_slice(&crc.to_le_bytes());

        let mut adapter = start(holding(&bytes));
        assert_has(&adapter.ask("status"), "the storage is another firmware's");
        tell(&mut adapter, &["chip m52775fp"]);
        assert_has(&adapter.ask("save"), "`save overwrite` replaces it");
        assert_eq!(adapter.flash(), holding(&bytes));
        tell(&mut adapter, &["save overwrite"]);
        adapter.restart();
        assert_has(&adapter.ask("chip"), "chip = m52775fp");
    }
}

#[test]
fn worn_flash_is_reported_and_keeps_the_old_record() {
    let mut adapter = start(holding(&version_1()));
    adapter.set_flash_fault(Some(FlashFault::Worn));
    tell(&mut adapter, &["unrule 1"]);
    assert_has(&adapter.ask("save"), "the flash did not keep");
    adapter.restart();
    assert_has(&adapter.ask("rules"), "1: offset brightness");
}

/// Each save starts from what the last cut left, so the cuts pile up.
#[test]
fn a_power_cut_in_a_save_leaves_the_old_state_or_the_new() {
    /// The erase, the record, the new seal and the old seal.
    const STEPS: usize = 4;
    let patterns: [fn(usize) -> u8; 6] = [
        |_| 0,
        |_| 0xff,
        |_| 0x55,
        |offset| if offset < 2 { 0xff } else { 0 },
        |offset| if offset < 40 { 0 } else { 0xff },
        |offset| (offset * 151 + 77) as u8,
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut flash = holding(&version_1());
    let mut old = state(&mut start(flash.clone()));
    let mut replaced = 0;
    for round in 0..120 {
        let mut adapter = start(flash);
        let contrast = format!("set contrast {round}");
        let rule = format!("rule 1 force tint {round}");
        tell(&mut adapter, &["mode listen", &contrast, &rule]);
        let new = state(&mut adapter);
        let after = random.usize(..STEPS);
        let changed = random.choice(patterns).unwrap();
        adapter.set_flash_fault(Some(FlashFault::PowerCut { after, changed }));
        adapter.ask("save");
        assert!(!adapter.is_on(), "the save has no step {after}");

        flash = adapter.flash();
        let found = state(&mut start(flash.clone()));
        assert!(found == old || found == new, "round {round} left {found}");
        replaced += usize::from(found == new);
        old = found;
    }
    assert!(
        (1..120).contains(&replaced),
        "the cuts all fell on one side"
    );
}
