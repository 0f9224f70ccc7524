//! What the first releases of the console said only in words.
//!
//! Firmware that was built with them is still in sets. It has no error codes, and it declares no
//! fault of its supervisor. This is the one place where the tool reads a message's words, and they
//! are those of finished releases, so they cannot change.

use tvproc_service::ErrorCode;

/// The code that later firmware gives to the failure with this `cause`.
pub(super) fn error_code(cause: &str) -> ErrorCode {
    const UNCONFIRMED: [&str; 2] = ["must end in `confirm`", "end the line with confirm"];
    if UNCONFIRMED.iter().any(|words| cause.contains(words)) {
        ErrorCode::Unconfirmed
    } else if cause.starts_with("there is no command ") {
        ErrorCode::UnknownCommand
    } else {
        ErrorCode::Other
    }
}

/// Whether a `state` in the answer to `status` is a fault.
pub(super) fn is_fault(state: &str) -> bool {
    state.starts_with("Fault")
}

/// Whether `line` is how a console without requests answers the request `tag`.
pub(super) fn knows_no_requests(line: &str, tag: u16) -> bool {
    line == format!("error: there is no command '@{tag}'; try help")
}
