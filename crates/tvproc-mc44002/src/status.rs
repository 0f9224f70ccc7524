//! The flags that the chip returns: Table 5 of the datasheet.

use core::fmt;
use core::num::NonZeroU16;

use tvproc_core::map::bitfield;
use tvproc_core::{Flags, LatchedFlag, SubAddress};

macro_rules! flags {
    ($($(#[$doc:meta])* $vis:vis $flag:ident,)+) => {
        #[bitfield(u16, order = Msb, debug = false, default = false, new = false)]
        struct Bits { $($flag: bool,)+ }

        impl Status { $(
            $(#[$doc])*
            #[allow(dead_code)]
            $vis const fn $flag(self) -> bool {
                Bits::from_bits(self.0.get()).$flag()
            }
        )+ }

        const NAMES: [&str; 16] = [$(stringify!($flag)),+];
    };
}

flags! {
    /// Line flyback pulses reach pin 13. Without them, a started set must be shut down at once.
    pub flyback_present,
    /// The horizontal drive is running.
    pub drive_enabled,
    /// The line oscillator is not locked to a signal.
    pub out_of_lock,
    /// The average beam current is over the first threshold.
    pub excess_average_current,
    /// The field has fewer than 576 lines: a 525-line signal, or a raster forced to 525.
    pub under_576_lines,
    /// The vertical countdown is engaged.
    pub countdown_engaged,
    /// The average beam current is over the second threshold, and can damage the phosphor.
    pub overload,
    reserved,
    /// The RGB loops ask for a higher G2 voltage.
    pub g2_up_request,
    /// The RGB loops ask for a lower G2 voltage.
    pub g2_down_request,
    wired_ok,
    wired_fault,
    /// There is a colour burst. It may also flicker in SECAM.
    pub acc_active,
    /// The burst swings as in PAL.
    pub pal_identified,
    /// SECAM was identified; MC44002 only.
    pub secam_identified,
    /// The peak beam current was too high since
    /// [`ResetPeakFlag`](crate::Command::ResetPeakFlag).
    pub excess_peak_current,
}

/// The status of a healthy set whose drive runs.
pub(crate) const RUNNING: [u8; 4] = {
    let bits = Bits::from_bits(0).with_wired_ok(true);
    let bits = bits.with_flyback_present(true).with_drive_enabled(true);
    let [first, second] = bits.into_bits().to_be_bytes();
    [first, second, 0, 0]
};

/// The peak flag, which stays set until the command `reset`. It is in the second byte.
pub(crate) const fn peak_flag(reset: SubAddress) -> LatchedFlag {
    let bits = Bits::from_bits(0).with_excess_peak_current(true);
    let [_, mask] = bits.into_bits().to_be_bytes();
    LatchedFlag {
        byte: 1,
        mask,
        reset,
    }
}

/// The chip's flags, from [`Driver::status`](tvproc_core::Driver::status).
///
/// The chip always sends its OK flag high and its Fault flag low, and never identifies both PAL and
/// SECAM (Table 6). The driver takes any other read as an error. So a floating or stuck bus is never
/// mistaken for flags.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Status(NonZeroU16);

impl Status {
    /// Whether either timebase sees a valid signal.
    pub const fn signal_present(self) -> bool {
        self.countdown_engaged() || !self.out_of_lock()
    }
}

impl Flags for Status {
    fn from_bytes(bytes: [u8; 2]) -> Option<Self> {
        let bits = Bits::from_bits(u16::from_be_bytes(bytes));
        if !bits.wired_ok()
            || bits.wired_fault()
            || bits.pal_identified() && bits.secam_identified()
        {
            return None;
        }
        NonZeroU16::new(bits.into_bits()).map(Self)
    }

    fn flags(self) -> impl Iterator<Item = (&'static str, bool)> {
        let all = NAMES.iter().rev().enumerate().rev();
        all.map(move |(bit, &name)| (name, self.0.get() >> bit & 1 != 0))
            .filter(|(name, _)| !matches!(*name, "reserved" | "wired_ok" | "wired_fault"))
    }
}

impl fmt::Debug for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let set = self.flags().filter(|flag| flag.1).map(|flag| flag.0);
        f.debug_set().entries(set).finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Status {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Status({=u16:#06x})", self.0.get());
    }
}
