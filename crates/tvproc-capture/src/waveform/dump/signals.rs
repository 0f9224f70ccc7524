//! The signals that a VCD declares, and the channels that they give.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use crate::error::decoded;
use crate::options::Options;
use crate::text::{expected, number, words};
use crate::waveform::recording::MAX_PLAYED;

const MAX_SIGNALS: usize = 500_000;
/// The most bytes in the names of all signals, each with the names of its scopes.
const MAX_NAMES: usize = 64 << 20;
const DUMP_LESS: &str = "dump only the scope with the bus";

/// Where a channel's level is in the file.
pub(super) struct Source {
    pub(super) code: Vec<u8>,
    /// Counted from the right of a value.
    pub(super) bit: usize,
}

struct Vector {
    code: Vec<u8>,
    name: String,
    path: String,
    width: usize,
    /// The index of the rightmost bit, and the step to the next.
    right: i64,
    step: i64,
}

#[derive(Default)]
pub(super) struct Signals {
    /// The open scopes, each followed by a dot, and where each begins in that text.
    path: String,
    scopes: Vec<usize>,
    count: usize,
    name_bytes: usize,
    vectors: Vec<Vector>,
    /// The channel of each code and bit. A net in two scopes has one code, and the names of both.
    places: HashMap<(Vec<u8>, usize), usize>,
    sources: Vec<Source>,
    names: Vec<Vec<String>>,
}

/// Analysers allow spaces in a name.
fn name<'a>(words: impl Iterator<Item = &'a [u8]>) -> String {
    words.map(decoded).collect::<Vec<_>>().join(" ")
}

impl Signals {
    /// Takes the `module top` of a `$scope`.
    pub(super) fn enter(&mut self, declaration: &[u8]) -> Result<()> {
        let name = name(words(declaration).skip(1));
        self.count_name(name.len() + size_of::<usize>())?;
        self.scopes.push(self.path.len());
        if !name.is_empty() {
            self.path += &(name + ".");
        }
        Ok(())
    }

    pub(super) fn leave(&mut self) {
        self.path.truncate(self.scopes.pop().unwrap_or(0));
    }

    /// Takes the `wire 8 ! port [7:0]` of a `$var`.
    pub(super) fn declare(&mut self, declaration: &[u8]) -> Result<()> {
        let mut words = words(declaration);
        let kind = words.next().unwrap_or_default();
        let width = words.next().and_then(|it| number(it, 10)?.try_into().ok());
        let (Some(width), Some(code)) = (width, words.next()) else {
            return Err(expected("a signal such as `wire 1 ! scl`", declaration));
        };
        let name = name(words);
        self.count += 1;
        ensure!(
            self.count <= MAX_SIGNALS,
            "the VCD has more than the limit of {MAX_SIGNALS} signals; {DUMP_LESS}"
        );
        self.count_name(code.len() + self.path.len() + name.len())?;
        if kind.starts_with(b"real") || kind == b"string" {
            return Ok(());
        }
        if width == 1 {
            let path = self.path.clone() + &name;
            // sigrok joins an index to its name.
            let joined = name.replace(' ', "");
            self.add(code, 0, [name, joined, path]);
            return Ok(());
        }
        let (name, left, right) = range(&name).unwrap_or((&name, i64::MAX, 0));
        self.vectors.push(Vector {
            code: code.to_vec(),
            name: name.to_owned(),
            path: self.path.clone() + name,
            width,
            right,
            step: if left < right { -1 } else { 1 },
        });
        Ok(())
    }

    fn count_name(&mut self, bytes: usize) -> Result<()> {
        self.name_bytes += bytes;
        ensure!(
            self.name_bytes <= MAX_NAMES,
            "the names of the VCD's signals and scopes exceed the limit of {} MiB; {DUMP_LESS}",
            MAX_NAMES >> 20
        );
        Ok(())
    }

    fn add(&mut self, code: &[u8], bit: usize, names: impl IntoIterator<Item = String>) {
        let next = self.sources.len();
        let place = *self.places.entry((code.to_vec(), bit)).or_insert(next);
        if place == next {
            let code = code.to_vec();
            self.sources.push(Source { code, bit });
            self.names.push(Vec::new());
        }
        self.names[place].extend(names);
    }

    /// Each channel's source and names.
    ///
    /// A vector's bits are channels if all of them can be searched for a bus. Otherwise only those
    /// that `options` name are, as a simulation has far too many.
    pub(super) fn channels(mut self, options: &Options) -> (Vec<Source>, Vec<Vec<String>>) {
        let vectors = std::mem::take(&mut self.vectors);
        let widths = vectors.iter().map(|vector| vector.width);
        let all_fit = widths.fold(self.sources.len(), usize::saturating_add) <= MAX_PLAYED;
        for vector in vectors {
            let bits: Vec<_> = if all_fit {
                (0..vector.width).collect()
            } else {
                let asked = options.scl.iter().chain(&options.sda);
                asked.filter_map(|name| vector.bit(name)).collect()
            };
            for bit in bits {
                let index = vector.right.saturating_add(vector.step * bit as i64);
                let names = [&vector.name, &vector.path].map(|name| format!("{name}[{index}]"));
                self.add(&vector.code, bit, names);
            }
        }
        (self.sources, self.names)
    }
}

impl Vector {
    /// The bit that a name such as `port[3]` means, if it is one of this vector's.
    fn bit(&self, asked: &str) -> Option<usize> {
        let (name, index) = asked.strip_suffix(']')?.rsplit_once('[')?;
        let offset = index.parse::<i64>().ok()?.checked_sub(self.right)?;
        let bit = usize::try_from(offset.checked_mul(self.step)?).ok()?;
        let is_named =
            name.eq_ignore_ascii_case(&self.name) || name.eq_ignore_ascii_case(&self.path);
        (is_named && bit < self.width).then_some(bit)
    }
}

/// Splits `port [7:0]` into its name and the indices of its left and right bits.
fn range(name: &str) -> Option<(&str, i64, i64)> {
    let (name, range) = name.strip_suffix(']')?.rsplit_once('[')?;
    let (left, right) = range.split_once(':')?;
    let index = |text: &str| text.trim().parse().ok();
    Some((name.trim_end(), index(left)?, index(right)?))
}
