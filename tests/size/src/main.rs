//! `cargo xtask size`: what the drivers cost on a Cortex-M0+. The method is in `docs/reference/size.md`.

mod bridge;
mod linked;
mod pico;
mod running;

use std::cmp::Reverse;

use anyhow::{Result, ensure};
use clap::Parser;
use xtask::cross::{Cross, THUMB};
use xtask::elf::Elf;
use xtask::shell::{execute, root};

/// Each I²C chip, with its flash budget and its number of registers.
const CHIPS: [(&str, u32, u32); 4] = [
    ("an5693k", 480, 15),
    ("an5607nk", 640, 12),
    ("m52775fp", 640, 19),
    // Its driver also corrects every edit that would harm the chassis.
    ("mc44002", 1200, 18),
];

/// What the async transport may add to a flash budget.
const ASYNC_FLASH: u32 = 160;

/// A start, three bytes and a stop.
const FRAME_CLOCKS: u32 = 29;

/// Measure the drivers on a Cortex-M0+, and fail over budget.
#[derive(Parser)]
#[command(bin_name = "cargo xtask size")]
struct Options {
    /// Measure only the scenarios whose name contains this, or only the one with this very name.
    filter: Option<String>,
    /// List each scenario's symbols, largest first.
    #[arg(long)]
    symbols: bool,
    /// Skip the emulator, and with it the stack, clocks and cycles.
    #[arg(long)]
    no_run: bool,
}

struct Scenario {
    name: String,
    flash_budget: Option<u32>,
    ram_budget: Option<u32>,
    /// Whether it measures tvproc, not something to compare it with.
    ours: bool,
}

fn scenarios() -> Vec<Scenario> {
    let scenario = |name: &str, flash_budget, ram_budget| Scenario {
        name: name.to_owned(),
        flash_budget,
        ram_budget,
        ours: !["bare", "device-driver"].contains(&name),
    };
    let mut all = vec![
        scenario("bare", None, None),
        scenario("device-driver", None, None),
    ];
    for (chip, flash, registers) in CHIPS {
        let ram = Some(registers + 10);
        all.push(scenario(chip, Some(flash), ram));
        all.push(scenario(&format!("{chip}-separate"), None, ram));
        all.push(scenario(
            &format!("{chip}-async"),
            Some(flash + ASYNC_FLASH),
            ram,
        ));
    }
    all.push(scenario("supervisor", Some(7168), Some(160)));
    all.push(scenario("bridge", Some(11264), None));
    all
}

fn main() -> Result<()> {
    let options = Options::parse();
    let mut scenarios = scenarios();
    if let Some(filter) = &options.filter {
        let exact = scenarios.iter().any(|s| s.name == *filter);
        scenarios.retain(|s| s.name == *filter || !exact && s.name.contains(filter));
        ensure!(!scenarios.is_empty(), "no scenario is named like {filter}");
    }

    let cross = Cross::new(THUMB)?;
    let mut build = cross.cargo("build", &root().join("tests/size/scenarios"), "size");
    build.args(["--quiet", "--release"]);
    let names = scenarios.iter().map(|scenario| scenario.name.as_str());
    for name in names.chain(["empty", "empty-async", "bad"]) {
        build.args(["--bin", name]);
    }
    execute(&mut build)?;
    let read = |name: &str| Elf::read(&cross.program("size", name));

    let caught = linked::forbidden(&read("bad")?);
    for kind in ["panic", "formatting", "floating-point"] {
        let found = caught.iter().any(|(found, _)| *found == kind);
        ensure!(found, "the check missed the {kind} code of `bad`");
    }

    println!("{}; sizes in bytes\n", cross.describe()?);
    println!(
        "| Scenario              | Flash | Budget | RAM | Budget | Intrinsics | Total | Future | Stack |    Clocks |"
    );
    println!(
        "|-----------------------|------:|-------:|----:|-------:|-----------:|------:|-------:|------:|----------:|"
    );
    let mut failures = Vec::new();
    let mut notes = Vec::new();
    for scenario in &scenarios {
        let name = &scenario.name;
        let elf = read(name)?;
        let future = elf.value("FUTURE_SIZE").ok();
        let empty = read(future.map_or("empty", |_| "empty-async"))?;
        let own_flash = |elf: &Elf| elf.flash() - linked::memory_intrinsics(elf);
        let (flash, ram) = (own_flash(&elf) - own_flash(&empty), elf.ram - empty.ram);
        let cost = match name.as_str() {
            _ if options.no_run => running::Cost::default(),
            "supervisor" => running::supervisor(&elf)?,
            "bridge" => bridge::run(&elf)?,
            _ => running::picture(name, &elf)?,
        };
        if let Some([median, worst]) = cost.cycles {
            notes.push(format!(
                "Cycles a step of the {name}: median {median}, worst {worst}"
            ));
        }
        let clocks = cost.clocks.map(|[load, four]| format!("{load} + {four:3}"));
        let cell = |value: Option<u32>| value.map(|v| v.to_string()).unwrap_or_default();
        println!(
            "| {name:21} | {flash:5} | {:>6} | {ram:3} | {:>6} | {:10} | {:5} | {:>6} | {:>5} | {:>9} |",
            cell(scenario.flash_budget),
            cell(scenario.ram_budget),
            linked::memory_intrinsics(&elf),
            elf.flash() - empty.flash(),
            cell(future),
            cell(cost.stack),
            clocks.unwrap_or_default(),
        );
        for (what, size, budget) in [
            ("flash", flash, scenario.flash_budget),
            ("RAM", ram, scenario.ram_budget),
        ] {
            if let Some(budget) = budget.filter(|&budget| size > budget) {
                failures.push(format!("{name}: {size} B of {what}, over {budget} B"));
            }
        }
        if scenario.ours {
            let uses = linked::forbidden(&elf).into_iter();
            failures.extend(uses.map(|(kind, call)| format!("{name}: {kind} code: {call}")));
        }
    }

    println!("\nClocks are the load + the four controls. One frame a register would take:");
    for (chip, _, registers) in CHIPS {
        println!(
            "  {chip}: {} + {}",
            registers * FRAME_CLOCKS,
            4 * FRAME_CLOCKS
        );
    }
    for note in notes {
        println!("\n{note}");
    }
    if options.filter.is_none() {
        pico::compare(&cross)?;
    }

    if options.symbols {
        for Scenario { name, .. } in &scenarios {
            println!("\n{}", cross.program("size", name).display());
            let mut symbols = read(name)?.symbols;
            symbols.sort_by_key(|symbol| Reverse(symbol.size));
            for symbol in symbols.iter().filter(|symbol| symbol.size > 0) {
                println!("{:6} {}", symbol.size, symbol.name);
            }
        }
    }
    ensure!(failures.is_empty(), "\n{}", failures.join("\n"));
    Ok(())
}
