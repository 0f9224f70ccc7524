//! The tool's own output, `w2@0x45 0x03 0x40`, with any calls of a script among its lines.

use anyhow::Result;

use super::script::Script;
use super::shared::{Kind, Layout};
use super::shell::has_call;
use crate::address::Convention;
use crate::error::Note;
use crate::event::Event;
use crate::lines::Line;
use crate::log::Log;
use crate::syntax::{Row, dropped};

#[derive(Default)]
pub(super) struct Frames {
    script: Script,
    dropped: i64,
}

impl Frames {
    pub(super) fn begins(line: &[u8]) -> bool {
        Row::of(line).is_some() || dropped(line).is_some() || has_call(line)
    }

    /// Takes a line from above the first frame or call. If the file is a script, that line may
    /// decide which calls run.
    pub(super) fn above(&mut self, line: Line<'_>) {
        self.script.above(line);
    }
}

impl Layout for Frames {
    fn line(&mut self, line: Line<'_>, log: &mut Log) -> Result<Kind> {
        if let Some(row) = Row::of(line.text).filter(|_| !self.script.continues()) {
            for frame in row.frames()? {
                log.push_frame(&frame)?;
            }
        } else if let Some(count) = dropped(line.text) {
            self.dropped = self.dropped.saturating_add(count);
            log.push(Event::Dropped, None)?;
        } else {
            return self.script.line(line, log);
        }
        Ok(Kind::Row)
    }

    fn finish(&mut self, log: &mut Log) -> Result<()> {
        if self.dropped > 0 {
            let text = format!(
                "frames that the recorder dropped: at least {}",
                self.dropped
            );
            log.notes.push(Note::warning(text));
        }
        self.script.finish(log)
    }

    fn convention(&self) -> Convention {
        Convention::Seven
    }
}
