//! Finding the colour standard on chips that only say whether they found colour.
//!
//! The [`Search`] does no I/O and never waits. Call it every 10 to 50 ms with the chip's status
//! pins, and select the standard that it names. The driver sends only what changed, and retries
//! what failed. Each chip's crate has a `pins` module that knows the polarity of those pins.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use tvproc_core::search::{Search, Sense, State};
//! use tvproc_core::{ColourStandard, Driver, Error, Registers};
//!
//! fn follow<C: Registers + ColourStandard, B: I2c>(
//!     tv: &mut Driver<C, B>,
//!     search: &mut Search,
//!     now_ms: u32,
//!     colour_found: bool,
//! ) -> Result<State, Error<B::Error>> {
//!     let state = search.poll(now_ms, Sense::new(colour_found));
//!     tv.try_update(|s| s.set_standard(search.standard()))?;
//!     Ok(state)
//! }
//! ```
//!
//! The colour killer cannot tell PAL from PAL 60: only the field rate differs. Give the search the field
//! rate, from a pin or by timing the vertical sync, or declare only one of the two.

use crate::{FieldRate, Refused, Standard, Standards};

/// What the chip's status pins say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Sense {
    colour_found: bool,
    field_rate: Option<FieldRate>,
    locked: bool,
}

impl Sense {
    /// The colour killer's pin alone. The signal is taken to be locked, at an unknown field rate.
    pub const fn new(colour_found: bool) -> Self {
        Self {
            colour_found,
            field_rate: None,
            locked: true,
        }
    }

    /// Adds the signal's field rate. Standards of the other rate are then skipped.
    #[must_use]
    pub const fn with_field_rate(mut self, field_rate: FieldRate) -> Self {
        self.field_rate = Some(field_rate);
        self
    }

    /// Adds the horizontal lock. Without lock there is no signal, and the search waits for one.
    #[must_use]
    pub const fn with_lock(mut self, locked: bool) -> Self {
        self.locked = locked;
        self
    }
}

/// How long the search waits. The datasheets give no such times: the defaults are our choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Timing {
    /// How long to wait after selecting a standard, before the killer pin counts. Default 200.
    pub settle_ms: u16,
    /// How long a locked standard may lose its colour before the search resumes. Default 500.
    pub dropout_ms: u16,
    /// How long to wait before trying all standards again on a monochrome signal. `None` means never.
    /// Default 5000.
    pub retry_ms: Option<u16>,
}

impl Default for Timing {
    fn default() -> Self {
        Self {
            settle_ms: 200,
            dropout_ms: 500,
            retry_ms: Some(5000),
        }
    }
}

/// What the search has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum State {
    /// It is trying standards, or waiting for a signal.
    Searching,
    /// This standard gives colour.
    Locked(Standard),
    /// No standard gave colour. The state stays so during later attempts, until one finds colour.
    Monochrome,
}

/// A search over the standards that a board declares.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Search {
    standards: Standards,
    timing: Timing,
    state: State,
    selected: Standard,
    /// Where to rest on a monochrome signal: the last standard that gave colour.
    home: Standard,
    /// A *pass* tries each standard once. These are the ones left, or `None` between passes.
    untried: Option<Standards>,
    /// When the present wait began; `None` until the next poll.
    since_ms: Option<u32>,
}

impl Search {
    /// A search over `standards` that tries `first` first.
    ///
    /// # Errors
    ///
    /// [`Refused::Unsupported`] if `first` is not among them.
    pub fn new(standards: Standards, first: Standard, timing: Timing) -> Result<Self, Refused> {
        if !standards.contains(first) {
            return Err(Refused::Unsupported(first));
        }
        Ok(Self {
            standards,
            timing,
            state: State::Searching,
            selected: first,
            home: first,
            untried: Some(standards),
            since_ms: None,
        })
    }

    /// The standard that the chip should be set to now.
    pub fn standard(&self) -> Standard {
        self.selected
    }

    /// Searches afresh, beginning with the selected standard. Call it after a change of channel.
    pub fn restart(&mut self) {
        self.state = State::Searching;
        self.untried = Some(self.standards);
        self.since_ms = None;
    }

    /// Takes one step. `now_ms` is any millisecond clock, and may wrap.
    pub fn poll(&mut self, now_ms: u32, sense: Sense) -> State {
        let waited = now_ms.wrapping_sub(*self.since_ms.get_or_insert(now_ms));
        let elapsed = |ms: u16| waited >= ms.into();
        let fits = |standard: &Standard| {
            (sense.field_rate).is_none_or(|rate| rate == standard.field_rate())
        };
        let found = sense.locked && sense.colour_found && fits(&self.selected);
        let settled = elapsed(self.timing.settle_ms);

        match (self.state, self.untried) {
            (State::Locked(_), _) if found => self.since_ms = Some(now_ms),
            (State::Locked(_), _) if !elapsed(self.timing.dropout_ms) => {}
            (State::Locked(_), _) => self.restart(),
            _ if !sense.locked => self.restart(),
            _ if found && settled => {
                (self.state, self.home) = (State::Locked(self.selected), self.selected);
                self.since_ms = Some(now_ms);
            }
            (_, Some(_)) if fits(&self.selected) && !settled => {}
            (_, Some(mut untried)) => {
                // A standard that was skipped for its field rate stays untried, since that reading
                // may be stale.
                if fits(&self.selected) {
                    untried = untried.without(self.selected);
                }
                let next = untried.iter().find(fits);
                self.untried = next.and(Some(untried));
                if next.is_none() {
                    self.state = State::Monochrome;
                }
                let mut rests = [self.home].into_iter().chain(self.standards.iter());
                self.selected = next.or_else(|| rests.find(fits)).unwrap_or(self.selected);
                self.since_ms = Some(now_ms);
            }
            (_, None) => {
                let wrong_rate = !fits(&self.selected) && self.standards.iter().any(|s| fits(&s));
                if wrong_rate || self.timing.retry_ms.is_some_and(elapsed) {
                    self.untried = Some(self.standards);
                }
            }
        }
        self.state
    }
}
