//! Edits from the command line, through the drivers' own setters.

use anyhow::{Context, Result, anyhow, bail, ensure};
use tvproc_core::{AcceptHazard, Board, Field, Refused, Socket, Standard, Standards};

use super::Settings;
use super::field;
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

/// Selects `standard`, and then makes the `NAME=VALUE` `assignments`, whatever their order.
///
/// It also returns the result as the driver's type, which holds the board that the standard needs.
/// Hazardous values are taken: the caller checks the result as a whole.
pub(crate) fn edit<C: Supported>(
    settings: &mut Settings,
    standard: Option<Standard>,
    assignments: &[String],
    notes: &Notes,
) -> Result<C> {
    let assignments = parse(assignments)?;
    let mut edit = Edit::<C> {
        values: settings.or_defaults(),
        settings,
        notes,
    };
    if let Some(standard) = standard {
        // An assignment may lift what stands in the standard's way.
        edit.select(standard).or_else(|_| {
            edit.assign(&assignments)?;
            edit.select(standard)
        })?;
    }
    edit.assign(&assignments)?;
    if let Some(standard) = standard.filter(|&it| edit.values.standard() != Some(it)) {
        let text = format_args!("the fields that you named override part of {standard}");
        notes.note(text);
    }
    Ok(edit.values)
}

/// Settings under edit. `values` holds the same bytes as `settings`.
struct Edit<'a, C> {
    settings: &'a mut Settings,
    values: C,
    notes: &'a Notes,
}

impl<C: Supported> Edit<'_, C> {
    fn select(&mut self, standard: Standard) -> Result<()> {
        // Find out which fields depend on missing bits, by making the edit with those bits flipped
        // too. A field that comes out the same both ways is no longer missing.
        let mut opposite = self.values;
        let bytes = opposite.bytes_mut(AcceptHazard).iter_mut();
        (bytes.zip(self.settings.missing)).for_each(|(byte, missing)| *byte ^= missing);
        if let Some(assumption) = select(&mut self.values, standard)? {
            self.notes.note(assumption);
        }
        if select(&mut opposite, standard).is_ok() {
            for field in C::map().stored() {
                if field.get(opposite.bytes()) == field.get(self.values.bytes()) {
                    self.settings.mark_known(field);
                }
            }
        }
        self.settings.update(self.values.bytes());
        Ok(())
    }

    fn assign(&mut self, assignments: &[Assignment<C>]) -> Result<()> {
        let values = solve(self.values, assignments)?;
        let named: Vec<_> = assignments
            .iter()
            .flat_map(|it| C::map().parts(it.0.info()))
            .collect();
        for field in C::map().stored() {
            let (name, code) = (field.name(), field.get(values.bytes()));
            if named.iter().any(|it| it.name() == name) {
                self.settings.mark_known(field);
            } else if code != field.get(self.values.bytes()) {
                let value = field.show(code);
                (self.notes).note(format_args!("{name} follows, and becomes {value}"));
            }
        }
        self.values = values;
        self.settings.update(values.bytes());
        Ok(())
    }
}

/// The assignments in the order of the chip's table.
fn parse<C: Supported>(arguments: &[String]) -> Result<Vec<Assignment<C>>> {
    let mut assignments = Vec::<Assignment<C>>::new();
    for argument in arguments {
        let (name, value) = (argument.split_once('='))
            .with_context(|| format!("{} is not NAME=VALUE", quoted(argument.as_bytes())))?;
        let info = C::map().find(name.trim())?;
        let field = C::field(info.name()).expect("the map was made from these fields");
        let repeated = assignments.iter().any(|it| it.0.name() == field.name());
        ensure!(!repeated, "{} is given twice", field.name());
        assignments.push((field, field::code(info, value.trim())?));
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
            Some(Err(Refused::UnnamedCode(_))) => {
                anyhow!("it takes {}", field::range(field.info()))
            }
            Some(Err(refused)) => refused.into(),
            _ if field.get(&settings) != code => anyhow!("another argument contradicts it"),
            _ => continue,
        };
        let value = field.info().show(code);
        return Err(cause.context(format!("{}={value}", field.name())));
    }
    Ok(settings)
}
