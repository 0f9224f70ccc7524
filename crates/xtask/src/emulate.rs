//! The tasks that run the packages `tests/emulator` and `tests/size`.

use std::process::Command;

use anyhow::{Result, ensure};
use xtask::shell::{cargo, execute, output, root};

/// The tests that replay public recordings are ignored, unless this folder is there.
const RECORDINGS: &str = "../shared/captures";

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Run only the tests whose names have these words, in this order: `adapter-bridge`.
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
    /// Run no test, but connect an emulated chassis's console to standard input and output.
    #[arg(long, conflicts_with = "filter")]
    console: bool,
}

/// What follows the task's name. The program that does the task reads it, and answers `--help`.
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub(crate) struct Arguments {
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    pub(crate) arguments: Vec<String>,
}

pub(crate) fn run(Options { filter, console }: &Options) -> Result<()> {
    if *console {
        return program("tvproc-emulator", "emulated-chassis", &[]);
    }
    test(filter)
}

/// Runs the emulator's tests that `filter` names, side by side.
pub(crate) fn test(filter: &str) -> Result<()> {
    execute(tests().arg("--no-run"))?;
    let list = output(tests().args(["--", "--list"]))?;
    let names = list.lines().filter_map(|line| line.strip_suffix(": test"));
    let names: Vec<_> = names.filter(|name| matches(name, filter)).collect();
    ensure!(!names.is_empty(), "no test is named like {filter}");

    let mut test = tests();
    // The tests print what they measured.
    test.args(["--", "--exact", "--show-output"]).args(&names);
    if root().join(RECORDINGS).is_dir() {
        test.arg("--include-ignored");
    }
    execute(&mut test)
}

/// Builds and runs the program `name` of `package`.
pub(crate) fn program(package: &str, name: &str, arguments: &[String]) -> Result<()> {
    // Not in the top folder, as the arguments may name the user's files.
    let mut run = Command::new("cargo");
    run.args(["run", "--quiet", "--package", package, "--bin", name, "--"]);
    run.args(arguments);
    // Where it can, the program takes this process's place. Signals and its exit status are then its own.
    #[cfg(unix)]
    return Err(std::os::unix::process::CommandExt::exec(&mut run).into());
    #[cfg(not(unix))]
    execute(&mut run)
}

/// The flags are those of the README's test command, so that nothing is built twice.
fn tests() -> Command {
    cargo("test --workspace --all-features --test emulator")
}

fn matches(name: &str, filter: &str) -> bool {
    let mut rest = name;
    filter.split('-').all(|word| {
        let found = rest.split_once(word);
        found.inspect(|(_, after)| rest = after).is_some()
    })
}

#[test]
fn a_filter_names_words_in_their_order() {
    let name = "adapter::image::in_ram";
    for filter in ["", "adapter", "adapter-in-ram", "in_ram", name] {
        assert!(matches(name, filter), "{filter}");
    }
    for filter in ["chassis", "ram-adapter", "adapter-watchdog"] {
        assert!(!matches(name, filter), "{filter}");
    }
}
