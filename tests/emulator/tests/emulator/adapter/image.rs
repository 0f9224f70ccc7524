//! Checks of the program as a whole.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use tvproc_emulator::adapter::{Mcu, Pico};
use tvproc_emulator::{Program, Wire, ms};
use tvproc_sim::{An5693k, Bus};
use xtask::elf::{Elf, Symbol};

const RAM: u32 = 0x2000_0000;
/// A branch to itself.
const SPIN: [u8; 2] = [0xfe, 0xe7];
const MAIN: &str = "adapter::__cortex_m_rt_main";
const SCRATCH4: u64 = 0x4005_801c;

/// The image stays within its budget. Code that is copied for each chip would soon break it.
#[test]
fn size() -> Result<()> {
    const BUDGET: u32 = 160_000;
    let bytes = Program::adapter()?.elf.flash();
    ensure!(
        bytes <= BUDGET,
        "the image has {bytes} bytes, over its budget of {BUDGET}"
    );
    println!("the image has {bytes} bytes");
    Ok(())
}

/// Whether the function `name` can run while flash is busy, although no direct call leads to it.
/// That is true of the handlers and of the fields' accessors.
fn is_root(name: &str) -> bool {
    let parts = [
        "adapter::flash::",
        "adapter::xip::",
        "as tvproc_adapter::hardware::Handler>",
        "FnOnce::call_once",
        "RawField",
    ];
    ["NonMaskableInt", "PendSV", "SysTick", "PIO1_IRQ_0"].contains(&name)
        || parts.iter().any(|part| name.contains(part)) && !name.contains("vtable")
}

/// Where each `bl` in `code`, which starts at `address`, leads.
fn calls(code: &[u8], address: u32) -> impl Iterator<Item = u32> {
    (address + 4..)
        .step_by(2)
        .zip(code.windows(4).step_by(2))
        .filter_map(|(pc, bytes)| {
            let [first, second] =
                [0, 2].map(|at| u32::from(u16::from_le_bytes([bytes[at], bytes[at + 1]])));
            // Within 4 MB, both of the J bits are 1.
            let offset = (first << 21 | (second & 0x7ff) << 10).cast_signed() >> 9;
            (first >> 11 == 0b11110 && second >> 11 == 0b11111)
                .then(|| pc.wrapping_add_signed(offset))
        })
}

/// Follows every call from the interrupts. One that leaves RAM goes through a thunk of the linker's.
#[test]
fn in_ram() -> Result<()> {
    let elf = &Program::adapter()?.elf;
    let (start, source) = (elf.value("__ram_code")?, elf.value("__ram_code_source")?);
    let (_, image) = (elf.segments.iter().find(|it| it.0 == source)).context("no code for RAM")?;
    let functions: BTreeMap<_, _> = (elf
        .symbols
        .iter()
        .filter(|it| it.size > 0 || it.name.contains("Thunk")))
    .map(|it| (it.address, it))
    .collect();

    let mut pending: Vec<&Symbol> = elf.symbols.iter().filter(|it| is_root(&it.name)).collect();
    let mut reached = BTreeMap::new();
    while let Some(function) = pending.pop() {
        ensure!(function.address >= RAM, "{} is in flash", function.name);
        if reached.insert(function.address, function).is_some() {
            continue;
        }
        let code = &image[(function.address - start) as usize..][..function.size as usize];
        for callee in calls(code, function.address).filter_map(|at| functions.get(&at)) {
            if callee.name.contains("Thunk") {
                bail!(
                    "{} leaves RAM for {}: see memory.x",
                    function.name,
                    callee.name
                );
            }
            pending.push(callee);
        }
    }
    let in_bridge = reached
        .values()
        .filter(|it| it.name.contains("tvproc_bridge"));
    ensure!(
        in_bridge.count() > 0,
        "the search did not get as far as the bridge"
    );
    println!(
        "the interrupts reach {} functions, all within the {} bytes copied to RAM",
        reached.len(),
        image.len()
    );
    Ok(())
}

/// Code for the start of `function` that goes to the handler of a hard fault.
fn fault_at(elf: &Elf, function: &str) -> Result<Vec<u8>> {
    // `nop` up to a whole word, then `ldr r3, [pc]`, `bx r3` and the address.
    let mut code = [0x00, 0xbf][..elf.value(function)? as usize % 4].to_vec();
    code.extend([0x00, 0x4b, 0x18, 0x47]);
    code.extend((elf.value("HardFault")? | 1).to_le_bytes());
    Ok(code)
}

/// A hang in the main loop, one in the interrupt and a fault each end in a reset, and then in bridging again.
#[test]
fn watchdog() -> Result<()> {
    let elf = &Program::adapter()?.elf;
    let bus = Bus::new();
    let chip = An5693k::new(&bus, 1);
    // A fault from before the watchdog was started.
    let mut pico = Pico::new(&[], Wire::default())?;
    pico.emulator
        .poke(elf.value(MAIN)?.into(), &fault_at(elf, MAIN)?)?;
    pico.may_reset = true;
    pico.run(ms(25))?;
    ensure!(pico.watchdog_fired, "an early fault did not end in a reset");

    // As the boot ROM resets after flashing.
    let mut pico = Pico::reset(&[], Wire::to(&bus, &chip), Some(0))?;
    pico.open_usb()?;
    ensure!(
        !pico.tell(&["status"])?.contains("watchdog"),
        "flashing counts as a hang"
    );
    pico.tell(&["chip an5693k", "mode bridge", "output not switch1", "save"])?;
    let storage = pico.storage()?;
    let faults = [
        (
            1,
            "tvproc_adapter::terminals::Terminal::serve",
            SPIN.to_vec(),
            ms(102),
        ),
        (2, "SysTick", SPIN.to_vec(), ms(102)),
        (3, "SysTick", fault_at(elf, "SysTick")?, ms(1)),
    ];
    for (contrast, function, code, limit) in faults {
        pico.emulator.poke(elf.value(function)?.into(), &code)?;
        pico.may_reset = true;
        pico.wait("reset", limit, |pico| pico.watchdog_fired)?;

        let scratch = pico
            .emulator
            .peek(SCRATCH4, 4)?
            .try_into()
            .ok()
            .map(u32::from_le_bytes);
        pico = Pico::reset(&storage, Wire::to(&bus, &chip), scratch)?;
        pico.run(ms(30))?;
        let driven = pico.measure()?.driven;
        ensure!(
            driven == 1 << 20,
            "it drove {driven:#x}, not just the output"
        );
        pico.open_usb()?;
        pico.play(&Mcu::fast(pico.now).write(0x45, &[3, contrast]).stop().edges)?;
        pico.expect("status", &["mode = bridge", "reset = by the watchdog"])?;
        ensure!(chip.state().contrast == contrast, "it did not bridge again");
    }
    Ok(())
}
