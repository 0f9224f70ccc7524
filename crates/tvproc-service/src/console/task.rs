//! The steps into which the console divides its work, so that no call takes long.

/// What to do once the reply so far has gone out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Task {
    /// End the answer, and ask for the next line.
    Prompt,
    Read,
    Run,
    /// Print this line of the help.
    Help(usize),
    /// Print this line of the list of fields.
    List(usize),
    /// Print this part of the answer to the firmware's command of this name.
    Listing(&'static str, usize),
    /// Print one row of `.fields`.
    Describe {
        field: usize,
        row: usize,
    },
    /// Print the codes of `.values`, from this field on.
    Codes(usize),
    /// Print the code of the request before this one.
    Why,
    /// Keep a request open until its save has ended.
    AwaitSave,
}
