//! Splits a VCD into its declarations, times and changes, in constant memory.
//!
//! The crates `vcd` and `wellen` each keep a whole `$comment` in memory, so a large file can abort
//! them. `vcd` also refuses VHDL's values, and `wellen` panics on some damaged ones.

use std::io::Read;

use anyhow::{Context, Result, ensure};

use crate::error::Note;
use crate::lines::Lines;
use crate::text::{expected, trim, words};
use crate::waveform::recording::Level;

/// The most bytes between a declaration's keyword and its `$end`.
const MAX_DECLARATION: usize = 1 << 16;

pub(super) enum Item<'a> {
    /// The words between the keyword and `$end`, each followed by a space.
    Declaration(Keyword, &'a [u8]),
    /// What follows the `#`.
    Time(&'a [u8]),
    /// The most significant bit comes first.
    Change { code: &'a [u8], bits: &'a [u8] },
}

#[derive(Clone, Copy)]
pub(super) enum Keyword {
    Timescale,
    Scope,
    Upscope,
    Var,
}

type Visit<'a> = &'a mut dyn FnMut(Item<'_>) -> Result<()>;

/// What the next word belongs to.
#[derive(Clone, Copy)]
enum State {
    Between,
    Declaration(Keyword),
    /// A comment, or a command that says nothing about levels.
    Skipped,
    /// The code after a value in bits.
    Code,
    /// The code after a real number or a string.
    OtherCode,
}

/// Shows each item of `text` to `visit`. The note says that the file was cut short.
pub(super) fn parse(text: impl Read, visit: Visit<'_>) -> Result<Option<Note>> {
    let cut = || Note::new("the file ends in the middle of its last line");
    let mut lines = Lines::new(text);
    let mut parser = Parser {
        state: State::Between,
        held: Vec::new(),
    };
    let mut begun = false;
    while let Some(line) = lines.next()? {
        let text = trim(line.text.strip_suffix(b"\x1a").unwrap_or(line.text));
        // A title may come first.
        begun |= text.starts_with(b"$");
        if !begun || (text == b"#" && !line.ended) {
            continue;
        }
        words(text)
            .try_for_each(|word| parser.word(word, visit))
            .with_context(|| format!("line {}", line.number))?;
    }
    Ok((!matches!(parser.state, State::Between)).then(cut))
}

struct Parser {
    state: State,
    /// The declaration so far, or the bits that wait for their code.
    held: Vec<u8>,
}

impl Parser {
    fn word(&mut self, word: &[u8], visit: Visit<'_>) -> Result<()> {
        match self.state {
            State::Between => return self.begin(word, visit),
            State::Declaration(keyword) => {
                let last = word.strip_suffix(b"$end");
                self.held.extend(last.unwrap_or(word));
                self.held.push(b' ');
                ensure!(
                    self.held.len() <= MAX_DECLARATION,
                    "a declaration has no `$end` within the limit of {MAX_DECLARATION} bytes"
                );
                if last.is_none() {
                    return Ok(());
                }
                visit(Item::Declaration(keyword, &self.held))?;
            }
            State::Skipped if !word.ends_with(b"$end") => return Ok(()),
            State::Skipped | State::OtherCode => {}
            State::Code => visit(Item::Change {
                code: word,
                bits: &self.held,
            })?,
        }
        self.state = State::Between;
        Ok(())
    }

    fn begin(&mut self, word: &[u8], visit: Visit<'_>) -> Result<()> {
        self.held.clear();
        self.state = match word {
            b"$timescale" => State::Declaration(Keyword::Timescale),
            b"$scope" => State::Declaration(Keyword::Scope),
            b"$upscope" => State::Declaration(Keyword::Upscope),
            b"$var" => State::Declaration(Keyword::Var),
            // These only put brackets around changes.
            b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$dumpoff" | b"$end" => State::Between,
            b"$enddefinitions" => State::Between,
            [b'$', ..] if word.ends_with(b"$end") => State::Between,
            [b'$', ..] => State::Skipped,
            [b'#', time @ ..] => return visit(Item::Time(time)),
            [b'r' | b'R' | b's' | b'S', ..] => State::OtherCode,
            [b'b' | b'B', bits @ ..] => {
                self.held.extend(bits);
                State::Code
            }
            [bit] if Level::of(*bit).is_some() => {
                self.held.push(*bit);
                State::Code
            }
            [bit, code @ ..] if Level::of(*bit).is_some() => {
                let bits = &word[..1];
                return visit(Item::Change { code, bits });
            }
            _ => return Err(expected("a VCD's time, change or command", word)),
        };
        Ok(())
    }
}
