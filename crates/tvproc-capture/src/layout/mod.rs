//! Finds which text layout a file has. A *layout* is one program's export format, and each has a
//! module here.

mod bus_pirate;
mod dsview;
mod frames;
mod kingst;
mod pulseview_annotations;
mod pulseview_table;
mod saleae_decoded;
mod saleae_export;
mod saleae_table;
mod saleae_terminal;
mod sigrok;

mod annotation;
mod i2c_tools;
mod resemblance;
mod saleae;
mod script;
mod shared;
mod shell;

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};

use self::frames::Frames;
use self::shared::{Kind, Layout};
use crate::address::Convention;
use crate::error::{Note, WHAT_TO_EXPORT};
use crate::event::Event;
use crate::lines::{Line, Lines, Skipped};
use crate::log::Log;
use crate::text::{Unreadable, is_blank};

/// How many lines of title and notes may come before the first row or header.
const MAX_PREAMBLE: u64 = 1000;

/// The layout that `line` is a header or row of, apart from [`Frames`].
fn detect(line: &[u8]) -> Option<Box<dyn Layout>> {
    fn boxed(layout: Option<impl Layout + 'static>) -> Option<Box<dyn Layout>> {
        Some(Box::new(layout?))
    }
    boxed(sigrok::Sigrok::detect(line))
        .or_else(|| boxed(pulseview_annotations::Annotations::detect(line)))
        .or_else(|| boxed(pulseview_table::PulseViewTable::detect(line)))
        .or_else(|| boxed(saleae_export::Export::detect(line)))
        .or_else(|| boxed(saleae_table::SaleaeTable::detect(line)))
        .or_else(|| boxed(saleae_decoded::Decoded::detect(line)))
        .or_else(|| boxed(saleae_terminal::Terminal::detect(line)))
        .or_else(|| boxed(kingst::Kingst::detect(line)))
        .or_else(|| boxed(dsview::DsView::detect(line)))
        .or_else(|| boxed(bus_pirate::BusPirate::detect(line)))
}

/// Detects the layout of `text` and logs all of it.
pub(crate) fn read(text: impl Read, log: &mut Log) -> Result<Convention> {
    let mut lines = Lines::new(text);
    let mut skipped = Skipped::default();
    let mut layout = begin(&mut lines, &mut skipped, log)?;
    while let Some(line) = lines.next()? {
        if !is_blank(line.text) {
            let result = read_line(&mut *layout, line, &mut skipped, log);
            result.with_context(|| format!("line {}", line.number))?;
        }
    }
    log.notes.extend(skipped.note());
    layout.finish(log)?;
    Ok(layout.convention())
}

/// Reads up to the first line of a known layout, and that line.
fn begin(
    lines: &mut Lines<impl Read>,
    skipped: &mut Skipped,
    log: &mut Log,
) -> Result<Box<dyn Layout>> {
    let mut notes = 0;
    // A note that looks like data is an error only once a layout is found. If none is, the advice
    // on what to export is of more use.
    let mut lost = Ok(());
    let mut frames = Frames::default();
    while let Some(line) = lines.next()? {
        if is_blank(line.text) || line.text.starts_with(b"#!") {
            continue;
        }
        let place = || format!("line {}", line.number);
        let layout: Option<Box<dyn Layout>> = if Frames::begins(line.text) {
            Some(Box::new(std::mem::take(&mut frames)))
        } else {
            detect(line.text)
        };
        if let Some(mut layout) = layout {
            lost?;
            read_line(&mut *layout, line, skipped, log).with_context(place)?;
            return Ok(layout);
        }
        frames.above(line);
        notes += u64::from(!sigrok::is_of_another_decoder(line.text));
        ensure!(
            notes <= MAX_PREAMBLE,
            "no known layout begins within the limit of {MAX_PREAMBLE} leading lines; delete the \
             notes above the first row, or, {WHAT_TO_EXPORT}"
        );
        lost = lost.and_then(|()| resemblance::ensure_no_data(line.text).with_context(place));
        skipped.count(line);
    }
    let Some(first) = &skipped.first else {
        bail!("the file is empty");
    };
    bail!(
        "no known layout: expected the I²C rows of sigrok-cli, PulseView, Saleae, Kingst, DSView or \
         a Bus Pirate, with their header, or frames such as `w2@0x45 0x03 0x40`, but found {first}; \
         {WHAT_TO_EXPORT}"
    )
}

fn read_line(
    layout: &mut dyn Layout,
    line: Line<'_>,
    skipped: &mut Skipped,
    log: &mut Log,
) -> Result<()> {
    match layout.line(line, log) {
        Ok(Kind::Row) => Ok(()),
        Ok(Kind::Note) => {
            ensure!(
                !Frames::begins(line.text) && detect(line.text).is_none(),
                "another layout begins here; keep each capture in its own file"
            );
            skipped.count(line);
            resemblance::ensure_no_data(line.text)
        }
        Err(error) if !line.ended && !log.addresses.is_empty() && error.is::<Unreadable>() => {
            let text = format!(
                "the file ends in the middle of line {}: {error}",
                line.number
            );
            log.notes.push(Note::new(text));
            log.push(Event::Cut, None)
        }
        Err(error) => Err(error),
    }
}
