//! The `export` command.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use tvproc_service::Record;

use super::setup;
use super::stderr;
use crate::chips::{ChipName, Job, Supported};
use crate::files::{PendingFile, ensure_distinct};
use crate::settings::{Settings, SettingsFile};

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
    let file = SettingsFile::open(&args.settings)?;
    ChipName::of(file.map)?.run(Export(args, file))
}

struct Export(Args, SettingsFile);

impl Job for Export {
    fn run<C: Supported>(self) -> Result<()> {
        let Self(args, file) = self;
        let settings = file.settings(C::map(), &stderr())?;
        let wanted: C = settings.or_defaults();
        let values = setup::loadable(&settings, wanted, args.force, args.force, &stderr())?;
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

/// Prints the settings as Rust. It copies no text from the file, so a file cannot inject code.
fn constant<C: Supported>(out: &mut impl Write, settings: &Settings, values: &C) -> io::Result<()> {
    writeln!(
        out,
        "/// Settings for the {}, from `tvproc export`.",
        C::NAME
    )?;
    writeln!(out, "///\n/// ```text")?;
    for field in C::map().stored() {
        let code = field.get(values.bytes());
        let remark = match settings.get(field).missing {
            _ if field.bits().is_hazardous(code) => " (HAZARDOUS)",
            0 => "",
            _ => " (missing from the settings file: a default)",
        };
        let (name, value) = (field.name(), field.show(code));
        writeln!(out, "/// {name} = {value}{remark}")?;
    }
    let path = C::PATH;
    writeln!(out, "/// ```")?;
    writeln!(
        out,
        "pub const SETTINGS: {path} = {path}::from_bytes(\n    ["
    )?;
    for (index, byte) in values.bytes().iter().enumerate() {
        match C::map().sub_addresses().get(index) {
            Some(at) => writeln!(out, "        {byte:#04x}, // sub-address {at}")?,
            None => writeln!(out, "        {byte:#04x}, // byte {index}")?,
        }
    }
    let driver = path.split_once("::").map_or(path, |(driver, _)| driver);
    writeln!(out, "    ],\n    {driver}::AcceptHazard,\n);")
}
