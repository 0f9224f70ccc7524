//! The `chip` command.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use tvproc_service::{ErrorCode, Mode};

use super::port::PortArgs;
use super::rules::Sources;
use super::stderr;
use crate::chips::{self, unknown_hazards};
use crate::client::{Client, has_code};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The chip file
    file: PathBuf,
    #[command(flatten)]
    port: PortArgs,
    #[command(flatten)]
    rules: Sources,
    /// Accept that the chip's hazards are unknown, without being asked for `confirm`
    #[arg(long)]
    force: bool,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let map = chips::file::read(&args.file)?;
    let text = map.description.context("the file describes no chip")?;
    let rules = args.rules.read(map.bus("chip")?)?;
    let mut client = args.port.connect()?;
    match client.describe(text, false) {
        Err(error) if has_code(&error, ErrorCode::Unconfirmed) => {
            warn(&mut client, map.name, text)?;
            ensure!(
                args.force || is_confirmed()?,
                "nothing was changed; type `confirm`, or use --force"
            );
            client.describe(text, true)?;
        }
        other => other?,
    }
    if !args.rules.is_empty() {
        let rules: Vec<_> = rules.iter().map(ToString::to_string).collect();
        (client.set_rules(&rules)).context("the adapter has the chip, but not the rules")?;
    }
    let next = if client.is_bridge() {
        "`save` on its console stores that"
    } else {
        "on its console, type `mode bridge` and then `save`"
    };
    let place = &client.identity().place;
    stderr().note(format_args!("{place} has the {}; {next}", map.name));
    Ok(())
}

/// Tells the user what they are about to accept.
fn warn(client: &mut Client, name: &str, text: &str) -> Result<()> {
    stderr().warn(unknown_hazards(name));
    // The first two lines give the name and the address. If either changes, the adapter starts afresh.
    let present = client.description()?.unwrap_or_default();
    let is_same_chip = present.lines().take(2).eq(text.lines().take(2));
    let identity = client.identity();
    if !is_same_chip && !identity.is_in(Mode::Listen) {
        stderr().warn(format_args!(
            "{} will stop serving the {} and forget its rules, so switch the set off first",
            identity.place, identity.chip
        ));
    }
    Ok(())
}

fn is_confirmed() -> Result<bool> {
    write!(io::stderr(), "Type `confirm` to go on: ")?;
    let mut answer = String::new();
    if io::stdin().read_line(&mut answer)? == 0 {
        writeln!(io::stderr())?;
    }
    let answer = answer.trim_start_matches('\u{feff}').trim();
    Ok(answer.eq_ignore_ascii_case("confirm"))
}
