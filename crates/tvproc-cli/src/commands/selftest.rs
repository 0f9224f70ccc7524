//! The `selftest` command.

use std::io::{self, Write};

use anyhow::{Result, bail};

use super::port::PortArgs;

pub(crate) fn run(args: PortArgs) -> Result<()> {
    let report = args.connect()?.selftest()?;
    let mut out = io::stdout().lock();
    let own = concat!("tool = tvproc ", env!("CARGO_PKG_VERSION"));
    let printed = writeln!(out, "{own} on {}", std::env::consts::OS).and_then(|()| {
        report
            .lines
            .iter()
            .try_for_each(|line| writeln!(out, "{line}"))
    });
    // A closed stdout must not turn a failure into a success.
    match report.cause() {
        Some(cause) => bail!("the self-test failed: {cause}"),
        None => Ok(printed?),
    }
}
