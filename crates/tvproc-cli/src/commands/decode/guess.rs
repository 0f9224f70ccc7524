//! Guesses the chip from a capture's addresses, and checks the guess against its traffic.

use anyhow::{Result, bail};
use tvproc_capture::{Capture, End, Entry, Frame};
use tvproc_core::Protocol;

use crate::chips::ChipName;
use crate::commands::stderr;
use crate::timeline::contradiction;
use crate::wording::list;

/// Shows every frame to `visit`, and goes back to the first.
fn scan(capture: &mut Capture, mut visit: impl FnMut(&Frame)) -> Result<()> {
    for entry in &mut *capture {
        if let Entry::Frame(frame) = entry? {
            visit(&frame);
        }
    }
    Ok(capture.rewind()?)
}

/// Says how the traffic at a chip's address is unlike that chip's, if it is.
pub(super) fn doubt(capture: &mut Capture, protocol: &Protocol) -> Result<Option<String>> {
    let (mut count, mut first) = (0u64, None);
    scan(capture, |frame| {
        if let Some(what) = contradiction(protocol, frame) {
            count += 1;
            first.get_or_insert_with(|| format!("`{frame}`, {what}"));
        }
    })?;
    Ok(first.map(|first| format!("frames that contradict it: {count}, from {first}")))
}

/// The chip that a capture is of, by the `known` addresses in it.
pub(super) fn identify(capture: &mut Capture, known: &[u8]) -> Result<ChipName> {
    let mut present = capture.addresses().to_vec();
    present.retain(|address| known.contains(address));
    if present.len() > 1 {
        // An MCU that serves several chassis tries addresses at which nobody answers.
        let mut answered = [false; 256];
        scan(capture, |frame| {
            answered[usize::from(frame.address)] |= frame.end != End::AddressRefused;
        })?;
        if present.iter().any(|&at| answered[usize::from(at)]) {
            present.retain(|&at| answered[usize::from(at)]);
        }
    }
    let is_present = |chip: &ChipName| chip.map().address().is_some_and(|at| present.contains(&at));
    let candidates = ChipName::ALL.iter().copied().filter(is_present);
    let (whole, subsets): (Vec<_>, Vec<_>) = candidates.partition(|it| it.subset_of().is_none());
    let at = addresses(&present);
    match whole[..] {
        [] => bail!(
            "no video processor is in this capture, whose addresses are {}; --frames prints it, and --address follows any device",
            addresses(capture.addresses())
        ),
        [chip] => {
            for other in subsets {
                let text =
                    format_args!("{at} is read as an {chip}; for an {other}, use --chip {other}");
                stderr().note(text);
            }
            Ok(chip)
        }
        _ => bail!(
            "the chip at {at} could be any of {}; say which with --chip",
            list(whole.iter().chain(&subsets))
        ),
    }
}

pub(super) fn addresses(addresses: &[u8]) -> String {
    list(addresses.iter().map(|address| format!("{address:#04x}")))
}
