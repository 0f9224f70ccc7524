//! The argument that chooses a chip: a built-in chip's name, or the path of a chip file.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::{EnumValueParser, PossibleValue, TypedValueParser, ValueParserFactory};
use clap::error::{ContextKind, ContextValue};
use clap::{Arg, Command, ValueEnum};

use super::{ChipName, Map, file, unknown_hazards};
use crate::notes::Notes;

#[derive(Clone, Debug)]
pub(crate) enum Choice {
    BuiltIn(ChipName),
    File(PathBuf),
}

impl Choice {
    /// The chip's map. For a chip file, this tells the user that we know none of its hazards.
    pub(crate) fn open(&self, notes: &Notes) -> Result<&'static Map> {
        match self {
            Self::BuiltIn(chip) => Ok(chip.map()),
            Self::File(path) => {
                let map = file::read(path)?;
                notes.note(unknown_hazards(map.name));
                Ok(map)
            }
        }
    }
}

#[derive(Clone)]
pub(crate) struct Parser;

impl ValueParserFactory for Choice {
    type Parser = Parser;

    fn value_parser() -> Parser {
        Parser
    }
}

impl TypedValueParser for Parser {
    type Value = Choice;

    /// A name wins over a file of that name, so a stray file cannot change what a script does.
    fn parse_ref(
        &self,
        command: &Command,
        argument: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Choice, clap::Error> {
        let path = Path::new(value);
        let is_path = path.is_file() || path.extension().is_some() || path.iter().count() > 1;
        match EnumValueParser::new().parse_ref(command, argument, value) {
            Ok(chip) => Ok(Choice::BuiltIn(chip)),
            Err(_) if is_path => Ok(Choice::File(path.into())),
            Err(mut error) => {
                let tip = "for another chip, give the path of a chip file".into();
                error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip]));
                Err(error)
            }
        }
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue>>> {
        let names = ChipName::ALL.iter().filter_map(ChipName::to_possible_value);
        Some(Box::new(names))
    }
}
