//! An MCU, emulated with npm's `rp2040js` in a Node process: see `../js`.
//!
//! Each line on the pipes is a name and whole numbers; times are nanoseconds since the boot. Every
//! command ends in a `done` line with its results.
//!
//! | Command | Effect | Results |
//! |---|---|---|
//! | `boot BY_WATCHDOG SCRATCH` | Flashes the UF2 file and resets, with that in the watchdog's fifth scratch register. | |
//! | `run UNTIL` | Runs until then, and to the end of a frame. | time, whether the watchdog fired |
//! | `drive PIN HIGH AT`, `type BYTE AT` | Schedules an input or a UART byte. | |
//! | `watch PIN` | Reports the pin now and at every change. | |
//! | `hold SCL CLOCKS AT` | From then, holds SCL low or not, and SDA for that many clocks. | |
//! | `attach CATCHES_FAULTS` | Attaches a debugger. | |
//! | `fault`, `divert ADDRESS R0` | Causes a HardFault, or a jump to code that panics or hangs. | |
//! | `poke ADDRESS BYTE..`, `peek ADDRESS LENGTH` | Writes or reads memory. | the bytes |
//! | `enter ADDRESS` | Points the core at a function. | |
//! | `resume R0 FIRST LAST` | Runs until the PC is in that range. | PC, R0 to R2, cycles, stack |
//!
//! The Nucleo's emulator has only `boot`, `run`, `drive`, `type`, `hold`, `poke` and `peek`.
//!
//! Before `done` come the events: `pin TIME PIN HIGH`, `uart BYTE`, and on the I²C bus
//! `connect TIME ADDRESS READ HZ`, `write BYTE`, `read`, `stop TIME` and `abandon TIME`, for a frame
//! that gets no stop. `connect` waits to be told how many bytes will be acknowledged, the address
//! included, and `read` for the byte. `lines TIME SDA SCL` is a change outside a frame.

use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::Mutex;

use anyhow::{Context, Result, bail, ensure};
use xtask::shell::{execute, root};

pub struct Emulator {
    node: Child,
    commands: ChildStdin,
    events: BufReader<ChildStdout>,
}

impl Emulator {
    /// Starts Node on `script`, whose `boot` will flash `uf2`. The first time, it installs `rp2040js`.
    pub fn start(script: &str, uf2: Option<&Path>) -> Result<Self> {
        static INSTALLING: Mutex<()> = Mutex::new(());
        let directory = root().join("tests/emulator/js");
        let only_installer = INSTALLING.lock();
        if !directory.join("node_modules/rp2040js").exists() {
            execute(
                Command::new("npm")
                    .args(["ci", "--silent"])
                    .current_dir(&directory),
            )?;
        }
        drop(only_installer);
        let mut node = Command::new("node")
            .arg(directory.join(script))
            .args(uf2)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot start the emulator, which needs Node 20 or later")?;
        Ok(Self {
            commands: node.stdin.take().context("no pipe")?,
            events: BufReader::new(node.stdout.take().context("no pipe")?),
            node,
        })
    }

    /// Carries out a command that causes no events.
    pub fn call(&mut self, name: &str, arguments: &[u64]) -> Result<Vec<u64>> {
        self.call_with(name, arguments, |event, _| {
            bail!("unexpected event {event}")
        })
    }

    /// Carries out a command. `on_event` returns the answer to each event that needs one.
    pub fn call_with(
        &mut self,
        name: &str,
        arguments: &[u64],
        mut on_event: impl FnMut(&str, &[u64]) -> Result<Option<u64>>,
    ) -> Result<Vec<u64>> {
        self.send(name, arguments)?;
        loop {
            let mut line = String::new();
            ensure!(
                self.events.read_line(&mut line)? > 0,
                "the emulator stopped"
            );
            let mut words = line.split_whitespace();
            let event = words.next().unwrap_or_default();
            let numbers: Result<Vec<u64>, _> = words.map(str::parse).collect();
            let numbers = numbers.with_context(|| format!("the emulator said: {line}"))?;
            if event == "done" {
                return Ok(numbers);
            }
            if let Some(answer) = on_event(event, &numbers)? {
                self.send("answer", &[answer])?;
            }
        }
    }

    pub fn poke(&mut self, address: u64, bytes: &[u8]) -> Result<()> {
        let bytes = bytes.iter().map(|&byte| byte.into());
        let arguments: Vec<_> = [address].into_iter().chain(bytes).collect();
        self.call("poke", &arguments).map(drop)
    }

    pub fn peek(&mut self, address: u64, length: u64) -> Result<Vec<u8>> {
        let bytes = self.call("peek", &[address, length])?;
        Ok(bytes.into_iter().map(|byte| byte as u8).collect())
    }

    fn send(&mut self, name: &str, numbers: &[u64]) -> Result<()> {
        let mut line = name.to_owned();
        for number in numbers {
            write!(line, " {number}")?;
        }
        line.push('\n');
        Ok(self.commands.write_all(line.as_bytes())?)
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        // Either fails only if Node has ended already.
        let _ = self.node.kill();
        let _ = self.node.wait();
    }
}
