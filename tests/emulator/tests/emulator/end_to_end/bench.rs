//! The tool, the emulated adapter and an AN5693K's model, wired together.

use std::path::PathBuf;
use std::process::Command;
use std::sync::mpsc::{self, TryRecvError};
use std::thread;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use tempfile::TempDir;
use tvproc_emulator::adapter::{Cable, Mcu, Pico};
use tvproc_emulator::{Wire, ms};
use tvproc_sim::{An5693k, Bus};
use xtask::shell::{cargo, output};

use super::pty::Terminal;

const CTRL_D: &str = "\x04";

pub(super) struct Bench {
    tool: PathBuf,
    folder: TempDir,
    bus: Bus,
    pub(super) chip: An5693k,
    pico: Pico,
    cable: Cable,
}

impl Bench {
    /// Builds the tool and the image, and starts with a blank adapter.
    pub(super) fn new() -> Result<Self> {
        let tool = build_tool()?;
        let bus = Bus::new();
        let chip = An5693k::new(&bus, 1);
        Ok(Self {
            tool,
            folder: tempfile::tempdir()?,
            pico: Pico::on_usb(&[], Wire::to(&bus, &chip))?,
            cable: Cable::new()?,
            bus,
            chip,
        })
    }

    /// Makes the set's chip one at `address` that has no model.
    pub(super) fn use_unmodelled_chip(&mut self, address: u8) {
        self.pico.wire.unmodelled = Some(address);
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Cuts the power of the chip and the adapter, whose port thus goes away.
    pub(super) fn power_cycle(&mut self) -> Result<()> {
        let storage = self.pico.storage()?;
        self.boot(&storage)
    }

    pub(super) fn replace_adapter(&mut self) -> Result<()> {
        self.boot(&[])
    }

    fn boot(&mut self, storage: &[u8]) -> Result<()> {
        self.pico.wire.audit()?;
        self.cable = Cable::new()?;
        self.chip.power_cycle();
        let mut wire = Wire::to(&self.bus, &self.chip);
        wire.unmodelled = self.pico.wire.unmodelled;
        self.pico = Pico::on_usb(storage, wire)?;
        Ok(())
    }

    /// The set's MCU sends one frame. It acknowledges for a chip that would be on its own bus.
    pub(super) fn mcu_writes(&mut self, bytes: &[u8]) -> Result<()> {
        let address = self.pico.wire.unmodelled.unwrap_or(self.chip.address());
        let frame = [&[address << 1], bytes].concat();
        let mut mcu = Mcu::fast(self.pico.now);
        mcu.frame(frame.into_iter().map(|byte| (byte, true))).stop();
        self.pico.play(&mcu.edges).map(drop)
    }

    pub(super) fn chip_gets(&mut self, what: &str, has: impl Fn(&An5693k) -> bool) -> Result<()> {
        self.pico.wait(what, ms(500), |_| has(&self.chip))
    }

    /// Waits until the chip has been sent `frame` since the adapter started.
    pub(super) fn chip_is_sent(&mut self, frame: &[u8]) -> Result<()> {
        let is_sent = |pico: &Pico| pico.wire.writes().iter().any(|it| it == frame);
        let waited = self.pico.wait("the frame", ms(500), is_sent);
        waited.with_context(|| format!("the chip got {:02x?}", self.pico.wire.writes()))
    }

    /// Starts `tvproc` on the adapter's port, with `arguments` split at spaces.
    pub(super) fn start(&self, arguments: &str) -> Terminal {
        let mut command = Command::new(&self.tool);
        command.current_dir(&self.folder).args(arguments.split(' '));
        command.args(["--port", &self.cable.path]);
        // On a busy machine the emulator runs far slower than a Pico.
        command.env("TVPROC_TIMEOUT", "300");
        Terminal::start(command)
    }

    /// Runs `tvproc` to its end, which must be a success.
    pub(super) fn tvproc(&mut self, arguments: &str) -> Result<()> {
        let terminal = self.start(arguments);
        self.ends(terminal, 0).context(arguments.to_owned())
    }

    /// Types each line at `tvproc console`, and waits for its answer.
    pub(super) fn console(&mut self, dialogue: &[(&str, &str)]) -> Result<()> {
        let mut console = self.start("console");
        for (line, answer) in dialogue {
            console.press(&format!("{line}\r"));
            self.sees(&mut console, answer)?;
        }
        console.press(CTRL_D);
        self.ends(console, 0)
    }

    /// Waits for `text` on the screen, which is read without the panel's bars.
    pub(super) fn sees(&mut self, terminal: &mut Terminal, text: &str) -> Result<()> {
        let shows = |terminal: &Terminal| {
            let screen = terminal.text();
            let words = screen.split(' ').filter(|it| !it.contains(['━', '─', '●']));
            Vec::from_iter(words).join(" ").contains(text)
        };
        self.run_during(|| terminal.until(text, shows)).map(drop)
    }

    pub(super) fn ends(&mut self, mut terminal: Terminal, code: i32) -> Result<()> {
        let status = self.run_during(|| terminal.ends())?;
        ensure!(
            status.code() == Some(code),
            "expected the exit status {code}, not {status}:\n{}",
            terminal.text()
        );
        Ok(())
    }

    /// Runs the adapter on another thread until `wait` returns.
    fn run_during<T>(&mut self, wait: impl FnOnce() -> T) -> Result<T> {
        thread::scope(|scope| {
            // Dropping the sender stops the adapter, also when `wait` panics.
            let (waiting, stopped) = mpsc::channel::<()>();
            let adapter = scope.spawn(move || {
                while stopped.try_recv() == Err(TryRecvError::Empty) {
                    self.cable.pump(&mut self.pico)?;
                }
                anyhow::Ok(())
            });
            let result = wait();
            drop(waiting);
            adapter.join().expect("the adapter's thread panicked")?;
            Ok(result)
        })
    }
}

/// Returns the executable, wherever Cargo is configured to put it.
fn build_tool() -> Result<PathBuf> {
    // Naming an example turns on the tests' features, so that what `cargo test` built is used again.
    let mut build = cargo("build --workspace --all-features --bin tvproc --example chassis");
    let messages = output(build.arg("--message-format=json-render-diagnostics"))?;
    let executable = |line| {
        let message: Value = serde_json::from_str(line).ok()?;
        let path = message["executable"].as_str()?;
        (message["target"]["name"] == "tvproc").then(|| path.into())
    };
    (messages.lines().find_map(executable)).context("Cargo built no tvproc")
}
