//! A firmware image, and what a debug probe can learn from it.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use xtask::cross::{Cross, THUMB};
use xtask::elf::Elf;
use xtask::shell::{execute, root};
use xtask::uf2;

use crate::emulator::Emulator;

const PICO: &str = "main.js";
const ADAPTER: &str = "adapter/main.js";
const NUCLEO: &str = "nucleo/main.js";

/// Where the log's channel begins in the RTT control block, after its name.
const CHANNEL: u64 = 28;

pub struct Program {
    pub elf: Elf,
    /// What users flash. Without it, the ELF file is loaded as a probe would.
    uf2: Option<PathBuf>,
    /// The board's emulator.
    script: &'static str,
}

impl Program {
    /// The Pico example `name`.
    pub fn example(name: &'static str) -> Result<&'static Self> {
        once(name, || Self::from_uf2("pico", name, PICO))
    }

    pub fn adapter() -> Result<&'static Self> {
        once("adapter", || Self::from_uf2("adapter", "adapter", ADAPTER))
    }

    /// The Pico program that writes whatever it is told to.
    pub fn write_test() -> Result<&'static Self> {
        let name = "examples/write_test";
        once(name, || {
            Self::from_elf("pico", &["--example", "write_test"], name, PICO)
        })
    }

    pub fn nucleo() -> Result<&'static Self> {
        once("nucleo", || Self::from_elf("nucleo", &[], "nucleo", NUCLEO))
    }

    fn from_uf2(package: &str, name: &str, script: &'static str) -> Result<Self> {
        uf2::build(package, &[name])?;
        Ok(Self {
            elf: Elf::read(&Cross::new(THUMB)?.program("firmware", name))?,
            uf2: Some(uf2::path(name)),
            script,
        })
    }

    fn from_elf(
        package: &str,
        arguments: &[&str],
        name: &str,
        script: &'static str,
    ) -> Result<Self> {
        let cross = Cross::new(THUMB)?;
        let package = root().join("examples/firmware").join(package);
        let mut build = cross.cargo("build", &package, "firmware");
        execute(build.args(["--quiet", "--release"]).args(arguments))?;
        Ok(Self {
            elf: Elf::read(&cross.program("firmware", name))?,
            uf2: None,
            script,
        })
    }

    /// Boots the program in a new emulator. If `scratch` is given, the watchdog caused the reset,
    /// and that is the value in its fifth scratch register.
    pub(crate) fn boot(&self, scratch: Option<u32>) -> Result<Emulator> {
        let mut emulator = Emulator::start(self.script, self.uf2.as_deref())?;
        if self.uf2.is_none() {
            for (address, bytes) in &self.elf.segments {
                emulator.poke((*address).into(), bytes)?;
            }
        }
        emulator.call(
            "boot",
            &[scratch.is_some().into(), scratch.unwrap_or(0).into()],
        )?;
        Ok(emulator)
    }

    /// Empties the RTT buffer, and returns what was in it.
    pub(crate) fn take_log(&self, emulator: &mut Emulator) -> Result<String> {
        let channel = u64::from(self.elf.value("_SEGGER_RTT")?) + CHANNEL;
        let words = emulator.peek(channel, 16)?;
        let word = |index: usize| u32::from_le_bytes(words.as_chunks().0[index]);
        let (address, size, written, read) = (word(0), word(1), word(2), word(3));
        let mut bytes = emulator.peek(address.into(), size.into())?;
        bytes.rotate_left(read as usize);
        bytes.truncate(((size + written - read) % size) as usize);
        emulator.poke(channel + 12, &written.to_le_bytes())?;
        Ok(String::from_utf8_lossy(&bytes).into())
    }
}

/// Builds a program when the first test asks for it. The others wait, and then share it.
fn once(name: &'static str, build: impl FnOnce() -> Result<Program>) -> Result<&'static Program> {
    static BUILT: Mutex<BTreeMap<&str, &Program>> = Mutex::new(BTreeMap::new());
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    if !built.contains_key(name) {
        built.insert(name, Box::leak(Box::new(build()?)));
    }
    Ok(built[name])
}
