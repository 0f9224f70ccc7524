//! What can go wrong.

use tvproc_core::Refused;
use tvproc_core::voltage::Drive;

use crate::Pin;

/// Why a driver call failed. `E` is the outputs' own error.
///
/// After any error but [`Output`](Self::Output), nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// An output failed. The edit is kept, and the next update tries the pin again.
    #[error("setting {pin} failed: {error:?}")]
    Output {
        /// The pin that it drives.
        pin: Pin,
        /// What the output said.
        error: E,
    },
    /// The pin's output cannot give what the setting needs, or would exceed Vcc.
    #[error("{pin} needs {needed:#}, but its wiring gives {nearest:#}")]
    Unreachable {
        /// The pin.
        pin: Pin,
        /// What the driver aimed at.
        needed: Drive,
        /// What the output would have given.
        nearest: Drive,
    },
    /// A setting changed whose pin the board does not declare.
    #[error("{pin} needs {needed:#}, but it is not wired")]
    NotWired {
        /// The pin.
        pin: Pin,
        /// What the driver aimed at.
        needed: Drive,
    },
    /// The declared Vcc, in millivolts, is outside the chip's operating range.
    #[error("Vcc is {0} mV, but the chip needs 4500 to 5500 mV")]
    Supply(u16),
    /// The edit itself was refused.
    #[error(transparent)]
    Refused(#[from] Refused),
}
