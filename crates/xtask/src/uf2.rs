//! `cargo xtask uf2`: the Pico examples as files to drop on the board's USB drive.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use crate::cross::{Cross, THUMB};
use crate::elf::Elf;
use crate::shell::{execute, root};

const EXAMPLES: [&str; 6] = [
    "an5693k", "an5607nk", "m52775fp", "mc44002", "upc1830", "chassis",
];

const PAGE: u32 = 256;
const MAGIC: [u32; 3] = [0x0A32_4655, 0x9E5D_5157, 0x0AB1_6F30];
const HAS_FAMILY: u32 = 0x2000;
const RP2040: u32 = 0xE48B_FF56;

/// Builds the adapter and every Pico example.
pub fn run() -> Result<()> {
    let sizes = [build("pico", &EXAMPLES)?, build("adapter", &["adapter"])?];
    for (name, bytes) in sizes.concat() {
        println!("target/uf2/{name}.uf2: {bytes} bytes of flash");
    }
    Ok(())
}

/// Builds the `programs` of one package in `examples/firmware`, and returns their sizes.
pub fn build<'a>(package: &str, programs: &[&'a str]) -> Result<Vec<(&'a str, u32)>> {
    let cross = Cross::new(THUMB)?;
    let mut build = cross.cargo(
        "build",
        &root().join("examples/firmware").join(package),
        "firmware",
    );
    execute(build.args(["--quiet", "--release"]))?;
    fs::create_dir_all(root().join("target/uf2"))?;
    let mut sizes = Vec::new();
    for &name in programs {
        let elf = Elf::read(&cross.program("firmware", name))?;
        fs::write(path(name), encode(&elf))?;
        sizes.push((name, elf.flash()));
    }
    Ok(sizes)
}

/// Where [`run`] puts the example `name`.
pub fn path(name: &str) -> PathBuf {
    root().join(format!("target/uf2/{name}.uf2"))
}

/// One block of 512 bytes for each page of flash.
fn encode(elf: &Elf) -> Vec<u8> {
    let mut pages = BTreeMap::new();
    for (start, bytes) in &elf.segments {
        for (address, &byte) in (*start..).zip(bytes) {
            let page = pages.entry(address / PAGE).or_insert([0; PAGE as usize]);
            page[(address % PAGE) as usize] = byte;
        }
    }
    let count = pages.len() as u32;
    let mut file = Vec::new();
    for (index, (page, bytes)) in (0..).zip(pages) {
        let header = [
            MAGIC[0],
            MAGIC[1],
            HAS_FAMILY,
            page * PAGE,
            PAGE,
            index,
            count,
            RP2040,
        ];
        file.extend(header.map(u32::to_le_bytes).as_flattened());
        file.extend(bytes);
        file.resize(file.len().next_multiple_of(512) - 4, 0);
        file.extend(MAGIC[2].to_le_bytes());
    }
    file
}
