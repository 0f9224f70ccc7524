//! A chip in a crate of its own, as an author outside the project would write it.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use xtask::shell::{output, root};

use super::outside::Outside;

/// Mistakes that an author might make: the right text, the wrong one, and the compiler's message.
const SLIPS: [[&str; 3]; 6] = [
    [
        "contrast: 6",
        "contrast: 5",
        "the widths in register 0x00 do not add up to 8 bits",
    ],
    [
        "contrast: 6",
        "contrast: 7",
        "the widths in register 0x00 do not add up to 8 bits",
    ],
    [
        "contrast: 6",
        "contrast: 6 as tvproc_core::Code<64>",
        "the type of `contrast` is too wide",
    ],
    [
        "0x00 = ",
        "0x02 = ",
        "sub-address 0x01 is not higher than the one before it",
    ],
    [
        "_: 1",
        "[spare]: 1",
        "no joined field uses the part `spare`",
    ],
    [
        "/// Picture gain.",
        "",
        "the field `contrast` needs a line of documentation",
    ],
];

pub(super) fn run(outside: &Outside) -> Result<()> {
    let example = root().join("examples/own_chip");
    let driver = fs::read_to_string(example.join("tda0000.rs"))?;
    let lines = driver.lines().count();
    ensure!(lines < 60, "the invented chip takes {lines} lines");

    let chip = outside.project("tda0000", &outside.dependency("tvproc-core"))?;
    let write_chip = |source: &str| {
        let source = format!("#![no_std]\n#![deny(warnings, missing_docs)]\n{source}");
        fs::write(chip.join("src/lib.rs"), source)
    };
    for [right, wrong, message] in SLIPS {
        write_chip(&driver.replace(right, wrong))?;
        let said = errors(outside, &chip)?;
        ensure!(
            said.contains(message),
            "with `{wrong}`, the compiler said:\n{said}"
        );
    }
    write_chip(&driver)?;

    // The chip's crate has no features of its own, and must not mind the core's.
    let mut manifest = String::from("tda0000.path = \"../tda0000\"\nembedded-storage = \"0.3\"\n");
    for name in ["tvproc-conformance", "tvproc-core", "tvproc-service"] {
        manifest += &outside.dependency(name);
    }
    let user = outside.project("own-chip", &manifest)?;
    fs::copy(example.join("main.rs"), user.join("src/main.rs"))?;
    fs::write(user.join("src/tda0000.rs"), "pub use ::tda0000::*;\n")?;
    for features in ["", "tvproc-core/async,tvproc-core/defmt"] {
        let printed = output(outside.cargo("run", &user).args(["--features", features]))?;
        ensure!(
            printed == "the TDA0000 works",
            "the chip's user printed `{printed}`"
        );
    }
    println!(
        "  a chip of {lines} lines works, and the compiler names {} slips",
        SLIPS.len()
    );
    Ok(())
}

fn errors(outside: &Outside, project: &Path) -> Result<String> {
    // The short form does not quote the macro's source, where the messages' words stand too.
    let mut check = outside.cargo("check", project);
    let checked = check.args(["--message-format", "short"]).output()?;
    Ok(String::from_utf8(checked.stderr)?)
}
