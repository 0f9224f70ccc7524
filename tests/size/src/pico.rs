//! What each driver adds to the same real Pico program.

use anyhow::Result;
use xtask::cross::Cross;
use xtask::elf::Elf;
use xtask::shell::{execute, root};

use super::linked;

pub(super) fn compare(cross: &Cross) -> Result<()> {
    let mut build = cross.cargo("build", &root().join("tests/size/pico"), "firmware");
    execute(build.args(["--quiet", "--release"]))?;
    let read = |name: &str| Elf::read(&cross.program("firmware", &format!("pico-{name}")));

    let empty = read("empty")?;
    let (flash, intrinsics) = (empty.flash(), linked::memory_intrinsics(&empty));
    println!(
        "\nA Pico program has {flash} B, of which {intrinsics} B are intrinsics. A driver adds:"
    );
    for name in ["bare", "device-driver", "tvproc"] {
        let elf = read(name)?;
        let added = i64::from(elf.flash()) - i64::from(flash);
        let of_intrinsics = i64::from(linked::memory_intrinsics(&elf)) - i64::from(intrinsics);
        println!("  {name}: {added} B, of which {of_intrinsics} B are intrinsics");
    }
    Ok(())
}
