//! Why a command failed, in a form that a program can act on.

/// The kind of a command's failure. Messages may be reworded, but a code's [name](Self::name)
/// never changes.
///
/// Firmware gives a code with [`Reply::fail_with`](crate::Reply::fail_with). A program asks for the
/// code of its last request with `.why`:
///
/// ```text
/// @7 set service_mode on
/// @7 begin
/// error: service_mode = on can damage the set; to go ahead, end the line with confirm
/// @7 failed
/// @8 .why
/// @8 begin
/// code = unconfirmed
/// @8 ok
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ErrorCode {
    /// The line was too long or damaged on its way, so it did not run.
    BadLine,
    /// The firmware has no such command.
    UnknownCommand,
    /// An argument is missing or surplus, or names no field or value.
    BadArgument,
    /// The command can damage the set. It runs only if its last word is `confirm`.
    Unconfirmed,
    /// Any other failure. Only the message says more.
    Other,
}

impl ErrorCode {
    const ALL: [Self; 5] = [
        Self::BadLine,
        Self::UnknownCommand,
        Self::BadArgument,
        Self::Unconfirmed,
        Self::Other,
    ];

    /// The code's word in the answer to `.why`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::BadLine => "bad_line",
            Self::UnknownCommand => "unknown_command",
            Self::BadArgument => "bad_argument",
            Self::Unconfirmed => "unconfirmed",
            Self::Other => "other",
        }
    }

    /// The code called `name`. Later firmware may have codes that this release does not know.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|code| code.name() == name)
    }
}
