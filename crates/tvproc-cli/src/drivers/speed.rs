//! The speed of a Linux I²C adapter, as far as sysfs shows it.

use std::fs;
use std::path::Path;

/// The most that any of the chips allows.
const MAX_HZ: u32 = 100_000;
/// The speed of an MCP2221. The kernel's `hid-mcp2221` driver cannot change it.
const MCP2221_HZ: u32 = 400_000;

/// What is wrong and its remedy, if the adapter `device` is known to be too fast.
pub(crate) fn too_fast(device: &Path) -> Option<String> {
    let node = fs::canonicalize(device).ok()?;
    let mut adapter = Path::new("/sys/class/i2c-dev")
        .join(node.file_name()?)
        .join("device");
    // A multiplexer's channel is an adapter inside the one that makes the clock.
    while let Ok(name) = fs::read_to_string(adapter.join("name")) {
        let known = if name.starts_with("MCP2221") {
            Some((
                MCP2221_HZ,
                "the kernel cannot slow an MCP2221 down, so use another adapter",
            ))
        } else {
            clock_frequency(&adapter).map(|hz| (hz, "lower its clock-frequency in the device tree"))
        };
        if let Some((hz, remedy)) = known.filter(|&(hz, _)| hz > MAX_HZ) {
            let (device, khz, max) = (device.display(), f64::from(hz) / 1000.0, MAX_HZ / 1000);
            return Some(format!(
                "{device} runs at {khz} kHz, and above {max} kHz the chip may take wrong bits; {remedy}"
            ));
        }
        adapter.push("..");
    }
    None
}

fn clock_frequency(adapter: &Path) -> Option<u32> {
    let cell = fs::read(adapter.join("of_node/clock-frequency")).ok()?;
    cell.try_into().ok().map(u32::from_be_bytes)
}
