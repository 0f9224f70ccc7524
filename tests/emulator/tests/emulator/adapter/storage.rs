//! Checks of what the adapter keeps in flash.

use anyhow::{Result, ensure};
use tvproc_emulator::adapter::Pico;
use tvproc_emulator::{Wire, ms};

const SLOT: usize = 8192;

/// What these commands left at the start of a blank flash's first slot. Every release must read it.
const VERSION_1: &str =
    include_str!("../../../../../crates/tvproc-adapter/tests/fixtures/flash-1.hex");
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

fn version_1() -> Result<Vec<u8>> {
    let bytes = VERSION_1
        .split_whitespace()
        .map(|word| u8::from_str_radix(word, 16));
    Ok(bytes.collect::<Result<_, _>>()?)
}

/// All that is stored, as the console shows it.
fn state(pico: &mut Pico) -> Result<String> {
    Ok(pico.tell(&[".hello"])? + &pico.tell(&["rules"])? + &pico.tell(&["mode listen", "dump"])?)
}

/// The image reads and writes version 1 of the format.
#[test]
fn golden() -> Result<()> {
    let mut fresh = Pico::on_usb(&[], Wire::default())?;
    fresh.tell(&COMMANDS)?;
    let (written, golden) = (fresh.storage()?, version_1()?);
    let used = written[..SLOT]
        .iter()
        .rposition(|&byte| byte != 0xff)
        .unwrap_or(0);
    ensure!(
        written.starts_with(&golden) && !golden.is_empty(),
        "a save now writes {:02x?}",
        &written[..=used]
    );

    let mut pico = Pico::on_usb(&golden, Wire::default())?;
    pico.expect("save", &["saved already"])?;
    ensure!(
        pico.seen.flash_steps.is_empty(),
        "flash was written needlessly"
    );
    let parts = [
        "chip = an5693k\n",
        "mode = bridge\n",
        "keep.output = contrast=5\n",
        "keep.board = pal pal-m secam\n",
        "keep.standard = auto\n",
        "1: offset brightness -4 when switch2\n2: force service_mode on when switch4 confirm\n",
        "an5693k = 40 40 80 63 a0 4c ",
    ];
    let state = state(&mut pico)?;
    ensure!(parts.iter().all(|part| state.contains(part)), "{state}");

    pico.tell(&["rule force service_mode on confirm"])?;
    pico.expect("save", &["error: rule 3 is a momentary hazard"])?;
    pico.tell(&["unrule 3", "set service_mode on confirm", "save"])?;
    let mut pico = Pico::on_usb(&pico.storage()?, Wire::default())?;
    pico.expect("get service_mode", &["service_mode = off"])?;
    println!(
        "version 1's {} bytes are read and written; a momentary hazard is not kept",
        golden.len()
    );
    Ok(())
}

/// Gives `image` the right CRC again.
fn recheck(image: &mut [u8]) {
    let end = image.len() - 4;
    let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&image[4..end]);
    image[end..].copy_from_slice(&crc.to_le_bytes());
}

/// Blank, damaged and foreign storage each give `listen` and the reason.
#[test]
fn unusable() -> Result<()> {
    let golden = version_1()?;
    let mut cases = vec![(Vec::new(), "blank")];
    // The seal, the version, the length, the chip's name, a rule and the check.
    for at in [0, 4, 7, 12, golden.len() - 20, golden.len() - 1] {
        let mut image = golden.clone();
        image[at] ^= 0x40;
        cases.push((image.clone(), "damaged"));
        if [4, 12, golden.len() - 20].contains(&at) {
            recheck(&mut image);
            cases.push((image, "another firmware's"));
        }
    }
    // Damage to the newer of two saves does not bring the older back.
    let mut pico = Pico::on_usb(&golden, Wire::default())?;
    pico.tell(&["unrule 1", "save"])?;
    let mut image = pico.storage()?;
    image[SLOT + 30] ^= 1;
    cases.push((image, "damaged"));

    for (image, reason) in &cases {
        let mut pico = Pico::on_usb(image, Wire::default())?;
        pico.expect(
            "status",
            &[
                "mode = listen",
                &format!("reason = the storage is {reason}"),
            ],
        )?;
        pico.tell(&["chip m52775fp"])?;
        if reason.starts_with("another") {
            pico.expect("save", &["error", "save overwrite"])?;
            ensure!(
                pico.seen.flash_steps.is_empty(),
                "another firmware's record was lost"
            );
            pico.tell(&["save overwrite"])?;
        } else {
            pico.tell(&["save"])?;
        }
        ensure!(
            !pico.tell(&["status"])?.contains("reason"),
            "the reason outlived the save"
        );
    }
    println!(
        "{} blank, damaged and foreign images each gave listen and the reason",
        cases.len()
    );
    Ok(())
}

/// Each save starts from what the last cut left, so that cuts pile up.
#[test]
fn cuts() -> Result<()> {
    let mut storage = version_1()?;
    let mut old = state(&mut Pico::on_usb(&storage, Wire::default())?)?;
    let (mut kept, mut replaced) = (0, 0);
    // The steps are an erase, the record's page, the new seal and the old seal.
    let moments = [1, 50, 99, 100].map(|percent| [3, 0, 2, 1].map(|step| (step, percent)));
    for (round, (step, percent)) in (0..).zip(moments.concat()) {
        let mut pico = Pico::on_usb(&storage, Wire::default())?;
        let edits = [
            "mode listen",
            &format!("set contrast {round}"),
            &format!("rule 1 force tint {round}"),
        ];
        pico.tell(&edits)?;
        let new = state(&mut pico)?;
        pico.send("usb", b"save\r")?;
        while pico.seen.flash_steps.len() <= step {
            let last = pico.seen.flash_steps.last().map_or(pico.now, |it| it.end);
            ensure!(
                pico.now < last + ms(5) && pico.now < ms(500),
                "the save has no step {step}"
            );
            pico.run_to(last.max(pico.now) + std::time::Duration::from_micros(3))?;
        }
        let span = pico.seen.flash_steps[step].clone();
        pico.run_to(span.start + (span.end - span.start) * percent / 100)?;
        pico.call("cut", &[round])?;
        storage = pico.storage()?;

        let found = state(&mut Pico::on_usb(&storage, Wire::default())?)?;
        ensure!(
            found == old || found == new,
            "a cut {percent} % into step {step} left {found}"
        );
        *(if found == old {
            &mut kept
        } else {
            &mut replaced
        }) += 1;
        old = found;
    }
    ensure!(kept > 0 && replaced > 0, "the cuts all fell on one side");
    println!("of 16 cuts in mid-save, {kept} left the old state and {replaced} the new");
    Ok(())
}
