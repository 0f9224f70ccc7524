//! A user's whole way, from the real `tvproc` through the emulated adapter to a chip's model.

mod bench;
mod published_mod;
// The tool's own tests read the screen in the same way.
#[allow(dead_code, reason = "those tests use the rest")]
#[path = "../../../../../crates/tvproc-cli/tests/it/panel/pty.rs"]
mod pty;

use std::fs;

use anyhow::{Context, Result, ensure};
use tvproc_sim::An5693k;

use self::bench::Bench;
use self::pty::RIGHT;

const CTRL_C: &str = "\x03";
/// The set's MCU loads every register of an AN5693K, with a contrast of 40 and a tint of 9.
const LOAD: [u8; 16] = [
    0x00, 0x40, 9, 0x80, 40, 0xa0, 0x80, 0x40, 0x80, 0x80, 0x80, 0x88, 0x01, 0x40, 0x40, 0x03,
];

/// Each step goes on from where the last one left the adapter and the files.
#[test]
fn a_set_is_recorded_corrected_and_driven() -> Result<()> {
    let bench = &mut Bench::new()?;
    listen(bench).context("a live decode saves the set's settings")?;
    bridge(bench).context("the panel's correction outlives a power cut")?;
    restore(bench).context("a backup moves it to a blank adapter")?;
    drive(bench).context("the adapter stands in for the MCU")?;
    pull_cable(bench).context("a pulled cable is an error")
}

fn contrast_is(code: u8) -> impl Fn(&An5693k) -> bool {
    move |chip| chip.is_loaded() && chip.state().contrast == code
}

fn listen(bench: &mut Bench) -> Result<()> {
    let mut decode = bench.start("decode --chip an5693k --save set.toml");
    bench.sees(&mut decode, "listening on")?;
    bench.mcu_writes(&LOAD)?;
    bench.sees(&mut decode, "contrast = 40")?;
    decode.press(CTRL_C);
    bench.ends(decode, 0)?;
    let file = fs::read_to_string(bench.path("set.toml"))?;
    for line in ["contrast = 40", "tint = 9"] {
        ensure!(file.lines().any(|it| it == line), "no `{line}` in:\n{file}");
    }
    ensure!(!file.contains("missing"), "registers are missing:\n{file}");
    ensure!(
        bench.chip.written().is_empty(),
        "listening wrote to the chip"
    );
    Ok(())
}

fn bridge(bench: &mut Bench) -> Result<()> {
    bench.console(&[
        ("chip an5693k", "chip = an5693k"),
        ("mode bridge", "mode = bridge"),
    ])?;
    bench.mcu_writes(&LOAD)?;
    let mut panel = bench.start("panel");
    bench.sees(&mut panel, "contrast 40 40")?;
    for code in 41..=43 {
        panel.press(RIGHT);
        bench.sees(&mut panel, &format!("contrast 40 {code}"))?;
    }
    bench.chip_gets("the offset", contrast_is(43))?;
    // The remote control still works.
    bench.mcu_writes(&[0x03, 20])?;
    bench.sees(&mut panel, "contrast 20 23")?;
    bench.chip_gets("the MCU's change", contrast_is(23))?;
    panel.press("s");
    bench.sees(&mut panel, "saved in the device")?;
    panel.press("q");
    bench.ends(panel, 0)?;

    bench.power_cycle()?;
    bench.mcu_writes(&LOAD)?;
    bench.chip_gets("the stored offset", contrast_is(43))
}

fn restore(bench: &mut Bench) -> Result<()> {
    bench.tvproc("backup adapter.toml")?;
    bench.replace_adapter()?;
    bench.tvproc("restore adapter.toml")?;
    bench.power_cycle()?;
    bench.mcu_writes(&LOAD)?;
    bench.chip_gets("the restored offset", contrast_is(43))
}

fn drive(bench: &mut Bench) -> Result<()> {
    bench.console(&[("mode listen", "mode = listen")])?;
    bench.tvproc("apply an5693k --settings set.toml")?;
    bench.console(&[("mode drive", "mode = drive")])?;
    bench.chip_gets("the file that was loaded ahead", contrast_is(40))?;
    bench.tvproc("apply an5693k contrast=70%")?;
    bench.chip_gets("the applied contrast", contrast_is(89))?;
    let mut panel = bench.start("panel");
    bench.sees(&mut panel, "contrast 89")?;
    panel.press(RIGHT);
    bench.sees(&mut panel, "contrast 90")?;
    panel.press("s");
    bench.sees(&mut panel, "saved in the device")?;
    panel.press("q");
    bench.ends(panel, 0)?;

    bench.tvproc("backup adapter.toml")?;
    bench.replace_adapter()?;
    bench.tvproc("restore adapter.toml")?;
    bench.power_cycle()?;
    let mut expected = LOAD[1..].to_vec();
    expected[3] = 90;
    bench.chip_gets("the stored settings", |chip| {
        chip.is_loaded() && chip.registers().values().eq(&expected)
    })
}

fn pull_cable(bench: &mut Bench) -> Result<()> {
    bench.console(&[("mode listen", "mode = listen")])?;
    let mut decode = bench.start("decode --frames");
    bench.sees(&mut decode, "listening on")?;
    bench.power_cycle()?;
    bench.sees(&mut decode, "the connection is lost")?;
    bench.ends(decode, 1)
}
