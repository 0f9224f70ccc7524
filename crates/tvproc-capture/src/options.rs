//! The answers to what a capture may leave open.

/// The answers to what a capture may leave open. Most captures need none.
///
/// ```
/// let mut options = tvproc_capture::Options::default();
/// options.scl = Some("D3".into());
/// options.sda = Some("D4".into());
/// ```
///
/// An error that asks for a field names it as a command-line option: `--address-bits` means
/// `address_bits`.
#[derive(Debug, Default, Clone)]
#[non_exhaustive]
pub struct Options {
    /// How the file writes addresses, where it does not show that itself.
    pub address_bits: Option<AddressBits>,
    /// The 7-bit addresses that are likely to be in the file. They help to tell whether the file
    /// writes 7-bit or 8-bit addresses.
    pub expected: Vec<u8>,
    /// The name of the clock's channel in a waveform.
    pub scl: Option<String>,
    /// The name of the data's channel in a waveform.
    pub sda: Option<String>,
}

/// How a file writes addresses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AddressBits {
    /// The address alone: 0x45.
    Seven,
    /// With the R/W bit: 0x8A to write, 0x8B to read.
    Eight,
}
