//! The frames that the adapter streams in `listen` mode.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use signal_hook::consts::{SIGINT, SIGTERM};
use tvproc_capture::{Entry, parse_line};
use tvproc_service::Mode;

use super::serial::{Device, Greeted, Port};
use super::wire::{Wire, patience};
use crate::notes::Notes;
use crate::wording::{printable, quoted};

/// After this much silence we send a request. On a UART, nothing else tells a quiet bus from a
/// pulled cable.
const QUIET: Duration = Duration::from_millis(250);

/// The frames on the bus, as they come. They end on Ctrl-C, or after an error.
pub(crate) fn listen(
    port: &Path,
    notes: &Notes,
) -> Result<impl Iterator<Item = Result<Entry>> + use<>> {
    let device = Device {
        name: port.into(),
        baud: None,
    };
    let Greeted {
        port,
        identity,
        tag,
        earlier,
    } = device.greet()?;
    let place = identity.place.clone();
    match &identity.mode {
        _ if identity.is_in(Mode::Listen) => {}
        Some(mode) => {
            bail!("{place} is in {mode} mode; type `mode listen` in `tvproc console --port`")
        }
        None => bail!("{place} is not the adapter, and cannot listen to a bus"),
    }
    let ended = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&ended))?;
    }
    notes.note(format_args!("listening on {place}; Ctrl-C ends it"));
    let mut listener = Listener {
        port,
        tag,
        entries: VecDeque::new(),
        heard: Instant::now(),
        asked: false,
        notes: notes.clone(),
    };
    // Before its first whole frame, the stream holds the end of a line that began too early.
    let is_frame = |line: &String| parse_line(line).is_ok_and(|entries| !entries.is_empty());
    let earlier = earlier.into_iter().skip_while(|line| !is_frame(line));
    earlier.for_each(|line| listener.take(&line));
    Ok(std::iter::from_fn(move || {
        while listener.entries.is_empty() && !ended.load(Ordering::Relaxed) {
            if let Err(error) = listener.wait() {
                ended.store(true, Ordering::Relaxed);
                return Some(Err(error).context(place.clone()));
            }
        }
        listener.entries.pop_front().map(Ok)
    }))
}

struct Listener {
    port: Port,
    tag: u16,
    entries: VecDeque<Entry>,
    /// When the last line came, or the last question went.
    heard: Instant,
    asked: bool,
    notes: Notes,
}

impl Listener {
    /// Takes a line, if one comes soon.
    fn wait(&mut self) -> Result<()> {
        let wire: &mut dyn Wire = &mut self.port;
        if let Some(line) = wire.line(Instant::now() + QUIET / 2)? {
            self.heard = Instant::now();
            self.asked = false;
            if let Some(mode) = line
                .strip_prefix("mode = ")
                .filter(|&it| it != Mode::Listen.name())
            {
                bail!("the adapter has changed to {} mode", printable(mode));
            }
            self.take(&line);
        } else if self.asked {
            let is_patient = self.heard.elapsed() < patience()? - QUIET;
            ensure!(
                is_patient,
                "no answer any more; check the cable and the adapter's power"
            );
        } else if self.heard.elapsed() >= QUIET {
            wire.request(self.tag, ".hello")?;
            self.heard = Instant::now();
            self.asked = true;
        }
        Ok(())
    }

    fn take(&mut self, line: &str) {
        // Echo, prompts and answers begin in these ways, and no frame does.
        let is_console = line.starts_with(['>', '@']) || line.starts_with("error: ");
        // Our greeting's control code is echoed like this, with no prompt before it.
        let is_console = is_console || line == "?";
        match parse_line(line) {
            Ok(entries) => {
                if entries == [Entry::Dropped] {
                    let mark = line.trim_start_matches(['#', ' ']);
                    self.notes.warn(format_args!("the adapter {mark}"));
                }
                self.entries.extend(entries);
            }
            Err(_) if is_console || line.contains(" = ") => {}
            Err(_) => {
                let line = quoted(line.as_bytes());
                self.notes
                    .warn(format_args!("{line} may be a spoilt frame"));
                self.entries.push_back(Entry::Dropped);
            }
        }
    }
}
