//! A TOML file of ours, with errors that name the line.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, anyhow};
use toml_edit::{Array, Document, Item, TableLike, Value};

use super::text::{self, Form};
use crate::wording::quoted;

/// A settings file, a backup or a chip file, of which only the syntax has been checked.
pub(crate) struct File {
    path: PathBuf,
    pub(crate) document: Document<String>,
    pub(crate) form: Form,
}

impl File {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        Self::open_as(path, str::to_owned)
    }

    /// Opens a file in which keys, `TRUE` and `0X44` may have any letter case. TOML itself has one.
    pub(crate) fn open_in_lower_case(path: &Path) -> Result<Self> {
        Self::open_as(path, |text| {
            text.split_inclusive('\n')
                .map(lower_outside_quotes)
                .collect()
        })
    }

    fn open_as(path: &Path, prepare: fn(&str) -> String) -> Result<Self> {
        let parse = || {
            let (text, form) = text::read(path)?;
            let document = Document::parse(prepare(&text)).map_err(|it| explain(&text, &it))?;
            let path = path.into();
            anyhow::Ok(Self {
                path,
                document,
                form,
            })
        };
        parse().with_context(|| path.display().to_string())
    }

    pub(crate) fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// Visits the entries of `table`, and adds the line to an error.
    pub(crate) fn each(
        &self,
        table: &dyn TableLike,
        mut visit: impl FnMut(&str, &Item) -> Result<()>,
    ) -> Result<()> {
        table.iter().try_for_each(|(key, item)| {
            let span = table.key(key).and_then(|key| key.span());
            visit(key, item).map_err(|cause| self.at(span.or(item.span()), cause))
        })
    }

    /// The number of the line on which `span` begins.
    pub(crate) fn line(&self, span: Option<Range<usize>>) -> usize {
        line_of(self.document.raw(), span)
    }

    pub(crate) fn at(&self, span: Option<Range<usize>>, cause: Error) -> Error {
        cause.context(format!("line {}", self.line(span)))
    }
}

fn line_of(text: &str, span: Option<Range<usize>>) -> usize {
    let before = text.bytes().take(span.map_or(0, |span| span.start));
    1 + before.filter(|&byte| byte == b'\n').count()
}

fn explain(text: &str, error: &toml_edit::TomlError) -> Error {
    let line = line_of(text, error.span());
    let shown = text.lines().nth(line - 1).unwrap_or_default();
    let entry = shown.split('#').next().unwrap_or_default().trim_end();
    let value = entry.split_once('=').map_or("", |it| it.1.trim_start());
    let cause = if entry.ends_with('%') {
        "put a percentage in quotes, as in `contrast = \"70%\"`"
    } else if value.starts_with("0x") && value.contains('.') {
        "put bits and ranges in quotes, as in `rgb_off = \"0x0a.0\"`"
    } else {
        error.message()
    };
    let shown = quoted(shown.as_bytes());
    anyhow!("line {line}: {shown} is not valid TOML: {cause}")
}

fn lower_outside_quotes(line: &str) -> String {
    let mut quote = None;
    let mut is_escaped = false;
    let lower = |letter: char| {
        match quote {
            None if matches!(letter, '"' | '\'') => quote = Some(letter),
            None => return letter.to_ascii_lowercase(),
            Some(open) if letter == open && !is_escaped => quote = None,
            Some(open) => is_escaped = open == '"' && letter == '\\' && !is_escaped,
        }
        letter
    };
    line.chars().map(lower).collect()
}

/// A value as the command line would spell it.
pub(crate) fn spelling(item: &Item) -> String {
    match item.as_value() {
        Some(Value::String(text)) => text.value().trim().into(),
        Some(Value::Integer(number)) => number.value().to_string(),
        Some(Value::Boolean(flag)) => flag.value().to_string(),
        Some(Value::Float(number)) => format!("{:?}", number.value()),
        _ => item.type_name().into(),
    }
}

/// An array with each of `texts` on a line of its own.
pub(crate) fn one_a_line<'a>(texts: impl IntoIterator<Item = &'a str>) -> Array {
    let mut array = Array::from_iter(texts);
    for text in array.iter_mut() {
        text.decor_mut().set_prefix("\n    ");
    }
    if !array.is_empty() {
        array.set_trailing("\n");
        array.set_trailing_comma(true);
    }
    array
}
