//! Edits from the command line, through the drivers' own setters.

use anyhow::{Context, Result, anyhow, bail, ensure};
use tvproc_core::{AcceptHazard, Board, Field, Refused, Socket, Standard, Standards};

use super::Settings;
use super::field::{self, Value};
use crate::chips::Supported;
use crate::notes::Notes;
use crate::wording::{list, nearest, quoted};

type Assignment<C> = (&'static Field<C>, u16);

pub(crate) fn parse_standard(name: &str) -> Result<Standard> {
    Standard::from_name(name).with_context(|| {
        let names = Standard::ALL.iter().map(|standard| standard.name());
        let (shown, all) = (quoted(name.as_bytes()), list(Standard::ALL));
        let nearest = nearest(name, names);
        format!("there is no standard {shown}; the nearest is `{nearest}`, of {all}")
    })
}

/// Selects `standard` on the plainest board that can decode it, and says what is unusual there.
pub(crate) fn select<C: Supported>(settings: &mut C, standard: Standard) -> Result<Option<String>> {
    if let Some((selected, assumption)) = on_some_board(*settings, standard) {
        *settings = selected;
        return Ok(assumption);
    }
    let possible = |&standard: &Standard| on_some_board(C::DEFAULT, standard).is_some();
    if possible(&standard) {
        let active = |field: &&Field<C>| field.is_hazardous(field.get(settings));
        let hazards = list(C::FIELDS.iter().filter(active).map(Field::name));
        bail!("{standard} cannot be selected with the present value of {hazards}");
    }
    let all = list(Standards::ALL.iter().filter(possible));
    bail!("the {} cannot decode {standard}; it takes {all}", C::NAME)
}

fn on_some_board<C: Supported>(settings: C, standard: Standard) -> Option<(C, Option<String>)> {
    let decoder = format!("{standard} assumes a SECAM decoder beside the chip");
    let crystal = format!("{standard} assumes its own crystal in place of the NTSC one");
    let special = Board::DUAL.with_crystal(Socket::Mhz3_58, standard.subcarrier());
    let boards = [
        (Board::DUAL, None),
        (Board::DUAL.with_secam_decoder(), Some(decoder)),
        (special, Some(crystal)),
    ];
    boards.into_iter().find_map(|(board, assumption)| {
        let mut next = settings;
        next.set_board(board).ok()?;
        // A new board may have selected a standard of its own.
        (next.bytes_mut(AcceptHazard)).copy_from_slice(settings.bytes());
        next.set_standard(standard).ok()?;
        Some((next, assumption))
    })
}

impl<C: Supported> Settings<C> {
    /// Selects `standard`, and then makes the `NAME=VALUE` `assignments`, whatever their order.
    ///
    /// Hazardous values are taken: the caller checks the result as a whole.
    pub(crate) fn edit(
        &mut self,
        standard: Option<Standard>,
        assignments: &[String],
        notes: &Notes,
    ) -> Result<()> {
        let assignments = parse(assignments)?;
        if let Some(standard) = standard {
            // An assignment may lift what stands in the standard's way.
            self.select(standard, notes).or_else(|_| {
                self.assign(&assignments, notes)?;
                self.select(standard, notes)
            })?;
        }
        self.assign(&assignments, notes)?;
        if let Some(standard) = standard.filter(|&it| self.values.standard() != Some(it)) {
            let text = format_args!("the fields that you named override part of {standard}");
            notes.note(text);
        }
        Ok(())
    }

    fn select(&mut self, standard: Standard, notes: &Notes) -> Result<()> {
        // A field that comes out the same whatever the missing bits were is no longer missing.
        let mut opposite = self.values;
        let bytes = opposite.bytes_mut(AcceptHazard).iter_mut();
        (bytes.zip(self.missing.bytes())).for_each(|(byte, missing)| *byte ^= missing);
        let mut selected = self.values;
        if let Some(assumption) = select(&mut selected, standard)? {
            notes.note(assumption);
        }
        if select(&mut opposite, standard).is_ok() {
            for field in field::stored::<C>().filter(|it| it.get(&opposite) == it.get(&selected)) {
                field::place(field, &mut self.missing, 0);
            }
        }
        self.update(selected);
        Ok(())
    }

    fn assign(&mut self, assignments: &[Assignment<C>], notes: &Notes) -> Result<()> {
        let values = solve(self.values, assignments)?;
        let named: Vec<_> = assignments
            .iter()
            .flat_map(|it| field::parts(it.0))
            .collect();
        for field in field::stored::<C>() {
            let (name, code) = (field.name(), field.get(&values));
            if named.iter().any(|it| it.name() == name) {
                field::place(field, &mut self.missing, 0);
            } else if code != field.get(&self.values) {
                let value = Value::known(code).shown(field);
                notes.note(format_args!("{name} follows, and becomes {value}"));
            }
        }
        self.update(values);
        Ok(())
    }
}

/// The assignments in the order of the chip's table.
fn parse<C: Supported>(arguments: &[String]) -> Result<Vec<Assignment<C>>> {
    let mut assignments = Vec::<Assignment<C>>::new();
    for argument in arguments {
        let (name, value) = (argument.split_once('='))
            .with_context(|| format!("{} is not NAME=VALUE", quoted(argument.as_bytes())))?;
        let field = field::find::<C>(name.trim())?;
        let repeated = assignments.iter().any(|it| it.0.name() == field.name());
        ensure!(!repeated, "{} is given twice", field.name());
        assignments.push((field, field::code(field, value.trim())?));
    }
    assignments.sort_by_key(|it| C::FIELDS.iter().position(|row| row.name() == it.0.name()));
    Ok(assignments)
}

/// Goes over the assignments until all hold, since one setter may permit or undo another.
fn solve<C: Supported>(mut settings: C, assignments: &[Assignment<C>]) -> Result<C> {
    let mut outcomes = vec![None; assignments.len()];
    for _ in 0..=assignments.len() {
        for (&(field, code), outcome) in assignments.iter().zip(&mut outcomes) {
            if *outcome != Some(Ok(())) || field.get(&settings) != code {
                *outcome = Some(field.force(&mut settings, code, AcceptHazard));
            }
        }
    }
    for (&(field, code), outcome) in assignments.iter().zip(outcomes) {
        let cause = match outcome {
            Some(Err(Refused::UnnamedCode(_))) => anyhow!("it takes {}", field::range(field)),
            Some(Err(refused)) => refused.into(),
            _ if field.get(&settings) != code => anyhow!("another argument contradicts it"),
            _ => continue,
        };
        let value = Value::known(code).shown(field);
        return Err(cause.context(format!("{}={value}", field.name())));
    }
    Ok(settings)
}
