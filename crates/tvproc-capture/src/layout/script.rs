//! Shell scripts that call the I²C tools.
//!
//! A script is read, never run. So each line must be a plain call, or a command that is known to
//! send nothing and steer nothing. Anything else is an error, wherever in the file it stands.

use anyhow::{Context, Error, Result, bail, ensure};

use super::i2c_tools::{self, TOOLS};
use super::shared::{Bus, Kind};
use super::shell::{self, Command, PLAIN, has_call};
use crate::error::{Note, quoted};
use crate::frame::Frame;
use crate::lines::Line;
use crate::log::Log;
use crate::text::{expected, trim, words};

/// The words of loops, conditions and functions.
const KEYWORDS: &str =
    "for while until do done if then elif else fi case esac function { } [ [[ test";
/// Commands that write no register, and cannot change which commands run after them.
const HARMLESS: &str = "sleep usleep echo printf true : cd clear date modprobe i2cdetect i2cdump";
/// The arguments of `set` that leave a script of successful calls as it is.
const SHELL_OPTIONS: &str = "errexit nounset pipefail xtrace";
const MAX_COMMAND: usize = 1 << 20;
/// The most bytes that a script may send. A few characters can ask for 65,535 of them.
const MAX_SENT: usize = 1 << 24;

#[derive(Default)]
pub(super) struct Script {
    /// Whether a tool has been called. Until then, the file may be a list of frames with notes.
    begun: bool,
    /// The first line before any call that a script may not hold. It becomes an error only if the
    /// file turns out to be a script.
    fault_above: Option<Error>,
    /// Whether a line had a prompt, and the first line with a call after a lone `#`.
    prompted: bool,
    commented_call: Option<u64>,
    exited: bool,
    /// The lines so far of a command that goes on after a backslash, and the last one's number.
    command: Vec<u8>,
    continued: Option<u64>,
    bus: Bus,
    sent: usize,
}

fn is_among(word: &[u8], list: &str) -> bool {
    list.split(' ').any(|it| it.as_bytes() == word)
}

impl Script {
    /// Whether the last line ended in a backslash.
    pub(super) fn continues(&self) -> bool {
        self.continued.is_some()
    }

    /// Takes a line that may be a note, as no tool has been called yet.
    pub(super) fn above(&mut self, line: Line<'_>) {
        // `SET=/usr/sbin/i2cset` hides every call.
        self.begun |= words(shell::without_comment(line.text)).any(|word| {
            word.contains(&b'=') && shell::is_tool(word.strip_suffix(b"\"").unwrap_or(word))
        });
        if self.fault_above.is_none() {
            let result = self.read(line, &mut |_| {
                bail!("a call must begin with an option or a bus number; {PLAIN}")
            });
            self.fault_above = result
                .with_context(|| format!("line {}", line.number))
                .err();
        }
    }

    pub(super) fn line(&mut self, line: Line<'_>, log: &mut Log) -> Result<Kind> {
        self.begun |= has_call(line.text);
        if self.begun {
            self.read(line, &mut |frame| log.push_frame(frame))?;
            return Ok(Kind::Row);
        }
        self.above(line);
        // A note may end in a backslash, and the next line may still be a frame.
        if self.continued.take().is_some() {
            self.command.clear();
            let error = anyhow::anyhow!(
                "line {}: this goes on after a backslash; {PLAIN}",
                line.number
            );
            self.fault_above.get_or_insert(error);
        }
        Ok(if trim(line.text).starts_with(b"#") {
            Kind::Row
        } else {
            Kind::Note
        })
    }

