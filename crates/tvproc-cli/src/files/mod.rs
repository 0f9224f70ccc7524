//! Reading and writing the user's files, whatever they hold.

mod atomic;
pub(crate) mod text;
pub(crate) mod toml;

pub(crate) use atomic::{PendingFile, ensure_distinct};
