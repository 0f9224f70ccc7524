//! Why a text is not a rule.

/// Why a text is not a rule or a condition. It borrows the word at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ParseError<'a> {
    /// The first word is none of [`ACTIONS`](crate::ACTIONS).
    #[error("a rule begins with force, offset, limit or follow, not '{0}'")]
    NoSuchAction(&'a str),
    /// The chip has no field of this name.
    #[error("there is no field '{0}'")]
    NoSuchField(&'a str),
    /// The word is not the name or the code of one of the field's values.
    #[error("'{word}' is not a value of {field}")]
    NoSuchValue {
        /// The word.
        word: &'a str,
        /// The field's name.
        field: &'static str,
    },
    /// The word is not a number in the field's range.
    #[error("'{word}' is not a value of {field} (0..{max})")]
    OutOfRange {
        /// The word.
        word: &'a str,
        /// The field's name.
        field: &'static str,
        /// Its highest code.
        max: u16,
    },
    /// The word stands where something else should.
    #[error("expected {expected}, not '{word}'")]
    Unexpected {
        /// The word.
        word: &'a str,
        /// What should be there.
        expected: &'static str,
    },
    /// The text ends where this should be.
    #[error("{0} is missing")]
    Missing(&'static str),
    /// The word is not a number in the range of a signed field.
    #[error("'{word}' is not a value of {field} ({min}..{max})")]
    OutOfSignedRange {
        /// The word.
        word: &'a str,
        /// The field's name.
        field: &'static str,
        /// Its lowest number.
        min: i32,
        /// Its highest number.
        max: i32,
    },
}

pub(crate) type Parsed<'a, T> = Result<T, ParseError<'a>>;
