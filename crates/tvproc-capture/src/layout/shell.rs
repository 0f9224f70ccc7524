//! The small part of the shell's syntax that a plain list of commands needs.

use anyhow::{Result, bail, ensure};

use super::i2c_tools::TOOLS;
use crate::error::quoted;
use crate::text::{trim, words};

pub(super) const PLAIN: &str =
    "a script is read, never run, so write each call on a line, with plain numbers";

/// One command of a line.
pub(super) struct Command<'a> {
    pub(super) text: &'a [u8],
    /// Whether it follows `&&`, and so may not have run.
    pub(super) is_conditional: bool,
}

/// What follows a prompt, in a copy of a terminal: `$ `, `/ # ` or `pi@host:~ $ `.
pub(super) fn after_prompt(line: &[u8]) -> Option<&[u8]> {
    let (prompt, rest) = line.split_at(line.iter().position(|it| b"$#".contains(it))?);
    let is_prompt = match trim(prompt) {
        // A lone `#` begins a comment.
        b"" => rest[0] == b'$',
        b"/" | b"~" => true,
        place => place.contains(&b'@') && place.contains(&b':') && words(place).count() == 1,
    };
    (is_prompt && matches!(rest, [_] | [_, b' ', ..])).then(|| &rest[1..])
}

/// Each byte outside quotes, with its place.
fn unquoted(line: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let mut quote = None;
    line.iter().copied().enumerate().filter(move |&(_, byte)| {
        match quote {
            None if b"\"'".contains(&byte) => quote = Some(byte),
            Some(open) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none()
    })
}

pub(super) fn without_comment(line: &[u8]) -> &[u8] {
    let begins_word = |at: usize| at == 0 || b" \t;".contains(&line[at - 1]);
    let comment = unquoted(line).find(|&(at, byte)| byte == b'#' && begins_word(at));
    line[..comment.map_or(line.len(), |it| it.0)].trim_ascii_end()
}

/// Whether `line` calls a tool in any way, and does not merely name one.
pub(super) fn has_call(line: &[u8]) -> bool {
    let line = without_comment(after_prompt(line).unwrap_or(line));
    let is_argument = |word: &[u8]| word[0].is_ascii_digit() || b"-$\"\\".contains(&word[0]);
    (words(line).zip(words(line).skip(1))).any(|(word, next)| is_tool(word) && is_argument(next))
}

/// Whether `word` ends in the name of a tool.
pub(super) fn is_tool(word: &[u8]) -> bool {
    TOOLS.iter().any(|tool| word.ends_with(tool))
}

/// Splits a line with no comment at `;` and `&&`.
pub(super) fn commands(line: &[u8]) -> Vec<Command<'_>> {
    let mut commands = Vec::new();
    let (mut start, mut is_conditional) = (0, false);
    for (at, _) in unquoted(line).chain([(line.len(), b';')]) {
        let separator = match line[at..] {
            _ if at < start => continue,
            [] | [b';', ..] => 1,
            [b'&', b'&', ..] => 2,
            _ => continue,
        };
        let text = trim(&line[start..at]);
        commands.push(Command {
            text,
            is_conditional,
        });
        start = at + separator;
        is_conditional = separator == 2;
    }
    commands
}

impl<'a> Command<'a> {
    /// The program and its arguments, without `sudo` and redirected output.
    ///
    /// It is an error if the command could run another, or reach into the next line.
    pub(super) fn words(&self) -> Result<Vec<&'a [u8]>> {
        let text = self.text;
        let needs_shell =
            |mark: &[u8]| format!("this needs a shell, for its {}; {PLAIN}", quoted(mark));
        for mark in ["`", "$(", "${", "\\\"", "\\'"] {
            let found = memchr::memmem::find(text, mark.as_bytes());
            ensure!(found.is_none(), needs_shell(mark.as_bytes()));
        }
        let is_redirection =
            |at: usize| text[..at].ends_with(b">") || text[at..].starts_with(b"&>");
        for (at, byte) in unquoted(text) {
            let is_special = b"|()<\\".contains(&byte) || byte == b'&' && !is_redirection(at);
            ensure!(!is_special, needs_shell(&[byte]));
        }
        let closes = text.is_empty()
            || unquoted(text)
                .last()
                .is_some_and(|it| it.0 + 1 == text.len());
        ensure!(closes, "a quotation goes on past this line; {PLAIN}");
        if text.is_empty() && self.is_conditional {
            bail!("this is a condition that goes on past its line; {PLAIN}");
        }

        let mut kept = Vec::new();
        let mut words = words(text).skip_while(|&word| word == b"sudo");
        while let Some(word) = words.next() {
            match word {
                [b'>', ..] | [b'1' | b'2' | b'&', b'>', ..] => {
                    if word.ends_with(b">") {
                        words.next();
                    }
                }
                _ => kept.push(word),
            }
        }
        Ok(kept)
    }
}