    fn read(&mut self, line: Line<'_>, send: Sender<'_>) -> Result<()> {
        let prompted = shell::after_prompt(line.text);
        self.prompted |= prompted.is_some();
        if trim(line.text).strip_prefix(b"#").is_some_and(has_call) {
            self.commented_call.get_or_insert(line.number);
        }
        ensure!(
            self.continued
                .take()
                .is_none_or(|last| last + 1 == line.number),
            "an empty line has ended the command above, after its backslash; {PLAIN}"
        );
        let text = shell::without_comment(prompted.unwrap_or(line.text));
        self.command.extend(text);
        ensure!(
            self.command.len() <= MAX_COMMAND,
            "a command is longer than the limit of {MAX_COMMAND} bytes"
        );
        if self.command.pop_if(|last| *last == b'\\').is_some() {
            self.continued = Some(line.number);
            return Ok(());
        }
        let text = std::mem::take(&mut self.command);
        let commands = shell::commands(&text);
        ensure!(
            !commands.iter().any(is_compound),
            "this is part of a loop, a condition or a function; {PLAIN}"
        );
        if has_call(&text) {
            ensure!(!text.contains(&b'$'), "this has a variable; {PLAIN}");
            if let Some(mark) = text.iter().find(|it| b"\"'".contains(it)) {
                bail!("this needs a shell, for its {}; {PLAIN}", quoted([*mark]));
            }
        }
        commands
            .iter()
            .try_for_each(|command| self.run(command, send))
    }

    fn run(&mut self, command: &Command<'_>, send: Sender<'_>) -> Result<()> {
        let words = command.words()?;
        let Some((&first, arguments)) = words.split_first() else {
            return Ok(());
        };
        ensure!(!first.contains(&b'='), "this sets a variable; {PLAIN}");
        ensure!(!first.contains(&b'$'), "this has a variable; {PLAIN}");
        // `i2cset` of `/usr/sbin/i2cset`.
        let name = first.rsplit(|&it| it == b'/').next().unwrap_or(first);
        if TOOLS.contains(&name) {
            ensure!(
                !command.is_conditional,
                "this call depends on the condition before its `&&`; {PLAIN}"
            );
            return self.call(name, arguments, send);
        }
        let is_option = |word: &&[u8]| match word {
            [b'-' | b'+', letters @ ..] => letters.iter().all(|it| b"euxvo".contains(it)),
            _ => is_among(word, SHELL_OPTIONS),
        };
        if name == b"exit" {
            self.exited = true;
        } else if !(is_among(name, HARMLESS) || name == b"set" && arguments.iter().all(is_option)) {
            ensure!(
                !has_call(command.text),
                "a mark, a prompt or another command stands before this call; {PLAIN}"
            );
            bail!(
                "{} is not a plain call, and could hide or steer one; delete it, or put `#` before \
                 it if it is a note",
                quoted(command.text)
            );
        }
        Ok(())
    }

    fn call(&mut self, tool: &[u8], arguments: &[&[u8]], send: Sender<'_>) -> Result<()> {
        self.begun = true;
        ensure!(
            !self.exited,
            "this call comes after `exit`; remove one of them"
        );
        let (bus, frames) = i2c_tools::call(tool, arguments)?;
        self.bus.claim(bus)?;
        self.sent += frames.iter().map(|it| it.bytes.len()).sum::<usize>();
        ensure!(
            self.sent <= MAX_SENT,
            "the script sends more than the limit of {MAX_SENT} bytes"
        );
        frames.iter().try_for_each(send)
    }

    pub(super) fn finish(&mut self, log: &mut Log) -> Result<()> {
        if !self.begun {
            return Ok(());
        }
        if let Some(error) = self.fault_above.take() {
            return Err(error);
        }
        if self.continues() {
            return Err(expected("more after the last backslash", &self.command));
        }
        if let Some(line) = self.commented_call.filter(|_| self.prompted) {
            bail!(
                "line {line}: among prompts, this `#` may be root's prompt or a comment; remove the \
                 `#` if the call was sent, and else the line"
            );
        }
        let text = "a script shows neither what was acknowledged nor what was read";
        log.notes.push(Note::new(text));
        Ok(())
    }
}

/// Takes each frame that a call sends.
type Sender<'a> = &'a mut dyn FnMut(&Frame) -> Result<()>;

fn is_compound(command: &Command<'_>) -> bool {
    let first = words(command.text).next().unwrap_or_default();
    is_among(first, KEYWORDS) || command.text.ends_with(b"{")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_script_sends_has_a_limit() {
        let mut script = Script::default();
        let mut call = || {
            let arguments: [&[u8]; 3] = [b"1", b"w32768@0x5d", b"0="];
            script.call(b"i2ctransfer", &arguments, &mut |_| Ok(()))
        };
        for _ in 0..512 {
            call().unwrap();
        }
        assert!(
            call()
                .unwrap_err()
                .to_string()
                .contains("limit of 16777216")
        );
    }
}
