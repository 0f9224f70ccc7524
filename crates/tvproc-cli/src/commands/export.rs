//! The `export` command.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use tvproc_service::Record;

use super::setup;
use super::stderr;
use crate::chips::{Job, Supported};
use crate::files::{PendingFile, ensure_distinct};
use crate::settings::field::{self, Value};
use crate::settings::{File, Settings};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The settings file
    settings: PathBuf,
    /// Write the EEPROM record to this binary file, in place of Rust on stdout
    #[arg(long, value_name = "FILE")]
    eeprom: Option<PathBuf>,
    /// Allow hazardous values, and defaults for what the file lacks
    #[arg(long)]
    force: bool,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let file = File::open(&args.settings)?;
    file.chip()?.run(Export(args, file))
}

struct Export(Args, File);

impl Job for Export {
    fn run<C: Supported>(self) -> Result<()> {
        let Self(args, file) = self;
        let settings = file.settings::<C>(&stderr())?;
        let values = setup::loadable(&settings, args.force, args.force, &stderr())?;
        match &args.eeprom {
            Some(path) => {
                ensure_distinct(path, &args.settings)?;
                record(path, &values)
            }
            None => Ok(constant(&mut io::stdout().lock(), &settings, &values)?),
        }
    }
}

fn record<C: Supported>(path: &Path, values: &C) -> Result<()> {
    let mut stored = *values;
    stored.clear_momentary_hazards();
    for change in Settings::complete(*values).changes(&Settings::complete(stored)) {
        let text = format_args!("the record never holds a momentary hazard: {change}");
        stderr().note(text);
    }
    PendingFile::new(path, &Record::image(values))?.commit()
}

/// Every word comes from the driver's tables. None comes from the file, not even its name.
fn constant<C: Supported>(
    out: &mut impl Write,
    settings: &Settings<C>,
    values: &C,
) -> io::Result<()> {
    writeln!(
        out,
        "/// Settings for the {}, from `tvproc export`.",
        C::NAME
    )?;
    writeln!(out, "///\n/// ```text")?;
    for field in field::stored::<C>() {
        let code = field.get(values);
        let remark = match settings.get(field).missing {
            _ if field.is_hazardous(code) => " (HAZARDOUS)",
            0 => "",
            _ => " (missing from the settings file: a default)",
        };
        let (name, value) = (field.name(), Value::known(code).shown(field));
        writeln!(out, "/// {name} = {value}{remark}")?;
    }
    let path = C::PATH;
    writeln!(out, "/// ```")?;
    writeln!(
        out,
        "pub const SETTINGS: {path} = {path}::from_bytes(\n    ["
    )?;
    for (index, byte) in values.bytes().iter().enumerate() {
        match C::sub_addresses().get(index) {
            Some(at) => writeln!(out, "        {byte:#04x}, // sub-address {at}")?,
            None => writeln!(out, "        {byte:#04x}, // byte {index}")?,
        }
    }
    let driver = path.split_once("::").map_or(path, |(driver, _)| driver);
    writeln!(out, "    ],\n    {driver}::AcceptHazard,\n);")
}
