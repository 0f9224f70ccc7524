//! The JVC mod of `examples/mods`, from its chip file to a backup in another adapter.

use std::fs;

use anyhow::Result;
use xtask::shell::root;

use super::bench::Bench;

#[test]
fn a_chip_file_and_its_rules_become_a_stored_mod() -> Result<()> {
    let bench = &mut Bench::new()?;
    bench.use_unmodelled_chip(0x44);
    for name in ["jvc-ta1276an.toml", "jvc-ta1276an.rules"] {
        fs::copy(root().join("examples/mods").join(name), bench.path(name))?;
    }
    let mut chip = bench.start("chip jvc-ta1276an.toml --rules jvc-ta1276an.rules");
    bench.sees(&mut chip, "Type `confirm`")?;
    chip.press("confirm\r");
    bench.ends(chip, 0)?;
    bench.console(&[("mode bridge", "mode = bridge"), ("save", "saved")])?;

    // The MCU loads everything in one burst, with values of its own for the RGB input.
    bench.power_cycle()?;
    bench.mcu_writes(&[0x00, 0xc5, 0x63, 0x22, 0x33, 0x44, 0x00, 0x80])?;
    bench.chip_is_sent(&[0x00, 0xc5, 0x63, 0x22, 0x33, 0x44, 0x62, 0x45])?;

    // This time the MCU never writes those two registers.
    bench.tvproc("backup mod.toml")?;
    bench.replace_adapter()?;
    bench.tvproc("restore mod.toml --force")?;
    bench.power_cycle()?;
    bench.mcu_writes(&[0x00, 0x90, 0x31])?;
    bench.chip_is_sent(&[0x05, 0x30])?;
    bench.chip_is_sent(&[0x06, 0x10])
}
